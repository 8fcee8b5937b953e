"""The single-pass heuristics KMW and ST, and their modified forms (section 2).

Both rank items by pseudo-utility, profit ÷ priced weights. The code keeps its inverse, the
burden, which needs no division at each step.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.run import out_of_time
from knaplab.kernels.vectors import WIDTH, load, padded_zeros, splat, store
from knaplab.kit import Parameters, Problem, Run, Solver, improve, kernel, spend
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.papers.procedure import inlined

NO_SLACK = 1e-60  # stands for zero: whatever uses a full resource comes last
CELLS_BETWEEN_CLOCKS = 100_000


class Pass(NamedTuple):
    """One pass in progress. The undecided items fill the first columns of `table`."""

    problem: Problem
    dropping: bool  # ST, not KMW
    modified: bool
    worth: Floats  # the profits as the heuristic sees them
    selected: Bools
    slack: Ints
    prices: Floats
    table: Floats  # weight ÷ worth
    burdens: Floats  # one row, by column
    burden_bits: Ints  # the same memory: these order alike, and their minimum vectorises
    item_in: Ints  # by column
    column_of: Ints  # by item


def new_pass(problem: Problem, dropping: bool, modified: bool = True) -> Pass:
    rows, items = problem.weights.shape
    burdens = padded_zeros(1, items, np.float64)
    return Pass(
        problem=problem,
        dropping=dropping,
        modified=modified,
        worth=problem.profits.astype(np.float64),
        selected=np.zeros(items, np.bool_),
        slack=np.empty(rows, np.int64),
        prices=np.empty(rows),
        table=padded_zeros(rows, items, np.float64),
        burdens=burdens,
        burden_bits=burdens[0].view(np.int64),
        item_in=np.empty(items, np.int64),
        column_of=np.empty(items, np.int64),
    )


def single_pass(summary: str, *, dropping: bool, modified: bool) -> Solver:
    def search(problem: Problem, params: Parameters, run: Run) -> Bools:
        if run.iteration_limit > 0:
            state = new_pass(problem, dropping, modified)
            run_heuristic(state, run)
            spend(run, 1)
            improve(run, state.selected)
        return run.best

    return Solver(search, summary, iteration="the whole pass")


@kernel(allocates=False)
def run_heuristic(state: Pass, run: Run) -> None:
    """Leave a feasible selection in `state`, even if time runs out."""
    begin(state)
    if state.dropping:
        senju_toyoda(state, run)
    else:
        kochenberger_mccarl_wyman(state, run)
    if state.modified:
        add_what_fits(state, run)


@inlined
def kochenberger_mccarl_wyman(state: Pass, run: Run) -> None:
    """Add the item of highest pseudo-utility, until that item does not fit."""
    for undecided in range(len(state.selected), 0, -1):
        weigh(state, undecided)
        item = _choose(state, undecided)
        if not _fits(state, item):
            return
        decide(state, item, undecided)
        if is_late(state, undecided, run):
            return


@inlined
def senju_toyoda(state: Pass, run: Run) -> None:
    """From all items, drop the one of lowest pseudo-utility until the rest fit."""
    undecided, late = len(state.selected), False
    while overfull(state):
        late = late or is_late(state, undecided, run)
        item = state.item_in[undecided - 1]  # out of time, any item will do
        if not late:
            weigh(state, undecided)
            item = _choose(state, undecided)
        decide(state, item, undecided)
        undecided -= 1


@inlined
def add_what_fits(state: Pass, run: Run) -> None:
    """The paper's modification: go on adding the most profitable item that fits."""
    candidates, count = state.item_in, len(state.selected)
    for item in range(count):
        candidates[item] = item
    while not out_of_time(run):
        best, kept = -1, 0
        for place in range(count):
            item = candidates[place]
            if not state.selected[item] and _fits(state, item):
                candidates[kept] = item
                kept += 1
                if best < 0 or state.worth[item] > state.worth[best]:
                    best = item
        if best < 0:
            return
        _flip(state, best)
        count = kept


@inlined
def begin(state: Pass) -> None:
    _, weights, capacities = state.problem
    inverse = state.burdens
    for item in range(len(state.selected)):
        state.selected[item] = state.dropping
        state.item_in[item] = state.column_of[item] = item
        inverse[0, item] = 1 / state.worth[item]
    for row in range(len(capacities)):
        total = 0
        for item in range(len(state.selected)):
            state.table[row, item] = weights[row, item] * inverse[0, item]
            total += weights[row, item]
        state.slack[row] = capacities[row] - (total if state.dropping else 0)


@inlined
def weigh(state: Pass, undecided: int) -> None:
    """Price the resources, by scarcity (KMW) or by excess (ST), and renew the burdens."""
    rows = len(state.slack)
    for row in range(rows):
        slack = float(state.slack[row])
        if state.dropping:
            state.prices[row] = max(-slack, 0.0) / float(state.problem.capacities[row]) ** 2
        else:
            state.prices[row] = 1 / max(slack, NO_SLACK)
    for column in range(0, undecided, WIDTH):
        total = splat(0.0)
        for row in range(rows):
            total = total + splat(state.prices[row]) * load(state.table, (row, column))
        store(state.burdens, (0, column), total)


@inlined
def _choose(state: Pass, undecided: int) -> int:
    """The lightest burden for KMW, the heaviest for ST; the first item among equals."""
    bits, items = state.burden_bits, len(state.selected)
    reverse = -1 if state.dropping else 0
    least = bits[0] ^ reverse
    for column in range(undecided):
        least = min(least, bits[column] ^ reverse)
    chosen = items
    for column in range(undecided):
        item = state.item_in[column]
        chosen = min(chosen, item if bits[column] ^ reverse == least else items)
    return chosen


@inlined
def decide(state: Pass, item: int, undecided: int) -> None:
    """Add or drop an item, and give its column to the last undecided one."""
    _flip(state, item)
    column, last = state.column_of[item], undecided - 1
    for row in range(len(state.slack)):
        state.table[row, column] = state.table[row, last]
    state.item_in[column] = state.item_in[last]
    state.column_of[state.item_in[last]] = column


@inlined
def _flip(state: Pass, item: int) -> None:
    sign = 1 if state.selected[item] else -1
    state.selected[item] = sign < 0
    for row in range(len(state.slack)):
        state.slack[row] += sign * state.problem.weights[row, item]


@inlined
def _fits(state: Pass, item: int) -> bool:
    for row in range(len(state.slack)):
        if state.problem.weights[row, item] > state.slack[row]:
            return False
    return True


@inlined
def overfull(state: Pass) -> bool:
    signs = 0
    for row in range(len(state.slack)):
        signs |= state.slack[row]
    return signs < 0


@inlined
def is_late(state: Pass, undecided: int, run: Run) -> bool:
    """Whether time is up; a small table looks at the clock at every 16th step only."""
    return (undecided % 16 == 0 or state.table.size > CELLS_BETWEEN_CLOCKS) and out_of_time(run)
