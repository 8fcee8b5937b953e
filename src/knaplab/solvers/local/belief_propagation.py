"""Max-sum belief propagation, for problems whose rules all touch few items.

The rules take turns to charge their items for room. Were there no cycles among them, the items
that then still gain would be the best selection. As there are, each item is pushed ever further
the way that it leans, until the rules agree.
"""

import numpy as np

from knaplab.kit import Run, improve
from knaplab.model.problem import Floats, RuledProblem
from knaplab.solvers.local.max_sum import (
    CORE,
    Fronts,
    Knapsacks,
    new_fronts,
    new_knapsacks,
    renew_costs,
)
from knaplab.solvers.local.partition_crossover import SparseRules, adopt_components, sparse_rules
from knaplab.solvers.steps import Steps

# Each try draws its settings from these ranges, so that it ends elsewhere.
NOISE = 0.0005, 0.01  # on the profits, as a share of their mean
HASTE = 0.003, 0.03  # what a sweep adds to the push, as a share of the leaning
DAMPING = 0.05, 0.5
STRONGEST = 1.2  # push
CALM = 4  # sweeps without a change, which end a try
ENTRIES_AT_ONCE = 4000
SWEEP_WORK, WORK_PER_ITEM = 80_000, 40


def propagate_beliefs(problem: RuledProblem, run: Run) -> Steps[None]:
    """Try again and again to better the best selection, which must exist."""
    rules, fronts, rng = sparse_rules(problem), new_fronts(), np.random.default_rng(run.seed)
    sacks, haste = new_knapsacks(rules), HASTE[1]
    typical = float(np.abs(problem.profits).mean())
    while True:
        noise = typical * _between(NOISE, rng) * rng.normal(size=len(problem.profits))
        sacks.costs[:], sacks.leanings[:] = 0, problem.profits + noise
        yield from _agree(rules, sacks, fronts, np.arange(0, STRONGEST, haste), run, rng)
        haste = _between(HASTE, rng)


def _agree(
    rules: SparseRules,
    sacks: Knapsacks,
    fronts: Fronts,
    strengths: Floats,
    run: Run,
    rng: np.random.Generator,
) -> Steps[None]:
    core, damping = int(rng.integers(CORE - 2, CORE + 1)), rng.uniform(*DAMPING)
    push, calm, selected = np.zeros(len(run.best)), 0, np.zeros_like(run.best)
    pieces = 1 + len(sacks.items) // ENTRIES_AT_ONCE
    for strength in strengths:
        for order in np.array_split(rng.permutation(len(sacks.rooms)), pieces):
            yield renew_costs(sacks, fronts, order, core, damping)
        before, selected, best = selected, sacks.leanings > 0, run.best.copy()
        calm = calm + 1 if np.array_equal(selected, before) else 0
        if adopt_components(rules, selected, best):
            improve(run, best)
        yield SWEEP_WORK + WORK_PER_ITEM * len(selected)
        if calm == CALM:
            break
        # Held below the cost of an item that cannot fit, so that the rules have the last word.
        further = np.clip(strength * sacks.leanings, -sacks.highest / 5, sacks.highest / 5)
        sacks.leanings[:] += further - push
        push = further


def _between(ends: tuple[float, float], rng: np.random.Generator) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** rng.random())
