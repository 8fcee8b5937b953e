"""Senju and Toyoda's dropping heuristic (1968)."""

from knaplab.solvers.papers.neurogenetic.passes import single_pass

SOLVER = single_pass(
    "Drops items by profit over use of the exceeded resources, until the rest fit",
    dropping=True,
    modified=False,
)
