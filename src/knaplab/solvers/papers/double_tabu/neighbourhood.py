"""A solution with its sequence of loaded items, and its neighbours (section 4.2, parts 1 to 4)."""

import math
from typing import NamedTuple

import numpy as np

from knaplab.kernels.random import Rng
from knaplab.kit import Problem, Run, below, exhausted, kernel
from knaplab.model.problem import Bools, Ints
from knaplab.solvers.papers.hashing import item_keys
from knaplab.solvers.papers.procedure import procedure

# The slots of Solution.state.
VALUE, KEY, LOADED = range(3)
NONE = -1


class Solution(NamedTuple):
    profits: Ints
    columns: Ints  # the weights, one row an item
    item_keys: Ints
    selected: Bools
    sequence: Ints  # the loaded items in the order of loading, then the others by number
    slack: Ints
    state: Ints


class Rule(NamedTuple):
    intensifying: int  # how many of the neighbours drop from the tail only
    tail: float
    attempts: int
    redraw_counts: bool  # whether each attempt draws anew how many items to drop and add


class Neighbourhood(NamedTuple):
    rule: Rule
    flips: Ints  # a row a neighbour: the items dropped, then those added
    lengths: Ints
    values: Ints  # NONE where there is no neighbour
    keys: Ints


def new_solution(problem: Problem) -> Solution:
    items = len(problem.profits)
    return Solution(
        profits=problem.profits,
        columns=problem.weights.T.copy(),
        item_keys=item_keys(items),
        selected=np.zeros(items, np.bool_),
        sequence=np.arange(items),
        slack=problem.capacities.copy(),
        state=np.zeros(LOADED + 1, np.int64),
    )


def new_neighbourhood(size: int, k: int, rule: Rule) -> Neighbourhood:
    flips = np.zeros((size, k), np.int64)
    lengths, values, keys = np.zeros((3, size), np.int64)
    return Neighbourhood(rule, flips, lengths, values, keys)


@procedure
def fits(x: Solution, item: int) -> bool:
    row = 0
    while row < len(x.slack) and x.columns[item, row] <= x.slack[row]:
        row += 1
    return row == len(x.slack)


@procedure
def flip(x: Solution, item: int) -> None:
    """Load or unload an item. Call `list_unloaded` after the last flip."""
    sign = -1 if x.selected[item] else 1
    if x.selected[item]:
        kept = 0
        for place in range(x.state[LOADED]):
            x.sequence[kept] = x.sequence[place]
            kept += x.sequence[place] != item
    else:
        x.sequence[x.state[LOADED]] = item
    x.selected[item] = sign > 0
    x.state[LOADED] += sign
    x.state[VALUE] += sign * x.profits[item]
    x.state[KEY] ^= x.item_keys[item]
    for row in range(len(x.slack)):
        x.slack[row] -= sign * x.columns[item, row]


@procedure
def list_unloaded(x: Solution) -> None:
    place = x.state[LOADED]
    for item in range(len(x.selected)):
        if not x.selected[item]:
            x.sequence[place] = item
            place += 1


@kernel(allocates=False)
def generate_neighbourhood(run: Run, x: Solution, hood: Neighbourhood) -> None:
    """Step 2. Intensification elements come first, then diversification elements."""
    loaded, rule = x.state[LOADED], hood.rule
    for index in range(len(hood.values)):
        hood.values[index] = NONE
    for index in range(len(hood.values)):
        if index % 8 == 0 and exhausted(run):
            return
        region = math.ceil(rule.tail * loaded) if index < rule.intensifying else loaded
        length = _draw_feasible(run.rng, x, region, rule, hood.flips[index])
        if length:
            value, key = x.state[VALUE], x.state[KEY]
            for place in range(length):
                item = hood.flips[index, place]
                value += -x.profits[item] if x.selected[item] else x.profits[item]
                key ^= x.item_keys[item]
            hood.lengths[index], hood.values[index], hood.keys[index] = length, value, key


@procedure
def _draw_feasible(rng: Rng, x: Solution, region: int, rule: Rule, flips: Ints) -> int:
    """Drop from the last `region` loaded items and add others; the number of flips, or 0."""
    k, loaded = len(flips), x.state[LOADED]
    unloaded, drops, length = len(x.sequence) - loaded, 0, 0
    for attempt in range(rule.attempts):
        if attempt == 0 or rule.redraw_counts:
            drops = min(1 + below(rng, k - 1), region)
            length = drops + min(1 + below(rng, k - drops), unloaded)
        place = 0
        while place < length:
            first, count = (loaded - region, region) if place < drops else (loaded, unloaded)
            item = x.sequence[first + below(rng, count)]
            fresh = True
            for earlier in range(place):
                fresh &= flips[earlier] != item
            flips[place] = item
            place += fresh
        for row in range(len(x.slack)):
            slack = x.slack[row]
            for place in range(length):
                weight = x.columns[flips[place], row]
                slack += weight if place < drops else -weight
            if slack < 0:
                break
        else:
            return length
    return 0
