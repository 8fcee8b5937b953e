"""What a command or a job does, to its whole process, before it runs a user's solver."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress

from knaplab.solving.registry import is_ours, solver_file


@contextmanager
def hosting(solver: str) -> Iterator[None]:
    """What the solver prints goes to standard error, and what it starts ends with the process."""
    if is_ours(solver_file(solver)):
        yield
        return
    from knaplab.solving.own.watchdog import end_children_with_process

    end_children_with_process()
    _divert_standard_output()
    with redirect_stdout(sys.stderr):
        yield


def _divert_standard_output() -> None:
    """For good, since C and Fortran flush late and a child may live on. From here, `sys.stdout`
    is the one way to the real one."""
    if (out := sys.__stdout__) is not None and sys.stdout is out:
        with suppress(OSError, ValueError):  # closed
            out.flush()
            real = os.dup(out.fileno())
            sys.stdout = os.fdopen(real, "w", 1, encoding=out.encoding, errors=out.errors)
            os.dup2(2, out.fileno())
