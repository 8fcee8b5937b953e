"""Turning counted groups into choices: each set of linked items, by its allowed combinations.

Every item begins as a choice between two combinations, with it and without it. A group merges
the choices of its members if few enough combinations then keep to its counts; otherwise it is
left to become a row. So "one of these" is one choice, and so is a short chain of dependencies.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import rare_step
from knaplab.model.problem import Bools, Groups, Ints
from knaplab.solvers.choices.columns import NONE, runs, spans
from knaplab.solvers.steps import Steps

MOST_COMBINATIONS = 32  # of a merged choice; "one of these" may have any number
MOST_GROUPS = 8  # an item in more groups is not merged: its column would be copied too often
EXTRA_ENTRIES = 2_000_000  # the weights that merging may add to the problem
MOST_NODES = 2**23
_NODES, _HEADS, _SPARE = range(3)  # the slots of _Links.tops

Indices = NDArray[np.int32]


class Combinations(NamedTuple):
    """Sets of items, as linked lists that share their tails and end in NONE."""

    heads: Indices
    items: Indices  # one a node
    nexts: Indices

    def pairs(self) -> tuple[Ints, Ints]:
        """Each combination's number beside each of its items."""
        owners, nodes = np.arange(len(self.heads)), self.heads
        found = [(owners[:0], owners[:0])]
        while (left := nodes != NONE).any():
            owners, nodes = owners[left], nodes[left]
            found.append((owners, self.items[nodes]))
            nodes = self.nexts[nodes]
        return np.concatenate([a for a, _ in found]), np.concatenate([b for _, b in found])


class Linked(NamedTuple):
    combinations: Combinations  # choice after choice
    counts: Ints  # of each choice's combinations; 0 if its groups cannot hold
    choices: Ints  # each item's
    absorbed: Bools  # the groups that the choices keep to by themselves


class _Links(NamedTuple):
    pool: Combinations
    parents: Ints  # a forest of the items, with a choice at each root
    firsts: Ints  # where in `pool.heads` a root's combinations start
    counts: Ints
    crowded: Bools
    signs: Ints  # each item's in the group at hand, else 0
    tops: Ints
    roots: Ints  # of the group at hand
    ranges: Ints  # the least and the most that the roots from each on can add to its tally
    partial: Ints  # two buffers of a head and a tally for each combination so far


def link(groups: Groups, items: int, rows: int) -> Steps[Linked]:
    lengths = np.diff(groups.starts)
    negatives = np.bincount(groups.owners, groups.signs < 0, len(lengths))
    absorbed = (groups.least <= -negatives) & (groups.most >= lengths - negatives)
    one_of = (groups.most == 1) & (groups.least <= 1) & (negatives == 0)
    # "Exactly one" first, as it makes the worst row; then the groups that save the most levels.
    order = np.lexsort((np.where(one_of, -lengths, lengths), one_of & (groups.least < 1), ~one_of))
    order = order[~absorbed[order]]
    links = _new_links(groups, items, rows)
    yield 10 * len(lengths) + items
    for first, last, work in spans(len(order), 100 * len(groups.members)):
        _absorb(groups, links, order[first:last], one_of, absorbed)
        yield work
    parents = links.parents
    while (parents[parents] != parents).any():
        parents = parents[parents]
    is_root = parents == np.arange(items)
    counts = links.counts[is_root]
    heads = links.pool.heads[runs(links.firsts[is_root], counts)]
    choices = (np.cumsum(is_root) - 1)[parents]
    return Linked(links.pool._replace(heads=heads), counts, choices, absorbed)


def _new_links(groups: Groups, items: int, rows: int) -> _Links:
    numbers, merges = np.arange(items), len(groups.least)
    nodes = items + min(MOST_NODES, MOST_COMBINATIONS**2 * len(groups.members))
    heads = 2 * items + len(groups.members) + MOST_COMBINATIONS * merges
    pool = Combinations(*(np.empty(size, np.int32) for size in (heads, nodes, nodes)))
    pool.items[:items], pool.nexts[:items] = numbers, NONE
    pool.heads[: 2 * items : 2], pool.heads[1 : 2 * items : 2] = NONE, numbers
    return _Links(
        pool=pool,
        parents=numbers,
        firsts=2 * numbers,
        counts=np.full(items, 2),
        crowded=np.bincount(groups.members, None, items) > MOST_GROUPS,
        signs=np.zeros(items, np.int64),
        tops=np.array([items, 2 * items, EXTRA_ENTRIES // (rows + 2)]),
        roots=np.empty(MOST_COMBINATIONS, np.int64),
        ranges=np.empty((MOST_COMBINATIONS + 1, 2), np.int64),
        partial=np.empty((2, MOST_COMBINATIONS, 2), np.int64),
    )


@kernel(allocates=False)
def _absorb(groups: Groups, links: _Links, order: Ints, one_of: Bools, absorbed: Bools) -> None:
    for group in order:
        begin, end = groups.starts[group], groups.starts[group + 1]
        members, fresh = groups.members[begin:end], True
        for item in members:
            fresh &= links.parents[item] == item and links.firsts[item] == 2 * item
        if fresh and one_of[group] and len(members):
            _list_members(links, members, groups.least[group] < 1)
            absorbed[group] = True
            continue
        roots = _find_roots(links, members)
        if roots:
            for entry in range(begin, end):
                links.signs[groups.members[entry]] = groups.signs[entry]
            absorbed[group] = _merge(links, roots, groups.least[group], groups.most[group])
            for item in members:
                links.signs[item] = 0


@rare_step
def _list_members(links: _Links, members: Ints, or_none: bool) -> None:
    first = top = links.tops[_HEADS]
    links.pool.heads[top] = NONE
    top += or_none
    for item in members:
        links.pool.heads[top], links.parents[item] = item, members[0]
        top += 1
    links.firsts[members[0]], links.counts[members[0]], links.tops[_HEADS] = first, top - first, top


@rare_step
def _find_roots(links: _Links, members: Ints) -> int:
    """Note the members' choices and count them; 0 if they are too many or too large to merge."""
    found = 0
    for item in members:
        root = item
        while links.parents[root] != root:
            root = links.parents[root]
        links.parents[item], place = root, 0
        while place < found and links.roots[place] != root:
            place += 1
        if links.crowded[item] or max(links.counts[root], place + 1) > MOST_COMBINATIONS:
            return 0
        links.roots[place], found = root, max(found, place + 1)
    return found


@rare_step
def _tally(links: _Links, node: int) -> int:
    tally = 0
    while node != NONE:
        tally, node = tally + links.signs[links.pool.items[node]], links.pool.nexts[node]
    return tally


@rare_step
def _merge(links: _Links, roots: int, least: int, most: int) -> bool:
    """Make one choice of the roots' combinations that keep to the counts, if they are few."""
    ranges, tops, before, nodes = links.ranges, links.tops, 0, links.tops[_NODES]
    ranges[roots, 0] = ranges[roots, 1] = 0
    for place in range(roots - 1, -1, -1):
        root, low, high = links.roots[place], 2**31, -(2**31)
        for head in links.pool.heads[links.firsts[root] :][: links.counts[root]]:
            tally = _tally(links, head)
            low, high, before = min(low, tally), max(high, tally), before + 1
        ranges[place, 0], ranges[place, 1] = ranges[place + 1, 0] + low, ranges[place + 1, 1] + high
    count, links.partial[0, 0, 0], links.partial[0, 0, 1] = 1, NONE, 0
    for place in range(roots):
        low, high = least - ranges[place + 1, 1], most - ranges[place + 1, 0]
        count = _extend(links, place, count, low, high)
        if count < 0 or count - before > tops[_SPARE]:
            tops[_NODES] = nodes
            return False
    root = links.roots[0]
    for place in range(roots):
        links.parents[links.roots[place]] = root
    for place in range(count):
        links.pool.heads[tops[_HEADS] + place] = links.partial[roots % 2, place, 0]
    links.firsts[root], links.counts[root] = tops[_HEADS], count
    tops[_HEADS] += count
    tops[_SPARE] -= count - before + roots - 1
    return True


@rare_step
def _extend(links: _Links, place: int, count: int, least: int, most: int) -> int:
    """Join one more root's combinations to those so far; returns how many, or -1 for too many."""
    old, new, root = links.partial[place % 2], links.partial[1 - place % 2], links.roots[place]
    pool, made = links.pool, 0
    for head in pool.heads[links.firsts[root] :][: links.counts[root]]:
        tally = _tally(links, head)
        for other in range(count):
            if least <= old[other, 1] + tally <= most:
                if made == len(new):
                    return -1
                joined, node = np.int64(head), old[other, 0]
                while node != NONE:
                    top = links.tops[_NODES]
                    if top == len(pool.items):
                        return -1
                    pool.items[top], pool.nexts[top] = pool.items[node], joined
                    joined, node, links.tops[_NODES] = top, pool.nexts[node], top + 1
                new[made, 0], new[made, 1] = joined, old[other, 1] + tally
                made += 1
    return made
