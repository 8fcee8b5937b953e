"""The groups as seen from each item, and the decisions that follow from others."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kit import kernel
from knaplab.model.problem import NO_FLOOR, Bools, Groups, Ints, RuledProblem
from knaplab.solvers.lp.model import load_range

FREE = -1
Decisions = NDArray[np.int8]  # for each item 0, 1 or FREE


class Links(NamedTuple):
    """Item `j` is in `groups[span]` with `signs[span]`, where `span` is `starts[j]:starts[j+1]`."""

    starts: Ints
    groups: Ints
    signs: Ints


def links_of(problem: RuledProblem) -> Links:
    groups = problem.groups
    order = np.argsort(groups.members, kind="stable")
    degrees = np.bincount(groups.members, minlength=len(problem.profits))
    return Links(np.r_[0, degrees.cumsum()], groups.owners[order], groups.signs[order])


def remainder(
    problem: RuledProblem, links: Links, items: Ints, loads: Ints, tallies: Ints, chosen: Bools
) -> tuple[RuledProblem, Ints]:
    """The problem of `items` alone, with the rules that can still bind; and those groups.

    `loads` and `tallies` are those of a selection, and `chosen` says which of `items` it holds.
    A group without any of `items` is taken to hold.
    """
    profits, weights, capacities, floors, groups = problem
    degrees = links.starts[items + 1] - links.starts[items]
    members = np.repeat(np.arange(len(items)), degrees)
    entries = np.arange(len(members)) + (links.starts[items + 1] - degrees.cumsum())[members]
    live, owners = np.unique(links.groups[entries], return_inverse=True)
    signs, sizes = links.signs[entries], np.bincount(owners)
    others = tallies[live] - np.bincount(owners, signs * chosen[members]).astype(np.int64)
    least, most = groups.least[live] - others, groups.most[live] - others
    ups = np.bincount(owners, signs > 0)
    binding = (least > ups - sizes) | (most < ups)
    order = np.argsort(owners, kind="stable")[np.repeat(binding, sizes)]
    starts = np.r_[0, sizes[binding].cumsum()]
    rest = Groups(starts, members[order], signs[order], least[binding], most[binding])
    weights = weights.take(items, axis=1)
    loads = loads - np.einsum("ij,j->i", weights, chosen)
    floors, (low, high) = np.where(floors > NO_FLOOR, floors - loads, NO_FLOOR), load_range(weights)
    tight = (floors > low) | (high > capacities - loads)
    rows = weights[tight], (capacities - loads)[tight], floors[tight]
    return RuledProblem(profits[items], *rows, rest), live[binding]


@kernel
def propagate(problem: RuledProblem, links: Links, decisions: Decisions) -> bool:
    """Decide every item that one rule leaves no choice; false if a rule cannot hold."""
    groups, items = problem.groups, np.arange(len(decisions))
    news = np.empty(len(decisions), np.int64)  # the items decided here, in order
    due = np.ones(len(groups.least), np.bool_)
    stack, height = np.arange(len(due)), len(due)
    heard = count = 0
    while True:
        if heard < count:
            for link in range(links.starts[news[heard]], links.starts[news[heard] + 1]):
                if not due[links.groups[link]]:
                    due[links.groups[link]], stack[height] = True, links.groups[link]
                    height += 1
            heard += 1
        elif height:
            height -= 1
            group = stack[height]
            due[group], start, end = False, groups.starts[group], groups.starts[group + 1]
            rule = groups.members[start:end], groups.signs[start:end]
            count = _force(*rule, groups.least[group], groups.most[group], decisions, news, count)
        else:
            for row in range(len(problem.capacities)):
                limits = problem.floors[row], problem.capacities[row]
                if count >= 0:
                    count = _force(items, problem.weights[row], *limits, decisions, news, count)
            if count == heard:
                return True
        if count < 0:
            return False


@kernel(allocates=False)
def _force(
    items: Ints, weights: Ints, least: int, most: int, decisions: Decisions, news: Ints, count: int
) -> int:
    """Apply one rule. Returns the new length of `news`, or -1 if the rule cannot hold."""
    low = high = heaviest = 0
    for place in range(len(items)):
        weight, decision = weights[place], decisions[items[place]]
        open_weight, settled = weight * (decision == FREE), weight * (decision == 1)
        low += settled + min(open_weight, 0)
        high += settled + max(open_weight, 0)
        heaviest = max(heaviest, abs(open_weight))
    if low > most or high < least or least > most:
        return -1
    if low + heaviest <= most and high - heaviest >= least:
        return count
    for place in range(len(items)):
        weight, item = weights[place], items[place]
        too_heavy = low + abs(weight) > most
        if decisions[item] == FREE and (too_heavy or high - abs(weight) < least):
            decisions[item], news[count] = too_heavy == (weight < 0), item
            count += 1
    return count  # the news bring the rule up again, in case that it is now broken
