"""A selection of a problem whose rules all touch few items, and what the best can take from it.

Such a problem is nearly a set of separate ones, and a search is never at its best in all of them
at once. So the items in which its selection differs from the best are split into patches that
share no rule, and the best selection adopts each patch that gains.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kit import kernel
from knaplab.model.problem import Bools, Ints, RuledProblem
from knaplab.solvers.exact.ledger import Ledger

WIDE, MOST_ENTRIES = 0.2, 10  # a rule's share of the items, and an item's mean number of rules


class Lists(NamedTuple):
    """A sparse matrix: line `k` has `values[span]` at `places[span]`."""

    starts: Ints
    places: Ints
    values: Ints


class State(NamedTuple):
    profits: Ints
    by_rule: Lists
    by_item: Lists
    lower: Ints
    upper: Ints
    selected: Bools
    totals: Ints  # of each rule


def is_patchy(problem: RuledProblem) -> bool:
    sizes = np.r_[np.count_nonzero(problem.weights, axis=1), np.diff(problem.groups.starts)]
    items = len(problem.profits)
    narrow = sizes[sizes <= WIDE * items].sum()
    return bool(0 < sizes.sum() <= min(MOST_ENTRIES * items, 1.5 * narrow))


def new_state(problem: RuledProblem) -> State:
    profits, weights, capacities, floors, groups = problem
    rows, columns = np.nonzero(weights)
    rules, items = np.r_[rows, len(weights) + groups.owners], np.r_[columns, groups.members]
    values, order = np.r_[weights[rows, columns], groups.signs], np.argsort(items, kind="stable")
    lower, upper = np.r_[floors, groups.least], np.r_[capacities, groups.most]
    return State(
        profits,
        Lists(np.searchsorted(rules, np.arange(len(upper) + 1)), items, values),
        Lists(
            np.searchsorted(items[order], np.arange(len(profits) + 1)), rules[order], values[order]
        ),
        lower,
        upper,
        np.zeros(len(profits), np.bool_),
        np.zeros(len(upper), np.int64),
    )


@kernel(allocates=False)
def move_to(state: State, selected: Bools) -> None:
    for item in range(len(selected)):
        if selected[item] != state.selected[item]:
            flip(state, item)


@kernel(allocates=False, forceinline=True)
def flip(state: State, item: int) -> None:
    (starts, rules, values), way = state.by_item, 1 - 2 * state.selected[item]
    state.selected[item] = way > 0
    for entry in range(starts[item], starts[item + 1]):
        state.totals[rules[entry]] += way * values[entry]


def offer_patches(state: State, ledger: Ledger) -> None:
    """The run must have a selection."""
    best = ledger.run.best.copy()
    if _adopt(state, best):
        ledger.offer(best)


@kernel
def _adopt(state: State, best: Bools) -> bool:
    """Each rule of a patch then has the total that it has in `state`, which must keep to it."""
    by_rule, by_item, patch = state.by_rule, state.by_item, np.empty(len(best), np.int64)
    differs, met, improved = best != state.selected, np.zeros(len(state.totals), np.bool_), False
    for first in range(len(best)):
        patch[0], size, done, gain = first, int(differs[first]), 0, 0
        differs[first], holds = False, True
        while done < size:
            item = patch[done]
            done += 1
            gain += state.profits[item] * (2 * state.selected[item] - 1)
            for rule in by_item.places[by_item.starts[item] : by_item.starts[item + 1]]:
                if met[rule]:
                    continue
                met[rule] = True
                holds &= state.lower[rule] <= state.totals[rule] <= state.upper[rule]
                for other in by_rule.places[by_rule.starts[rule] : by_rule.starts[rule + 1]]:
                    if differs[other]:
                        patch[size], differs[other] = other, False
                        size += 1
        if holds and gain > 0:
            improved = True
            for item in patch[:size]:
                best[item] = state.selected[item]
    return improved
