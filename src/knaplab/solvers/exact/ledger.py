"""The run, as seen from the presolved problem."""

import math
from collections.abc import Generator

from knaplab.kernels.run import BEST, BOUND, SPENT, UNLIMITED
from knaplab.kit import NOTHING, Run, elapsed, exhausted, improve, spend, spent, tighten
from knaplab.model.problem import Bools
from knaplab.solvers.beam.schedule import WORK_PER_ITERATION as STATES_PER_ITERATION
from knaplab.solvers.exact.presolve.reduction import Reduced
from knaplab.solvers.lp.model import load_range

# Work is reckoned from the sizes of arrays, never from the clock, so that runs repeat. A unit
# takes about a nanosecond.
WORK_PER_ITERATION = 3 * STATES_PER_ITERATION  # so that it lasts about as long as one of `beam`
ITERATIONS_PER_SECOND = 1_200_000_000 // WORK_PER_ITERATION  # nominal, for one thread

# A piece of a proof. It yields, often, the work that it has done since it last did.
Steps = Generator[int, None, None]


def proved(run: Run) -> bool:
    return bool(run.state[BOUND] <= run.state[BEST])


def charge(run: Run, work: int) -> None:
    spend(run, min(-(-work // WORK_PER_ITERATION), run.iteration_limit - spent(run)))


def advance(steps: Steps, run: Run, seconds: float, iterations: int) -> bool:
    """Take steps for about so long, within the run's budget; false if they have run out."""
    deadline, until = elapsed(run) + seconds, spent(run) + iterations
    while not (proved(run) or exhausted(run)):
        if (work := next(steps, None)) is None:
            return False
        charge(run, work)
        if spent(run) >= until or elapsed(run) >= deadline:
            break
    return True


class Ledger:
    def __init__(self, run: Run, reduced: Reduced) -> None:
        self.run, self._reduced = run, reduced
        self._least = int(load_range(reduced.problem.profits)[0])  # no selection is worth less

    @property
    def found(self) -> bool:
        return bool(self.run.state[BEST] > NOTHING)

    @property
    def best(self) -> int:
        """With no selection, just below the value of any."""
        return self._reduced.inner(int(self.run.state[BEST])) if self.found else self._least - 1

    @property
    def bound(self) -> int:
        return self._reduced.inner(int(self.run.state[BOUND]))

    @property
    def limited(self) -> bool:
        return self.run.time_limit < math.inf or self.run.iteration_limit < UNLIMITED

    @property
    def work_left(self) -> int:
        return (self.run.iteration_limit - int(self.run.state[SPENT])) * WORK_PER_ITERATION

    def offer(self, selected: Bools) -> None:
        improve(self.run, self._reduced.expand(selected))

    def rule_out_above(self, value: int) -> None:
        """State as proved that nothing is worth more than both `value` and the best so far."""
        if (value := max(value, self.best)) <= self.bound:
            possible = self.found or value >= self._least
            tighten(self.run, self._reduced.outer(value) if possible else NOTHING)
