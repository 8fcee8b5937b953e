"""Sharing a run between the prover and the searchers, a short turn at a time."""

import math
from collections.abc import Callable

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import NOTHING, Answer, Run, best_value, elapsed, exhausted, spent
from knaplab.model.problem import AnyProblem, with_rules
from knaplab.solvers.exact.checkpoint import FRESH, Checkpoint
from knaplab.solvers.exact.prover import Prover
from knaplab.solvers.portfolio.searchers import Searchers
from knaplab.solvers.steps import ITERATIONS_PER_SECOND, proved

ITERATION = "as much searching or proving as an iteration of beam"
HEAD_START = 0.01  # seconds for the prover alone, which are enough for a small problem
SHORTEST_TURN, LONGEST_TURN = 0.003, 0.1
EARLY = 0.03  # until about then, searching has half of the time
# A better selection saves the more, the sooner it comes. So searching keeps HOPEFUL_SHARE until it
# has had ENOUGH of the whole proof's time, and the run is PATIENCE times as old as its best.
HOPEFUL_SHARE, LEAST_SHARE, ENOUGH, PATIENCE = 0.1, 0.01, 0.02, 8


class Portfolio:
    """Effort is in seconds: those of the clock, or nominal ones if iterations are the budget."""

    def __init__(
        self, problem: AnyProblem, run: Run, sparse: bool = False, saved: Checkpoint = FRESH
    ) -> None:
        """If `sparse`, even a plain problem gets the prover and the searchers for rules."""
        self._run = run
        self._timed = run.iteration_limit == UNLIMITED and run.time_limit < math.inf
        self.prover = Prover(with_rules(problem) if sparse else problem, run, saved)
        self.searchers = Searchers(problem, run, self.prover)
        self._proving = self._owed_to_search = self._improved_at = 0.0
        self._proof_iterations = 0
        self._earlier, self.searched = saved.seconds, saved.searched  # core-seconds

    def __enter__(self) -> "Portfolio":
        return self

    def __exit__(self, *_: object) -> None:
        self.prover.close()
        self.searchers.close()

    @property
    def used(self) -> float:
        return elapsed(self._run) if self._timed else spent(self._run) / self._nominal_rate

    @property
    def age(self) -> float:
        """Of the proof, with the runs before this one."""
        return self._earlier + self.used

    @property
    def expected_age(self) -> float:
        """At the end of the proof."""
        return self.age + self.prover.forecast() / ITERATIONS_PER_SECOND

    @property
    def budget(self) -> float:
        if self._run.iteration_limit == UNLIMITED:
            return self._run.time_limit
        return self._run.iteration_limit / self._nominal_rate

    @property
    def done(self) -> bool:
        return proved(self._run) or exhausted(self._run) or self.prover.part_finished

    @property
    def _nominal_rate(self) -> int:
        return ITERATIONS_PER_SECOND * self._run.threads

    def seconds_to_proof(self) -> float:
        return self.prover.forecast() * (self._proving + 1e-9) / max(self._proof_iterations, 1)

    def share_while_proving(self) -> float:
        """The search's share if a proof is the aim: a good selection early, and little later."""
        used, whole = self.age, self.expected_age
        hopeful = self.searched < ENOUGH * whole or used < PATIENCE * self._improved_at
        if hopeful or self.prover.passes.overdue or best_value(self._run) == NOTHING:
            return min(max(0.5 * math.sqrt(EARLY / (used + 1e-9)), HOPEFUL_SHARE), 0.5)
        return min(max(0.5 * EARLY / (used + 1e-9), LEAST_SHARE), 0.5)

    def take_turn(self, search_share: Callable[[], float]) -> None:
        before, best = self.used, best_value(self._run)
        turn = min(max(before / 8, SHORTEST_TURN), LONGEST_TURN)
        if self._owed_to_search > 0 or self.prover.stalled:
            self.searchers.advance(*self._limits(turn))
            self.searched += (self.used - before) * self._run.threads
            self._owed_to_search -= (self.used - before) * (1 - search_share())
        else:
            self._prove(turn)
            if self.prover.wants_help and self.used > HEAD_START:
                self._owed_to_search += (self.used - before) * search_share()
        if best_value(self._run) > best:
            self._improved_at = self.age

    def answer(self) -> Answer:
        return Answer(self._run.best, self.prover.counters)

    def _prove(self, turn: float) -> None:
        before, iterations = self.used, spent(self._run)
        self.prover.advance(*self._limits(turn))
        self._proving += self.used - before
        self._proof_iterations += spent(self._run) - iterations

    def _limits(self, turn: float) -> tuple[float, int]:
        return (turn, UNLIMITED) if self._timed else (math.inf, int(turn * self._nominal_rate))
