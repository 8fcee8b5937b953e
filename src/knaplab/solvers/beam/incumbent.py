"""A thread's best selection, and what is known about how much better one could be."""

import math

import numpy as np

from knaplab.model.problem import NOTHING, Bools, Floats
from knaplab.solvers.beam.cooling import Cooling
from knaplab.solvers.beam.model import GibbsModel, merits_of
from knaplab.solvers.choices.columns import Columns, favourites, least_value, slack_of, top_up
from knaplab.solvers.choices.translation import shares_of
from knaplab.solvers.local.repair import repair
from knaplab.solvers.lp.lagrangian import Margin
from knaplab.solvers.steps import Steps


class Incumbent:
    def __init__(self, rng: np.random.Generator) -> None:
        self.selected, self.value = np.zeros(0, np.bool_), NOTHING
        self.bound: int | None = None  # NOTHING once no selection can fit
        self._rng = rng

    def start(self, columns: Columns, margin: Margin) -> Steps[None]:
        """Fill greedily by the share of the capacities, and then by ever better prices."""
        self.columns, self._margin, self._least = columns, margin, least_value(columns)
        self._grain = max(int(np.gcd.reduce(columns.profits)), 1)
        net, gross = yield from shares_of(columns)
        self._ranking = np.argsort(gross / (np.abs(columns.profits) + 1e-9))
        yield 10 * len(net)
        for shares in (gross, net):  # the least in every row, or else with credit for demands
            self._lightest = favourites(columns, -shares)
            self._greedy = yield from self.offer(self._lightest.copy())
            if self._greedy:
                break
        else:
            yield from self.offer_repaired(self._lightest, np.zeros(len(net)))
        # Only there is a greedy fill as good as the model's own selection, repaired.
        self._packing = self._greedy and columns.lone.all() and np.array_equal(net, gross)
        rate = columns.sizes.sum() / (gross.sum() or 1)
        # Demands may leave only selections so poor that they take a hotter model.
        hottest = float(columns.sizes.mean()) * (0.25 if self._greedy else 1)
        self.cooling = Cooling(columns, hottest, rate / columns.widths)
        for _ in range(2):
            yield from self._rank_by((yield from self.cooling.descend()))

    @property
    def found(self) -> bool:
        return self.value > NOTHING

    @property
    def need(self) -> int:
        """The least value that would be an improvement."""
        return self.value + self._grain if self.found else self._least

    def offer(self, selected: Bools) -> Steps[bool]:
        """If the selection fits, top it up and keep it if it is at least as good."""
        if not (yield from top_up(self.columns, selected, self._ranking)):
            return False
        value = int(self.columns.profits @ selected)
        if value >= self.value:
            self.selected, self.value = selected, value
        return True

    def offer_repaired(self, selected: Bools, merits: Floats, work: float = 0) -> Steps[None]:
        repaired = yield from repair(self.columns, selected, merits, self._rng, work)
        if repaired is not None:
            yield from self.offer(repaired)

    def model(self, heat: float) -> Steps[GibbsModel]:
        """The model at `heat` times the temperature that expects the least improvement."""
        while not self.cooling.brackets(self.need):
            yield from self._rank_by((yield from self.cooling.descend()))
        return (yield from self.cooling.at(heat * self.cooling.temperature(self.need)))

    def _rank_by(self, model: GibbsModel) -> Steps[None]:
        columns = self.columns
        bound = (yield from proved_bound(columns, self._margin, model)) // self._grain * self._grain
        bound = NOTHING if bound < self._least else bound
        self.bound = bound if self.bound is None else min(self.bound, bound)
        wanted = np.where(columns.profits < 0, -model.logits, model.logits)
        self._ranking = np.argsort(-wanted / columns.sizes)
        yield 10 * len(self._ranking)
        if self._greedy:
            yield from self.offer(self._lightest.copy())
        if not self._packing:
            yield from self.offer_repaired(model.logits > 0, merits_of(columns, model.logits))


def proved_bound(columns: Columns, margin: Margin, model: GibbsModel) -> Steps[int]:
    """The Lagrangian bound at the model's prices; its likeliest selection is the one that gains."""
    likeliest = favourites(columns, model.logits)
    slack = yield from slack_of(columns, likeliest)
    return int(columns.profits @ likeliest) + math.floor(margin.excess(model.prices, slack))
