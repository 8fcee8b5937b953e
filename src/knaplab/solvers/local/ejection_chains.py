"""Local changes to a selection under rules: flip an item, and whatever its groups then demand."""

from typing import NamedTuple

import numpy as np

from knaplab.kit import kernel
from knaplab.model.problem import Bools, Floats, Ints, RuledProblem
from knaplab.solvers.exact.presolve.links import Links

LONGEST_CHAIN = 40
SCANNED = 30_000_000  # members of groups, in one sweep over the items


class Walk(NamedTuple):
    """A selection that may break rules. Its arrays change in place."""

    problem: RuledProblem
    links: Links
    uses: Bools  # the weights that are not zero, an item a row, so that its own are side by side
    merits: Floats  # profit less the price of the rules that chains do not mend
    mended: Bools  # the groups that they do
    selected: Bools
    loads: Ints
    tallies: Ints
    typical: Floats  # the weight in each row that counts as much as one member of a group
    urgencies: Floats  # the penalty for so much excess in each row, and then in each group
    chain: Ints
    chained: Bools


def new_walk(
    problem: RuledProblem, links: Links, gains: Floats, tolls: Floats, selected: Bools
) -> Walk:
    weights, groups, items = problem.weights, problem.groups, len(selected)
    mended = np.diff(groups.starts) <= max(SCANNED // max(len(groups.members), 1), 64)
    refunds = np.bincount(groups.members, (tolls * mended)[groups.owners] * groups.signs, items)
    typical = (np.abs(weights).sum(axis=1) + 1.0) / (np.count_nonzero(weights, axis=1) + 1)
    return Walk(
        problem,
        links,
        np.ascontiguousarray((weights != 0).T),
        gains + refunds,
        mended,
        selected.copy(),
        np.einsum("ij,j->i", weights, selected),
        groups.tallies(selected),
        typical,
        np.ones(len(typical) + len(mended)),
        np.empty(LONGEST_CHAIN, np.int64),
        np.zeros(items, np.bool_),
    )


def move_to(walk: Walk, selected: Bools) -> None:
    if len(changed := np.flatnonzero(selected != walk.selected)):
        walk.loads[:] += walk.problem.weights[:, changed] @ np.where(selected[changed], 1, -1)
        _flip_all(walk, changed)


def broken_rules(walk: Walk) -> Bools:
    _, _, capacities, floors, groups = walk.problem
    rows = (walk.loads > capacities) | (walk.loads < floors)
    return np.r_[rows, (walk.tallies > groups.most) | (walk.tallies < groups.least)]


@kernel(allocates=False)
def _flip_all(walk: Walk, items: Ints) -> None:
    for item in items:
        _flip(walk, item)


@kernel(allocates=False)
def measure_losses(walk: Walk, items: Ints, losses: Floats) -> None:
    """The merit that each item's chain would lose."""
    for place, item in enumerate(items):
        length, _ = _extend(walk, item)
        losses[place] = 0.0
        for member in walk.chain[:length]:
            losses[place] -= walk.merits[member] * (2 * walk.selected[member] - 1)
        _finish(walk, length, False)


@kernel(allocates=False)
def mark_chains(walk: Walk, items: Ints, marks: Bools) -> None:
    for item in items:
        length, _ = _extend(walk, item)
        for member in walk.chain[:length]:
            marks[member] = True
        _finish(walk, length, False)


@kernel(allocates=False)
def sweep(walk: Walk, items: Ints, for_profit: bool) -> None:
    """Follow each chain that lessens the penalty or, `for_profit`, gains and adds none."""
    profits, _, capacities, floors, _ = walk.problem
    for item in items:
        length, penalty = _extend(walk, item)
        for row in range(len(capacities)):
            change = _load_change(walk, length, row)
            if change:
                before = _excess(walk.loads[row], floors[row], capacities[row])
                after = _excess(walk.loads[row] + change, floors[row], capacities[row])
                penalty += walk.urgencies[row] * (after - before) / walk.typical[row]
        gaining = for_profit and penalty <= 0 and _change(walk, length, profits) > 0
        _finish(walk, length, gaining or penalty < 0)


@kernel(allocates=False, forceinline=True)
def _extend(walk: Walk, first: int) -> tuple[int, float]:
    """Flip a chain, in all but the loads; its length, and the change in the groups' penalty."""
    groups, links = walk.problem.groups, walk.links
    penalty, done, length = _flip(walk, first), 0, 1
    walk.chain[0], walk.chained[first] = first, True
    while done < length:
        item = walk.chain[done]
        done += 1
        for link in range(links.starts[item], links.starts[item + 1]):
            group = links.groups[link]
            push = links.signs[link] * (2 * walk.selected[item] - 1)
            limit = groups.most[group] if push > 0 else groups.least[group]
            if push * (walk.tallies[group] - limit) <= 0 or not walk.mended[group]:
                continue
            partner = _partner(walk, group, -push)
            if partner >= 0 and length < LONGEST_CHAIN:
                walk.chain[length], walk.chained[partner] = partner, True
                length += 1
                penalty += _flip(walk, partner)
    return length, penalty


@kernel(allocates=False, forceinline=True)
def _partner(walk: Walk, group: int, push: int) -> int:
    """The member whose flip moves the tally by `push` and gains most; -1 if there is none."""
    groups, partner, most = walk.problem.groups, -1, -np.inf
    for entry in range(groups.starts[group], groups.starts[group + 1]):
        item = groups.members[entry]
        way = 1 - 2 * walk.selected[item]
        if way * groups.signs[entry] == push and not walk.chained[item]:
            gain = way * walk.merits[item]
            if gain > most:
                partner, most = item, gain
    return partner


@kernel(allocates=False, forceinline=True)
def _flip(walk: Walk, item: int) -> float:
    groups, links, penalty = walk.problem.groups, walk.links, 0.0
    way = 1 - 2 * walk.selected[item]
    walk.selected[item] = way > 0
    for link in range(links.starts[item], links.starts[item + 1]):
        group = links.groups[link]
        before = _excess(walk.tallies[group], groups.least[group], groups.most[group])
        walk.tallies[group] += way * links.signs[link]
        after = _excess(walk.tallies[group], groups.least[group], groups.most[group])
        penalty += walk.urgencies[len(walk.loads) + group] * (after - before)
    return penalty


@kernel(allocates=False, forceinline=True)
def _finish(walk: Walk, length: int, keep: bool) -> None:
    if keep:
        for row in range(len(walk.loads)):
            walk.loads[row] += _load_change(walk, length, row)
    for item in walk.chain[:length]:
        walk.chained[item] = False
        if not keep:
            _flip(walk, item)


@kernel(allocates=False, forceinline=True)
def _change(walk: Walk, length: int, numbers: Ints) -> int:
    change = 0
    for item in walk.chain[:length]:
        change += numbers[item] * (2 * walk.selected[item] - 1)
    return change


@kernel(allocates=False, forceinline=True)
def _load_change(walk: Walk, length: int, row: int) -> int:
    change = 0
    for place in range(length):
        item = walk.chain[place]
        if walk.uses[item, row]:
            change += walk.problem.weights[row, item] * (2 * walk.selected[item] - 1)
    return change


@kernel(allocates=False, forceinline=True)
def _excess(total: int, least: int, most: int) -> int:
    return max(total - most, least - total, 0)
