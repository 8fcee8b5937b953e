"""The searches for selections that help a proof, and which of them has the next turn."""

from knaplab.kit import Problem, Run
from knaplab.model.problem import AnyProblem
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.solvers.exact.ledger import Steps, advance
from knaplab.solvers.exact.scout import Scout


class Searchers:
    def __init__(self, problem: AnyProblem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._beam: BeamSearch | None = None
        self._scouting: Steps | None = None

    def advance(self, scout: Scout | None, seconds: float, iterations: int) -> None:
        if isinstance(self._problem, Problem):
            self._beam = self._beam or BeamSearch(self._problem, self._run)
            self._beam.advance(seconds, iterations)
        elif scout:
            self._scouting = self._scouting or scout.steps()
            advance(self._scouting, self._run, seconds, iterations)

    def close(self) -> None:
        if self._scouting:
            self._scouting.close()
