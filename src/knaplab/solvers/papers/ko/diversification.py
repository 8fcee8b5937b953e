"""Section 5: the seven steps that choose where each intensification starts."""

from typing import NamedTuple

import numpy as np

from knaplab.kit import Problem, Run, best_value, exhausted, kernel, shuffle
from knaplab.model.problem import Floats, Ints
from knaplab.solvers.papers.hashing import item_keys, match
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
    State,
    fits_after,
    flip,
    record_improvement,
)
from knaplab.solvers.papers.procedure import procedure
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
    seen = np.zeros(2 * MOST_STARTS, np.int64)
    return Starts(greedy, np.arange(items), np.zeros(items), item_keys(items), seen)


@kernel(allocates=False)
def diversify(run: Run, state: State, memory: Memory, starts: Starts) -> None:
    """An improvement leads to step 2, anything else to the next step, and step 7 to step 5."""
    step, skips = 1, 0
    while step == 1 or not exhausted(run):
        before = best_value(run)
        arrange(run, memory, starts, step)
        code = create_start(run.problem, state, starts)
        remember = memory.counters[STARTS] < MOST_STARTS
        if match(starts.seen, code, remember) and skips < MOST_SKIPS:
            skips += 1
            memory.counters[SKIPPED_STARTS] += 1
        else:
            skips = 0
            begin_process(run, state, memory)
            intensify(run, state, memory)
            update_frequencies(state, memory, best_value(run) > before)
        following = RANDOM_STEP if step == LAST_STEP else step + 1
        step = 2 if best_value(run) > before else following


@procedure
def arrange(run: Run, memory: Memory, starts: Starts, step: int) -> None:
    """Order the items at random, or by falling frequency with ties in the greedy order."""
    for place, item in enumerate(starts.greedy):
        starts.order[place] = place
        starts.keys[place] = memory.frequency[STEP_MEMORY[step], item]
    if step == RANDOM_STEP:
        shuffle(run.rng, starts.order)
    else:
        rank(starts.keys, starts.order)


@procedure
def create_start(problem: Problem, state: State, starts: Starts) -> int:
    """Take items in order until one does not fit. Returns the start's code."""
    for item in range(len(state.selected)):
        state.selected[item] = False
    for row in range(len(state.loads)):
        state.loads[row] = 0
    for slot in range(len(state.totals)):
        state.totals[slot] = 0
    code = 0
    for place in starts.order:
        if not fits_after(problem, state, starts.greedy[place]):
            break
        flip(problem, state, starts.greedy[place])
        code ^= starts.codes[place]
    return code


@procedure
def begin_process(run: Run, state: State, memory: Memory) -> None:
    """Empty the tabu lists, FREQUENCY-RECENT and IMPROVING-ISET; the start may be a new best."""
    memory.counters[STARTS] += 1
    for item in range(len(state.selected)):
        state.tabu_until[item] = memory.entered[item] = memory.frequency[RECENT, item] = 0
        for slot in range(len(memory.improving_set)):
            memory.improving_set[slot, item] = False
    if state.totals[VALUE] > best_value(run):
        record_improvement(run, memory, state.selected)


@procedure
def update_frequencies(state: State, memory: Memory, improved: bool) -> None:
    """Section 5.1 A, at the end of a process."""
    frequency = memory.frequency
    for item in range(len(state.selected)):
        if state.selected[item]:
            frequency[RECENT, item] += state.totals[MOVES] - memory.entered[item]
        frequency[ALL, item] += frequency[RECENT, item]
        if improved:
            frequency[THREE_BEST, item] = 0
            for slot in range(len(memory.improving_set)):
                frequency[THREE_BEST, item] += memory.improving_set[slot, item]
