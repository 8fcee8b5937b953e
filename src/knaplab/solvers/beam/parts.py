"""The sub-problems that are left once all but a few items are fixed."""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import rare_step
from knaplab.model.problem import Bools, Ints
from knaplab.solvers.choices.columns import Columns, dense, held_by, partition, runs, slack_of
from knaplab.solvers.steps import Steps

MAX_CHILDREN = 32  # the most items of one choice in a part
FEW_ROWS = 128  # up to this, it does not pay to look for the rows that the free items use
ROUNDS = 4  # of fixing what the rows force


class Part(NamedTuple):
    columns: Columns  # the free items, and the rows that they can still overfill
    items: Ints
    rows: Ints
    fixed: Bools  # the chosen items among the fixed ones
    fixed_value: int


def restrict(columns: Columns, free: Ints, selected: Bools) -> Steps[Part | None]:
    """Fix all but the `free` items as in `selected`; None if nothing can then fit.

    A choice with a free item also frees the one that it holds.
    """
    free = np.sort(free) if columns.lone[free].all() else _with_held(columns, free, selected)
    fixed = selected.copy()
    fixed[free] = False
    room = yield from slack_of(columns, fixed)
    rows = np.arange(len(room))
    if len(rows) > FEW_ROWS:
        entries = runs(columns.starts[free], columns.starts[free + 1] - columns.starts[free])
        used = np.bincount(columns.rows[entries], None, len(room)) > 0
        if (room[~used] < 0).any():
            return None
        rows = rows[used]
    table, room = dense(columns, free, rows), room[rows]
    firsts = np.flatnonzero(np.diff(columns.choices[free], prepend=-1, append=-1))
    domains = _Domains(table, firsts, columns.lone[free], room, *_blank(len(free), len(rows)))
    possible = _propagate(domains)
    yield table.size
    if not possible:
        return None
    fixed[free[domains.taken]] = True
    binding = domains.reach > room
    free, rows, table = free[domains.open], rows[binding], table[domains.open][:, binding]
    item_of, row_of = np.nonzero(table)
    counts = np.diff(np.flatnonzero(np.diff(columns.choices[free], prepend=-1, append=-1)))
    inner = Columns(
        columns.profits[free],
        room[binding],
        np.searchsorted(item_of, np.arange(len(free) + 1)),
        row_of.astype(np.uint32),
        table[item_of, row_of],
        *partition(counts),
        columns.sizes[free],
        np.maximum(domains.spare[binding], 1.0),
        columns.give[rows],
    )
    return Part(inner, free, rows, fixed, int(columns.profits @ fixed))


def narrow(part: Part, free: Ints, selected: Bools) -> Steps[Part | None]:
    """`restrict` a part further; the arguments count its items, and the answer the problem's."""
    inner = yield from restrict(part.columns, free, selected)
    if inner is None:
        return None
    fixed = part.fixed.copy()
    fixed[part.items] = inner.fixed
    value = part.fixed_value + inner.fixed_value
    return Part(inner.columns, part.items[inner.items], part.rows[inner.rows], fixed, value)


def _with_held(columns: Columns, free: Ints, selected: Bools) -> Ints:
    """In rising order; a choice with too many keeps those that come first in `free`."""
    free = free[np.argsort(columns.choices[free], kind="stable")]
    choices = columns.choices[free]
    ranks = np.arange(len(free)) - np.searchsorted(choices, choices)
    held = held_by(columns, selected)[choices[~columns.lone[free]]]
    return np.union1d(free[ranks < MAX_CHILDREN - 1], held)


class _Domains(NamedTuple):
    table: Ints
    firsts: Ints
    lone: Bools
    room: Ints
    open: Bools
    taken: Bools
    spare: Ints  # the room if each choice loads the row as little as it can
    reach: Ints  # the most that the open items can load each row
    low: Ints  # one choice's least and most loads
    high: Ints


def _blank(items: int, rows: int) -> tuple[Bools, Bools, Ints, Ints, Ints, Ints]:
    spare, reach, low, high = np.zeros((4, rows), np.int64)
    return np.ones(items, np.bool_), np.zeros(items, np.bool_), spare, reach, low, high


@kernel(allocates=False)
def _propagate(domains: _Domains) -> bool:
    """Close the items that cannot be in and take those that must; False if nothing can fit."""
    changed = True
    for turn in range(ROUNDS + 1):
        if not changed:
            break
        for row in range(len(domains.room)):
            domains.spare[row], domains.reach[row] = domains.room[row], 0
        for choice in range(len(domains.firsts) - 1):
            if _extremes(domains, choice):
                for row in range(len(domains.room)):
                    domains.spare[row] -= domains.low[row]
                    domains.reach[row] += domains.high[row]
        for row in range(len(domains.room)):
            if domains.spare[row] < 0:
                return False
        changed = False
        for choice in range(len(domains.firsts) - 1 if turn < ROUNDS else 0):
            before = _extremes(domains, choice)
            after = _prune(domains, choice) if before else 1
            if not after:
                return False
            changed |= before > 0 and (after < before or after == 1)
    return True


@rare_step
def _extremes(domains: _Domains, choice: int) -> int:
    """Fill `low` and `high`; returns the number of ways in which the choice can still go."""
    ways, low, high = 0, domains.low, domains.high
    for item in range(domains.firsts[choice], domains.firsts[choice + 1]):
        if domains.open[item]:
            weights, lone = domains.table[item], domains.lone[item]
            if not ways:
                for row in range(len(low)):
                    low[row] = high[row] = 0 if lone else weights[row]
            for row in range(len(low)):
                low[row], high[row] = min(low[row], weights[row]), max(high[row], weights[row])
            ways += 1 + lone
    return ways


@rare_step
def _prune(domains: _Domains, choice: int) -> int:
    """Returns the ways that are left, and settles the choice if that is one."""
    first, rows, last_open = domains.firsts[choice], len(domains.room), -1
    empty = domains.lone[first]
    for row in range(rows):
        empty &= -domains.low[row] <= domains.spare[row]
    ways = int(empty)
    for item in range(first, domains.firsts[choice + 1]):
        usable = domains.open[item]
        for row in range(rows):
            usable &= domains.table[item, row] - domains.low[row] <= domains.spare[row]
        domains.open[item] = usable
        if usable:
            ways, last_open = ways + 1, item
    if ways == 1 and not empty:
        domains.open[last_open], domains.taken[last_open] = False, True
        for row in range(rows):
            domains.room[row] -= domains.table[last_open, row]
    return ways
