"""Meeting in the middle: a table of the likeliest ways to decide a pass's last levels.

Those levels are where a beam loses most, since few of them must close many gaps at once. An
ending completes a state only if its loads are just below the state's room in every row. So the
endings are hashed by a grid whose cells are a few slacks wide, and a state tries only those in
its room's cell: one look-up stands for a million endings.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import add_row, aligned_zeros, cell_hash
from knaplab.model.problem import Floats, Ints
from knaplab.solvers.beam.order import factors_of
from knaplab.solvers.beam.plan import Flips, RowFacts, lanes_for
from knaplab.solvers.beam.sweep import Endings, SweepPlan
from knaplab.solvers.choices.columns import NONE, SLICE
from knaplab.solvers.steps import Steps

MOST_ENDINGS, FEWEST_ENDINGS = 2**21, 2000
MOST_AREA = 2**25  # endings × lanes: 64 MB
STATES_PER_ENDING = 60
ENDING_WORK = 8  # what making one costs, in states of the sweep
MARGIN = 0.7  # the log of the table's size, less the entropy of the levels that it covers
CROWD = 2.0  # the endings that a state should find in its cell
LEAST_GAIN = 1.0  # the log of how many times wider the beam must seem with a table
# The log of the share of matches that it must find: where few selections are good, or else many.
LEAST_CAUGHT = -0.1, -0.55
BINS_PER_NAT, BINS = 8, 200  # of the endings' costs


class Meeting(NamedTuple):
    """Where the sweep meets the table, and the table's shape."""

    level: int  # the first that the endings decide
    size: int
    fineness: Floats  # for each row but the profit's, the cells to a unit of load


def choose_meeting(
    rows: RowFacts, flips: Flips, entropies: Floats, narrowing: Floats, states: float
) -> Meeting:
    """The largest table that pays, or else one with no levels; the flips are in order."""
    levels, size = len(entropies), min(MOST_ENDINGS, MOST_AREA // lanes_for(len(rows.room)))
    size = min(size, int(states / STATES_PER_ENDING))
    plenty = bool(entropies.sum() - narrowing.sum() > len(rows.room))
    tail_entropy, tail_narrowing = np.cumsum(entropies[::-1]), np.cumsum(narrowing[::-1])
    # A beam keeps its states as near their aim as the levels after its widest could bring them.
    funnel = int((tail_narrowing - tail_entropy).argmax())
    while size >= FEWEST_ENDINGS:
        count = min(int(np.searchsorted(tail_entropy, math.log(size) - MARGIN)), levels // 2)
        if count < 2:
            break
        first = flips.firsts[-1 - count]
        tail = flips.changes[first:, :-1].astype(float), flips.doubt[first:]
        fineness, caught = _grid(rows, factors_of(*tail, flips.firsts[-1 - count :] - first), size)
        widening = tail_narrowing[min(funnel + count - 1, levels - 1)] - tail_narrowing[funnel]
        gain = tail_entropy[count - 1] - entropies[-1] - widening + caught
        if gain > LEAST_GAIN and caught > LEAST_CAUGHT[plenty]:
            return Meeting(levels - count, size, fineness)
        if caught > -math.inf:
            break
        size //= 8
    return Meeting(levels, 1, np.zeros(len(rows.room) - 1))


def _grid(rows: RowFacts, spread: Floats, size: int) -> tuple[Floats, float]:
    """The coarsest grid that parts the endings, and the log of the share of matches it finds."""
    covariance = spread.T @ spread
    deviations, scales = np.sqrt(covariance.diagonal()), rows.scales[:-1]
    slack = rows.slack[:-1] + np.where(scales < 1, 3 / scales, 1e-9)

    def crowd(slacks: float) -> tuple[Floats, float]:
        widths = np.maximum(slacks * slack, 1)
        fineness = np.where(slacks * slack < 2 * deviations, 1 / widths, 0)
        cells = 4 * np.pi * covariance * fineness * fineness[:, None] + np.eye(len(slack))
        return fineness, math.log(size) - np.linalg.slogdet(cells)[1] / 2

    low, high = 1.5, 400.0
    fineness, crowding = crowd(low)
    if crowding > math.log(4 * CROWD):
        return fineness, -math.inf
    for _ in range(7):
        finer, crowding = crowd(middle := math.sqrt(low * high))
        if crowding < math.log(CROWD):
            low, fineness = middle, finer
        else:
            high = middle
    ratios = (slack * fineness)[fineness > 0]
    return fineness, float(np.log1p(ratios * np.expm1(-1 / ratios)).sum())


def new_endings() -> Endings:
    """Room for any table; untouched pages cost nothing."""
    nexts, parents, flips = np.empty((3, MOST_ENDINGS), np.int32)
    heads, grid = np.empty(2 * MOST_ENDINGS, np.int32), np.zeros((2, 0), np.float32)
    loads, salts = aligned_zeros(MOST_AREA, np.int16), np.zeros(0, np.uint32)
    return Endings(loads, heads, nexts, parents, flips, grid, salts)


def list_endings(
    memory: Endings,
    plan: SweepPlan,
    meeting: Meeting,
    scales: Floats,
    costs: Floats,
    rng: np.random.Generator,
) -> Steps[Endings]:
    lanes, keyed = plan.flips.shape[1], len(meeting.fineness)
    grid = np.zeros((2, lanes), np.float32)
    grid[0, :keyed], grid[1] = meeting.fineness / scales[:keyed], rng.uniform(-0.3, 0.3, lanes)
    salts = np.array(rng.integers(0, 2**32, lanes), np.uint32)
    endings = memory._replace(heads=memory.heads[: 2 * meeting.size], grid=grid, salts=salts)
    bins = np.rint(costs * BINS_PER_NAT).astype(np.int64)
    dearest = _dearest(plan.firsts[meeting.level :], bins, meeting.size)
    endings.heads[:], endings.loads[:lanes] = NONE, 0
    totals, count = np.zeros(meeting.size, np.uint8), 1  # ending 0 keeps all the defaults
    step = SLICE // ENDING_WORK
    for level in range(len(plan.limits) - 1, meeting.level - 1, -1):
        known = count
        for flip in range(plan.firsts[level], plan.firsts[level + 1]):
            for first in range(0, known if bins[flip] <= dearest else 0, step):
                cheap = totals[first : min(first + step, known)] <= dearest - int(bins[flip])
                parents = first + np.flatnonzero(cheap)[: meeting.size - count]
                made = slice(count, count + len(parents))
                endings.parents[made], endings.flips[made] = parents, flip
                totals[made], count = totals[parents] + int(bins[flip]), made.stop
                _add_loads(endings, plan.flips[flip], made.start, made.stop)
                yield 2 * len(parents) + len(cheap) // 10 + 2000
    for first in range(0, count, step):
        _hash(endings, lanes, first, min(first + step, count))
        yield (ENDING_WORK - 2) * min(step, count - first)
    # A state looks in the cell of its room, which is the last limits less its loads.
    return endings._replace(grid=np.array([-grid[0], grid[1] + grid[0] * plan.limits[-1]]))


def _dearest(firsts: Ints, bins: Ints, size: int) -> int:
    """The highest cost, in bins, up to which these levels have at most `size` endings."""
    counts = np.zeros(BINS)
    counts[0] = 1
    for first, last in pairwise(firsts):
        counts = np.convolve(counts, np.bincount(np.append(bins[first:last], 0)))[:BINS]
    return max(int((np.cumsum(counts) <= size).sum()) - 1, 0)


@kernel(allocates=False)
def _add_loads(endings: Endings, change: NDArray[np.int16], first: int, last: int) -> None:
    lanes = len(change)
    for ending in range(first, last):
        add_row(endings.loads, ending * lanes, endings.parents[ending] * lanes, change, lanes)


@kernel(allocates=False)
def _hash(endings: Endings, lanes: int, first: int, last: int) -> None:
    for ending in range(first, last):
        key = cell_hash(endings.loads, ending * lanes, endings.grid, endings.salts, lanes)
        bucket = key * len(endings.heads) >> 32
        endings.nexts[ending], endings.heads[bucket] = endings.heads[bucket], ending
