"""Simulated annealing, for rows that hold too few items to look Gaussian.

A move forces one choice to change, and changes others until all fits. It is judged by profits less
a part of each item's cost at the rows' prices, since the room that a change leaves has a worth.
"""

import math
from typing import NamedTuple, Protocol

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.random import below, uniform
from knaplab.kernels.vectors import rare_step, step
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.choices.columns import NONE, SLICE, Columns, entries_of
from knaplab.solvers.local.selection import Selection, commit, holder, new_selection, relief, shift
from knaplab.solvers.steps import Steps

MAX_ENTRIES = 10**6  # larger problems are left to the beam
MAX_CHANGES = 17
TOURNAMENT = 3  # holders of an overfull row that are compared for each change
STAGES = 40
VALUE, RECORD, TURN = range(3)  # the slots of _Chain.values


class _Chain(NamedTuple):
    candidates: Ints  # the items to force, the likely ones several times over
    simple: bool  # whether making room in one row never takes any from another
    outs: Ints  # the changes of the move in hand
    intos: Ints
    values: Ints
    best: Bools


class Best(Protocol):
    columns: Columns
    selected: Bools
    value: int

    def offer(self, selected: Bools) -> Steps[bool]: ...


def anneal(
    incumbent: Best, merits: Floats, temperature: float, work: float, rng: np.random.Generator
) -> Steps[None]:
    """One cooling from the incumbent. The merits are reduced profits ÷ the temperature."""
    columns, discount = incumbent.columns, rng.uniform(0.1, 0.55)
    worth = (1 - discount) * columns.profits + discount * temperature * merits
    chances = np.exp(np.minimum(np.where(columns.profits < 0, -merits, merits), 0) / 5)
    tickets = (8 * chances + rng.random(len(chances))).astype(np.int64)
    if not tickets.any():
        return
    selected, values = incumbent.selected, np.array([incumbent.value, incumbent.value, 0])
    state = yield from new_selection(columns, selected, worth, rng)
    negative = min(columns.weights.min(initial=0), columns.profits.min()) < 0
    simple = bool(columns.lone.all() and not negative)
    outs, intos = np.empty((2, MAX_CHANGES), np.int64)
    candidates = np.repeat(np.arange(len(tickets)), tickets)
    chain = _Chain(candidates, simple, outs, intos, values, selected.copy())
    hottest = temperature * rng.uniform(0.8, 1.8)
    stages = max(STAGES, math.ceil(work / SLICE))
    for heat in np.geomspace(hottest, hottest / 2, stages):
        yield _metropolis(columns, state, chain, heat, int(work / stages)) + 1000
        if values[RECORD] > incumbent.value:
            yield from incumbent.offer(chain.best.copy())
    yield from incumbent.offer(state.selected)


@kernel(allocates=False)
def _metropolis(
    columns: Columns, state: Selection, chain: _Chain, temperature: float, work: int
) -> int:
    done = 0
    while done < work:
        item = chain.candidates[below(state.rng, len(chain.candidates))]
        choice, profit, done = columns.choices[item], columns.profits[item], done + 2
        if state.selected[item]:
            if profit > 0 or not columns.lone[item]:
                continue
            out, into = item, NONE
        elif profit < 0:
            continue
        else:
            out, into = state.held[choice], item
        chain.values[TURN] += 1
        chain.outs[0], chain.intos[0], state.moved[choice] = out, into, chain.values[TURN]
        allowance = state.worth[into] - state.worth[out]
        allowance -= temperature * math.log(1 - uniform(state.rng))
        count, accepted = _make_room(columns, state, chain, allowance)
        done += count * (12 + len(entries_of(columns, item)) // 2) * (1 if chain.simple else 3)
        if accepted:
            done += _accept(columns, state, chain, count)
        else:
            for place in range(int(chain.simple), count):
                shift(columns, state, chain.intos[place], chain.outs[place])
    return done


@step
def _make_room(
    columns: Columns, state: Selection, chain: _Chain, allowance: float
) -> tuple[int, bool]:
    """Give up at most `allowance` in worth; returns the number of changes, and whether all fits.

    In a simple chain the forced change is only shifted once it is accepted, which is seldom.
    """
    count, checked = 1, 0
    if not chain.simple:
        shift(columns, state, chain.outs[0], chain.intos[0])
    while checked < (1 if chain.simple else 2 * count):
        item = chain.outs[checked // 2] if checked % 2 else chain.intos[checked // 2]
        checked += 1
        for entry in entries_of(columns, item):
            row, pending = columns.rows[entry], columns.weights[entry] * chain.simple
            while state.slack[row] < pending:
                out, into = _cheapest(columns, state, chain, row, pending - state.slack[row])
                allowance -= state.worth[out] - state.worth[into]
                if out == into or count == MAX_CHANGES or allowance < 0:
                    return count, False
                shift(columns, state, out, into)
                state.moved[columns.choices[max(out, into)]] = chain.values[TURN]
                chain.outs[count], chain.intos[count] = out, into
                count += 1
    return count, allowance >= 0


@step
def _cheapest(
    columns: Columns, state: Selection, chain: _Chain, row: int, excess: int
) -> tuple[int, int]:
    """Of a few changes that relieve the row, the one that does so at the least cost."""
    best, lowest, count = (NONE, NONE), math.inf, state.counts[row]
    start = below(state.rng, count) if count > 1 else 0
    for turn in range(start, start + min(count, TOURNAMENT)):
        out, into, made = relief(columns, state, holder(state, row, turn), excess)
        cost = (state.profits[out] - state.profits[into]) / min(made, excess)
        unmoved = state.moved[columns.choices[max(out, into)]] != chain.values[TURN]
        if unmoved and made > 0 and cost < lowest:
            best, lowest = (out, into), cost
    return best


@rare_step
def _accept(columns: Columns, state: Selection, chain: _Chain, count: int) -> int:
    """Complete the move, and note a record; returns the work done."""
    values = chain.values
    if chain.simple:
        shift(columns, state, chain.outs[0], chain.intos[0])
    for place in range(count):
        commit(columns, state, chain.outs[place], chain.intos[place])
        values[VALUE] += state.profits[chain.intos[place]] - state.profits[chain.outs[place]]
    if values[VALUE] <= values[RECORD]:
        return 10
    values[RECORD] = values[VALUE]
    for item in range(len(chain.best)):
        chain.best[item] = state.selected[item]
    return 10 + len(chain.best) // 16
