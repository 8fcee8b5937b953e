"""TS_Oscillation (section 3) and its frequency-based memory (section 6.3)."""

from typing import NamedTuple

from knaplab.kernels.run import out_of_time
from knaplab.kit import Run, best_value, exhausted, improve, kernel, spend, spent
from knaplab.model.problem import Ints
from knaplab.solvers.papers.oscillation.procedures import (
    J0,
    J1,
    TS0,
    UNFIXED,
    complement,
    to_promising_zone,
    ts_add,
    ts_drop,
    ts_infeasible_add,
    ts_project_by_excess,
)
from knaplab.solvers.papers.oscillation.walk import (
    DIVERSIFICATIONS,
    INTENSIFICATIONS,
    NONE,
    VALUE,
    Walk,
    begin_trial,
    commit,
    is_feasible,
    move,
    split,
    update_tabu_list,
)


class Plan(NamedTuple):
    variant: int
    tenure: int
    depth: int
    patience: int
    fixed: int  # how many items the frequency memory fixes


@kernel(allocates=False)
def ts_oscillation(run: Run, walk: Walk, start_order: Ints, plan: Plan) -> None:
    begin_trial(walk)
    ts_add(walk, start_order, walk.tabu, False)
    commit(walk)
    _record(run, walk)
    idle = 0
    while not exhausted(run):
        before, iteration = best_value(run), spent(run)
        spend(run, 1)
        to_promising_zone(run, walk)  # C1
        _record(run, walk)
        complement(run, walk, J1)  # C2
        _record(run, walk)
        if plan.variant != TS0:
            ts_infeasible_add(walk, plan.variant, iteration)  # C3
        update_tabu_list(walk, plan.tenure)
        if not is_feasible(walk.slack):
            to_promising_zone(run, walk)  # D1
        _record(run, walk)
        complement(run, walk, J0)  # D2
        _record(run, walk)
        ts_drop(run, walk, plan.depth)  # D3
        update_tabu_list(walk, plan.tenure)
        idle = 0 if best_value(run) > before else idle + 1
        if idle == plan.patience:
            idle = 0
            if walk.state[INTENSIFICATIONS] == walk.state[DIVERSIFICATIONS]:
                intensify(run, walk, plan.fixed)
            else:
                diversify(run, walk, plan.fixed)
            _record(run, walk)
            complement(run, walk, UNFIXED)
            _record(run, walk)


@kernel(allocates=False)
def intensify(run: Run, walk: Walk, count: int) -> None:
    """Go back to the best solution, and fix the items moved most often."""
    walk.state[INTENSIFICATIONS] += 1
    _fix(run, walk, count, True)
    for wanted in (False, True):
        for item in range(len(run.best)):
            if run.best[item] == wanted and walk.selected[item] != wanted:
                move(walk, item)


@kernel(allocates=False)
def diversify(run: Run, walk: Walk, count: int) -> None:
    """Fix the items moved least often at their other value, and make room for them."""
    walk.state[DIVERSIFICATIONS] += 1
    _fix(run, walk, count, False)
    for item in range(len(walk.fixed)):
        if walk.fixed[item]:
            move(walk, item)
    outside = split(walk, walk.by_profit)
    begin_trial(walk)
    ts_project_by_excess(run, walk, walk.listed[outside:], walk.fixed, False)
    commit(walk)


@kernel(allocates=False)
def _fix(run: Run, walk: Walk, count: int, most_moved: bool) -> None:
    sign = 1 if most_moved else -1
    for item in range(len(walk.fixed)):
        walk.fixed[item] = False
    for _ in range(count):
        if out_of_time(run):
            return
        chosen = NONE
        for item in range(len(walk.fixed)):
            if not walk.fixed[item] and (
                chosen == NONE or sign * walk.frequency[item] > sign * walk.frequency[chosen]
            ):
                chosen = item
        walk.fixed[chosen] = True


@kernel(allocates=False)
def _record(run: Run, walk: Walk) -> None:
    # A projection that ran out of time leaves the solution infeasible.
    if walk.state[VALUE] > best_value(run) and is_feasible(walk.slack):
        improve(run, walk.selected)
