"""Beam search with Gaussian look-ahead; docs/beam.md explains the method."""

from knaplab.kit import Answer, Run, Solver
from knaplab.model.problem import AnyProblem
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.solvers.beam.worker import BeamParameters

DEFAULT_ITERATIONS = 300_000


def search(problem: AnyProblem, params: BeamParameters, run: Run) -> Answer:
    beam = BeamSearch(problem, run, params)
    beam.advance()
    return Answer(run.best, {"states": beam.states})


SOLVER = Solver(
    search,
    summary="Beam search with Gaussian look-ahead: the strongest heuristic here",
    params=BeamParameters,
    iteration="a thousand states, or as much other work",
    default_iterations=lambda problem, params: DEFAULT_ITERATIONS,
    forms=("plain", "ruled"),
)
