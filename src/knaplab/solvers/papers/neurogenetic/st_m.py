"""ST with Deane and Agarwal's modification (2013)."""

from knaplab.solvers.papers.neurogenetic.passes import single_pass

SOLVER = single_pass(
    "st, then whatever still fits, by falling profit", dropping=True, modified=True
)
