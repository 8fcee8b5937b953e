"""TS_Oscillation (section 3) and its frequency-based memory (section 6.3)."""

from typing import NamedTuple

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
from knaplab.solvers.papers.oscillation.state import (
    DIVERSIFICATIONS,
    INTENSIFICATIONS,
    VALUE,
    State,
    begin_trial,
    commit,
    is_feasible,
    move,
    split,
    update_tabu_list,
)
from knaplab.solvers.papers.procedure import procedure
from knaplab.solvers.papers.ranking import rank


class Strategy(NamedTuple):
    variant: int
    tenure: int
    depth: int
    patience: int
    flips: bool  # whether diversification flips the items that it fixes
    fixed: int  # how many items the frequency memory fixes


@kernel(allocates=False)
def ts_oscillation(run: Run, state: State, start_order: Ints, strategy: Strategy) -> None:
    begin_trial(state)
    ts_add(state, start_order, state.tabu, False)
    commit(state)
    _record(run, state)
    idle = 0
    while not exhausted(run):
        before, iteration = best_value(run), spent(run)
        spend(run, 1)
        to_promising_zone(run, state)  # C1
        _record(run, state)
        complement(run, state, J1)  # C2
        _record(run, state)
        if strategy.variant != TS0:
            ts_infeasible_add(state, strategy.variant, iteration)  # C3
        update_tabu_list(state, strategy.tenure)
        if not is_feasible(state.slack):
            to_promising_zone(run, state)  # D1
        _record(run, state)
        complement(run, state, J0)  # D2
        _record(run, state)
        ts_drop(run, state, strategy.depth)  # D3
        update_tabu_list(state, strategy.tenure)
        idle = 0 if best_value(run) > before else idle + 1
        if idle == strategy.patience:
            idle = 0
            intensifying = state.totals[INTENSIFICATIONS] == state.totals[DIVERSIFICATIONS]
            state.totals[INTENSIFICATIONS if intensifying else DIVERSIFICATIONS] += 1
            fix_by_frequency(state, strategy.fixed, intensifying)
            if intensifying:
                return_to_best(run, state)
            elif strategy.flips:
                flip_fixed(run, state)
            _record(run, state)
            complement(run, state, UNFIXED)
            _record(run, state)


@procedure
def fix_by_frequency(state: State, count: int, most_moved: bool) -> None:
    for item in range(len(state.fixed)):
        state.keys[item] = state.frequency[item] * (1 if most_moved else -1)
    rank(state.keys, state.listed)
    for place, item in enumerate(state.listed):
        state.fixed[item] = place < count


@procedure
def return_to_best(run: Run, state: State) -> None:
    for wanted in (False, True):
        for item in range(len(run.best)):
            if run.best[item] == wanted and state.selected[item] != wanted:
                move(state, item)


@procedure
def flip_fixed(run: Run, state: State) -> None:
    """Give the fixed items their other value, and make room for them."""
    for item in range(len(state.fixed)):
        if state.fixed[item]:
            move(state, item)
    outside = split(state, state.by_profit)
    begin_trial(state)
    ts_project_by_excess(run, state, state.listed[outside:], state.fixed, False)
    commit(state)


@procedure
def _record(run: Run, state: State) -> None:
    # A projection that ran out of time leaves the solution infeasible.
    if state.totals[VALUE] > best_value(run) and is_feasible(state.slack):
        improve(run, state.selected)
