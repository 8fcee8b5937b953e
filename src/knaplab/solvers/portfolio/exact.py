"""The solver `exact`: a proof as soon as possible, which rests on no tolerance."""

from knaplab.kit import Answer, Parameters, Run, Solver
from knaplab.model.problem import AnyProblem
from knaplab.solvers.portfolio.proof import Proof
from knaplab.solvers.portfolio.schedule import ITERATION


def search(problem: AnyProblem, params: Parameters, run: Run) -> Answer:
    return Proof().search(problem, run)


SOLVER = Solver(
    search,
    summary="Proves the optimum: branch and bound, or dynamic programming for one constraint",
    iteration=ITERATION,
    forms=("plain", "ruled"),
)
