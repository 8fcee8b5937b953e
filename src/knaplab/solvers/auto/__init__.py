"""The default solver: it proves what its budget allows, and otherwise searches."""

from knaplab.kit import Answer, Parameters, Run, Solver
from knaplab.model.problem import AnyProblem
from knaplab.solvers.auto.portfolio import search_and_prove
from knaplab.solvers.exact.schedule import ITERATION


def search(problem: AnyProblem, params: Parameters, run: Run) -> Answer:
    return search_and_prove(problem, run)


SOLVER = Solver(
    search,
    summary="The default: searches and proves in turn, and always gives a bound",
    iteration=ITERATION,
    forms=("plain", "ruled"),
)
