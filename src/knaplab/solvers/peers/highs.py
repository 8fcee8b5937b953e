"""The peer HiGHS."""

from knaplab.kit import Parameters, Problem, Run, Solver
from knaplab.model.problem import Bools
from knaplab.solvers.peers.highs_search import branch_and_cut


def search(problem: Problem, params: Parameters, run: Run) -> Bools:
    branch_and_cut(problem, run)
    return run.best


SOLVER = Solver(search, summary="HiGHS's branch and cut, to a gap of zero", iteration="one node")
