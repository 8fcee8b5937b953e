"""Section 5: the seven steps that choose where each intensification starts."""

from typing import NamedTuple

import numpy as np

from knaplab.kit import Problem, Run, best_value, exhausted, kernel, shuffle
from knaplab.model.problem import Floats, Ints
from knaplab.solvers.papers.ko.intensification import intensify
from knaplab.solvers.papers.ko.state import (
    ALL,
    IMPROVING,
    MOVES,
    RECENT,
    SKIPPED_STARTS,
    STARTS,
    THREE_BEST,
    VALUE,
    Memory,
    Walk,
    fits_after,
    flip,
    record_improvement,
)
from knaplab.solvers.papers.ranking import rank

RANDOM_STEP, LAST_STEP = 5, 7
# The frequency memory behind each step. At step 1 all are empty, which leaves the greedy order.
STEP_MEMORY = (-1, ALL, THREE_BEST, IMPROVING, ALL, -1, RECENT, ALL)
MOST_SKIPS = 100  # in a row; a tiny instance runs out of new starts
MOST_STARTS = 2**18  # remembered in ISET-LIST


class Starts(NamedTuple):
    greedy: Ints  # the items in the order of section 3
    order: Ints  # places in `greedy`, in the order of this step
    keys: Floats
    codes: Ints  # random numbers, whose exclusive or identifies a start
    seen: Ints  # ISET-LIST, as a hash table


def new_starts(greedy: Ints) -> Starts:
    items = len(greedy)
    codes = np.random.default_rng(0).integers(1, 2**63, items)
    seen = np.zeros(2 * MOST_STARTS, np.int64)
    return Starts(greedy, np.arange(items), np.zeros(items), codes, seen)


@kernel(allocates=False)
def diversify(run: Run, walk: Walk, memory: Memory, starts: Starts) -> None:
    """An improvement leads to step 2, anything else to the next step, and step 7 to step 5."""
    step, skips = np.int64(1), 0
    while step == 1 or not exhausted(run):
        before = best_value(run)
        arrange(run, memory, starts, step)
        code = create_start(run.problem, walk, starts)
        remember = memory.counters[STARTS] < MOST_STARTS
        if match(starts.seen, code, remember) and skips < MOST_SKIPS:
            skips += 1
            memory.counters[SKIPPED_STARTS] += 1
        else:
            skips = 0
            begin_process(run, walk, memory)
            intensify(run, walk, memory)
            update_frequencies(walk, memory, best_value(run) > before)
        if best_value(run) > before:
            step = np.int64(2)
        else:
            step = np.int64(RANDOM_STEP if step == LAST_STEP else step + 1)


@kernel(allocates=False)
def arrange(run: Run, memory: Memory, starts: Starts, step: np.int64) -> None:
    """Order the items at random, or by falling frequency with ties in the greedy order."""
    for place, item in enumerate(starts.greedy):
        starts.order[place] = place
        starts.keys[place] = memory.frequency[STEP_MEMORY[step], item]
    if step == RANDOM_STEP:
        shuffle(run.rng, starts.order)
    else:
        rank(starts.keys, starts.order)


@kernel(allocates=False)
def create_start(problem: Problem, walk: Walk, starts: Starts) -> int:
    """Take items in order until one does not fit. Returns the start's code."""
    for item in range(len(walk.selected)):
        walk.selected[item] = False
    for row in range(len(walk.loads)):
        walk.loads[row] = 0
    for slot in range(len(walk.totals)):
        walk.totals[slot] = 0
    code = 0
    for place in starts.order:
        if not fits_after(problem, walk, starts.greedy[place]):
            break
        flip(problem, walk, starts.greedy[place])
        code ^= starts.codes[place]
    return code


@kernel(allocates=False)
def match(seen: Ints, code: int, remember: bool) -> bool:
    """Whether a start is in ISET-LIST already."""
    slot = code % len(seen)
    while seen[slot]:
        if seen[slot] == code:
            return True
        slot = (slot + 1) % len(seen)
    if remember:
        seen[slot] = code
    return False


@kernel(allocates=False)
def begin_process(run: Run, walk: Walk, memory: Memory) -> None:
    """Empty the tabu lists, FREQUENCY-RECENT and IMPROVING-ISET; the start may be a new best."""
    memory.counters[STARTS] += 1
    for item in range(len(walk.selected)):
        walk.tabu_until[item] = memory.entered[item] = memory.frequency[RECENT, item] = 0
        for slot in range(len(memory.improving_set)):
            memory.improving_set[slot, item] = False
    if walk.totals[VALUE] > best_value(run):
        record_improvement(run, memory, walk.selected)


@kernel(allocates=False)
def update_frequencies(walk: Walk, memory: Memory, improved: bool) -> None:
    """Section 5.1 A, at the end of a process."""
    frequency = memory.frequency
    for item in range(len(walk.selected)):
        if walk.selected[item]:
            frequency[RECENT, item] += walk.totals[MOVES] - memory.entered[item]
        frequency[ALL, item] += frequency[RECENT, item]
        if improved:
            frequency[THREE_BEST, item] = 0
            for slot in range(len(memory.improving_set)):
                frequency[THREE_BEST, item] += memory.improving_set[slot, item]
