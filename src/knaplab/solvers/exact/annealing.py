"""Annealing for problems whose rules all touch few items.

Such a problem is nearly a set of separate ones, and a walk is never at its best in all of them
at once. So the items in which the walk differs from the best selection are split into patches
that share no rule, and the best selection adopts each patch that gains.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.random import Rng, below, new_rng, uniform
from knaplab.kit import kernel
from knaplab.model.problem import Bools, Ints, RuledProblem
from knaplab.solvers.exact.ledger import Ledger, Steps

LONGEST_MOVE, REFILLS = 12, 2
HOTTEST, COLDEST = 0.25, 0.02  # as a share of the mean profit
FIRST_STAGES, SWEEPS = 12, 4  # the temperatures of the first cooling, and the sweeps at each
MOVES_AT_ONCE, WORK_PER_ENTRY = 20_000, 120
WIDE, MOST_ENTRIES = 0.2, 10  # a rule's share of the items, and an item's mean number of rules


class Lists(NamedTuple):
    """A sparse matrix: line `k` has `values[span]` at `places[span]`."""

    starts: Ints
    places: Ints
    values: Ints


class State(NamedTuple):
    profits: Ints
    by_rule: Lists
    by_item: Lists
    lower: Ints
    upper: Ints
    selected: Bools
    totals: Ints  # of each rule
    move: Ints  # the items flipped in the move, or the patch, under way
    moved: Bools
    rng: Rng


def suits_annealing(problem: RuledProblem) -> bool:
    sizes = np.r_[np.count_nonzero(problem.weights, axis=1), np.diff(problem.groups.starts)]
    items = len(problem.profits)
    narrow = sizes[sizes <= WIDE * items].sum()
    return bool(0 < sizes.sum() <= min(MOST_ENTRIES * items, 1.5 * narrow))


def anneal(problem: RuledProblem, ledger: Ledger) -> Steps:
    """Cool again and again from the best selection, which must exist, each time more slowly."""
    state, items = _new_state(problem, ledger.run.seed), len(problem.profits)
    work = WORK_PER_ENTRY * (1 + len(state.by_item.places) / items)
    typical, stages = float(np.abs(problem.profits).mean()) + 1e-9, FIRST_STAGES
    while True:
        _move_to(state, ledger.run.best)
        for temperature in typical * np.geomspace(HOTTEST, COLDEST, stages):
            for first in range(0, SWEEPS * items, MOVES_AT_ONCE):
                moves = min(SWEEPS * items - first, MOVES_AT_ONCE)
                _walk(state, temperature, moves)
                yield int(work * moves)
            best = ledger.run.best.copy()
            if _adopt_patches(state, best):
                ledger.offer(best)
        stages += stages // 2


def _new_state(problem: RuledProblem, seed: int) -> State:
    profits, weights, capacities, floors, groups = problem
    rows, columns = np.nonzero(weights)
    rules, items = np.r_[rows, len(weights) + groups.owners], np.r_[columns, groups.members]
    values, order = np.r_[weights[rows, columns], groups.signs], np.argsort(items, kind="stable")
    lower, upper = np.r_[floors, groups.least], np.r_[capacities, groups.most]
    return State(
        profits,
        Lists(np.searchsorted(rules, np.arange(len(upper) + 1)), items, values),
        Lists(
            np.searchsorted(items[order], np.arange(len(profits) + 1)), rules[order], values[order]
        ),
        lower,
        upper,
        np.zeros(len(profits), np.bool_),
        np.zeros(len(upper), np.int64),
        np.empty(len(profits) + LONGEST_MOVE, np.int64),
        np.zeros(len(profits), np.bool_),
        new_rng(seed),
    )


@kernel(allocates=False)
def _move_to(state: State, selected: Bools) -> None:
    for item in range(len(selected)):
        if selected[item] != state.selected[item]:
            _flip(state, item)


@kernel(allocates=False)
def _walk(state: State, temperature: float, moves: int) -> None:
    """A move flips an item, mends at random the rules that this breaks, and fills up."""
    for _ in range(moves):
        length, mended = _mend(state, _join(state, below(state.rng, len(state.profits)), 0))
        if mended:
            length = _refill(state, length)
        gain = 0
        for item in state.move[:length]:
            gain += state.profits[item] * (2 * state.selected[item] - 1)
            state.moved[item] = False
        if not mended or (gain < 0 and gain < temperature * np.log(uniform(state.rng))):
            for item in state.move[:length]:
                _flip(state, item)


@kernel(allocates=False, forceinline=True)
def _mend(state: State, length: int) -> tuple[int, bool]:
    by_item, done = state.by_item, 0
    while done < length:
        item = state.move[done]
        done += 1
        for rule in by_item.places[by_item.starts[item] : by_item.starts[item + 1]]:
            while not state.lower[rule] <= state.totals[rule] <= state.upper[rule]:
                helper = _helper(state, rule, state.totals[rule] > state.upper[rule])
                if helper < 0 or length >= LONGEST_MOVE:
                    return length, False
                length = _join(state, helper, length)
    return length, True


@kernel(allocates=False, forceinline=True)
def _helper(state: State, rule: int, lighten: bool) -> int:
    """A random item whose flip moves the rule's total the right way; -1 if there is none."""
    starts, items, values = state.by_rule
    first, end = starts[rule], starts[rule + 1]
    entry = first + below(state.rng, end - first)
    for _ in range(end - first):
        item = items[entry]
        if (state.selected[item] == (values[entry] > 0)) == lighten and not state.moved[item]:
            return item
        entry = entry + 1 if entry + 1 < end else first
    return -1


@kernel(allocates=False, forceinline=True)
def _refill(state: State, length: int) -> int:
    """Try some neighbours of each item whose flip lost profit."""
    by_rule, by_item = state.by_rule, state.by_item
    for loser in state.move[:length]:
        if _gains(state, loser):
            for rule in by_item.places[by_item.starts[loser] : by_item.starts[loser + 1]]:
                first, size = by_rule.starts[rule], by_rule.starts[rule + 1] - by_rule.starts[rule]
                for _ in range(REFILLS):
                    item = by_rule.places[first + below(state.rng, size)]
                    if _gains(state, item) and not state.moved[item] and _fits(state, item):
                        length = _join(state, item, length)
    return length


@kernel(allocates=False, forceinline=True)
def _gains(state: State, item: int) -> bool:
    return state.selected[item] != (state.profits[item] > 0)


@kernel(allocates=False, forceinline=True)
def _fits(state: State, item: int) -> bool:
    (starts, rules, values), way = state.by_item, 1 - 2 * state.selected[item]
    for entry in range(starts[item], starts[item + 1]):
        rule = rules[entry]
        if not state.lower[rule] <= state.totals[rule] + way * values[entry] <= state.upper[rule]:
            return False
    return True


@kernel(allocates=False, forceinline=True)
def _join(state: State, item: int, length: int) -> int:
    state.move[length], state.moved[item] = item, True
    _flip(state, item)
    return length + 1


@kernel(allocates=False, forceinline=True)
def _flip(state: State, item: int) -> None:
    (starts, rules, values), way = state.by_item, 1 - 2 * state.selected[item]
    state.selected[item] = way > 0
    for entry in range(starts[item], starts[item + 1]):
        state.totals[rules[entry]] += way * values[entry]


@kernel
def _adopt_patches(state: State, best: Bools) -> bool:
    """Each rule of a patch then has the total that it has in the walk, so it holds."""
    by_rule, by_item, patch = state.by_rule, state.by_item, state.move
    differs, met, improved = best != state.selected, np.zeros(len(state.totals), np.bool_), False
    for first in range(len(best)):
        patch[0], size, done, gain = first, int(differs[first]), 0, 0
        differs[first] = False
        while done < size:
            item = patch[done]
            done += 1
            gain += state.profits[item] * (2 * state.selected[item] - 1)
            for rule in by_item.places[by_item.starts[item] : by_item.starts[item + 1]]:
                if met[rule]:
                    continue
                met[rule] = True
                for other in by_rule.places[by_rule.starts[rule] : by_rule.starts[rule + 1]]:
                    if differs[other]:
                        patch[size], differs[other] = other, False
                        size += 1
        if gain > 0:
            improved = True
            for item in patch[:size]:
                best[item] = state.selected[item]
    return improved
