"""The default solver: it proves what its budget allows, and otherwise searches."""

import math
from dataclasses import replace

from knaplab.kit import Answer, Parameters, Run, Solver
from knaplab.model.problem import AnyProblem, with_rules
from knaplab.solvers.portfolio.highs_turn import HighsTurn, safe_for_highs, suits_highs
from knaplab.solvers.portfolio.schedule import ITERATION, Portfolio
from knaplab.solvers.small import stop_opening

UNDECIDED = 0.05  # for this part of the budget, searching and proving share alike
RELAXING = 0.2  # for this part, the relaxation of a problem with rules comes first
# The search's share when no proof is in sight; the rest lowers the bound. With less, the budget
# would cut short beam's last and widest round.
OUT_OF_REACH = 0.95
# HiGHS cannot resume, so it gets a short try and then a long one.
HIGHS_TURNS = (
    HighsTurn(start=0.02, latest=0.2, length=0.08, longest=1.0),
    HighsTurn(start=0.25, latest=3.0, length=0.8, longest=math.inf),
)


def search(problem: AnyProblem, params: Parameters, run: Run) -> Answer:
    ruled = with_rules(problem)
    sparse = suits_highs(ruled)
    highs_turns = list(HIGHS_TURNS) if sparse and safe_for_highs(ruled) else []
    peer_runs, postponed_until = [], 0.0
    with Portfolio(problem, run, sparse) as portfolio:
        while not portfolio.done:
            due = highs_turns[0].begins(portfolio) if highs_turns else math.inf
            if portfolio.used < max(due, postponed_until):
                portfolio.take_turn(lambda: _search_share(portfolio))
            elif not postponed_until and (wait := highs_turns[0].wait_for_proof(portfolio)):
                postponed_until = portfolio.used + wait
            else:
                peer_runs += highs_turns.pop(0).take(portfolio, run)
                postponed_until = 0.0
        trusts = max((peer.trusts for peer in peer_runs), default="")
        return replace(portfolio.answer(), trusts=trusts)


def _search_share(portfolio: Portfolio) -> float:
    used, budget = portfolio.used, portfolio.budget
    if portfolio.searchers.priced and not portfolio.prover.relaxed:  # they need good prices
        return 0.2 if used < RELAXING * budget else 0.8
    if portfolio.seconds_to_proof() < budget - used or budget == math.inf:
        return portfolio.share_while_proving()
    return 0.5 if used < UNDECIDED * budget else OUT_OF_REACH


SOLVER = Solver(
    search,
    summary="The default: searches and proves in turn, and always gives a bound",
    iteration=ITERATION,
    load=stop_opening,
    forms=("plain", "ruled"),
)
