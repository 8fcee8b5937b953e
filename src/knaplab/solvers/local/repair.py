"""Making a selection fit, however many rows it overfills.

Each step relieves an overfull row by the best of a few changes. A row that no change helps
without doing more harm elsewhere counts for more from then on.
"""

import math
from typing import NamedTuple

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.random import below, uniform
from knaplab.kernels.vectors import rare_step
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.choices.columns import NONE, SLICE, Columns, entries_of
from knaplab.solvers.local.selection import Selection, commit, holder, new_selection, relief, shift
from knaplab.solvers.steps import Steps

TOURNAMENT = 24
TENURE = 3  # turns before a choice may change again
UPHILL = 0.1  # how often a change is made that does more harm than good
QUICK = 200_000, 4  # the work of a quick repair: this much, and this much more for each weight
_BROKEN, _TURN = range(2)  # the slots of _Faults.status


class _Faults(NamedTuple):
    rows: Ints  # those that are overfull, and some that no longer are
    listed: Bools
    penalties: Floats  # for each unit of excess
    status: Ints


def repair(
    columns: Columns, selected: Bools, merits: Floats, rng: np.random.Generator, work: float = 0
) -> Steps[Bools | None]:
    """A selection near this one that fits, at little loss of merit; None if the work runs out."""
    work = work or QUICK[0] + QUICK[1] * len(columns.rows)
    state = yield from new_selection(columns, selected, merits, rng)
    listed = state.slack < 0
    rows = np.argsort(~listed, kind="stable")
    faults = _Faults(rows, listed, 1 / state.units, np.array([listed.sum(), 0]))
    while faults.status[_BROKEN] and work > 0:
        done = _relieve_rows(columns, state, faults, int(min(work, SLICE)) + 1)
        work -= done
        yield done
    return None if (state.slack < 0).any() else state.selected


@kernel(allocates=False)
def _relieve_rows(columns: Columns, state: Selection, faults: _Faults, work: int) -> int:
    done, status = 0, faults.status
    while status[_BROKEN] and done < work:
        place = below(state.rng, status[_BROKEN])
        row = faults.rows[place]
        if state.slack[row] < 0:
            status[_TURN] += 1
            done += _relieve(columns, state, faults, row)
        else:
            status[_BROKEN] -= 1
            faults.rows[place], faults.listed[row] = faults.rows[status[_BROKEN]], False
    return done


@rare_step
def _relieve(columns: Columns, state: Selection, faults: _Faults, row: int) -> int:
    """Returns the work done."""
    count, turn, done = state.counts[row], faults.status[_TURN], 20
    start, best, highest = below(state.rng, count), (NONE, NONE), -math.inf
    for place in range(start, start + min(count, TOURNAMENT)):
        out, into, made = relief(columns, state, holder(state, row, place), -state.slack[row])
        done += 10
        if made > 0 and state.moved[columns.choices[max(out, into)]] + TENURE < turn:
            gain = _eased(columns, state, faults, out, -1) + _eased(columns, state, faults, into, 1)
            shift(columns, state, into, out)
            done += 2 * (len(entries_of(columns, out)) + len(entries_of(columns, into)))
            if gain > 0:
                gain /= 1 + max(state.worth[out] - state.worth[into], 0)
            if gain > highest:
                best, highest = (out, into), gain
    if -math.inf < highest <= 0:
        faults.penalties[row] += 1 / state.units[row]
    if highest > 0 or (highest > -math.inf and uniform(state.rng) < UPHILL):
        out, into = best
        shift(columns, state, out, into)
        commit(columns, state, out, into)
        state.moved[columns.choices[max(out, into)]] = turn
        for item in best:
            for entry in entries_of(columns, item):
                other = columns.rows[entry]
                if state.slack[other] < 0 and not faults.listed[other]:
                    faults.rows[faults.status[_BROKEN]], faults.listed[other] = other, True
                    faults.status[_BROKEN] += 1
    return done


@rare_step
def _eased(columns: Columns, state: Selection, faults: _Faults, item: int, times: int) -> float:
    """Take the item that many times from the slack; returns how far the penalties fall."""
    gain = 0.0
    for entry in entries_of(columns, item):
        row = columns.rows[entry]
        before = min(state.slack[row], 0)
        state.slack[row] -= times * columns.weights[entry]
        gain += faults.penalties[row] * (min(state.slack[row], 0) - before)
    return gain
