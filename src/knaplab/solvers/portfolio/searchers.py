"""The searches for selections that help a proof, and which of them has the next turn."""

from contextlib import ExitStack, closing

from knaplab.kit import NOTHING, Run, best_value
from knaplab.model.problem import AnyProblem
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.solvers.exact.prover import Prover
from knaplab.solvers.exact.root import RuledRoot
from knaplab.solvers.local.belief_propagation import propagate_beliefs
from knaplab.solvers.local.partition_crossover import has_short_rules
from knaplab.solvers.portfolio.neighbourhood_search import NeighbourhoodSearch
from knaplab.solvers.steps import Searcher, Stepper

# Shares of the turns; docs/auto.md says what each searcher earns.
WEIGHTS = {"neighbourhood search": 1, "belief propagation": 30, "beam": 10}
BONUS, FADING = 20, 0.6  # added to a weight after a better selection, and what each turn leaves


class Searchers:
    """`beam`; and under rules, once there are prices and a selection, those that better it."""

    def __init__(self, problem: AnyProblem, run: Run, prover: Prover) -> None:
        self._problem, self._run, self._view = problem, run, prover.view
        self._root = prover.root if isinstance(prover.root, RuledRoot) else None
        self._ready: dict[str, Searcher] = {}
        self._used, self._bonus = dict.fromkeys(WEIGHTS, 0.0), dict.fromkeys(WEIGHTS, 0.0)
        self._resources = ExitStack()

    @property
    def priced(self) -> bool:
        return bool(self._root and self._root.cores)

    def advance(self, seconds: float, iterations: int) -> None:
        before = best_value(self._run)
        if not self._ready:
            self._ready["beam"] = BeamSearch(self._problem, self._run)
        if len(self._ready) == 1 and before > NOTHING:
            self._add_improvers()
        name = min((name for name in WEIGHTS if name in self._ready), key=self._used.__getitem__)
        self._ready[name].advance(seconds, iterations)
        self._bonus[name] = BONUS if best_value(self._run) > before else FADING * self._bonus[name]
        self._used[name] += 1 / (WEIGHTS[name] + self._bonus[name])

    def close(self) -> None:
        self._resources.close()

    def _add_improvers(self) -> None:
        root, run = self._root, self._run
        if root and root.cores:
            jobs = {"neighbourhood search": NeighbourhoodSearch(root, self._view).steps()}
            if has_short_rules(root.cores.problem):
                jobs["belief propagation"] = propagate_beliefs(root.cores.problem, run)
            for name, steps in jobs.items():
                self._ready[name] = Stepper(self._resources.enter_context(closing(steps)), run)
