"""Running a solver for someone who is watching: progress, notices and Ctrl-C."""

import os
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from knaplab.cli.terminal import INTERRUPTED, tell
from knaplab.model.budget import Budget
from knaplab.model.errors import InputError, SolverError
from knaplab.model.instance import Instance
from knaplab.model.result import Result
from knaplab.model.wording import rough_time
from knaplab.solving.alternatives import next_best
from knaplab.solving.bounds import with_bounds
from knaplab.solving.own.hosting import hosting
from knaplab.solving.registry import USER_FOLDER
from knaplab.solving.runner import Progress
from knaplab.solving.solve import PROVER

if TYPE_CHECKING:
    from knaplab.proofs.standing import Standing

PATIENCE = 0.5  # seconds after Ctrl-C until a wait is explained, and a second Ctrl-C quits
QUIET = 0.3  # seconds with no spinner, whose library takes longer to load than a small solve
# With no terminal, a proof reports in lines, at times that double. In seconds:
FIRST_LINE, LONGEST_SILENCE = 15.0, 600.0


class Session:
    """While one is open, Ctrl-C stops the search instead of the program."""

    def __init__(
        self,
        solver: str,
        params: Mapping[str, Any],
        budget: Budget,
        seed: int,
        checkpoint: Path | None = None,
    ) -> None:
        self._solver, self._params, self.budget, self._seed = solver, params, budget, seed
        self._checkpoint, self._next_line = checkpoint, FIRST_LINE
        self._interrupted_at: float | None = None
        self._said: set[str] = set()
        self._spinner: Any = None
        self._since = 0.0

    def __enter__(self) -> Self:
        self._usual_handler = signal.signal(signal.SIGINT, self._on_interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        signal.signal(signal.SIGINT, self._usual_handler)

    @property
    def interrupted(self) -> bool:
        return self._interrupted_at is not None

    def solve(self, instance: Instance, count: int) -> list[Result]:
        with naming_failures(self._solver), self._showing_progress():
            if self._checkpoint:
                from knaplab.proofs.operations import resume

                return [resume(instance, self._checkpoint, self.budget, self._seed, self._watch)]
            results = next_best(
                instance, count, self._solver, self._params, self.budget, self._seed, self._watch
            )
            return with_bounds(instance, results)

    def forecast(self, instance: Instance) -> "Standing":
        from knaplab.proofs.operations import forecast

        given = self.budget.seconds or 0, self.budget.threads, self._checkpoint
        with naming_failures(self._solver), self._showing_progress():
            return forecast(instance, *given, seed=self._seed, watch=self._watch)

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
            # Each kernel is compiled when it is first reached, which may be in any run.
            self._say_once(
                f"First use of a part of '{self._solver}': compiling it, once and off the clock."
            )
        if self._waited() > PATIENCE:
            self._say_once("Stopping after the current step. Ctrl-C again quits without an answer.")
        if not self._spinner and time.monotonic() - self._since > QUIET and sys.stderr.isatty():
            from rich.console import Console

            self._spinner = Console(stderr=True).status("Starting")
            self._spinner.start()
        if self._spinner:
            self._spinner.update(self._in_words(progress))
        elif progress.seconds > self._next_line and self._solver == PROVER:
            self._next_line = min(2 * progress.seconds, progress.seconds + LONGEST_SILENCE)
            tell(self._in_words(progress))
        return self.interrupted

    def _in_words(self, progress: Progress) -> str:
        best = "no selection yet" if progress.value is None else f"best {progress.value}"
        bound = "" if progress.bound is None else f", bound {progress.bound}"
        left = progress.seconds_left
        forecast = f", about {rough_time(left / self.budget.threads)} to the proof" if left else ""
        return f"{progress.seconds:.1f} s: {best}{bound}{forecast}"

    def _say_once(self, notice: str) -> None:
        if notice not in self._said:
            self._said.add(notice)
            tell(notice)

    @contextmanager
    def _showing_progress(self) -> Iterator[None]:
        self._since, self._next_line = time.monotonic(), FIRST_LINE
        try:
            with warnings.catch_warnings() if self._checkpoint else nullcontext():
                if self._checkpoint:
                    warnings.showwarning = lambda message, *_: tell(f"Warning: {message}")
                yield
        finally:
            if self._spinner:
                self._spinner.stop()
            self._spinner = None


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
