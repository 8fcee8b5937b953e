"""Making a selection fit, where no pass can hold all the rows that it overfills.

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
from knaplab.solvers.beam.columns import NONE, SLICE, Columns, Steps, entries_of
from knaplab.solvers.beam.walk import Walk, commit, holder, new_walk, relief, shift

TOURNAMENT = 24
TENURE = 3  # turns before a choice may change again
UPHILL = 0.1  # how often a change is made that does more harm than good
_BROKEN, _TURN = range(2)  # the slots of _Faults.status


class _Faults(NamedTuple):
    rows: Ints  # those that are overfull, and some that no longer are
    listed: Bools
    penalties: Floats  # for each unit of excess
    status: Ints


def repair(
    columns: Columns, selected: Bools, merits: Floats, work: float, rng: np.random.Generator
) -> Steps[Bools | None]:
    """A selection near this one that fits, at little loss of merit; None if the work runs out."""
    walk = yield from new_walk(columns, selected, merits, rng)
    listed = walk.slack < 0
    rows = np.argsort(~listed, kind="stable")
    faults = _Faults(rows, listed, 1 / walk.units, np.array([listed.sum(), 0]))
    while faults.status[_BROKEN] and work > 0:
        done = _mend(columns, walk, faults, int(min(work, SLICE)) + 1)
        work -= done
        yield done
    return None if (walk.slack < 0).any() else walk.selected


@kernel(allocates=False)
def _mend(columns: Columns, walk: Walk, faults: _Faults, work: int) -> int:
    done, status = 0, faults.status
    while status[_BROKEN] and done < work:
        place = below(walk.rng, status[_BROKEN])
        row = faults.rows[place]
        if walk.slack[row] < 0:
            status[_TURN] += 1
            done += _relieve(columns, walk, faults, row)
        else:
            status[_BROKEN] -= 1
            faults.rows[place], faults.listed[row] = faults.rows[status[_BROKEN]], False
    return done


@rare_step
def _relieve(columns: Columns, walk: Walk, faults: _Faults, row: int) -> int:
    """Returns the work done."""
    count, turn, done = walk.counts[row], faults.status[_TURN], 20
    start, best, highest = below(walk.rng, count), (NONE, NONE), -math.inf
    for place in range(start, start + min(count, TOURNAMENT)):
        out, into, made = relief(columns, walk, holder(walk, row, place), -walk.slack[row])
        done += 10
        if made > 0 and walk.moved[columns.choices[max(out, into)]] + TENURE < turn:
            gain = _eased(columns, walk, faults, out, -1) + _eased(columns, walk, faults, into, 1)
            shift(columns, walk, into, out)
            done += 2 * (len(entries_of(columns, out)) + len(entries_of(columns, into)))
            if gain > 0:
                gain /= 1 + max(walk.worth[out] - walk.worth[into], 0)
            if gain > highest:
                best, highest = (out, into), gain
    if -math.inf < highest <= 0:
        faults.penalties[row] += 1 / walk.units[row]
    if highest > 0 or (highest > -math.inf and uniform(walk.rng) < UPHILL):
        out, into = best
        shift(columns, walk, out, into)
        commit(columns, walk, out, into)
        walk.moved[columns.choices[max(out, into)]] = turn
        for item in best:
            for entry in entries_of(columns, item):
                other = columns.rows[entry]
                if walk.slack[other] < 0 and not faults.listed[other]:
                    faults.rows[faults.status[_BROKEN]], faults.listed[other] = other, True
                    faults.status[_BROKEN] += 1
    return done


@rare_step
def _eased(columns: Columns, walk: Walk, faults: _Faults, item: int, times: int) -> float:
    """Take the item that many times from the slack; returns how far the penalties fall."""
    gain = 0.0
    for entry in entries_of(columns, item):
        row = columns.rows[entry]
        before = min(walk.slack[row], 0)
        walk.slack[row] -= times * columns.weights[entry]
        gain += faults.penalties[row] * (min(walk.slack[row], 0) - before)
    return gain
