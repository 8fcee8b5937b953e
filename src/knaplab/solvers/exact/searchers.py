"""The searches for selections that help a proof, and which of them has the next turn."""

from knaplab.kit import Run, best_value
from knaplab.model.problem import AnyProblem
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.solvers.exact.ledger import Steps, advance
from knaplab.solvers.exact.scout import Scout

FAVOUR = 4  # the search that last found a better selection gets so many turns for the other's one


class Searchers:
    """`beam`, and on a problem with rules also the prover's scout."""

    def __init__(self, problem: AnyProblem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._beam: BeamSearch | None = None
        self._scouting: Steps | None = None
        self._scouts_share, self._owed_to_scout = 0.5, 0.0

    def advance(self, scout: Scout | None, seconds: float, iterations: int) -> None:
        before = best_value(self._run)
        if scouting := scout is not None and self._owed_to_scout >= 0:
            self._scouting = self._scouting or scout.steps()
            advance(self._scouting, self._run, seconds, iterations)
        else:
            self._beam = self._beam or BeamSearch(self._problem, self._run)
            self._beam.advance(seconds, iterations)
        if scout:
            self._owed_to_scout += self._scouts_share - scouting
        if best_value(self._run) > before:
            self._scouts_share = (FAVOUR if scouting else 1) / (FAVOUR + 1)

    def close(self) -> None:
        if self._scouting:
            self._scouting.close()
