"""Senju and Toyoda's dropping heuristic (1968)."""

from knaplab.kit import Parameters, Problem, Run, Solver
from knaplab.model.problem import Bools
from knaplab.solvers.papers.neurogenetic.passes import single_pass


def search(problem: Problem, params: Parameters, run: Run) -> Bools:
    return single_pass(problem, run, dropping=True, modified=False)


SOLVER = Solver(
    search,
    summary="Drops items by profit over use of the exceeded resources, until the rest fit",
    iteration="the whole pass",
)
