"""Running a solver for someone who is watching: progress, notices and Ctrl-C."""

import os
import signal
import sys
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from math import floor
from pathlib import Path
from typing import Any, Self

from knaplab.cli.terminal import INTERRUPTED, tell
from knaplab.model.budget import Budget
from knaplab.model.errors import InputError, SolverError
from knaplab.model.instance import Instance
from knaplab.model.reduction import reduce
from knaplab.model.result import Result
from knaplab.solving.own.hosting import hosting
from knaplab.solving.registry import USER_FOLDER
from knaplab.solving.runner import Progress, run_solver

PATIENCE = 0.5  # seconds after Ctrl-C until a wait is explained, and a second Ctrl-C quits
BOUND_SECONDS = 1.0


class Session:
    """While one is open, Ctrl-C stops the search instead of the program."""

    def __init__(self, solver: str, params: Mapping[str, Any], budget: Budget, seed: int) -> None:
        self._solver, self._params, self._budget, self._seed = solver, params, budget, seed
        self._interrupted_at: float | None = None
        self._said: set[str] = set()
        self._spinner: Any = None

    def __enter__(self) -> Self:
        self._usual_handler = signal.signal(signal.SIGINT, self._on_interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        signal.signal(signal.SIGINT, self._usual_handler)

    @property
    def interrupted(self) -> bool:
        return self._interrupted_at is not None

    def solve(self, instance: Instance) -> Result:
        with naming_failures(self._solver), self._showing_progress():
            result = run_solver(
                instance, self._solver, self._params, self._budget, self._seed, self._watch
            )
            return with_bound(instance, result)

    def _waited(self) -> float:
        return 0 if self._interrupted_at is None else time.monotonic() - self._interrupted_at

    def _on_interrupt(self, *_: object) -> None:
        if self._waited() > PATIENCE:
            if self._spinner:
                self._spinner.console.show_cursor()
            os._exit(INTERRUPTED)  # a thread in compiled code cannot be made to end
        self._interrupted_at = self._interrupted_at or time.monotonic()

    def _watch(self, progress: Progress) -> bool:
        if progress.compiled:
            self._say_once(f"First use: compiling '{self._solver}'. Later runs start at once.")
        if self._waited() > PATIENCE:
            self._say_once("Stopping after the current step. Ctrl-C again quits without an answer.")
        if self._spinner:
            bound = "" if progress.bound is None else f", bound {progress.bound}"
            self._spinner.update(f"{progress.seconds:.1f} s: best {progress.value}{bound}")
        return self.interrupted

    def _say_once(self, notice: str) -> None:
        if notice not in self._said:
            self._said.add(notice)
            tell(notice)

    @contextmanager
    def _showing_progress(self) -> Iterator[None]:
        if not sys.stderr.isatty():
            yield
            return
        from rich.console import Console

        with Console(stderr=True).status("Starting") as self._spinner:
            yield


@contextmanager
def naming_failures(solver: str) -> Iterator[None]:
    """A fault in a solver's code becomes one message, with the line of the user's own file."""
    try:
        with hosting(solver):
            yield
    except (InputError, SolverError, MemoryError):
        raise
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [f for f in frames if Path(f.filename).is_relative_to(USER_FOLDER.resolve())]
        frame = (theirs or frames)[-1]
        place = "" if isinstance(error, SyntaxError) else f" at {frame.filename}:{frame.lineno}"
        cause = f"{type(error).__name__}: {error}"
        raise SolverError(f"solver '{solver}' failed{place}: {cause}") from error


def with_bound(instance: Instance, result: Result) -> Result:
    """Where a solver proves nothing, the linear relaxation still limits how far off it is."""
    if result.scaled_bound is not None or result.status != "feasible":
        return result
    from knaplab.solvers.relaxation import lagrangian_bound, relax

    reduction = reduce(instance)
    problem = reduction.problem
    priced = floor(lagrangian_bound(problem, relax(problem, BOUND_SECONDS).prices))
    bound = reduction.fixed_value + min(priced, int(problem.profits.sum()))
    proved = bound == result.scaled_value
    return replace(result, scaled_bound=bound, status="optimal" if proved else "feasible")
