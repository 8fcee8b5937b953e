"""One form for every problem: choices, and rows with a maximum.

A choice is a lone item, which is in or out, or a run of items of which exactly one is in.
Weights and profits have either sign, and are stored item by item without their zeros.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import step
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.steps import Steps

WORK_UNIT = 3  # work on columns is counted in states of beam's sweep, of about so many nanoseconds
SLICE = 2**19  # the work between two pauses
CALL_WORK = 10_000  # what a few dozen NumPy calls cost
NONE = -1  # what a lone item's choice holds when the item is out


class Columns(NamedTuple):
    profits: Ints  # not negative, but for lone items
    capacities: Ints
    starts: Ints  # item j's weights are entries starts[j] to starts[j + 1]
    rows: NDArray[np.uint32]
    weights: Ints
    firsts: Ints  # choice c's items are firsts[c] to firsts[c + 1]
    choices: Ints  # each item's
    lone: Bools
    sizes: Floats  # positive, and on the scale of the profits: how much each item moves
    widths: Floats  # at least the most slack that each row can have
    give: Floats  # what the model adds to each capacity, so that an equation has finite prices


def partition(counts: Ints) -> tuple[Ints, Ints, Bools]:
    """`firsts`, `choices` and `lone`, for choices with these numbers of items."""
    choices = np.repeat(np.arange(len(counts)), counts)
    return np.append(0, np.cumsum(counts)), choices, (counts == 1)[choices]


def runs(firsts: Ints, lengths: Ints) -> Ints:
    """The ranges with these starts and lengths, one after another."""
    return np.arange(lengths.sum()) + np.repeat(firsts - np.cumsum(lengths) + lengths, lengths)


def spans(items: int, entries: int) -> Iterator[tuple[int, int, int]]:
    """Ranges of items that hold about a SLICE of the entries each, and that number."""
    step = max(1, items * SLICE // max(entries, 1))
    for first in range(0, items, step):
        last = min(first + step, items)
        yield first, last, entries * (last - first) // items


def is_sparse(columns: Columns) -> bool:
    return 4 * len(columns.rows) < len(columns.profits) * len(columns.capacities)


def least_value(columns: Columns) -> int:
    """No selection is worth less."""
    return int(np.minimum(columns.profits, 0).sum())


def held_by(columns: Columns, selected: Bools) -> Ints:
    """The item that each choice holds, or NONE."""
    held, chosen = np.full(len(columns.firsts) - 1, NONE), np.flatnonzero(selected)
    held[columns.choices[chosen]] = chosen
    return held


def favourites(columns: Columns, keys: Floats | Ints) -> Bools:
    """The lone items whose keys are positive, and each other choice's item with the highest."""
    selected = columns.lone & (keys > 0)
    if len(keys) >= len(columns.firsts):
        highest = np.maximum.reduceat(keys, columns.firsts[:-1])[columns.choices]
        held = held_by(columns, (keys == highest) & ~columns.lone)
        selected[held[held != NONE]] = True
    return selected


@step
def entries_of(columns: Columns, item: int) -> range:
    """Empty for NONE."""
    return range(columns.starts[max(item, 0)], columns.starts[item + 1])


@step
def take(columns: Columns, item: int, times: int, slack: Ints) -> None:
    for entry in entries_of(columns, item):
        slack[columns.rows[entry]] -= times * columns.weights[entry]


@step
def fits(columns: Columns, item: int, times: int, slack: Ints) -> bool:
    """Whether the item's rows would hold after taking it that many times."""
    for entry in entries_of(columns, item):
        if times * columns.weights[entry] > slack[columns.rows[entry]]:
            return False
    return True


@kernel(allocates=False)
def take_all(columns: Columns, items: Ints, slack: Ints) -> None:
    for item in items:
        take(columns, item, 1, slack)


@kernel(allocates=False)
def _fill(columns: Columns, items: Ints, selected: Bools, held: Ints, slack: Ints) -> None:
    """Put each of the items in, in turn, or a lone one out, if that gains and fits."""
    for item in items:
        profit, choice = columns.profits[item], columns.choices[item]
        if columns.lone[item]:
            times = 1 - 2 * selected[item]
            if times * profit > 0 and fits(columns, item, times, slack):
                selected[item] = times > 0
                take(columns, item, times, slack)
        elif profit > columns.profits[held[choice]]:
            rival = held[choice]
            take(columns, rival, -1, slack)
            if fits(columns, item, 1, slack):
                take(columns, item, 1, slack)
                if fits(columns, rival, 0, slack):
                    selected[rival], selected[item], held[choice] = False, True, item
                    continue
                take(columns, item, -1, slack)
            take(columns, rival, 1, slack)


def slack_of(columns: Columns, selected: Bools) -> Steps[Ints]:
    slack = columns.capacities.copy()
    for first, last, work in spans(len(selected), len(columns.rows)):
        take_all(columns, first + np.flatnonzero(selected[first:last]), slack)
        yield work // 4
    return slack


def top_up(columns: Columns, selected: Bools, ranking: Ints) -> Steps[bool]:
    """Whether the selection fits; if so, make each change that gains and fits, in this order."""
    slack = yield from slack_of(columns, selected)
    if (slack < 0).any():
        return False
    held = held_by(columns, selected)
    # In short spans: the ranking jumps about in memory.
    for first, last, work in spans(len(selected), 4 * len(columns.rows)):
        _fill(columns, ranking[first:last], selected, held, slack)
        yield work // 16
    return True


def dense(columns: Columns, items: Ints, rows: Ints) -> Ints:
    """The weights of some items, one item a row; `rows` must hold all those that they use."""
    table, places = np.zeros((len(items), len(rows)), np.int64), np.empty_like(columns.capacities)
    places[rows] = np.arange(len(rows))
    _scatter(columns, items, places, table)
    return table


@kernel(allocates=False)
def _scatter(columns: Columns, items: Ints, places: Ints, table: Ints) -> None:
    for place in range(len(items)):
        for entry in entries_of(columns, items[place]):
            table[place, places[columns.rows[entry]]] = columns.weights[entry]
