"""The current solution with its short-term memory, and the long-term memory of section 5."""

from typing import NamedTuple

import numpy as np

from knaplab.kit import Problem, Run, improve
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.papers.procedure import procedure

# The first three are Table 1's nim, ns and na.
COUNTERS = ("improving_moves", "saves", "aspires", "starts", "skipped_starts", "cycles")
IMPROVING_MOVES, SAVES, ASPIRES, STARTS, SKIPPED_STARTS, CYCLES = range(len(COUNTERS))
# The slots of State.totals, all for the current intensification.
VALUE, MOVES, ADDED, DELETED = range(4)
# The rows of Memory.frequency.
THREE_BEST, IMPROVING, ALL, RECENT = range(4)
MOVES_PER_ITEM = 16  # room in LIST-A; an intensification usually makes one or two for each item


class State(NamedTuple):
    tenure: int
    cycle_length: int
    shares: Floats  # weights ÷ capacities
    selected: Bools
    loads: Ints
    totals: Ints
    tabu_until: Ints  # in ADDED for a selected item, in DELETED for any other
    peaks: Floats  # each candidate's MNRC: the fullest load ÷ capacity after its move
    moved: Ints  # LIST-A: the item of each move
    values: Ints  # and the value after it
    path: Floats


class Memory(NamedTuple):
    frequency: Ints
    entered: Ints  # the move at which each selected item came in
    improving_set: Bools  # IMPROVING-ISET: the last three improvements of this intensification
    counters: Ints


def new_state(problem: Problem, tenure: int, cycle_length: int, path_steps: int) -> State:
    rows, items = problem.weights.shape
    return State(
        tenure=tenure,
        cycle_length=cycle_length,
        shares=problem.weights / problem.capacities[:, None],
        selected=np.zeros(items, np.bool_),
        loads=np.zeros(rows, np.int64),
        totals=np.zeros(DELETED + 1, np.int64),
        tabu_until=np.zeros(items, np.int64),
        peaks=np.zeros(items),
        moved=np.zeros(MOVES_PER_ITEM * items, np.int64),
        values=np.zeros(MOVES_PER_ITEM * items, np.int64),
        path=np.zeros((path_steps, 2)),
    )


def new_memory(items: int) -> Memory:
    return Memory(
        frequency=np.zeros((RECENT + 1, items), np.int64),
        entered=np.zeros(items, np.int64),
        improving_set=np.zeros((3, items), np.bool_),
        counters=np.zeros(len(COUNTERS), np.int64),
    )


@procedure
def flip(problem: Problem, state: State, item: int) -> None:
    sign = -1 if state.selected[item] else 1
    state.selected[item] = sign > 0
    state.totals[VALUE] += sign * problem.profits[item]
    for row in range(len(state.loads)):
        state.loads[row] += sign * problem.weights[row, item]


@procedure
def fits_after(problem: Problem, state: State, item: int) -> bool:
    """Whether flipping the item gives a feasible solution."""
    sign = -1 if state.selected[item] else 1
    for row in range(len(state.loads)):
        if state.loads[row] + sign * problem.weights[row, item] > problem.capacities[row]:
            return False
    return True


@procedure
def record_improvement(run: Run, memory: Memory, selected: Bools) -> None:
    """Keep a new best solution, in IMPROVING-ISET and FREQUENCY-IMPROVING too."""
    improve(run, selected)
    oldest = memory.counters[IMPROVING_MOVES] % len(memory.improving_set)
    memory.counters[IMPROVING_MOVES] += 1
    for item in range(len(selected)):
        memory.improving_set[oldest, item] = selected[item]
        memory.frequency[IMPROVING, item] += selected[item]
