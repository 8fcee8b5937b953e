"""Message passing, for problems whose rules all touch few items.

The rules take turns to charge their items for room. Were there no cycles among them, the items
that then still gain would be the best selection. As there are, each item is pushed ever further
the way that it leans, until the rules agree.
"""

import numpy as np

from knaplab.model.problem import Floats, RuledProblem
from knaplab.solvers.exact.ledger import Ledger, Steps
from knaplab.solvers.local.max_sum import (
    CORE,
    Fronts,
    Knapsacks,
    new_fronts,
    new_knapsacks,
    renew_costs,
)
from knaplab.solvers.local.selection import State, move_to, new_state, offer_patches

# Each try draws its settings from these ranges, so that it ends elsewhere.
NOISE = 0.0005, 0.01  # on the profits, as a share of their mean
HASTE = 0.003, 0.03  # what a sweep adds to the push, as a share of the leaning
DAMPING = 0.05, 0.5
STRONGEST = 1.2  # push
CALM = 4  # sweeps without a change, which end a try
ENTRIES_AT_ONCE = 4000
SWEEP_WORK, WORK_PER_ITEM = 80_000, 40


def pass_messages(problem: RuledProblem, ledger: Ledger) -> Steps:
    """Try again and again to better the best selection, which must exist."""
    state, fronts, rng = new_state(problem), new_fronts(), np.random.default_rng(ledger.run.seed)
    sacks, haste = new_knapsacks(state), HASTE[1]
    typical = float(np.abs(problem.profits).mean())
    while True:
        noise = typical * _between(NOISE, rng) * rng.normal(size=len(problem.profits))
        sacks.costs[:], sacks.leanings[:] = 0, problem.profits + noise
        yield from _agree(state, sacks, fronts, np.arange(0, STRONGEST, haste), ledger, rng)
        haste = _between(HASTE, rng)


def _agree(
    state: State,
    sacks: Knapsacks,
    fronts: Fronts,
    strengths: Floats,
    ledger: Ledger,
    rng: np.random.Generator,
) -> Steps:
    core, damping = int(rng.integers(CORE - 2, CORE + 1)), rng.uniform(*DAMPING)
    push, calm = np.zeros(len(state.profits)), 0
    pieces = 1 + len(sacks.items) // ENTRIES_AT_ONCE
    for strength in strengths:
        for order in np.array_split(rng.permutation(len(sacks.rooms)), pieces):
            yield renew_costs(sacks, fronts, order, core, damping)
        selected = sacks.leanings > 0
        calm = calm + 1 if np.array_equal(selected, state.selected) else 0
        move_to(state, selected)
        offer_patches(state, ledger)
        yield SWEEP_WORK + WORK_PER_ITEM * len(selected)
        if calm == CALM:
            break
        # Held below the cost of an item that cannot fit, so that the rules have the last word.
        further = np.clip(strength * sacks.leanings, -sacks.highest / 5, sacks.highest / 5)
        sacks.leanings[:] += further - push
        push = further


def _between(ends: tuple[float, float], rng: np.random.Generator) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** rng.random())
