"""The kinds of search among which a thread shares its time; each takes an amount of work."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from knaplab.model.problem import Bools, Ints
from knaplab.solvers.beam.dive import dive
from knaplab.solvers.beam.incumbent import Incumbent
from knaplab.solvers.beam.layout import PassStyle
from knaplab.solvers.beam.model import GibbsModel, drawn, merits_of
from knaplab.solvers.beam.neighbourhoods import around, core, least
from knaplab.solvers.beam.parts import Part, narrow, restrict
from knaplab.solvers.beam.passes import MAX_ROWS, Sweeper, most_items
from knaplab.solvers.beam.prices import settle, settle_for
from knaplab.solvers.choices.columns import CALL_WORK, favourites
from knaplab.solvers.local.annealing import anneal
from knaplab.solvers.steps import Steps

CORE = 0.42  # a pass leaves out the items whose |logit| is above this × log(states)
DIVE_ENTRIES = 300_000  # the most weights that a dive works on
ROOMY = 10  # items in doubt for each row, above which colder passes are tried too
JITTER = 0.1  # how much the heat and the order's weight vary between passes


class Searches:
    def __init__(self, incumbent: Incumbent, heat: float, rng: np.random.Generator) -> None:
        self._incumbent, self._usual_heat, self._rng = incumbent, heat, rng
        self._extra_heat = 1.0
        self.sweeper = Sweeper(rng, incumbent.offer)
        self.thin = 0.0  # the share of rows that hold few items

    def first_selection(self, work: float) -> Steps[None]:
        """With nothing found yet: a pass at a high heat, and failing that a repair."""
        incumbent, rng = self._incumbent, self._rng
        heat = math.exp(rng.normal(-1, 1))
        yield from _repeated(work / 2, lambda: self.core_pass(heat, work / 2))
        if not incumbent.found:
            columns, model = incumbent.columns, (yield from incumbent.model(heat))
            start, merits = (
                drawn(columns, model, rng.random(), rng),
                merits_of(columns, model.logits),
            )
            yield from incumbent.offer_repaired(start, merits * rng.random() ** 2, work / 2)

    def wide_pass(self, work: float) -> Steps[None]:
        cooling = self._incumbent.cooling
        if cooling.models[-1].variance > ROOMY * (len(cooling.columns.capacities) + 1):
            # So many selections beat the incumbent that aiming just above it would only creep.
            states, rng = max(work / 20, 1e5), self._rng
            yield from _repeated(work / 2, lambda: self.core_pass(rng.uniform(0.15, 0.8), states))
            work /= 2
        crowded = yield from self.core_pass(self._heat() * self._extra_heat, work)
        # A beam with room to spare has seen all that its model allows.
        self._extra_heat = 1.0 if crowded or self._extra_heat > 20 else 2 * self._extra_heat

    def core_pass(self, heat: float, states: float) -> Steps[bool]:
        """A pass over the items in doubt, with the others as the model has them."""
        incumbent, crowded = self._incumbent, True
        model = yield from incumbent.model(heat)
        most = min(most_items(len(model.prices)), int(2 * states**0.5))
        free = core(incumbent.columns, model, CORE * math.log(states), most)
        for others in self._backgrounds(model):
            if part := (yield from self._part(free, others)):
                inner = yield from settle(part.columns, model.temperature, model.prices[part.rows])
                if part.fixed_value + inner.bound > incumbent.need - 0.5:
                    crowded = yield from self._pass(part, inner, states)
                    break
        return crowded

    def _backgrounds(self, model: GibbsModel) -> Iterator[Bools]:
        """Rounding can fix a mass of ties all one way; a draw or the incumbent balances better."""
        yield model.logits > 0
        incumbent = self._incumbent
        if not incumbent.found or self._rng.random() < 0.5:
            yield drawn(incumbent.columns, model, 1, self._rng)
        if incumbent.found:
            yield incumbent.selected

    def local_passes(self, work: float) -> Steps[None]:
        """Passes over random sets of items, with the others as the incumbent has them."""
        model = yield from self._incumbent.model(1.0)
        states = max(work / 30, 1e6)
        yield from _repeated(work, lambda: self._local_pass(model, states))

    def annealing(self, work: float) -> Steps[None]:
        count = 1 + int(math.sqrt(work / 1e7))
        for _ in range(count):
            model = yield from self._incumbent.model(1.0)
            merits = merits_of(self._incumbent.columns, model.logits)
            yield from anneal(self._incumbent, merits, model.temperature, work / count, self._rng)

    def dives(self, work: float) -> Steps[None]:
        """Passes over what is left once the outliers are drawn at random."""
        yield from _repeated(work, lambda: self._dive(max(work / 30, 1e5)))

    def _local_pass(self, model: GibbsModel, most_states: float) -> Steps[None]:
        incumbent = self._incumbent
        free = around(incumbent.columns, model, incumbent.selected, self._rng)
        yield 20 * len(model.logits) + 3 * CALL_WORK
        if part := (yield from self._part(free, incumbent.selected)):
            start = self._heat(), model.temperature, model.prices[part.rows]
            need = incumbent.need - part.fixed_value
            if inner := (yield from settle_for(part.columns, need, *start)):
                yield from self._pass(part, inner, most_states ** self._rng.uniform(0.7, 1))

    def _dive(self, states: float) -> Steps[None]:
        incumbent, columns = self._incumbent, self._incumbent.columns
        model = yield from incumbent.model(self._rng.uniform(0.5, 1.5))
        free = least(
            np.abs(model.logits) / columns.sizes, 1 + DIVE_ENTRIES // (len(model.prices) + 1)
        )
        part = yield from restrict(columns, free, model.logits > 0)
        if part is not None and 0 < len(part.rows) <= MAX_ROWS:
            model = yield from settle(part.columns, model.temperature, model.prices[part.rows])
            if left := (yield from dive(part, model, incumbent.need, self._rng)):
                yield from self._after_dive(*left, states)

    def _after_dive(self, part: Part, model: GibbsModel, states: float) -> Steps[None]:
        start = self._rng.uniform(0.5, 1), model.temperature, model.prices
        cool = yield from settle_for(part.columns, self._incumbent.need - part.fixed_value, *start)
        if cool is None:
            return
        most = min(most_items(len(part.rows)), int(states**0.5))
        free = core(part.columns, cool, CORE * math.log(states), most)
        # Drawn, not rounded: thousands of small items may all be near even odds.
        rest = yield from narrow(
            part, free, drawn(part.columns, cool, self._rng.random(), self._rng)
        )
        if rest is not None and len(rest.rows):
            prices = cool.prices[np.isin(part.rows, rest.rows)]
            model = yield from settle(rest.columns, cool.temperature, prices)
            yield from self._pass(rest, model, states)

    def _part(self, free: Ints, selected: Bools) -> Steps[Part | None]:
        """Free as many of these items, from the first on, as a beam has room for."""
        while part := (yield from restrict(self._incumbent.columns, free, selected)):
            if not len(part.rows):
                part.fixed[part.items] = favourites(part.columns, part.columns.profits)
                yield from self._incumbent.offer(part.fixed)
                break
            if len(part.rows) <= MAX_ROWS and len(part.items) <= most_items(len(part.rows)):
                return part
            free = free[: 2 * len(free) // 3]
        return None

    def _pass(self, part: Part, model: GibbsModel, states: float) -> Steps[bool]:
        # With more rows, more of a pass's luck is decided in its last levels.
        fall = 0.32 - 0.005 * min(len(part.rows), 50)
        style = PassStyle(order_weight=self._rng.normal(1, JITTER), fall=fall)
        return self.sweeper.search(part, model, self._incumbent.need, states, style)

    def _heat(self) -> float:
        """On thin rows the model expects too much, and passes do better far colder."""
        chill = self.thin * (0.2 + self._rng.exponential(0.8))
        return self._usual_heat * math.exp(self._rng.normal(-chill, JITTER))


def _repeated(work: float, job: Callable[[], Steps[object]]) -> Steps[None]:
    """Do the job again and again, until that adds up to this much work."""
    while work > 0:
        for done in job():
            work -= done
            yield done
