"""The procedures of sections 4 and 5, with the choice rules of sections 6.1 and 6.2.

TS_ADD and TS_PROJECT extend the walk's trial. They pass over the `barred` items unless told to
`overrule`, and return whether they moved one.
"""

from typing import cast

import numpy as np

from knaplab.kernels.run import out_of_time
from knaplab.kit import Run, best_value, kernel
from knaplab.model.problem import Bools, Ints
from knaplab.solvers.papers.oscillation.walk import (
    ASPIRATIONS,
    NONE,
    TRIAL_VALUE,
    VALUE,
    Walk,
    begin_trial,
    commit,
    is_feasible,
    move,
    split,
    try_move,
)

TS0, TS1, TS2, TS3 = range(4)
# The set V of COMPLEMENT: J1(x), J0(x), or all the items that are not fixed.
# NumPy integers, since Numba would compile COMPLEMENT anew for each plain constant.
J1, J0, UNFIXED = cast(list[int], list(np.arange(3)))


@kernel(allocates=False, forceinline=True)
def ts_add(walk: Walk, outside: Ints, barred: Bools, overrule: bool) -> bool:
    """Add whatever fits, in the order given: slack only falls, so one pass is enough."""
    slack, columns = walk.trial_slack, walk.columns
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
            try_move(walk, item)
            overruled |= barred[item]
    return overruled


@kernel(allocates=False, forceinline=True)
def ts_project(walk: Walk, inside: Ints, barred: Bools, overrule: bool, floor: int) -> bool:
    """Drop in the order given until feasible, or until the value is down to `floor`."""
    overruled = False
    for item in inside:
        if walk.state[TRIAL_VALUE] <= floor or is_feasible(walk.trial_slack):
            break
        if overrule or not barred[item]:
            try_move(walk, item)
            overruled |= barred[item]
    return overruled


@kernel(allocates=False)
def ts_project_by_excess(run: Run, walk: Walk, inside: Ints, barred: Bools, overrule: bool) -> bool:
    """TS_PROJECT with Senju and Toyoda's multiplier. Barred items go last, if they must."""
    slack, overruled = walk.trial_slack, False
    for dropped in range(len(inside)):
        if is_feasible(slack) or out_of_time(run):
            break
        worst, worst_key = dropped, (-1, 0.0, 0)
        for place in range(dropped, len(inside)):
            item, cost = inside[place], 0.0
            for row in range(len(slack)):
                cost += float(max(-slack[row], 0)) * walk.columns[item, row]
            key = (int(overrule or not barred[item]), cost / walk.profits[item], -item)
            if key > worst_key:
                worst, worst_key = place, key
        inside[dropped], inside[worst] = inside[worst], inside[dropped]
        try_move(walk, inside[dropped])
        overruled |= barred[inside[dropped]]
    return overruled


@kernel(allocates=False)
def to_promising_zone(run: Run, walk: Walk) -> None:
    """Step C1 from a feasible solution or D1 from an infeasible one, with the first aspiration."""
    outside, forward = split(walk, walk.by_profit), is_feasible(walk.slack)
    for overrule in (True, False):
        begin_trial(walk)
        if forward:
            overruled = ts_add(walk, walk.listed[:outside], walk.tabu, overrule)
        else:
            overruled = ts_project_by_excess(run, walk, walk.listed[outside:], walk.tabu, overrule)
        if not overruled:
            break
        if overrule and walk.state[TRIAL_VALUE] > best_value(run):
            walk.state[ASPIRATIONS] += 1
            break
    commit(walk)


@kernel(allocates=False)
def complement(run: Run, walk: Walk, subset: int) -> None:
    """Flip each item of V in turn and return to the boundary; take the best result, if better."""
    outside = split(walk, walk.by_ratio)
    barred = walk.fixed if subset == UNFIXED else walk.tabu
    floor = walk.state[VALUE]  # a trial that sinks to this can neither win nor set a record
    chosen, most, aspired = NONE, floor, False
    for item in range(len(barred)):
        if barred[item] if subset == UNFIXED else walk.selected[item] != (subset == J1):
            continue
        if out_of_time(run):
            break
        for overrule in (subset != UNFIXED, False):
            overruled = _flip_and_return(walk, item, outside, barred, overrule, floor)
            if not overruled or (
                walk.state[TRIAL_VALUE] > best_value(run) and is_feasible(walk.trial_slack)
            ):
                break
        if walk.state[TRIAL_VALUE] > most and is_feasible(walk.trial_slack):
            chosen, most, aspired = item, walk.state[TRIAL_VALUE], overruled
    if chosen != NONE:
        _flip_and_return(walk, chosen, outside, barred, aspired, floor)
        walk.state[ASPIRATIONS] += aspired
        commit(walk)


@kernel(allocates=False)
def _flip_and_return(
    walk: Walk, item: int, outside: int, barred: Bools, overrule: bool, floor: int
) -> bool:
    begin_trial(walk)
    try_move(walk, item)
    if walk.selected[item]:
        return ts_add(walk, walk.listed[:outside], barred, overrule)
    return ts_project(walk, walk.listed[outside:], barred, overrule, floor)


@kernel(allocates=False)
def ts_drop(run: Run, walk: Walk, depth: int) -> None:
    """Drop the items that earn least from the scarcest resource."""
    for _ in range(depth):
        scarce = 0
        for row in range(len(walk.slack)):
            share = walk.slack[row] / walk.capacities[row]
            if share < walk.slack[scarce] / walk.capacities[scarce]:
                scarce = row
        worst, highest = NONE, -1.0
        for item in range(len(walk.selected)):
            cost = walk.columns[item, scarce] / walk.profits[item]
            if walk.selected[item] and not walk.tabu[item] and cost > highest:
                worst, highest = item, cost
        if worst == NONE:
            worst = second_aspiration(walk)
        if worst == NONE or out_of_time(run):
            return
        move(walk, worst)


@kernel(allocates=False)
def second_aspiration(walk: Walk) -> int:
    """With every chosen item tabu: the one that leaves the least value ÷ total slack."""
    chosen, least = NONE, np.inf
    for item in range(len(walk.selected)):
        if walk.selected[item]:
            room = 0.0
            for row in range(len(walk.slack)):
                room += walk.slack[row] + walk.columns[item, row]
            ratio = (walk.state[VALUE] - walk.profits[item]) / room if room > 0 else np.inf
            if chosen == NONE or ratio < least:
                chosen, least = item, ratio
    return chosen


@kernel(allocates=False)
def ts_infeasible_add(walk: Walk, variant: int, iteration: int) -> None:
    """Add by falling profit while near feasible. One pass does the work of the paper's set S."""
    kept = iteration % len(walk.slack)
    if variant == TS3:
        kept = 0
        for row in range(len(walk.slack)):
            if walk.slack[row] > walk.slack[kept]:
                kept = row
    for item in walk.by_profit:
        if walk.selected[item] or walk.tabu[item]:
            continue
        if variant == TS1:
            room = 0.0
            for row in range(len(walk.slack)):
                room += walk.multiplier[row] * (walk.slack[row] - walk.columns[item, row])
            near_feasible = room >= 0
        else:
            near_feasible = walk.columns[item, kept] <= walk.slack[kept]
        if near_feasible:
            move(walk, item)
