"""Deane and Agarwal's neurogenetic approach (2013, section 4): a GA with neural boosts."""

from typing import Literal

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Answer, Field, Problem, Run, exhausted, kernel, shuffle
from knaplab.model.problem import Bools
from knaplab.solvers.papers.neurogenetic import learning
from knaplab.solvers.papers.neurogenetic.chromosomes import clear_child, flip
from knaplab.solvers.papers.neurogenetic.evolution import (
    LpGeneticParameters,
    decode,
    evolve,
    genetic_solver,
    new_evolution,
)
from knaplab.solvers.papers.neurogenetic.learning import (
    LearningParameters,
    Network,
    new_network,
    train,
)
from knaplab.solvers.papers.neurogenetic.passes import begin, decide, is_late, overfull, weigh
from knaplab.solvers.papers.neurogenetic.population import DUPLICATES, MEMBERS, Population, admit

BONUS = 0.05  # on the weights of the items of a member
LEAST_MARGIN = 1e-9


class NeurogeneticParameters(LpGeneticParameters, LearningParameters):
    ga: Literal["ad-ga", "cb-ga"] = Field("ad-ga", description="The genetic algorithm.")
    encoding: Literal["bonus", "replay"] = Field(
        "bonus", description="How a member becomes the first weights of its boost."
    )
    boosts: int = Field(5, ge=0, le=100_000, description="Boosts, spaced evenly over the budget.")
    elite: int = Field(10, ge=1, description="The best members, from which a boost draws.")
    boosted: int = Field(2, ge=1, description="Members drawn for each boost.")
    passes: int = Field(15, ge=1, le=10**9, description="Neural iterations on each of those.")


def search(problem: Problem, params: NeurogeneticParameters, run: Run) -> Answer:
    lp_ties = params.ties if params.ga == "ad-ga" else None
    population, breeding, bound = new_evolution(problem, params, run, lp_ties)
    network = new_network(problem, params, bound, params.boosts * params.boosted * params.passes)
    improved = 0
    for stage in range(1, params.boosts + 1):
        evolve(population, breeding, *_time_of_boost(stage, params, run), run)
        if exhausted(run):
            break
        improved += boost(population, network, params, run)
    evolve(population, breeding, UNLIMITED, np.inf, run)
    duplicates = population.counts[DUPLICATES] + network.counts[learning.DUPLICATES]
    return Answer(run.best, {"duplicates": duplicates, "boosted_members": improved})


def _time_of_boost(stage: int, params: NeurogeneticParameters, run: Run) -> tuple[int, float]:
    """In evaluations if they are limited, else in seconds."""
    if run.iteration_limit == UNLIMITED:
        return UNLIMITED, run.time_limit * stage / (params.boosts + 1)
    due = run.iteration_limit * stage // (params.boosts + 1)
    return max(due, params.population), np.inf  # not before the initial population stands


def boost(
    population: Population, network: Network, params: NeurogeneticParameters, run: Run
) -> int:
    """Search around some of the best members; returns how many better ones have joined."""
    values = population.pool.values[: population.counts[MEMBERS]]
    elite = np.argsort(-values, kind="stable")[: params.elite]
    shuffle(run.rng, elite)
    starts = []
    for member in elite[: params.boosted]:  # copied first: a newcomer may replace one of them
        decode(population, member)
        starts.append((population.selected.copy(), int(values[member])))
    joined = 0
    for selected, value in starts:
        if exhausted(run):
            break
        if params.encoding == "bonus":
            network.weights[:] = 1 + BONUS * selected
        else:
            error = max(1 - value / network.bound, 0.0)
            imitate(network, selected, params.learning_rate * error + LEAST_MARGIN, run)
        if train(network, params.passes, UNLIMITED, run) > value:
            joined += feed_back(population, network.best)
    return joined


@kernel(allocates=False)
def imitate(network: Network, target: Bools, margin: float, run: Run) -> None:
    """Set the weights nearest to 1 with which the heuristic makes the moves to `target`.

    An item that would be added or dropped by mistake is put `margin` behind the right one.
    """
    state, weights, items = network.heuristic, network.weights, len(target)
    for item in range(items):
        weights[item] = 1.0
        state.worth[item] = run.problem.profits[item]
    begin(state)
    sign = -1.0 if state.dropping else 1.0
    for undecided in range(items, 0, -1):
        if (state.dropping and not overfull(state)) or is_late(state, undecided, run):
            return
        weigh(state, undecided)
        right, burden = -1, sign * np.inf
        for column in range(undecided):
            item, its_burden = state.item_in[column], state.burdens[0, column]
            if target[item] != state.dropping and sign * its_burden < sign * burden:
                right, burden = item, its_burden
        if right < 0:
            return
        for column in range(undecided if burden > 0 else 0):
            item, level = state.item_in[column], state.burdens[0, column] / burden
            if target[item] and state.dropping:
                weights[item] = max(weights[item], level * (1 + margin))
            elif not target[item] and not state.dropping:
                weights[item] = max(min(weights[item], level / (1 + margin)), learning.LEAST_WEIGHT)
        decide(state, right, undecided)


@kernel(allocates=False)
def feed_back(population: Population, selected: Bools) -> bool:
    clear_child(population.pool)
    for gene in range(len(selected)):
        if selected[population.genome.items[gene]]:
            flip(population.genome, population.pool, gene)
    return admit(population)


SOLVER = genetic_solver(
    "A genetic algorithm whose best members get five boosts from the neural approach",
    NeurogeneticParameters,
    search,
)
