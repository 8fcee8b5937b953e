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
from knaplab.solvers.beam.plan import Plan, Shorts, Singles

SHELF = 1072  # the room for each level's states; no power of two, which would crowd the cache
BATCH = 600  # children to gather before going down a level
FULL_BATCH = SHELF - 3 * BLOCK
LEVEL, STATES, FOUND = range(3)  # the slots of Beam.status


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
    best: Bools  # the flips of the best selection found
    totals: Ints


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
        status=np.zeros(3, np.int64),
        best=np.zeros(flips, np.bool_),
        totals=np.zeros(lanes, np.int64),
    )


def rewind(beam: Beam) -> None:
    """Go back to the one state with nothing decided."""
    beam.sizes[0], beam.cursors[0], beam.scores[0], beam.status[LEVEL] = 1, 0, 0, 0


@kernel(allocates=False)
def expand(plan: Plan, beam: Beam, level: int, cut: float, batch: int) -> None:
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
    plan: Plan, beam: Beam, flip: int, at: int, end: int, cut: float, batch: int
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
    plan: Plan, beam: Beam, first: int, count: int, at: int, end: int, cut: float, batch: int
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
def children(plan: Plan, beam: Beam, level: int) -> tuple[Singles, NDArray[np.uint32]]:
    """The scores and the rows of the level's children."""
    shelf = plan.shelves[level + 1] * SHELF
    return beam.scores[shelf:], beam.rows[shelf:]


@kernel(allocates=False)
def drop_overfull(plan: Plan, beam: Beam, level: int) -> None:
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
def finish(plan: Plan, beam: Beam) -> int:
    """Check the last level's children exactly, and note any new best; returns the work done."""
    (levels, lanes), rows, work = plan.limits.shape, len(plan.room), 0
    shelf = plan.shelves[levels] * SHELF
    for state in range(shelf, shelf + beam.sizes[levels]):
        for row in range(rows):
            beam.totals[row] = 0
        slot = beam.rows[state] // lanes
        while slot:
            for row in range(rows):
                beam.totals[row] += plan.changes[slot // SHELF - 1, row]
            slot, work = beam.origins[slot] // lanes, work + 5
        better = True
        for row in range(rows):
            better &= beam.totals[row] <= plan.room[row]
        if better:
            _note_best(plan, beam, beam.rows[state])
    return work


@kernel(allocates=False)
def _note_best(plan: Plan, beam: Beam, start: int) -> None:
    (flips, lanes), profit = plan.flips.shape, len(plan.room) - 1
    plan.room[profit] = beam.totals[profit] - 1
    plan.limits[-1, profit] = min(plan.limits[-1, profit], beam.loads[start + profit] + 3)
    beam.status[FOUND] = 1
    for flip in range(flips):
        beam.best[flip] = False
    slot = start // lanes
    while slot:
        beam.best[slot // SHELF - 1] = True
        slot = beam.origins[slot] // lanes


@kernel(allocates=False)
def sweep(plan: Plan, beam: Beam, cuts: Singles, states: int) -> int:
    """Go on for about this many states; returns the work done. At the end the level is -1."""
    level, before, extra = beam.status[LEVEL], beam.status[STATES], 0
    while level >= 0 and beam.status[STATES] - before + extra < states:
        if level == len(cuts):
            extra += finish(plan, beam)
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
