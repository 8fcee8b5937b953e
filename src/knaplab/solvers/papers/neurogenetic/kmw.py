"""Kochenberger, McCarl and Wyman's adding heuristic (1974)."""

from knaplab.kit import Parameters, Problem, Run, Solver
from knaplab.model.problem import Bools
from knaplab.solvers.papers.neurogenetic.passes import single_pass


def search(problem: Problem, params: Parameters, run: Run) -> Bools:
    return single_pass(problem, run, dropping=False, modified=False)


SOLVER = Solver(
    search,
    summary="Adds items by profit over use of the remaining slack, until one does not fit",
    iteration="the whole pass",
)
