"""Chu and Beasley's genetic algorithm (1998): Deane and Agarwal's CB-GA."""

from knaplab.solvers.papers.neurogenetic.evolution import GeneticParameters, genetic_solver

SOLVER = genetic_solver(
    "Chu and Beasley's genetic algorithm, which repairs by utility at the LP's prices",
    GeneticParameters,
)
