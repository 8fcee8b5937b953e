"""Kochenberger, McCarl and Wyman's adding heuristic (1974)."""

from knaplab.solvers.papers.neurogenetic.passes import single_pass

SOLVER = single_pass(
    "Adds items by profit over use of the remaining slack, until one does not fit",
    dropping=False,
    modified=False,
)
