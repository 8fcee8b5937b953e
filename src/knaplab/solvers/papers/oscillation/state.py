"""The current solution, the memory of its moves, and a trial run of moves from it.

Procedures build a trial, which costs no copy of the solution; `commit` then makes its moves.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kit import Problem
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.papers.procedure import inlined, procedure

# The slots of State.totals.
VALUE, TRIAL_VALUE, TRIAL_MOVES, STEPS, LAST_MOVED, CLOCK = range(6)
ASPIRATIONS, INTENSIFICATIONS, DIVERSIFICATIONS = range(6, 9)
NONE = -1
NEVER = -(2**62)


class State(NamedTuple):
    profits: Ints
    columns: Ints  # the weights, one row an item
    capacities: Ints
    multiplier: Floats  # u
    by_profit: Ints  # the items by falling c
    by_ratio: Ints  # the items by falling c ÷ uA
    selected: Bools
    slack: Ints
    trial_slack: Ints
    trial_moves: Ints
    listed: Ints  # room for J0(x) and J1(x)
    frequency: Ints  # H⁺ + H⁻, which never differ by more than one
    keys: Floats  # room for ranking by it
    entered: Ints  # the CLOCK at which each item last entered the tabu list
    enter_all: bool  # whether every move enters the list, or only the last of a swing
    tabu: Bools  # the tabu list as of the last extremity
    fixed: Bools  # the items that the frequency memory holds
    path: Floats
    totals: Ints


def new_state(
    problem: Problem, multiplier: Floats, enter_all: bool = False, path_length: int = 0
) -> State:
    profits, weights, capacities = problem
    items = len(profits)
    totals = np.zeros(DIVERSIFICATIONS + 1, np.int64)
    totals[LAST_MOVED] = NONE
    return State(
        profits=profits,
        columns=weights.T.copy(),
        capacities=capacities,
        multiplier=multiplier,
        by_profit=np.argsort(-profits, kind="stable"),
        by_ratio=np.argsort(multiplier @ weights / profits, kind="stable"),
        selected=np.zeros(items, np.bool_),
        slack=capacities.copy(),
        trial_slack=capacities.copy(),
        trial_moves=np.zeros(items, np.int64),
        listed=np.zeros(items, np.int64),
        frequency=np.zeros(items, np.int64),
        keys=np.zeros(items),
        entered=np.full(items, NEVER),
        enter_all=enter_all,
        tabu=np.zeros(items, np.bool_),
        fixed=np.zeros(items, np.bool_),
        path=np.zeros((path_length, 2)),
        totals=totals,
    )


@procedure
def split(state: State, order: Ints) -> int:
    """List J0(x) in the given order, then J1(x) in the reverse; returns the size of J0(x)."""
    outside, last = 0, len(order) - 1
    for item in order:
        if state.selected[item]:
            state.listed[last] = item
            last -= 1
        else:
            state.listed[outside] = item
            outside += 1
    return outside


@procedure
def begin_trial(state: State) -> None:
    state.totals[TRIAL_VALUE], state.totals[TRIAL_MOVES] = state.totals[VALUE], 0
    for row in range(len(state.slack)):
        state.trial_slack[row] = state.slack[row]


@inlined
def try_move(state: State, item: int) -> None:
    """ADD or DROP in the trial, which may move each item once."""
    sign = -1 if state.selected[item] else 1
    state.trial_moves[state.totals[TRIAL_MOVES]] = item
    state.totals[TRIAL_MOVES] += 1
    state.totals[TRIAL_VALUE] += sign * state.profits[item]
    for row in range(len(state.slack)):
        state.trial_slack[row] -= sign * state.columns[item, row]


@procedure
def is_feasible(slack: Ints) -> bool:
    signs = 0
    for row in range(len(slack)):
        signs |= slack[row]
    return signs >= 0


@procedure
def move(state: State, item: int) -> None:
    """ADD or DROP in the current solution."""
    totals, sign = state.totals, -1 if state.selected[item] else 1
    state.selected[item] = sign > 0
    totals[VALUE] += sign * state.profits[item]
    for row in range(len(state.slack)):
        state.slack[row] -= sign * state.columns[item, row]
    state.frequency[item] += 1
    totals[LAST_MOVED] = item
    if state.enter_all:
        totals[CLOCK] += 1
        state.entered[item] = totals[CLOCK]
    if totals[STEPS] < len(state.path):
        fullest = 0.0
        for row in range(len(state.slack)):
            fullest = max(fullest, 1 - state.slack[row] / state.capacities[row])
        state.path[totals[STEPS], 0], state.path[totals[STEPS], 1] = totals[VALUE], fullest
    totals[STEPS] += 1


@procedure
def commit(state: State) -> None:
    for place in range(state.totals[TRIAL_MOVES]):
        move(state, state.trial_moves[place])


@procedure
def update_tabu_list(state: State, tenure: int) -> None:
    """At an extremity. A swing with no move enters a blank, so that the list never freezes."""
    totals = state.totals
    if totals[LAST_MOVED] == NONE or not state.enter_all:
        totals[CLOCK] += 1
    if totals[LAST_MOVED] != NONE:
        state.entered[totals[LAST_MOVED]] = totals[CLOCK]
    totals[LAST_MOVED] = NONE
    oldest = totals[CLOCK] - tenure
    for item in range(len(state.tabu)):
        state.tabu[item] = state.entered[item] > oldest
