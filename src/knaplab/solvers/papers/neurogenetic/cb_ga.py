"""Chu and Beasley's genetic algorithm (1998): Deane and Agarwal's CB-GA."""

from knaplab.kit import Answer, Problem, Run, Solver
from knaplab.solvers.papers.neurogenetic.evolution import (
    EVALUATIONS,
    GeneticParameters,
    genetic_algorithm,
)


def search(problem: Problem, params: GeneticParameters, run: Run) -> Answer:
    return genetic_algorithm(problem, params, run, lp_ties=None)


SOLVER = Solver(
    search,
    summary="Chu and Beasley's genetic algorithm, which repairs by utility at the LP's prices",
    params=GeneticParameters,
    iteration="one unique evaluation",
    default_iterations=lambda problem, params: EVALUATIONS,
)
