"""What the best selection can take from another, in a problem whose rules all touch few items.

Such a problem is nearly a set of separate ones, and a search is never at its best in all of them
at once. So the items in which the two differ are split into components that share no rule, and
the best selection adopts each component that gains and fits.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kit import kernel
from knaplab.model.problem import Bools, Ints, RuledProblem

WIDE, MOST_ENTRIES = 0.2, 10  # a rule's share of the items, and an item's mean number of rules


class SparseRules(NamedTuple):
    """The rows and then the groups, without their zeros."""

    profits: Ints
    starts: Ints  # rule k has the entries starts[k] to starts[k + 1]
    items: Ints
    values: Ints
    lower: Ints
    upper: Ints
    item_starts: Ints  # likewise, each item's part of `item_rules`
    item_rules: Ints


def has_short_rules(problem: RuledProblem) -> bool:
    sizes = np.r_[np.count_nonzero(problem.weights, axis=1), np.diff(problem.groups.starts)]
    items = len(problem.profits)
    narrow = sizes[sizes <= WIDE * items].sum()
    return bool(0 < sizes.sum() <= min(MOST_ENTRIES * items, 1.5 * narrow))


def sparse_rules(problem: RuledProblem) -> SparseRules:
    profits, weights, capacities, floors, groups = problem
    rows, columns = np.nonzero(weights)
    rules, items = np.r_[rows, len(weights) + groups.owners], np.r_[columns, groups.members]
    order, upper = np.argsort(items, kind="stable"), np.r_[capacities, groups.most]
    return SparseRules(
        profits=profits,
        starts=np.searchsorted(rules, np.arange(len(upper) + 1)),
        items=items,
        values=np.r_[weights[rows, columns], groups.signs],
        lower=np.r_[floors, groups.least],
        upper=upper,
        item_starts=np.searchsorted(items[order], np.arange(len(profits) + 1)),
        item_rules=rules[order],
    )


@kernel
def adopt_components(rules: SparseRules, other: Bools, best: Bools) -> bool:
    """Whether `best` has gained. A component's rules then have the totals that `other` gives."""
    component, met = np.empty(len(best), np.int64), np.zeros(len(rules.upper), np.bool_)
    differs, improved = best != other, False
    for first in range(len(best)):
        component[0], size, done, gain = first, int(differs[first]), 0, 0
        differs[first], holds = False, True
        while done < size:
            item = component[done]
            done += 1
            gain += rules.profits[item] * (2 * other[item] - 1)
            for rule in rules.item_rules[rules.item_starts[item] : rules.item_starts[item + 1]]:
                if met[rule]:
                    continue
                met[rule], total = True, 0
                for entry in range(rules.starts[rule], rules.starts[rule + 1]):
                    member = rules.items[entry]
                    total += rules.values[entry] * other[member]
                    if differs[member]:
                        component[size], differs[member] = member, False
                        size += 1
                holds &= rules.lower[rule] <= total <= rules.upper[rule]
        if holds and gain > 0:
            improved = True
            for item in component[:size]:
                best[item] = other[item]
    return improved
