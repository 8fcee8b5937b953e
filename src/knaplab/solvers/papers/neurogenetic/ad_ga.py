"""Deane and Agarwal's genetic algorithm AD-GA (2013)."""

from knaplab.solvers.papers.neurogenetic.evolution import LpGeneticParameters, genetic_solver

SOLVER = genetic_solver(
    "A genetic algorithm that starts and repairs by the items' LP values", LpGeneticParameters
)
