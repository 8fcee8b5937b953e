"""The procedures of sections 4 and 5, with the choice rules of sections 6.1 and 6.2.

TS_ADD and TS_PROJECT extend the state's trial. They pass over the `barred` items unless told to
`overrule`, and return whether they moved one.
"""

import numpy as np

from knaplab.kernels.run import out_of_time
from knaplab.kit import Run, best_value, kernel
from knaplab.model.problem import Bools, Ints
from knaplab.solvers.papers.oscillation.state import (
    ASPIRATIONS,
    NONE,
    TRIAL_VALUE,
    VALUE,
    State,
    begin_trial,
    commit,
    is_feasible,
    move,
    split,
    try_move,
)
from knaplab.solvers.papers.procedure import inlined, procedure

TS0, TS1, TS2, TS3 = range(4)
# The set V of COMPLEMENT: J1(x), J0(x), or all the items that are not fixed.
J1, J0, UNFIXED = range(3)


@inlined
def ts_add(state: State, outside: Ints, barred: Bools, overrule: bool) -> bool:
    """Add whatever fits, in the order given: slack only falls, so one pass is enough."""
    slack, columns = state.trial_slack, state.columns
    overruled, tight = False, 0
    for item in outside:
        # The row that refused one item is the likeliest to refuse the next.
        if columns[item, tight] > slack[tight] or (barred[item] and not overrule):
            continue
        for row in range(len(slack)):
            if columns[item, row] > slack[row]:
                tight = row
                break
        else:
            try_move(state, item)
            overruled |= barred[item]
    return overruled


@inlined
def ts_project(state: State, inside: Ints, barred: Bools, overrule: bool, floor: int) -> bool:
    """Drop in the order given until feasible, or until the value is down to `floor`."""
    overruled = False
    for item in inside:
        if state.totals[TRIAL_VALUE] <= floor or is_feasible(state.trial_slack):
            break
        if overrule or not barred[item]:
            try_move(state, item)
            overruled |= barred[item]
    return overruled


@procedure
def ts_project_by_excess(
    run: Run, state: State, inside: Ints, barred: Bools, overrule: bool
) -> bool:
    """TS_PROJECT with Senju and Toyoda's multiplier. Barred items go last, if they must."""
    slack, overruled = state.trial_slack, False
    for dropped in range(len(inside)):
        if is_feasible(slack) or out_of_time(run):
            break
        worst, worst_key = dropped, (-1, 0.0, 0)
        for place in range(dropped, len(inside)):
            item, cost = inside[place], 0.0
            for row in range(len(slack)):
                cost += float(max(-slack[row], 0)) * state.columns[item, row]
            key = (int(overrule or not barred[item]), cost / state.profits[item], -item)
            if key > worst_key:
                worst, worst_key = place, key
        inside[dropped], inside[worst] = inside[worst], inside[dropped]
        try_move(state, inside[dropped])
        overruled |= barred[inside[dropped]]
    return overruled


@procedure
def to_promising_zone(run: Run, state: State) -> None:
    """Step C1 from a feasible solution or D1 from an infeasible one, with the first aspiration."""
    outside, forward = split(state, state.by_profit), is_feasible(state.slack)
    for overrule in (True, False):
        begin_trial(state)
        if forward:
            overruled = ts_add(state, state.listed[:outside], state.tabu, overrule)
        else:
            overruled = ts_project_by_excess(
                run, state, state.listed[outside:], state.tabu, overrule
            )
        if not overruled:
            break
        if overrule and state.totals[TRIAL_VALUE] > best_value(run):
            state.totals[ASPIRATIONS] += 1
            break
    commit(state)


@procedure
def complement(run: Run, state: State, subset: int) -> None:
    """Flip each item of V in turn and return to the boundary; take the best result, if better."""
    outside = split(state, state.by_ratio)
    barred = state.fixed if subset == UNFIXED else state.tabu
    floor = state.totals[VALUE]  # a trial that sinks to this can neither win nor set a record
    chosen, most, aspired = NONE, floor, False
    for item in range(len(barred)):
        if barred[item] if subset == UNFIXED else state.selected[item] != (subset == J1):
            continue
        if out_of_time(run):
            break
        for overrule in (subset != UNFIXED, False):
            overruled = _flip_and_return(state, item, outside, barred, overrule, floor)
            if not overruled or (
                state.totals[TRIAL_VALUE] > best_value(run) and is_feasible(state.trial_slack)
            ):
                break
        if state.totals[TRIAL_VALUE] > most and is_feasible(state.trial_slack):
            chosen, most, aspired = item, state.totals[TRIAL_VALUE], overruled
    if chosen != NONE:
        _flip_and_return(state, chosen, outside, barred, aspired, floor)
        state.totals[ASPIRATIONS] += aspired
        commit(state)


@procedure
def _flip_and_return(
    state: State, item: int, outside: int, barred: Bools, overrule: bool, floor: int
) -> bool:
    begin_trial(state)
    try_move(state, item)
    if state.selected[item]:
        return ts_add(state, state.listed[:outside], barred, overrule)
    return ts_project(state, state.listed[outside:], barred, overrule, floor)


@kernel(allocates=False)
def ts_drop(run: Run, state: State, depth: int) -> None:
    """Drop the items that earn least from the scarcest resource."""
    for _ in range(depth):
        scarce = 0
        for row in range(len(state.slack)):
            share = state.slack[row] / state.capacities[row]
            if share < state.slack[scarce] / state.capacities[scarce]:
                scarce = row
        worst, highest = NONE, -1.0
        for item in range(len(state.selected)):
            cost = state.columns[item, scarce] / state.profits[item]
            if state.selected[item] and not state.tabu[item] and cost > highest:
                worst, highest = item, cost
        if worst == NONE:
            worst = second_aspiration(state)
        if worst == NONE or out_of_time(run):
            return
        move(state, worst)


@procedure
def second_aspiration(state: State) -> int:
    """With every chosen item tabu: the one that leaves the least value ÷ total slack."""
    chosen, least = NONE, np.inf
    for item in range(len(state.selected)):
        if state.selected[item]:
            room = 0.0
            for row in range(len(state.slack)):
                room += state.slack[row] + state.columns[item, row]
            ratio = (state.totals[VALUE] - state.profits[item]) / room if room > 0 else np.inf
            if chosen == NONE or ratio < least:
                chosen, least = item, ratio
    return chosen


@kernel(allocates=False)
def ts_infeasible_add(state: State, variant: int, iteration: int) -> None:
    """Add by falling profit while near feasible. One pass does the work of the paper's set S."""
    kept = iteration % len(state.slack)
    if variant == TS3:
        kept = 0
        for row in range(len(state.slack)):
            if state.slack[row] > state.slack[kept]:
                kept = row
    for item in state.by_profit:
        if state.selected[item] or state.tabu[item]:
            continue
        if variant == TS1:
            room = 0.0
            for row in range(len(state.slack)):
                room += state.multiplier[row] * (state.slack[row] - state.columns[item, row])
            near_feasible = room >= 0
        else:
            near_feasible = state.columns[item, kept] <= state.slack[kept]
        if near_feasible:
            move(state, item)
