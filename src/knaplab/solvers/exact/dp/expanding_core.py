"""One constraint: dynamic programming over a core that expands from the greedy selection's edge.

The scheme is that of Pisinger's minknap, with the cardinality bounds and the pairing of states
with outside items from Martello, Pisinger and Toth's combo.
"""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from knaplab.kit import Problem, exhausted
from knaplab.model.problem import Ints
from knaplab.solvers.exact.dp.cardinality import cardinality_bound, dantzig_bound
from knaplab.solvers.exact.dp.states import KEEP_ALL, PROFIT, WEIGHT, Pruning, States
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.steps import Steps

MOST_STATES = 2**22  # a list may end up twice as long; a state takes 24 bytes
MOST_ARCHIVED = 2**24  # 8 bytes each
ROUNDING = 2.0**-48
PAIRS_AT_ONCE = 2**17
LAST_ATTEMPTS = 16  # at pairing, once the states can grow no more
PATIENCE = 50  # work for each item before the dearer means are tried


class ExpandingCore:
    def __init__(self, problem: Problem, view: RunView, counters: dict[str, int]) -> None:
        self._profits, (self._weights,), capacities = problem
        self._capacity, self._view, self._counters = int(capacities[0]), view, counters
        self._rates = self._profits / self._weights
        order = np.argsort(-self._rates, kind="stable")
        whole = int(np.searchsorted(self._weights[order].cumsum(), self._capacity, side="right"))
        # The items outside the core, nearest first: those that may leave, those that may join.
        self._inside, self._outside = order[:whole][::-1], order[whole:]
        self._count, self._critical = whole, int(order[whole])
        self._greedy = np.zeros(len(order), np.bool_)
        self._greedy[self._inside] = True
        self._signs = np.where(self._greedy, -1, 1)
        weight, self._base = int(self._weights @ self._greedy), int(self._profits @ self._greedy)
        self._states = States(weight, self._base)
        rate = self._rates[self._critical]
        self._margin = ROUNDING * float(self._profits.sum())
        self._excess = (self._capacity - weight) * rate + self._margin
        self._losses = np.abs(self._profits - rate * self._weights)

    def steps(self) -> Steps[None]:
        """Ends with a proof, unless the states outgrow their memory."""
        data, items = (self._profits, self._weights, self._capacity), len(self._profits)
        view, states = self._view, self._states
        self._offer([])
        view.rule_out_above(dantzig_bound(*data, self._critical))
        yield 150 * items
        work, pair_at, bound_at = 0, PATIENCE * (4000 + items), 10 * PATIENCE * (2000 + items)
        while len(states) and (item := next(self._nearest(), None)) is not None:
            full = len(states) > MOST_STATES or states.archived > MOST_ARCHIVED
            if work >= bound_at:
                view.rule_out_above((yield from cardinality_bound(*data, self._count)))
                bound_at = 2**63
            elif full or work >= pair_at:
                yield from self._look_ahead()
                pair_at = 3 * work + 1
                if full:
                    for attempt in range(1, LAST_ATTEMPTS):
                        yield from self._pair_with_sets(skip=24 * attempt)
                    return
            else:
                step = 20_000 + 15 * len(states)
                self._expand(item)
                work += step
                yield step
        view.rule_out_above(0)
        yield 0

    def _nearest(self) -> Iterator[int]:
        """The items outside the core, from each side in turn."""
        sides = (self._outside, self._inside)[:: -1 if len(self._states.items) % 2 else 1]
        pairs = itertools.zip_longest(*sides)
        return (int(item) for pair in pairs for item in pair if item is not None)

    def _expand(self, item: int) -> None:
        before = self._inside, self._outside
        if self._greedy[item]:
            self._inside = self._inside[1:]
        else:
            self._outside = self._outside[1:]
        states = self._states
        if not self._extend(states, item, self._pruning()):
            self._inside, self._outside = before
            return
        self._counters["states"] += len(states)
        last = int(states.table[WEIGHT].searchsorted(self._capacity, side="right")) - 1
        if last >= 0 and states.table[PROFIT, last] > self._view.best:
            self._offer(states.changed_items(last))

    def _extend(self, states: States, item: int, pruning: Pruning) -> bool:
        sign, length = self._signs[item], len(states.items)
        change = int(sign * self._weights[item]), int(sign * self._profits[item])
        states.extend(item, *change, pruning, self._view.run)
        return len(states.items) > length

    def _pruning(self) -> Pruning:
        gain = self._rates[self._outside[0]] if len(self._outside) else 0.0
        loss = self._rates[self._inside[0]] if len(self._inside) else 1e30
        return Pruning(self._capacity, self._view.best, float(gain), float(loss), self._margin)

    def _offer(self, changed: list[int]) -> None:
        """Record a selection, and forget the items whose change could no longer pay."""
        selected = self._greedy.copy()
        selected[changed] ^= True
        self._view.offer(selected)
        gap = self._base - self._view.best - 1 + self._excess
        self._inside = self._inside[self._losses[self._inside] <= gap]
        self._outside = self._outside[self._losses[self._outside] <= gap]

    def _look_ahead(self) -> Steps[None]:
        """Complete the states by any one outside item, then by any set of the nearest ones."""
        self._bound_by_states()
        items = np.r_[self._inside, self._outside]
        weights, profits = self._signs[items] * [self._weights[items], self._profits[items]]
        yield from self._pair(weights, profits, lambda partner: [items[partner]])
        yield from self._pair_with_sets(skip=0)

    def _pair_with_sets(self, skip: int) -> Steps[None]:
        partners, waiting = States(0, 0), len(self._inside) + len(self._outside)
        for item in list(itertools.islice(self._nearest(), skip, skip + 64)):
            if len(partners) > min(len(self._states), MOST_STATES // 2):
                break
            self._extend(partners, item, KEEP_ALL)
            yield 20_000 + 15 * len(partners)
        yield from self._pair(
            partners.table[WEIGHT], partners.table[PROFIT], partners.changed_items
        )
        if len(partners.items) == waiting:  # the two lists cover every selection
            self._view.rule_out_above(0)
            yield 0

    def _pair(
        self, weights: Ints, profits: Ints, items_of: Callable[[int], list[int]]
    ) -> Steps[None]:
        table = self._states.table
        for first in range(0, len(weights), PAIRS_AT_ONCE):
            part = slice(first, first + PAIRS_AT_ONCE)
            mates = table[WEIGHT].searchsorted(self._capacity - weights[part], side="right") - 1
            values = np.where(mates >= 0, table[PROFIT, mates] + profits[part], -1)
            best = int(values.argmax())
            if values[best] > self._view.best:
                self._offer(self._states.changed_items(mates[best]) + items_of(first + best))
            yield 20_000 + 50 * len(mates)

    def _bound_by_states(self) -> None:
        pruning, most = self._pruning(), 0.0
        for first in range(0, len(self._states), PAIRS_AT_ONCE):
            if exhausted(self._view.run):
                return
            weights, profits, _ = self._states.table[:, first : first + PAIRS_AT_ONCE]
            room = pruning.capacity - weights
            hopes = room * np.where(room >= 0, pruning.gain_rate, pruning.loss_rate)
            most = max(most, (profits - pruning.cutoff + hopes).max())
        self._view.rule_out_above(pruning.cutoff + math.floor(most + pruning.margin))
