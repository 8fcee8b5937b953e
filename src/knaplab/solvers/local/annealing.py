"""Annealing for problems whose rules all touch few items."""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.random import Rng, below, new_rng, uniform
from knaplab.kit import kernel
from knaplab.model.problem import Bools, Ints, RuledProblem
from knaplab.solvers.exact.ledger import Ledger, Steps
from knaplab.solvers.local.selection import State, flip, move_to, new_state, offer_patches

LONGEST_MOVE, REFILLS = 12, 2
HOTTEST, COLDEST = 0.25, 0.02  # as a share of the mean profit
FIRST_STAGES, SWEEPS = 12, 4  # the temperatures of the first cooling, and the sweeps at each
MOVES_AT_ONCE, WORK_PER_ENTRY = 20_000, 120


class _Move(NamedTuple):
    items: Ints  # those flipped so far
    moved: Bools
    rng: Rng


def anneal(problem: RuledProblem, ledger: Ledger) -> Steps:
    """Cool again and again from the best selection, which must exist, each time more slowly."""
    state, items = new_state(problem), len(problem.profits)
    flipped = np.empty(items + LONGEST_MOVE, np.int64)
    move = _Move(flipped, np.zeros(items, np.bool_), new_rng(ledger.run.seed))
    work = WORK_PER_ENTRY * (1 + len(state.by_item.places) / items)
    typical, stages = float(np.abs(problem.profits).mean()) + 1e-9, FIRST_STAGES
    while True:
        move_to(state, ledger.run.best)
        for temperature in typical * np.geomspace(HOTTEST, COLDEST, stages):
            for first in range(0, SWEEPS * items, MOVES_AT_ONCE):
                moves = min(SWEEPS * items - first, MOVES_AT_ONCE)
                _walk(state, move, temperature, moves)
                yield int(work * moves)
            offer_patches(state, ledger)
        stages += stages // 2


@kernel(allocates=False)
def _walk(state: State, move: _Move, temperature: float, moves: int) -> None:
    """A move flips an item, mends at random the rules that this breaks, and fills up."""
    for _ in range(moves):
        length, mended = _mend(
            state, move, _join(state, move, below(move.rng, len(state.profits)), 0)
        )
        if mended:
            length = _refill(state, move, length)
        gain = 0
        for item in move.items[:length]:
            gain += state.profits[item] * (2 * state.selected[item] - 1)
            move.moved[item] = False
        if not mended or (gain < 0 and gain < temperature * np.log(uniform(move.rng))):
            for item in move.items[:length]:
                flip(state, item)


@kernel(allocates=False, forceinline=True)
def _mend(state: State, move: _Move, length: int) -> tuple[int, bool]:
    by_item, done = state.by_item, 0
    while done < length:
        item = move.items[done]
        done += 1
        for rule in by_item.places[by_item.starts[item] : by_item.starts[item + 1]]:
            while not state.lower[rule] <= state.totals[rule] <= state.upper[rule]:
                helper = _helper(state, move, rule, state.totals[rule] > state.upper[rule])
                if helper < 0 or length >= LONGEST_MOVE:
                    return length, False
                length = _join(state, move, helper, length)
    return length, True


@kernel(allocates=False, forceinline=True)
def _helper(state: State, move: _Move, rule: int, lighten: bool) -> int:
    """A random item whose flip moves the rule's total the right way; -1 if there is none."""
    starts, items, values = state.by_rule
    first, end = starts[rule], starts[rule + 1]
    entry = first + below(move.rng, end - first)
    for _ in range(end - first):
        item = items[entry]
        if (state.selected[item] == (values[entry] > 0)) == lighten and not move.moved[item]:
            return item
        entry = entry + 1 if entry + 1 < end else first
    return -1


@kernel(allocates=False, forceinline=True)
def _refill(state: State, move: _Move, length: int) -> int:
    """Try some neighbours of each item whose flip lost profit."""
    by_rule, by_item = state.by_rule, state.by_item
    for loser in move.items[:length]:
        if _gains(state, loser):
            for rule in by_item.places[by_item.starts[loser] : by_item.starts[loser + 1]]:
                first, size = by_rule.starts[rule], by_rule.starts[rule + 1] - by_rule.starts[rule]
                for _ in range(REFILLS):
                    item = by_rule.places[first + below(move.rng, size)]
                    if _gains(state, item) and not move.moved[item] and _fits(state, item):
                        length = _join(state, move, item, length)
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
def _join(state: State, move: _Move, item: int, length: int) -> int:
    move.items[length], move.moved[item] = item, True
    flip(state, item)
    return length + 1
