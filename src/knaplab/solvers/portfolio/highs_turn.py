"""When HiGHS's branch and cut is worth a turn, and the turn itself."""

from functools import partial
from typing import NamedTuple

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import RuledProblem, Run, spend, spent
from knaplab.model.problem import with_rules
from knaplab.solvers.lp.model import lowest_terms, nonzeros
from knaplab.solvers.peers.highs_search import branch_and_cut
from knaplab.solvers.peers.peer_run import PeerRun, has_small_weights
from knaplab.solvers.portfolio.schedule import Portfolio
from knaplab.solvers.steps import ITERATIONS_PER_SECOND

PATIENCE = 0.3  # for this part of its turn, HiGHS may go without narrowing the gap by a tenth
MOST_NONZEROS = 100_000
NONZEROS_PER_SECOND = 25_000  # a shorter turn ends in its presolve, which is slow to stop
ITERATIONS_PER_NODE = ITERATIONS_PER_SECOND // 200


def suits_highs(problem: RuledProblem) -> bool:
    """Cuts and sparse algebra pay where most weights are zero, or most rules only count."""
    _, weights, _, _, groups = problem
    if nonzeros(problem) > MOST_NONZEROS or len(weights) + len(groups.least) == 1:
        return False
    if np.bincount(groups.members, minlength=1).max() > 1:  # the groups overlap
        return True
    counting = (np.abs(weights).max(axis=1) <= 1).sum()
    return bool(3 * np.count_nonzero(weights) <= weights.size or 2 * counting > len(weights))


def safe_for_highs(problem: RuledProblem) -> bool:
    """Whether its tolerances are below a unit of each row. Large profits only widen its bound."""
    return has_small_weights(lowest_terms(problem)[0])


class HighsTurn(NamedTuple):
    start: float  # as a share of the budget
    latest: float  # in seconds
    length: float  # as a share of what is left
    longest: float  # in seconds

    def begins(self, portfolio: Portfolio) -> float:
        return min(self.start * portfolio.budget, self.latest)

    def wait_for_proof(self, portfolio: Portfolio) -> float:
        """The seconds to wait if our own proof is near, else 0."""
        used = portfolio.used
        soon = min(max(used, self.length * (portfolio.budget - used) / 5), 2 * self.latest)
        return 1.5 * soon if portfolio.seconds_to_proof() < soon else 0.0

    def take(self, portfolio: Portfolio, run: Run) -> list[PeerRun]:
        seconds = min(self.length * (portfolio.budget - portfolio.used), self.longest)
        # Its first step is the relaxation, in which it cannot be stopped.
        stoppable = portfolio.prover.relaxed or seconds > 10 * portfolio.used
        return run_highs(run, seconds) if stoppable else []


def run_highs(run: Run, seconds: float) -> list[PeerRun]:
    """If iterations are the budget, HiGHS is held to a number of nodes, so that runs repeat."""
    before, counted = spent(run), run.iteration_limit < UNLIMITED
    # A limit on nodes does not shorten the root's rounds of cuts, which may take seconds.
    least = (2.0 if counted else 0.2) + nonzeros(with_rules(run.problem)) / NONZEROS_PER_SECOND
    if seconds < least:
        return []
    if counted:
        nodes = int(seconds * ITERATIONS_PER_SECOND / ITERATIONS_PER_NODE)
        peer = PeerRun(run._replace(iteration_limit=before + nodes, threads=1), "HiGHS")
    else:
        peer = PeerRun(run, "HiGHS", seconds, PATIENCE * seconds)
    peer.supervise(partial(branch_and_cut, warm=True))
    spend(run, (spent(run) - before) * (ITERATIONS_PER_NODE - 1))
    return [peer]
