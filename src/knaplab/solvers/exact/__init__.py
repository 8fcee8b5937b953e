"""Branch and bound with rigorous bounds; docs/exact.md explains the method."""

from knaplab.kit import Answer, Parameters, Run, Solver
from knaplab.model.problem import AnyProblem
from knaplab.solvers.exact.schedule import ITERATION, Turns


def search(problem: AnyProblem, params: Parameters, run: Run) -> Answer:
    with Turns(problem, run) as turns:
        turns.take(turns.share_while_proving)
        return turns.answer()


SOLVER = Solver(
    search,
    summary="Proves the optimum: branch and bound, or dynamic programming for one constraint",
    iteration=ITERATION,
    forms=("plain", "ruled"),
)
