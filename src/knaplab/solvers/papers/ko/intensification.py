"""Section 4: strategic oscillation under the choice rules ADD and DEL."""

from knaplab.kit import Problem, Run, best_value, exhausted, kernel, spend, spent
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
    Walk,
    fits_after,
    flip,
    record_improvement,
)

# A peak above this is infeasible beyond any rounding; the rest are tested in integers.
SURELY_OVERFULL = 1 + 1e-9


@kernel(allocates=False)
def intensify(run: Run, walk: Walk, memory: Memory) -> None:
    """From a feasible start, add while feasible and delete while not, until 4.5 says stop."""
    feasible, oscillations = True, 0
    while oscillations <= len(walk.selected) and walk.totals[MOVES] < len(walk.moved):
        if exhausted(run):
            return
        spend(run, 1)
        evaluate(run.problem, walk, feasible)
        item = choose(run.problem, walk, feasible)
        save_and_aspire(run, walk, memory, feasible, item)
        if spent(run) <= len(walk.path):
            gain = run.problem.profits[item] * (1 if feasible else -1)
            walk.path[spent(run) - 1, 0] = walk.totals[VALUE] + gain
            walk.path[spent(run) - 1, 1] = walk.peaks[item]
        if fits_after(run.problem, walk, item) != feasible:
            feasible = not feasible
            oscillations += 1
        move(run.problem, walk, memory, item)
        if detect_cycle(walk):
            memory.counters[CYCLES] += 1
            return


@kernel(allocates=False)
def evaluate(problem: Problem, walk: Walk, adding: bool) -> None:
    """Figure 6's MNRC. Doing it for every item, candidate or not, lets the loop vectorise."""
    peaks, sign = walk.peaks, 1.0 if adding else -1.0
    for item in range(len(peaks)):
        peaks[item] = 0.0
    for row in range(len(walk.loads)):
        level, shares = walk.loads[row] / problem.capacities[row], walk.shares[row]
        for item in range(len(peaks)):
            after, peak = level + sign * shares[item], peaks[item]
            peaks[item] = after if after > peak else peak


@kernel(allocates=False)
def choose(problem: Problem, walk: Walk, adding: bool) -> int:
    """ADD or DEL: the highest overall unit profit. If all are tabu, the longest in its list."""
    sign, clock = (1, walk.totals[DELETED]) if adding else (-1, walk.totals[ADDED])
    chosen, oldest, highest = -1, -1, -1.0
    for item in range(len(walk.selected)):
        if walk.selected[item] == adding:
            continue
        if walk.tabu_until[item] <= clock:
            unit_profit = (walk.totals[VALUE] + sign * problem.profits[item]) / walk.peaks[item]
            if unit_profit > highest:
                chosen, highest = item, unit_profit
        elif oldest < 0 or walk.tabu_until[item] < walk.tabu_until[oldest]:
            oldest = item
    return chosen if chosen >= 0 else oldest


@kernel(allocates=False)
def save_and_aspire(run: Run, walk: Walk, memory: Memory, adding: bool, chosen: int) -> None:
    """Record the best feasible candidate if it beats the best so far, chosen or not."""
    sign, clock = (1, walk.totals[DELETED]) if adding else (-1, walk.totals[ADDED])
    found, highest = -1, best_value(run)
    for item in range(len(walk.selected)):
        if walk.peaks[item] > SURELY_OVERFULL or walk.selected[item] == adding:
            continue
        value = walk.totals[VALUE] + sign * run.problem.profits[item]
        better = value > highest or (value == highest and found >= 0 and item == chosen)
        if better and fits_after(run.problem, walk, item):
            found, highest = item, value
    if found < 0:
        return
    walk.selected[found] = adding
    record_improvement(run, memory, walk.selected)
    walk.selected[found] = not adding
    if found != chosen:
        memory.counters[ASPIRES if walk.tabu_until[found] > clock else SAVES] += 1


@kernel(allocates=False)
def move(problem: Problem, walk: Walk, memory: Memory, item: int) -> None:
    """Flip the item, and enter it in its tabu list, LIST-A and FREQUENCY-RECENT."""
    flip(problem, walk, item)
    walk.moved[walk.totals[MOVES]] = item
    walk.values[walk.totals[MOVES]] = walk.totals[VALUE]
    walk.totals[MOVES] += 1
    kind = ADDED if walk.selected[item] else DELETED
    walk.totals[kind] += 1
    walk.tabu_until[item] = walk.totals[kind] + walk.tenure
    if walk.selected[item]:
        memory.entered[item] = walk.totals[MOVES]
    else:
        memory.frequency[RECENT, item] += walk.totals[MOVES] - memory.entered[item]


@kernel(allocates=False)
def detect_cycle(walk: Walk) -> bool:
    """Whether the latest moves (LIST-B), with their values, occur earlier in LIST-A."""
    last = walk.totals[MOVES] - 1
    for earlier in range(walk.cycle_length - 1, last):
        for back in range(walk.cycle_length):
            if (
                walk.moved[earlier - back] != walk.moved[last - back]
                or walk.values[earlier - back] != walk.values[last - back]
            ):
                break
        else:
            return True
    return False
