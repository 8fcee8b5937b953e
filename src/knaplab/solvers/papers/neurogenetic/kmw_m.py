"""KMW with Deane and Agarwal's modification (2013)."""

from knaplab.solvers.papers.neurogenetic.passes import single_pass

SOLVER = single_pass(
    "kmw, then whatever still fits, by falling profit", dropping=False, modified=True
)
