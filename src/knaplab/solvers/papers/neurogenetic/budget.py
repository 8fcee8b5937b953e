"""The relaxation within a run's budget, and the end of a search that finds nothing new."""

import math
from fractions import Fraction

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Problem, Run, elapsed, tighten
from knaplab.solvers.lp.relaxation import Relaxation, lagrangian_bound, relax

# Beyond this, one iteration of HiGHS can take seconds, whatever its time limit.
MOST_LP_ITEMS = 10_000


def timed_only(run: Run) -> bool:
    return run.iteration_limit == UNLIMITED and math.isfinite(run.time_limit)


def relax_in_time(problem: Problem, run: Run) -> tuple[Relaxation, float]:
    """The relaxation and its bound. If only the clock counts, half is kept for the search."""
    seconds = (run.time_limit - elapsed(run)) * (0.5 if timed_only(run) else 1)
    small = len(problem.profits) <= MOST_LP_ITEMS
    relaxation = relax(problem, seconds) if small else _relax_sample(problem, seconds)
    bound = min(lagrangian_bound(problem, relaxation.prices), Fraction(int(problem.profits.sum())))
    tighten(run, math.floor(bound))
    return relaxation, float(bound)


def _relax_sample(problem: Problem, seconds: float) -> Relaxation:
    """Prices from a fixed sample of the items; an item is taken whole if it earns its price."""
    profits, weights, capacities = problem
    sample = np.random.default_rng(0).choice(len(profits), MOST_LP_ITEMS, replace=False)
    uses = weights.take(sample, axis=1)
    shares = uses.sum(axis=1) / np.maximum(weights.sum(axis=1), 1)
    room = np.ceil(capacities * shares).astype(np.int64)
    prices = relax(Problem(profits[sample], uses, room), seconds).prices
    return Relaxation((profits > prices @ weights).astype(np.float64), prices)


def patience(max_duplicates: int, run: Run) -> int:
    """Duplicates are not counted, so that only the clock or this can end a run of them."""
    return UNLIMITED if timed_only(run) else min(max_duplicates, UNLIMITED)
