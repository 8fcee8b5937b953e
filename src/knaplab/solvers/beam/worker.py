"""What one thread does: an opening, then rounds of growing length shared among the searches."""

import math
from collections.abc import Callable

import numpy as np

from knaplab.kit import Field, Parameters
from knaplab.model.problem import Floats
from knaplab.solvers.beam.dive import has_outliers
from knaplab.solvers.beam.incumbent import Incumbent
from knaplab.solvers.beam.searches import Searches
from knaplab.solvers.choices.columns import Columns, is_sparse
from knaplab.solvers.local.annealing import MAX_ENTRIES
from knaplab.solvers.lp.lagrangian import Margin
from knaplab.solvers.steps import Steps

FIRST_STATES = 10_000
OPENING_PASSES = 8  # at most, at each heat
OPENING_DISCOUNT = 20  # it is mostly set-up, which should not eat a small iteration budget
FIRST_ROUND = 300_000
LONGEST_ROUND = 5e10
FEW_CHOSEN = 12  # a row that holds fewer items than this is far from Gaussian


class BeamParameters(Parameters):
    heat: float = Field(
        default=1.08,
        ge=0.1,
        le=10,
        description="A pass's temperature ÷ the one whose model expects the least improvement.",
    )
    growth: float = Field(
        default=4.0,
        ge=1.1,
        le=100,
        description="How many times longer each round is than the last.",
    )


class Worker:
    def __init__(self, params: BeamParameters, seed: int, work_left: Callable[[], float]) -> None:
        rng = np.random.default_rng(seed)
        self.incumbent, self.work = Incumbent(rng), 0  # whoever drives `steps` adds up `work`
        self.searches = Searches(self.incumbent, params.heat, rng)
        self.started = False  # whether it has had its first, cheap tries at a selection
        self._params, self._work_left = params, work_left

    def steps(self, columns: Columns, margin: Margin) -> Steps[None]:
        """Search for ever."""
        incumbent, searches, length = self.incumbent, self.searches, float(FIRST_STATES)
        yield from _discounted(incumbent.start(columns, margin))
        while not incumbent.found:
            self.started = length > FIRST_ROUND
            yield from searches.first_selection(self._fitted(length))
            length = min(2 * length, LONGEST_ROUND)
        yield from _discounted(self._opening(columns))
        kinds = (searches.wide_pass, searches.local_passes, searches.annealing, searches.dives)
        priors, credits = self._priors(columns), np.zeros(len(kinds))
        length = float(FIRST_ROUND)
        while True:
            shares = priors + credits
            budgets = self._fitted(length) * shares / shares.sum()
            for kind in np.flatnonzero(budgets > FIRST_ROUND / 5):
                before = incumbent.value
                yield from kinds[kind](budgets[kind])
                credits[kind] = 0.4 * credits[kind] + 0.4 * (incumbent.value > before)
            length = min(length * self._params.growth, LONGEST_ROUND)

    def _opening(self, columns: Columns) -> Steps[None]:
        """Narrow, cold passes for as long as they gain: a poor incumbent makes a hot model."""
        for heat in (0.1, 0.3, 0.6) if is_sparse(columns) else (0.5, 0.8):
            for _ in range(OPENING_PASSES):
                before = self.incumbent.value
                yield from self.searches.core_pass(heat, FIRST_STATES)
                if self.incumbent.value == before:
                    break

    def _priors(self, columns: Columns) -> Floats:
        """The searches' shares before any success; on dense, even data the wide pass is best."""
        outliers = 2.0 * has_outliers(columns)
        if len(columns.rows) > MAX_ENTRIES:
            return np.array([1, 0.3, 0, outliers])
        chosen = np.repeat(self.incumbent.selected, np.diff(columns.starts))
        holders = np.bincount(columns.rows[chosen], None, len(columns.capacities))
        thin = self.searches.thin = float((holders < FEW_CHOSEN).sum() / max(len(holders), 1))
        return np.array([1 - thin / 2, 0.03 + (thin + outliers) / 2, 0.005 + thin / 2, outliers])

    def _fitted(self, length: float) -> float:
        """Shorten a round so that the last one, which is worth the most, ends with the budget."""
        left, growth = 0.93 * self._work_left(), self._params.growth
        if left > length * growth**3:
            return length
        last = left * (1 - 1 / growth)
        if left < length * growth**0.5:
            return max(left, FIRST_ROUND)
        return last / growth ** round(math.log(last / length, growth))


def _discounted(steps: Steps[None]) -> Steps[None]:
    for work in steps:
        yield work // OPENING_DISCOUNT
