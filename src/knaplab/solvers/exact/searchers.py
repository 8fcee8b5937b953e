"""The searches for selections that help a proof, and which of them has the next turn."""

from knaplab.kit import NOTHING, Run, best_value
from knaplab.model.problem import AnyProblem
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.solvers.exact.ledger import Steps, advance
from knaplab.solvers.local.annealing import anneal
from knaplab.solvers.local.belief_propagation import pass_messages
from knaplab.solvers.local.neighbourhood_search import Scout
from knaplab.solvers.local.selection import is_patchy

WEIGHTS = {"scout": 1, "beam": 10, "messages": 30, "annealing": 5}  # shares of the turns
BONUS, FADING = 20, 0.6  # added to a weight after a better selection, and what each turn leaves


class Searchers:
    """`beam`; and once the prover for rules has prices, its scout and those by patches."""

    def __init__(self, problem: AnyProblem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._beam: BeamSearch | None = None
        self._others: dict[str, Steps] = {}
        self._used, self._bonus = dict.fromkeys(WEIGHTS, 0.0), dict.fromkeys(WEIGHTS, 0.0)

    def advance(self, scout: Scout | None, seconds: float, iterations: int) -> None:
        if scout and not self._others:
            self._others["scout"] = scout.steps()
            if is_patchy(scout.cores.problem):
                self._others["messages"] = pass_messages(scout.cores.problem, scout.ledger)
                self._others["annealing"] = anneal(scout.cores.problem, scout.ledger)
        before = best_value(self._run)
        ready = [name for name in self._others if name == "scout" or before > NOTHING]
        name = min([*ready, "beam"], key=self._used.__getitem__)
        if name == "beam":
            self._beam = self._beam or BeamSearch(self._problem, self._run)
            self._beam.advance(seconds, iterations)
        else:
            advance(self._others[name], self._run, seconds, iterations)
        self._bonus[name] = BONUS if best_value(self._run) > before else FADING * self._bonus[name]
        self._used[name] += 1 / (WEIGHTS[name] + self._bonus[name])

    def close(self) -> None:
        for steps in self._others.values():
            steps.close()
