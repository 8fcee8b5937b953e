"""What can spoil a run of a user's solver without making it fail. A kept run is kept for good."""

import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from knaplab.fingerprints.own_code import content_digest
from knaplab.fingerprints.solver_inputs import listed_inputs, noting_inputs
from knaplab.model.errors import SolverError
from knaplab.solving.registry import find_solver, found, is_ours, solver_file


@contextmanager
def checking_runs(name: str) -> Iterator[Callable[[], None]]:
    """For a job: yields a function to call before it keeps a run, which raises if it must not,
    and notes what the solver has loaded."""
    if is_ours(solver_file(name)):
        yield lambda: None
        return
    found.clear()  # of those that the job server loaded for other jobs
    # Unlike its modules, its programs and data are read anew in each run.
    files = listed_inputs(solver_file(name)).intersection(map(Path, find_solver(name).files))
    contents = {file: _content(file) for file in files}
    with noting_inputs(solver_file(name), found) as note, _ctrl_c_detector() as interrupted:

        def check() -> None:
            if interrupted():
                raise KeyboardInterrupt
            if changed := [file for file in files if _content(file) != contents[file]]:
                raise SolverError(f"{min(changed)} changed while '{name}' was running; run again")
            note()

        yield check


def _content(file: Path) -> str | bytes:
    """A Python file's digest is taken only once in a process."""
    return file.read_bytes() if file.suffix == ".py" and file.is_file() else content_digest(file)


@contextmanager
def _ctrl_c_detector() -> Iterator[Callable[[], bool]]:
    """MIP libraries catch Ctrl-C themselves and return early, as if their run were over.

    The same key ends this child, which then echoes no more.
    """
    with subprocess.Popen(["cat"], 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as echo:

        def interrupted() -> bool:
            assert echo.stdin and echo.stdout
            try:
                echo.stdin.write(b"\n")
            except BrokenPipeError:
                return True
            return not echo.stdout.read(1)

        try:
            yield interrupted
        finally:
            echo.kill()  # a fork of the solver's may hold the pipe open
