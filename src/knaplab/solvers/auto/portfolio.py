"""How `auto` divides its time between searching, proving and HiGHS; see docs/exact.md."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Answer, Run, spend, spent
from knaplab.model.problem import AnyProblem, with_rules
from knaplab.solvers.exact.ledger import ITERATIONS_PER_SECOND
from knaplab.solvers.exact.schedule import Turns
from knaplab.solvers.lp.model import lowest_terms
from knaplab.solvers.peers.highs_search import branch_and_cut
from knaplab.solvers.peers.referee import Referee, has_small_weights

UNDECIDED = 0.05  # for this part of the budget, searching and proving share alike
RELAXING = 0.2  # for this part, the relaxation of a problem with rules comes first
# The search's share when no proof is in sight; the rest lowers the bound. With less, the budget
# would cut short beam's last and widest round.
OUT_OF_REACH = 0.95

# HiGHS cannot resume, so it gets a short try and then a long one. Each starts at a share of the
# budget, or after so many seconds, and lasts for a share of the rest, or for so many seconds.
HIGHS_TURNS = ((0.02, 0.2, 0.08, 1.0), (0.25, 3.0, 0.8, math.inf))
PATIENCE = 0.3  # for this part of its turn, HiGHS may go without narrowing the gap by a tenth
MOST_NONZEROS = 100_000
NONZEROS_PER_SECOND = 25_000  # a shorter turn ends in its presolve, which is slow to stop
ITERATIONS_PER_NODE = ITERATIONS_PER_SECOND // 200


def search_and_prove(problem: AnyProblem, run: Run) -> Answer:
    referees = []
    sparse = _suits_highs(problem)
    with Turns(problem, run, sparse) as turns:
        share = partial(_search_share, turns)
        for start, latest, length, longest in HIGHS_TURNS:
            turns.take(share, until=min(start * turns.budget, latest))
            if turns.done or not (sparse and _safe_for_highs(problem)):
                break
            soon = min(max(turns.used, length * (turns.budget - turns.used) / 5), 2 * latest)
            if turns.seconds_to_proof() < soon:  # our own proof is near: wait for it
                turns.take(share, until=turns.used + 1.5 * soon)
            seconds = min(length * (turns.budget - turns.used), longest)
            # Its first step is the relaxation, in which it cannot be stopped.
            if not turns.done and (turns.relaxed or seconds > 10 * turns.used):
                referees += _hand_over(problem, run, seconds)
        turns.take(share)
        return replace(turns.answer(), trusts=max((r.trusts for r in referees), default=""))


def _search_share(turns: Turns) -> float:
    if turns.scouting and not turns.relaxed:  # the scout is only as good as its prices
        return 0.2 if turns.used < RELAXING * turns.budget else 0.8
    if turns.seconds_to_proof() < turns.budget - turns.used or turns.budget == math.inf:
        return turns.share_while_proving()
    return 0.5 if turns.used < UNDECIDED * turns.budget else OUT_OF_REACH


def _suits_highs(problem: AnyProblem) -> bool:
    """Cuts and sparse algebra pay where most weights are zero, or most rules only count."""
    _, weights, _, _, groups = with_rules(problem)
    if _nonzeros(problem) > MOST_NONZEROS or len(weights) + len(groups.least) == 1:
        return False
    if np.bincount(groups.members, minlength=1).max() > 1:  # the groups overlap
        return True
    counting = (np.abs(weights).max(axis=1) <= 1).sum()
    return bool(3 * np.count_nonzero(weights) <= weights.size or 2 * counting > len(weights))


def _nonzeros(problem: AnyProblem) -> int:
    return int(np.count_nonzero(problem.weights)) + len(with_rules(problem).groups.members)


def _safe_for_highs(problem: AnyProblem) -> bool:
    """Whether its tolerances are below a unit of each row. Large profits only widen its bound."""
    return has_small_weights(lowest_terms(problem)[0])


def _hand_over(problem: AnyProblem, run: Run, seconds: float) -> list[Referee]:
    """If iterations are the budget, HiGHS is held to a number of nodes, so that runs repeat."""
    before = spent(run)
    counted = run.iteration_limit < UNLIMITED
    # A limit on nodes does not shorten the root's rounds of cuts, which may take seconds.
    least = (2.0 if counted else 0.2) + _nonzeros(problem) / NONZEROS_PER_SECOND
    if seconds < least:
        return []
    if counted:
        nodes = int(seconds * ITERATIONS_PER_SECOND / ITERATIONS_PER_NODE)
        referee = Referee(run._replace(iteration_limit=before + nodes, threads=1), "HiGHS")
    else:
        referee = Referee(run, "HiGHS", seconds, PATIENCE * seconds)
    referee.supervise(partial(branch_and_cut, warm=True))
    spend(run, (spent(run) - before) * (ITERATIONS_PER_NODE - 1))
    return [referee]
