"""The one protocol of all that takes turns in a run: the searchers and the prover."""

import math
from collections.abc import Generator
from typing import Protocol, TypeVar

from knaplab.kernels.run import BEST, BOUND, UNLIMITED
from knaplab.kit import Run, elapsed, exhausted, spend, spent

T = TypeVar("T")
# A long job is a generator that pauses every few milliseconds, and yields the work done since the
# last pause. Work is reckoned from the sizes of arrays, never from the clock, so that runs repeat.
Steps = Generator[int, None, T]

WORK_PER_ITERATION = 3000  # a unit takes about a nanosecond
ITERATIONS_PER_SECOND = 1_200_000_000 // WORK_PER_ITERATION  # nominal, for one thread


class Searcher(Protocol):
    """It starts from the run's best selection, and reports selections and bounds to the run."""

    def advance(self, seconds: float, iterations: int) -> None:
        """Work for about so much more, within the run's budget, or until its bound is met."""


class Stepper:
    """A `Searcher` made of a generator."""

    def __init__(self, steps: Steps[None], run: Run) -> None:
        self._steps, self._run = steps, run
        self.stalled = False  # whether it has done all that it can

    def advance(self, seconds: float = math.inf, iterations: int = UNLIMITED) -> None:
        run = self._run
        deadline, until = elapsed(run) + seconds, spent(run) + iterations
        while not (proved(run) or exhausted(run)):
            self.step()
            if self.stalled or spent(run) >= until or elapsed(run) >= deadline:
                break

    def step(self) -> None:
        run, work = self._run, next(self._steps, None)
        if work is None:
            self.stalled = True
        else:
            spend(run, min(-(-work // WORK_PER_ITERATION), run.iteration_limit - spent(run)))

    def close(self) -> None:
        """Free the threads and the memory."""
        self._steps.close()


def proved(run: Run) -> bool:
    return bool(run.state[BOUND] <= run.state[BEST])
