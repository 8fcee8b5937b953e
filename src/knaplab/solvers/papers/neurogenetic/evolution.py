"""The genetic algorithm of Figure 1, as Chu and Beasley's CB-GA and the paper's AD-GA."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from knaplab.kernels.random import Rng, random_bits
from knaplab.kernels.run import UNLIMITED, out_of_time
from knaplab.kernels.vectors import lowest_bit
from knaplab.kit import (
    Answer,
    Field,
    Parameters,
    Problem,
    Run,
    Solver,
    below,
    best_value,
    elapsed,
    improve,
    kernel,
    shuffle,
    spend,
    spent,
)
from knaplab.model.problem import Ints
from knaplab.solvers.lp.relaxation import Relaxation
from knaplab.solvers.papers.neurogenetic.budget import patience, relax_in_time
from knaplab.solvers.papers.neurogenetic.chromosomes import (
    Chromosomes,
    Genome,
    child_of,
    clear_child,
    copy,
    fits,
    flip,
    has,
    repair,
)
from knaplab.solvers.papers.neurogenetic.population import (
    DUPLICATES,
    MEMBERS,
    REPEATS,
    Population,
    admit,
    new_population,
)
from knaplab.solvers.papers.procedure import inlined

EVALUATIONS = 1_000_000  # the largest budget of Table 2
FOUNDING_REPEATS = 100  # after so many duplicates in a row, breeding fills the population
CELLS_BETWEEN_CLOCKS = 200_000


class GeneticParameters(Parameters):
    population: int = Field(100, ge=2, le=100_000, description="Members of the population.")
    mutations: int = Field(2, ge=0, le=10_000, description="Genes flipped in each child.")
    max_duplicates: int = Field(
        10_000, ge=1, description="Duplicates in a row that end a run with an iteration limit."
    )


class LpGeneticParameters(GeneticParameters):
    ties: Literal["profit", "item", "utility"] = Field(
        "profit", description="How AD-GA orders items of equal LP value."
    )


class Breeding(NamedTuple):
    lp_founders: bool  # AD-GA's initial population, not CB-GA's
    mutations: int
    patience: int


def new_evolution(
    problem: Problem, params: GeneticParameters, run: Run, lp_ties: str | None
) -> tuple[Population, Breeding, float]:
    """AD-GA with its rule for equal LP values, or CB-GA with none; and the LP bound."""
    relaxation, bound = relax_in_time(problem, run)
    breeding = Breeding(bool(lp_ties), params.mutations, patience(params.max_duplicates, run))
    order = repair_order(problem, relaxation, lp_ties)
    return new_population(problem, order, params.population), breeding, bound


def genetic_algorithm(problem: Problem, params: GeneticParameters, run: Run) -> Answer:
    lp_ties = params.ties if isinstance(params, LpGeneticParameters) else None
    population, breeding, _ = new_evolution(problem, params, run, lp_ties)
    evolve(population, breeding, UNLIMITED, np.inf, run)
    return Answer(run.best, {"duplicates": population.counts[DUPLICATES]})


def genetic_solver(
    summary: str, params: type[Parameters], search: Callable[..., Answer] = genetic_algorithm
) -> Solver:
    return Solver(search, summary, params, "one unique evaluation", lambda *_: EVALUATIONS)


def repair_order(problem: Problem, relaxation: Relaxation, lp_ties: str | None) -> Ints:
    """CB-GA's is by profit ÷ weights at the dual prices, and AD-GA's by the items' LP values."""
    # Every fractional item has exactly 1: rounding keeps noise from ordering them.
    burdens = (relaxation.prices @ problem.weights / problem.profits).round(9)
    if lp_ties is None:
        return np.argsort(burdens, kind="stable")
    keys = {"profit": -problem.profits, "item": np.arange(len(burdens)), "utility": burdens}
    return np.lexsort((keys[lp_ties], -relaxation.fractions.round(9)))


@kernel(allocates=False)
def evolve(
    population: Population, breeding: Breeding, evaluations: int, seconds: float, run: Run
) -> None:
    """Go on until the run is at so many evaluations or seconds, or has to end."""
    counts, evaluations = population.counts, min(evaluations, run.iteration_limit)
    founding = counts[MEMBERS] == 0
    until_clock = 0
    while spent(run) < evaluations and counts[REPEATS] < breeding.patience:
        if until_clock <= 0:
            if out_of_time(run) or elapsed(run) >= seconds:
                return
            until_clock = CELLS_BETWEEN_CLOCKS
        until_clock -= run.problem.weights.size + breeding.mutations * len(run.problem.capacities)
        founding &= counts[MEMBERS] < len(population.heap) and counts[REPEATS] < FOUNDING_REPEATS
        if not founding:
            breed(population, breeding.mutations, run.rng)
        elif breeding.lp_founders:
            lp_founder(population.genome, population.pool, run.rng)
        else:
            random_founder(population.genome, population.pool, population.shuffled, run.rng)
        evaluate(population, run)


@inlined
def random_founder(genome: Genome, pool: Chromosomes, genes: Ints, rng: Rng) -> None:
    """CB-GA: add random items until one does not fit."""
    clear_child(pool)
    shuffle(rng, genes)
    for gene in genes:
        if not fits(genome, pool, gene):
            return
        flip(genome, pool, gene)


@inlined
def lp_founder(genome: Genome, pool: Chromosomes, rng: Rng) -> None:
    """AD-GA: by falling LP value, add each item that wins a toss and fits."""
    clear_child(pool)
    for gene in range(len(genome.items)):
        if np.int64(random_bits(rng)) < 0 and fits(genome, pool, gene):
            flip(genome, pool, gene)


@inlined
def breed(population: Population, mutations: int, rng: Rng) -> None:
    genome, pool, members = population.genome, population.pool, population.counts[MEMBERS]
    mother = tournament(pool.values, members, rng)
    father = tournament(pool.values, members, rng)
    uniform_crossover(genome, pool, mother, father, rng)
    for _ in range(mutations):
        flip(genome, pool, below(rng, len(genome.items)))
    repair(genome, pool)


@inlined
def tournament(values: Ints, members: int, rng: Rng) -> int:
    one, other = below(rng, members), below(rng, members)
    return one if values[one] >= values[other] else other


@inlined
def uniform_crossover(
    genome: Genome, pool: Chromosomes, mother: int, father: int, rng: Rng
) -> None:
    copy(pool, mother, child_of(pool))
    for word in range(pool.length):
        changes = (pool.words[mother, word] ^ pool.words[father, word]) & np.int64(random_bits(rng))
        while changes != 0:
            flip(genome, pool, 64 * word + lowest_bit(changes))
            changes &= changes - 1


@inlined
def evaluate(population: Population, run: Run) -> None:
    """Count the child and let it in, or discard it as a duplicate."""
    pool, child = population.pool, child_of(population.pool)
    if not admit(population):
        population.counts[DUPLICATES] += 1
        population.counts[REPEATS] += 1
        return
    population.counts[REPEATS] = 0
    spend(run, 1)
    if pool.values[child] > best_value(run):
        decode(population, child)
        improve(run, population.selected)


@kernel(allocates=False, forceinline=True)
def decode(population: Population, member: int) -> None:
    """Write a chromosome into `population.selected`."""
    for gene in range(len(population.selected)):
        population.selected[population.genome.items[gene]] = has(population.pool, member, gene)
