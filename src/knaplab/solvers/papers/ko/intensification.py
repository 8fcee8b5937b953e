"""Section 4: strategic oscillation under the choice rules ADD and DEL."""

from knaplab.kit import Problem, Run, best_value, exhausted, spend, spent
from knaplab.solvers.papers.ko.state import (
    ADDED,
    ASPIRES,
    CYCLES,
    DELETED,
    MOVES,
    RECENT,
    SAVES,
    VALUE,
    Memory,
    State,
    fits_after,
    flip,
    record_improvement,
)
from knaplab.solvers.papers.procedure import procedure

# A peak above this is infeasible beyond any rounding; the rest are tested in integers.
SURELY_OVERFULL = 1 + 1e-9


@procedure
def intensify(run: Run, state: State, memory: Memory) -> None:
    """From a feasible start, add while feasible and delete while not, until 4.5 says stop."""
    feasible, oscillations = True, 0
    while oscillations <= len(state.selected) and state.totals[MOVES] < len(state.moved):
        if exhausted(run):
            return
        spend(run, 1)
        evaluate(run.problem, state, feasible)
        item = choose(run.problem, state, feasible)
        save_and_aspire(run, state, memory, feasible, item)
        if spent(run) <= len(state.path):
            gain = run.problem.profits[item] * (1 if feasible else -1)
            state.path[spent(run) - 1, 0] = state.totals[VALUE] + gain
            state.path[spent(run) - 1, 1] = state.peaks[item]
        if fits_after(run.problem, state, item) != feasible:
            feasible = not feasible
            oscillations += 1
        move(run.problem, state, memory, item)
        if detect_cycle(state):
            memory.counters[CYCLES] += 1
            return


@procedure
def evaluate(problem: Problem, state: State, adding: bool) -> None:
    """Figure 6's MNRC. Doing it for every item, candidate or not, lets the loop vectorise."""
    peaks, sign = state.peaks, 1.0 if adding else -1.0
    for item in range(len(peaks)):
        peaks[item] = 0.0
    for row in range(len(state.loads)):
        level, shares = state.loads[row] / problem.capacities[row], state.shares[row]
        for item in range(len(peaks)):
            after, peak = level + sign * shares[item], peaks[item]
            peaks[item] = after if after > peak else peak


@procedure
def choose(problem: Problem, state: State, adding: bool) -> int:
    """ADD or DEL: the highest overall unit profit. If all are tabu, the longest in its list."""
    sign, clock = (1, state.totals[DELETED]) if adding else (-1, state.totals[ADDED])
    chosen, oldest, highest = -1, -1, -1.0
    for item in range(len(state.selected)):
        if state.selected[item] == adding:
            continue
        if state.tabu_until[item] <= clock:
            unit_profit = (state.totals[VALUE] + sign * problem.profits[item]) / state.peaks[item]
            if unit_profit > highest:
                chosen, highest = item, unit_profit
        elif oldest < 0 or state.tabu_until[item] < state.tabu_until[oldest]:
            oldest = item
    return chosen if chosen >= 0 else oldest


@procedure
def save_and_aspire(run: Run, state: State, memory: Memory, adding: bool, chosen: int) -> None:
    """Record the best feasible candidate if it beats the best so far, chosen or not."""
    sign, clock = (1, state.totals[DELETED]) if adding else (-1, state.totals[ADDED])
    found, highest = -1, best_value(run)
    for item in range(len(state.selected)):
        if state.peaks[item] > SURELY_OVERFULL or state.selected[item] == adding:
            continue
        value = state.totals[VALUE] + sign * run.problem.profits[item]
        better = value > highest or (value == highest and found >= 0 and item == chosen)
        if better and fits_after(run.problem, state, item):
            found, highest = item, value
    if found < 0:
        return
    state.selected[found] = adding
    record_improvement(run, memory, state.selected)
    state.selected[found] = not adding
    if found != chosen:
        memory.counters[ASPIRES if state.tabu_until[found] > clock else SAVES] += 1


@procedure
def move(problem: Problem, state: State, memory: Memory, item: int) -> None:
    """Flip the item, and enter it in its tabu list, LIST-A and FREQUENCY-RECENT."""
    flip(problem, state, item)
    state.moved[state.totals[MOVES]] = item
    state.values[state.totals[MOVES]] = state.totals[VALUE]
    state.totals[MOVES] += 1
    kind = ADDED if state.selected[item] else DELETED
    state.totals[kind] += 1
    state.tabu_until[item] = state.totals[kind] + state.tenure
    if state.selected[item]:
        memory.entered[item] = state.totals[MOVES]
    else:
        memory.frequency[RECENT, item] += state.totals[MOVES] - memory.entered[item]


@procedure
def detect_cycle(state: State) -> bool:
    """Whether the latest moves (LIST-B), with their values, occur earlier in LIST-A."""
    last = state.totals[MOVES] - 1
    for earlier in range(state.cycle_length - 1, last):
        for back in range(state.cycle_length):
            if (
                state.moved[earlier - back] != state.moved[last - back]
                or state.values[earlier - back] != state.values[last - back]
            ):
                break
        else:
            return True
    return False
