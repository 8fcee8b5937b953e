"""Deane and Agarwal's genetic algorithm AD-GA (2013)."""

from knaplab.kit import Answer, Problem, Run, Solver
from knaplab.solvers.papers.neurogenetic.evolution import (
    EVALUATIONS,
    LpGeneticParameters,
    genetic_algorithm,
)


def search(problem: Problem, params: LpGeneticParameters, run: Run) -> Answer:
    return genetic_algorithm(problem, params, run, lp_ties=params.ties)


SOLVER = Solver(
    search,
    summary="A genetic algorithm that starts and repairs by the items' LP values",
    params=LpGeneticParameters,
    iteration="one unique evaluation",
    default_iterations=lambda problem, params: EVALUATIONS,
)
