"""The current solution, the memory of its moves, and a trial run of moves from it.

Procedures build a trial, which costs no copy of the solution; `commit` then makes its moves.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kit import Problem, kernel
from knaplab.model.problem import Bools, Floats, Ints

# The slots of Walk.state.
VALUE, TRIAL_VALUE, TRIAL_MOVES, STEPS, LAST_MOVED, CLOCK = range(6)
ASPIRATIONS, INTENSIFICATIONS, DIVERSIFICATIONS = range(6, 9)
NONE = -1
NEVER = -(2**62)


class Walk(NamedTuple):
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
    entered: Ints  # the CLOCK at which each item last entered the tabu list
    enter_all: bool  # whether every move enters the list, or only the last of a swing
    tabu: Bools  # the tabu list as of the last extremity
    fixed: Bools  # the items that the frequency memory holds
    path: Floats
    state: Ints


def new_walk(
    problem: Problem, multiplier: Floats, enter_all: bool = False, path_length: int = 0
) -> Walk:
    profits, weights, capacities = problem
    items = len(profits)
    state = np.zeros(DIVERSIFICATIONS + 1, np.int64)
    state[LAST_MOVED] = NONE
    return Walk(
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
        entered=np.full(items, NEVER),
        enter_all=enter_all,
        tabu=np.zeros(items, np.bool_),
        fixed=np.zeros(items, np.bool_),
        path=np.zeros((path_length, 2)),
        state=state,
    )


@kernel(allocates=False)
def split(walk: Walk, order: Ints) -> int:
    """List J0(x) in the given order, then J1(x) in the reverse; returns the size of J0(x)."""
    outside, last = 0, len(order) - 1
    for item in order:
        if walk.selected[item]:
            walk.listed[last] = item
            last -= 1
        else:
            walk.listed[outside] = item
            outside += 1
    return outside


@kernel(allocates=False)
def begin_trial(walk: Walk) -> None:
    walk.state[TRIAL_VALUE], walk.state[TRIAL_MOVES] = walk.state[VALUE], 0
    for row in range(len(walk.slack)):
        walk.trial_slack[row] = walk.slack[row]


@kernel(allocates=False, forceinline=True)
def try_move(walk: Walk, item: int) -> None:
    """ADD or DROP in the trial, which may move each item once."""
    sign = -1 if walk.selected[item] else 1
    walk.trial_moves[walk.state[TRIAL_MOVES]] = item
    walk.state[TRIAL_MOVES] += 1
    walk.state[TRIAL_VALUE] += sign * walk.profits[item]
    for row in range(len(walk.slack)):
        walk.trial_slack[row] -= sign * walk.columns[item, row]


@kernel(allocates=False)
def is_feasible(slack: Ints) -> bool:
    signs = 0
    for row in range(len(slack)):
        signs |= slack[row]
    return signs >= 0


@kernel(allocates=False)
def move(walk: Walk, item: int) -> None:
    """ADD or DROP in the current solution."""
    state, sign = walk.state, -1 if walk.selected[item] else 1
    walk.selected[item] = sign > 0
    state[VALUE] += sign * walk.profits[item]
    for row in range(len(walk.slack)):
        walk.slack[row] -= sign * walk.columns[item, row]
    walk.frequency[item] += 1
    state[LAST_MOVED] = item
    if walk.enter_all:
        state[CLOCK] += 1
        walk.entered[item] = state[CLOCK]
    if state[STEPS] < len(walk.path):
        fullest = 0.0
        for row in range(len(walk.slack)):
            fullest = max(fullest, 1 - walk.slack[row] / walk.capacities[row])
        walk.path[state[STEPS], 0], walk.path[state[STEPS], 1] = state[VALUE], fullest
    state[STEPS] += 1


@kernel(allocates=False)
def commit(walk: Walk) -> None:
    for place in range(walk.state[TRIAL_MOVES]):
        move(walk, walk.trial_moves[place])


@kernel(allocates=False)
def update_tabu_list(walk: Walk, tenure: int) -> None:
    """At an extremity. A swing with no move enters a blank, so that the list never freezes."""
    state = walk.state
    if state[LAST_MOVED] == NONE or not walk.enter_all:
        state[CLOCK] += 1
    if state[LAST_MOVED] != NONE:
        walk.entered[state[LAST_MOVED]] = state[CLOCK]
    state[LAST_MOVED] = NONE
    oldest = state[CLOCK] - tenure
    for item in range(len(walk.tabu)):
        walk.tabu[item] = walk.entered[item] > oldest
