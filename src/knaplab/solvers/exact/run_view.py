"""The run, as seen from the presolved problem."""

import math

from knaplab.kernels.run import BEST, BOUND, SPENT, UNLIMITED
from knaplab.kit import NOTHING, Run, improve, tighten
from knaplab.model.problem import Bools
from knaplab.solvers.exact.presolve.reduction import Reduced
from knaplab.solvers.lp.model import load_range
from knaplab.solvers.steps import WORK_PER_ITERATION


class RunView:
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
