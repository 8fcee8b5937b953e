"""The neural approach (section 2): a heuristic run again and again on reweighted profits."""

from typing import Literal, NamedTuple

import numpy as np

from knaplab.kernels.random import random_bits
from knaplab.kit import (
    Field,
    Parameters,
    Problem,
    Run,
    best_value,
    exhausted,
    improve,
    kernel,
    spend,
)
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.papers.hashing import item_keys, match
from knaplab.solvers.papers.neurogenetic.passes import Pass, new_pass, run_heuristic
from knaplab.solvers.papers.procedure import inlined

LEAST_WEIGHT = 1e-6
MOST_REMEMBERED = 2**19
# The slots of Network.counts.
REMEMBERED, DUPLICATES = range(2)


class LearningParameters(Parameters):
    base: Literal["kmw-m", "st-m"] = Field("kmw-m", description="The heuristic of each pass.")
    learning_rate: float = Field(
        0.1,
        gt=0,
        le=1e6,
        description="The step of the most profitable item's weight, over the relative error.",
    )


class Network(NamedTuple):
    heuristic: Pass
    weights: Floats
    rates: Floats  # the learning rate times each profit, over the largest profit
    bound: float
    best: Bools  # of the latest call of `train`
    keys: Ints
    seen: Ints  # the selections so far, as a hash table
    counts: Ints


def new_network(problem: Problem, params: LearningParameters, bound: float, passes: int) -> Network:
    items = len(problem.profits)
    return Network(
        heuristic=new_pass(problem, dropping=params.base == "st-m"),
        weights=np.ones(items),
        rates=params.learning_rate * problem.profits / problem.profits.max(),
        bound=bound,
        best=np.zeros(items, np.bool_),
        keys=item_keys(items),
        seen=np.zeros(2 << min(passes, MOST_REMEMBERED).bit_length(), np.int64),
        counts=np.zeros(DUPLICATES + 1, np.int64),
    )


@kernel(allocates=False)
def train(network: Network, passes: int, patience: int, run: Run) -> int:
    """Alternate the heuristic and the learning rule; returns the value of `network.best`."""
    state, profits = network.heuristic, run.problem.profits
    best = repeats = 0
    while passes > 0 and repeats < patience and not exhausted(run):
        passes -= 1
        for item in range(len(profits)):
            state.worth[item] = network.weights[item] * profits[item]
        run_heuristic(state, run)
        value = key = 0
        for item in range(len(profits)):
            value += profits[item] * state.selected[item]
            key ^= network.keys[item] * state.selected[item]
        if _remember(network, key):
            repeats = 0
            spend(run, 1)
        else:
            repeats += 1
            network.counts[DUPLICATES] += 1
        if value > best:
            best = value
            for item in range(len(profits)):
                network.best[item] = state.selected[item]
        if value > best_value(run):
            improve(run, state.selected)
        # Duplicates lengthen the step, or a small error would find next to nothing unique.
        learning_rule(network, (1 + repeats) * (1 - value / network.bound), run)
    return best


@inlined
def learning_rule(network: Network, error: float, run: Run) -> None:
    """`weight ± rate × profit × error`, with a random sign for each item."""
    signs = np.int64(0)
    for item in range(len(network.weights)):
        if item % 64 == 0:
            signs = np.int64(random_bits(run.rng))
        change = (2 * (signs >> item % 64 & 1) - 1) * network.rates[item] * error
        network.weights[item] = max(network.weights[item] + change, LEAST_WEIGHT)


@inlined
def _remember(network: Network, key: int) -> bool:
    """Whether a selection is new. A memory that is half full starts afresh."""
    if 2 * network.counts[REMEMBERED] >= len(network.seen):
        network.counts[REMEMBERED] = 0
        for slot in range(len(network.seen)):
            network.seen[slot] = 0
    new = not match(network.seen, key, True)
    network.counts[REMEMBERED] += new
    return new
