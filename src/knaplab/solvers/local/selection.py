"""A selection that changes a choice at a time, and knows which changes relieve each row."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.jit import kernel
from knaplab.kernels.random import Rng, below, new_rng
from knaplab.kernels.vectors import rare_step, step
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.choices.columns import (
    NONE,
    Columns,
    entries_of,
    held_by,
    slack_of,
    spans,
    take,
)
from knaplab.solvers.steps import Steps

SUBSTITUTES = 8  # the items of a choice that are compared to replace the one that it holds


class Selection(NamedTuple):
    """A row's holders are its entries that are positive and chosen, or negative and not."""

    selected: Bools
    held: Ints
    slack: Ints
    profits: Ints  # these two end in a zero, for NONE
    worth: Floats
    moved: Ints  # the turn in which each choice last changed
    owners: NDArray[np.int32]  # each entry's item
    holders: NDArray[np.int32]  # for each row, from `firsts[row]` on
    firsts: Ints
    counts: Ints
    places: NDArray[np.int32]  # where in `holders` each holder is
    units: Floats  # each row's mean weight
    rng: Rng


def new_selection(
    columns: Columns, selected: Bools, worth: Floats, rng: np.random.Generator
) -> Steps[Selection]:
    held, rows = held_by(columns, selected), len(columns.capacities)
    owners, holders, places = np.empty((3, len(columns.rows)), np.int32)
    state = Selection(
        selected=selected.copy(),
        held=held,
        slack=(yield from slack_of(columns, selected)),
        profits=np.append(columns.profits, 0),
        worth=np.append(worth, 0),
        moved=np.full(len(held), -(2**31)),
        owners=owners,
        holders=holders,
        firsts=np.zeros(rows, np.int64),
        counts=np.zeros(rows, np.int64),
        places=places,
        units=np.zeros(rows),
        rng=new_rng(int(rng.integers(2**62))),
    )
    for first, last, work in spans(len(selected), len(columns.rows)):
        _count(columns, state, first, last)
        yield work
    state.firsts[:] = np.cumsum(state.counts) - state.counts
    state.units[:] = np.maximum(state.units / np.maximum(state.counts, 1), 1)
    state.counts[:] = 0
    for first, last, work in spans(len(selected), len(columns.rows)):
        _enrol(columns, state, first, last)
        yield work
    return state


@kernel(allocates=False)
def _count(columns: Columns, state: Selection, first: int, last: int) -> None:
    for item in range(first, last):
        for entry in entries_of(columns, item):
            state.owners[entry] = item
            state.counts[columns.rows[entry]] += 1
            state.units[columns.rows[entry]] += abs(columns.weights[entry])


@kernel(allocates=False)
def _enrol(columns: Columns, state: Selection, first: int, last: int) -> None:
    for item in range(first, last):
        for entry in entries_of(columns, item):
            if state.selected[item] == (columns.weights[entry] > 0):
                _add_holder(state, columns.rows[entry], entry)


@step
def _add_holder(state: Selection, row: int, entry: int) -> None:
    place = state.firsts[row] + state.counts[row]
    state.holders[place], state.places[entry] = entry, place
    state.counts[row] += 1


@step
def shift(columns: Columns, state: Selection, out: int, into: int) -> None:
    """Try a change on the slack alone; the opposite shift takes it back."""
    take(columns, out, -1, state.slack)
    take(columns, into, 1, state.slack)


@rare_step
def commit(columns: Columns, state: Selection, out: int, into: int) -> None:
    """Complete a change that has been shifted."""
    state.held[columns.choices[max(out, into)]] = into
    for item in (out, into):
        if item != NONE:
            state.selected[item] = item == into
        for entry in entries_of(columns, item):
            row = columns.rows[entry]
            if (item == into) == (columns.weights[entry] > 0):
                _add_holder(state, row, entry)
            else:
                state.counts[row] -= 1
                last = state.holders[state.firsts[row] + state.counts[row]]
                state.holders[state.places[entry]], state.places[last] = last, state.places[entry]


@step
def holder(state: Selection, row: int, turn: int) -> int:
    """The row's holders in a ring; `turn` is less than twice their number."""
    count = state.counts[row]
    return state.holders[state.firsts[row] + turn - count * (turn >= count)]


@step
def _owner(state: Selection, entry: int) -> Any:
    return np.int64(state.owners[entry])


@step
def relief(columns: Columns, state: Selection, entry: int, excess: int) -> tuple[int, int, int]:
    """The change that a holder stands for: what goes out, what comes in, and the room it makes."""
    item, weight = _owner(state, entry), columns.weights[entry]
    if columns.lone[item]:
        return (item, NONE, weight) if weight > 0 else (NONE, item, -weight)
    return _relief_in_choice(columns, state, entry, excess)


@rare_step
def _relief_in_choice(
    columns: Columns, state: Selection, entry: int, excess: int
) -> tuple[int, int, int]:
    item, weight, row = _owner(state, entry), columns.weights[entry], columns.rows[entry]
    choice = columns.choices[item]
    if weight < 0:
        return state.held[choice], item, _weight(columns, state.held[choice], row) - weight
    first, count = columns.firsts[choice], columns.firsts[choice + 1] - columns.firsts[choice]
    start, best, most, lowest = below(state.rng, count), item, 0, math.inf
    for turn in range(start, start + min(count, SUBSTITUTES)):
        other = first + turn - count * (turn >= count)
        made = weight - _weight(columns, other, row)
        cost = (state.worth[item] - state.worth[other]) / min(made, excess)
        if made > 0 and cost < lowest:
            best, most, lowest = other, made, cost
    return item, best, most


@step
def _weight(columns: Columns, item: int, row: int) -> int:
    for entry in entries_of(columns, item):
        if columns.rows[entry] == row:
            return columns.weights[entry]
    return 0
