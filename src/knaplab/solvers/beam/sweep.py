"""The sweep: every state whose score stays below each level's cut.

With the cuts known beforehand, a beam of any width can be walked depth first, a few hundred
states at a time, and so never leaves the processor's cache. A state is a score and a row of
loads. Keeping a choice's default shares the parent's row; only a flip writes a new one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import (
    BLOCK,
    WIDTH,
    add_row,
    cell_hash,
    dots,
    load,
    rare_step,
    sift,
    splat,
    step,
    store,
    within,
)
from knaplab.model.problem import Bools, Ints
from knaplab.solvers.beam.parts import MAX_CHILDREN
from knaplab.solvers.choices.columns import NONE

Shorts = NDArray[np.int16]
Singles = NDArray[np.float32]
SHELF = 1072  # the room for each level's states; no power of two, which would crowd the cache
BATCH = 600  # children to gather before going down a level
FULL_BATCH = SHELF - 3 * BLOCK
LOOKUP_WORK = 6  # what a state's cell costs to find, in states, and each ending in it to try
_SPARE = SHELF - 1  # a slot of the root's shelf, for the loads of a state and an ending together
LEVEL, STATES, FOUND = range(3)  # the slots of Beam.status


class SweepPlan(NamedTuple):
    firsts: Ints  # level k's flips are firsts[k] to firsts[k + 1]
    shelves: Ints  # where the states with k levels decided are kept
    flips: Shorts  # what each adds to the loads
    lookahead: Shorts
    terms: Singles  # for each flip, the parabolas of keeping the default and of making it
    forms: Singles  # with several flips to a level, the part of the quadratic that all share
    limits: Shorts  # loads above these, after a level, can no longer end within the capacities
    checked: Bools  # the levels whose limits are likely to matter
    changes: Ints  # `flips`, exactly
    room: Ints  # what the defaults leave of each capacity; last, the gain to beat, negated


class Endings(NamedTuple):
    """Ways to decide the levels that the sweep does not, in a hash table with chained buckets."""

    loads: Shorts
    heads: NDArray[np.int32]
    nexts: NDArray[np.int32]
    parents: NDArray[np.int32]  # each ending but the first is an earlier one and a flip
    flips: NDArray[np.int32]
    grid: Singles
    salts: NDArray[np.uint32]


class Beam(NamedTuple):
    """The states in hand. Each flip has a shelf for the loads that it makes, after the root's.

    A level's children are listed from the shelf of its first flip on.
    """

    loads: Shorts
    scores: Singles
    rows: NDArray[np.uint32]  # where each state's loads start
    origins: NDArray[np.uint32]  # for each row of loads, where the one it was made from starts
    sizes: Ints
    cursors: Ints  # how many of each level's states have been expanded
    flipped: Singles  # the scores of the flips made by one expansion
    made: Ints  # how many of each flip it made
    products: Singles
    status: Ints
    best: Ints  # a new best selection's flips; `status[FOUND]` is their number, or NONE
    path: Ints
    trials: NDArray[np.int32]  # two rows: where a state's loads start, and an ending to try


def new_beam(flips: int, lanes: int, area: int) -> Beam:
    """Room for any plan within these flips and lanes whose product is at most `area`."""
    slots = (flips + 1) * SHELF
    loads = np.zeros((area + lanes) * SHELF + 32, np.int16)
    return Beam(
        loads=loads[-loads.ctypes.data % 64 // 2 :],  # so that no row straddles two cache lines
        scores=np.zeros(slots, np.float32),
        rows=np.zeros(slots, np.uint32),
        origins=np.zeros(slots, np.uint32),
        sizes=np.zeros(flips + 1, np.int64),
        cursors=np.zeros(flips + 1, np.int64),
        flipped=np.zeros(MAX_CHILDREN * SHELF, np.float32),
        made=np.zeros(MAX_CHILDREN, np.int64),
        products=np.zeros(MAX_CHILDREN * BLOCK, np.float32),
        status=np.array([0, 0, NONE]),
        best=np.zeros(flips, np.int64),
        path=np.zeros(flips, np.int64),
        trials=np.zeros((2, 2 * SHELF), np.int32),
    )


def rewind(beam: Beam) -> None:
    """Go back to the one state with nothing decided."""
    beam.sizes[0], beam.cursors[0], beam.scores[0], beam.status[LEVEL] = 1, 0, 0, 0


@kernel(allocates=False)
def expand(plan: SweepPlan, beam: Beam, level: int, cut: float, batch: int) -> None:
    """List about `batch` of the level's children below `cut`.

    Those that keep the default come first, then each flip's, all in their parents' order.
    """
    first, count = plan.firsts[level], plan.firsts[level + 1] - plan.firsts[level]
    begin = plan.shelves[level] * SHELF + beam.cursors[level]
    end = plan.shelves[level] * SHELF + beam.sizes[level]
    if count == 1:
        at, size = _sift_two(plan, beam, first, begin, end, cut, batch)
    else:
        at, size = _sift_many(plan, beam, first, count, begin, end, cut, batch)
    loads, lanes = beam.loads, plan.flips.shape[1]
    for place in range(count):
        shelf, listed = (first + place + 1) * SHELF, (first + 1) * SHELF + size
        parents, flipped = beam.origins[shelf:], beam.flipped[place * SHELF :]
        scores, rows = beam.scores[listed:], beam.rows[listed:]
        change, made = plan.flips[first + place], beam.made[place]
        for state in range(made):
            add_row(loads, (shelf + state) * lanes, parents[state], change, lanes)
        for state in range(made):
            scores[state], rows[state] = flipped[state], (shelf + state) * lanes
        size += made
    beam.status[STATES] += (min(at, end) - begin) * count
    beam.cursors[level] += at - begin
    beam.sizes[level + 1], beam.cursors[level + 1] = size, 0


@step
def _sift_two(
    plan: SweepPlan, beam: Beam, flip: int, at: int, end: int, cut: float, batch: int
) -> tuple[int, int]:
    """Score the children of the states from `at` on; returns how far it got, and the keeps."""
    loads, scores, rows, products = beam.loads, beam.scores, beam.rows, beam.products
    lanes, ahead, shelf = plan.flips.shape[1], plan.lookahead[flip], (flip + 1) * SHELF
    keeping, flipping = plan.terms[flip, 0], plan.terms[flip, 1]
    flipped, parents, keeps, flips = beam.flipped, beam.origins[shelf:], 0, 0
    while at < end and keeps + flips < batch:
        dots(loads, rows, at, ahead, lanes, products)
        left = end - at
        keeps += sift(scores, rows, at, left, products, keeping, cut, scores, rows, shelf + keeps)
        flips += sift(scores, rows, at, left, products, flipping, cut, flipped, parents, flips)
        at += BLOCK
    beam.made[0] = flips
    return at, keeps


@rare_step
def _sift_many(
    plan: SweepPlan, beam: Beam, first: int, count: int, at: int, end: int, cut: float, batch: int
) -> tuple[int, int]:
    loads, scores, rows, products = beam.loads, beam.scores, beam.rows, beam.products
    lanes, shelf, made = plan.flips.shape[1], (first + 1) * SHELF, beam.made
    keeping, keeps, flips = plan.terms[first, 0], 0, 0
    for place in range(count):
        made[place] = 0
    while at < end and keeps + flips < batch:
        for place in range(count):
            dots(loads, rows, at, plan.lookahead[first + place], lanes, products[place * BLOCK :])
        _add_shared(plan.forms, first, count, products, scores, at)
        left = end - at
        keeps += sift(scores, rows, at, left, products, keeping, cut, scores, rows, shelf + keeps)
        for place in range(count):
            pulls, terms = products[place * BLOCK :], plan.terms[first + place, 1]
            into, to = beam.origins[shelf:], place * SHELF + made[place]
            passed = sift(scores, rows, at, left, pulls, terms, cut, beam.flipped, into, to)
            made[place] += passed
            flips += passed
        at += BLOCK
    return at, keeps


@step
def _add_shared(
    forms: Singles, first: int, count: int, products: Singles, scores: Singles, at: int
) -> None:
    """Scale and shift a block's products, and add to its scores what all their children gain."""
    for lane in range(0, BLOCK, WIDTH):
        total = load(scores, at + lane)
        for place in range(count):
            form = forms[first + place]
            pull = load(products, place * BLOCK + lane) * splat(form[0]) + splat(form[1])
            store(products, place * BLOCK + lane, pull)
            factor = splat(form[2]) + splat(form[3 + place]) * pull
            for other in range(place):
                factor = factor + splat(form[3 + other]) * load(products, other * BLOCK + lane)
            total = total + factor * pull
        store(scores, at + lane, total)


@step
def children(plan: SweepPlan, beam: Beam, level: int) -> tuple[Singles, NDArray[np.uint32]]:
    """The scores and the rows of the level's children."""
    shelf = plan.shelves[level + 1] * SHELF
    return beam.scores[shelf:], beam.rows[shelf:]


@kernel(allocates=False)
def drop_overfull(plan: SweepPlan, beam: Beam, level: int) -> None:
    """Drop the level's children that no later flips can bring within the capacities."""
    lanes, limits = plan.flips.shape[1], plan.limits[level]
    scores, rows = children(plan, beam, level)
    kept = np.uint64(0)
    for state in range(beam.sizes[level + 1]):
        row = rows[state]
        scores[kept], rows[kept] = scores[state], row
        kept += np.uint64(within(beam.loads, row, limits, lanes))
    beam.sizes[level + 1] = kept


@kernel(allocates=False)
def finish(plan: SweepPlan, beam: Beam, endings: Endings, level: int) -> int:
    """Try the endings in each state's cell, and note any new best; returns the work done.

    The states take turns, so that many of the table's cache misses are on their way at once.
    """
    loads, lanes, limits = beam.loads, plan.flips.shape[1], plan.limits[-1]
    starts, trials, count, work = beam.trials[0], beam.trials[1], beam.sizes[level], 0
    for state in range(count):
        starts[state] = start = beam.rows[plan.shelves[level] * SHELF + state]
        key = cell_hash(loads, start, endings.grid, endings.salts, lanes)
        trials[state] = key * len(endings.heads) >> 32
    for state in range(count):
        trials[state] = endings.heads[np.uint32(trials[state])]
    while count:
        left, work = np.uint64(0), work + LOOKUP_WORK * count
        for state in range(count):
            start, ending = starts[state], trials[state]
            starts[left], trials[left] = start, ending
            left += np.uint64(ending != NONE)
        count = np.int64(left)
        for state in range(count):
            start, ending = starts[state], trials[state]
            trials[state] = endings.nexts[ending]
            add_row(loads, _SPARE * lanes, start, endings.loads[ending * lanes :], lanes)
            if within(loads, _SPARE * lanes, limits, lanes):
                work += _check_exactly(plan, beam, endings, start // lanes, ending)
    return work


@rare_step
def _check_exactly(plan: SweepPlan, beam: Beam, endings: Endings, slot: int, ending: int) -> int:
    """Keep a state and an ending as the best if they fit; returns the work done."""
    lanes, profit, count = plan.flips.shape[1], len(plan.room) - 1, 0
    while slot:
        beam.path[count], slot, count = slot // SHELF - 1, beam.origins[slot] // lanes, count + 1
    while ending:
        beam.path[count], ending, count = endings.flips[ending], endings.parents[ending], count + 1
    for row in range(profit + 1):
        total = 0
        for flip in beam.path[:count]:
            total += plan.changes[flip, row]
        if total > plan.room[row]:
            return 5 * count
    plan.room[profit] = total - 1
    plan.limits[-1, profit] = min(plan.limits[-1, profit], beam.loads[_SPARE * lanes + profit] + 3)
    for place in range(count):
        beam.best[place] = beam.path[place]
    beam.status[FOUND] = count
    return 5 * count


@kernel(allocates=False)
def sweep(plan: SweepPlan, beam: Beam, endings: Endings, cuts: Singles, states: int) -> int:
    """Go on for about this many states; returns the work done. At the end the level is -1."""
    level, before, extra = beam.status[LEVEL], beam.status[STATES], 0
    while level >= 0 and beam.status[STATES] - before + extra < states:
        if level == len(cuts):
            extra += finish(plan, beam, endings, level)
            level -= 1
        elif beam.cursors[level] >= beam.sizes[level]:
            level -= 1
        else:
            # Leave no small remainder, which would travel down all the levels on its own.
            many = beam.sizes[level] - beam.cursors[level] > BATCH + BATCH // 4
            expand(plan, beam, level, cuts[level], BATCH if many else FULL_BATCH)
            if plan.checked[level]:
                drop_overfull(plan, beam, level)
            level, extra = level + 1, extra + 20
    beam.status[LEVEL] = level
    return beam.status[STATES] - before + extra
