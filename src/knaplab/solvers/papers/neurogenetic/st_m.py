"""ST with Deane and Agarwal's modification (2013)."""

from knaplab.kit import Parameters, Problem, Run, Solver
from knaplab.model.problem import Bools
from knaplab.solvers.papers.neurogenetic.passes import single_pass


def search(problem: Problem, params: Parameters, run: Run) -> Bools:
    return single_pass(problem, run, dropping=True, modified=True)


SOLVER = Solver(
    search,
    summary="st, then whatever still fits, by falling profit",
    iteration="the whole pass",
)
