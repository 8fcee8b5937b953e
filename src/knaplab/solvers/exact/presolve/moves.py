"""Putting a problem with rules into the tree's form: upper limits, and no negative profit.

The items that small groups tie together form a *cluster*, whose allowed combinations are listed.
The least profitable one goes into the base selection, and each other one is a *move* away from
it. One row then says "at most one of these moves", however many rules the cluster had. A lone
item is a cluster of two combinations, and needs no row.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kit import kernel
from knaplab.model.problem import NO_FLOOR, Bools, Floats, Groups, Ints, Problem, RuledProblem
from knaplab.solvers.exact.presolve.links import Links, links_of
from knaplab.solvers.lp.model import group_rows, tally_range

MOST_ITEMS = 62  # of a cluster, so that a combination is one word
COMBINATIONS_PER_ITEM, TRIALS_PER_ITEM = 3, 150  # a cluster that needs more keeps its groups
SMALL_GROUP = 4


class Losses(NamedTuple):
    """What a combination loses against the root's bound, and the most that it may lose."""

    gains: Floats
    group_prices: Floats
    gap: float


class Moves(NamedTuple):
    base: Bools
    members: Ints  # the items that change sides, move by move
    sizes: Ints
    clusters: Ints  # of each move
    kept: Bools  # the groups that are still to be obeyed

    def totals(self, numbers: Ints) -> Ints:
        """How each move changes a sum over the items; the items are the last axis."""
        changes = numbers[..., self.members] * np.where(self.base[self.members], -1, 1)
        return np.add.reduceat(changes, self.sizes.cumsum() - self.sizes, axis=-1)

    def cells(self, rows: int) -> int:
        """About the size of the tableau."""
        return len(self.sizes) * int(rows + self.kept.sum() + len(self.shared))

    @property
    def shared(self) -> Ints:
        """The clusters that have several moves."""
        return np.flatnonzero(np.bincount(self.clusters) > 1)


def list_moves(problem: RuledProblem, losses: Losses) -> Moves | None:
    """None if a cluster has no combination."""
    groups, fewest = problem.groups, tally_range(problem.groups)[0]
    tying = (np.diff(groups.starts) <= SMALL_GROUP) | (groups.most - fewest <= 1)
    largest = max(np.abs(problem.weights).sum(axis=1).max(initial=0), np.abs(problem.profits).sum())
    if largest >= 2**62 // (COMBINATIONS_PER_ITEM * MOST_ITEMS):  # the moves' sums could overflow
        tying[:] = False
    base, members, sizes, clusters, kept, possible = _list_moves(
        problem.profits, groups, links_of(problem), tying, losses
    )
    return Moves(base, members, sizes, clusters, kept) if possible else None


def tree_form(problem: RuledProblem, moves: Moves) -> Problem:
    """A column for each move. Unlike in a plain problem, weights and capacities have any sign."""
    profits, weights, capacities, floors, groups = problem
    rows = np.vstack([weights, group_rows(groups, moves.kept, len(profits))])
    lower, upper = (
        np.r_[floors, groups.least[moves.kept]],
        np.r_[capacities, groups.most[moves.kept]],
    )
    loads, columns, floored = rows @ moves.base, moves.totals(rows), lower > NO_FLOOR
    exclusive = moves.shared[:, None] == moves.clusters
    return Problem(
        moves.totals(profits),
        np.vstack([columns, -columns[floored], exclusive]),
        np.r_[upper - loads, (loads - lower)[floored], np.ones(len(exclusive), np.int64)],
    )


@kernel
def _list_moves(
    profits: Ints, groups: Groups, links: Links, tying: Bools, losses: Losses
) -> tuple[Bools, Ints, Ints, Ints, Bools, bool]:
    base, kept, seen = profits < 0, ~tying, np.zeros(len(profits), np.bool_)
    members, sizes, clusters = [0][:0], [0][:0], [0][:0]
    ranges = np.zeros((2, len(tying)), np.int64)  # the least and most tallies still within reach
    items, met = np.empty(len(profits), np.int64), np.zeros(len(tying), np.bool_)
    words = np.empty(COMBINATIONS_PER_ITEM * MOST_ITEMS + 1, np.int64)
    possible = True
    for first in range(len(profits)):
        if seen[first]:
            continue
        cluster = items[: _gather(first, groups, links, tying, seen, met, ranges, items)]
        count = _combinations(cluster, groups, links, tying, losses, ranges, words)
        possible &= count != 0
        if count < 0:
            for item in cluster:
                members.append(item)
                sizes.append(1)
                clusters.append(item)
                for link in range(links.starts[item], links.starts[item + 1]):
                    kept[links.groups[link]] = True
        elif count:
            poorest = _poorest(words[:count], cluster, profits)
            for place, item in enumerate(cluster):
                base[item] = poorest >> place & 1
            for word in words[:count]:
                before = len(members)
                for place, item in enumerate(cluster):
                    if (word ^ poorest) >> place & 1:
                        members.append(item)
                if word != poorest:
                    sizes.append(len(members) - before)
                    clusters.append(first)
    return base, np.array(members), np.array(sizes), np.array(clusters), kept, possible


@kernel(allocates=False)
def _gather(
    first: int,
    groups: Groups,
    links: Links,
    tying: Bools,
    seen: Bools,
    met: Bools,
    ranges: Ints,
    items: Ints,
) -> int:
    """List the cluster of `first` in `items`, neighbours together; returns its size."""
    items[0], seen[first] = first, True
    done, size = 0, 1
    while done < size:
        for link in range(links.starts[items[done]], links.starts[items[done] + 1]):
            group = links.groups[link]
            if met[group] or not tying[group]:
                continue
            met[group] = True
            for entry in range(groups.starts[group], groups.starts[group + 1]):
                ranges[int(groups.signs[entry] > 0), group] += groups.signs[entry]
                if not seen[groups.members[entry]]:
                    items[size], seen[groups.members[entry]] = groups.members[entry], True
                    size += 1
        done += 1
    return size


@kernel
def _combinations(
    cluster: Ints,
    groups: Groups,
    links: Links,
    tying: Bools,
    losses: Losses,
    ranges: Ints,
    words: Ints,
) -> int:
    """Put into `words` those that keep the groups and the gap; their number, or -1 if too many."""
    size = len(cluster)
    if size > MOST_ITEMS:
        return -1
    lost = np.zeros(size + 1)
    count = depth = word = 0
    for _ in range(TRIALS_PER_ITEM * size):
        item, value = cluster[depth], word >> depth & 1
        loss = _decide(item, value, 1, groups, links, tying, losses, ranges)
        lost[depth + 1] = lost[depth] + loss
        if lost[depth + 1] <= losses.gap:
            if depth + 1 < size:
                depth += 1
                continue
            if count == COMBINATIONS_PER_ITEM * size:
                return -1
            words[count] = word
            count += 1
        while True:  # back to the last item that has not been tried as chosen
            _decide(cluster[depth], word >> depth & 1, -1, groups, links, tying, losses, ranges)
            word ^= 1 << depth
            if word >> depth & 1:
                break
            if not depth:
                return count
            depth -= 1
    return -1


@kernel(allocates=False)
def _decide(
    item: int,
    value: int,
    step: int,
    groups: Groups,
    links: Links,
    tying: Bools,
    losses: Losses,
    ranges: Ints,
) -> float:
    """Make a decision, or with a `step` of -1 undo it. Its loss is infinite if it breaks a rule."""
    loss = max(-losses.gains[item] if value else losses.gains[item], 0.0)
    for link in range(links.starts[item], links.starts[item + 1]):
        group = links.groups[link]
        if not tying[group]:
            continue
        if (links.signs[link] > 0) == (value == 1):
            ranges[0, group] += step
            loss += max(-losses.group_prices[group], 0.0) * (ranges[0, group] > groups.least[group])
        else:
            ranges[1, group] -= step
            loss += max(losses.group_prices[group], 0.0) * (ranges[1, group] < groups.most[group])
        if ranges[0, group] > groups.most[group] or ranges[1, group] < groups.least[group]:
            loss = np.inf
    return loss


@kernel(allocates=False)
def _poorest(words: Ints, cluster: Ints, profits: Ints) -> int:
    poorest, least = 0, 2**62
    for word in words:
        profit = 0
        for place in range(len(cluster)):
            profit += profits[cluster[place]] * (word >> place & 1)
        if profit < least:
            poorest, least = word, profit
    return poorest
