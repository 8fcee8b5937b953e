"""What the general-purpose solvers share: the model they get, and how far they are believed."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from knaplab.kernels.run import out_of_time
from knaplab.kit import Problem, Run, best_value, elapsed, improve, spend, spent, tighten
from knaplab.model.problem import Bools, Floats

# A peer may be wrong by a millionth of one coefficient, and by a billionth of a sum of them.
COEFFICIENT_PRECISION = 10**6
SUM_PRECISION = 10**9
FLOAT_BITS = 20  # larger coefficients are scaled down for the floating-point peers
SEEDS = 2**31 - 1


class FloatModel(NamedTuple):
    profits: Floats
    weights: Floats
    capacities: Floats
    profit_unit: int  # what one unit of this objective is worth


def lowest_terms(problem: Problem) -> tuple[Problem, int]:
    """The same problem with common factors divided out, and the profits' factor."""
    profits, weights, capacities = problem
    unit, factors = int(np.gcd.reduce(profits)), np.maximum(np.gcd.reduce(weights, axis=1), 1)
    return Problem(profits // unit, weights // factors[:, None], capacities // factors), unit


def float_model(problem: Problem) -> FloatModel:
    """The problem at a size that floats can handle.

    A row whose tolerance could hide a unit is widened by that tolerance, so that the peer
    cannot lose a selection that fits exactly. Its bound then holds; its answer may not fit.
    """
    (profits, weights, capacities), unit = lowest_terms(problem)
    heaviest = weights.max(axis=1)
    widened = capacities + heaviest // COEFFICIENT_PRECISION
    scales = 2.0 ** np.maximum(np.frexp(heaviest)[1] - FLOAT_BITS, 0)
    scale = 2 ** max(int(profits.max()).bit_length() - FLOAT_BITS, 0)
    return FloatModel(profits / scale, weights / scales[:, None], widened / scales, unit * scale)


def repaired(problem: Problem, values: ArrayLike) -> Bools:
    """Round a peer's answer. If it overfills, drop the cheapest culprits and fill up again."""
    profits, weights, capacities = problem
    selected = np.asarray(values, float) > 0.5
    slack = capacities - weights @ selected
    if (slack >= 0).all():
        return selected
    by_profit = np.argsort(profits, kind="stable")
    for item in by_profit[selected[by_profit]]:
        if weights[slack < 0, item].any():
            selected[item] = False
            slack += weights[:, item]
    fitting = ~selected & (weights <= slack[:, None]).all(axis=0)
    for item in by_profit[fitting[by_profit]][::-1]:
        if (weights[:, item] <= slack).all():
            selected[item] = True
            slack -= weights[:, item]
    return selected


class Referee:
    """Carries one call of a peer into the run: its work, its answers and its bound."""

    def __init__(self, run: Run, seconds: float = math.inf) -> None:
        self.run = run
        # Load the kernels now: a peer's own clock would go on while they compile.
        spend(run, 0)
        improve(run, run.best)
        tighten(run, int(run.problem.profits.sum()))
        best_value(run)
        out_of_time(run)
        self.allowance = run.iteration_limit - spent(run)
        self._counted = 0
        self._deadline = min(run.time_limit, elapsed(run) + seconds)

    def seconds_left(self) -> float:
        return max(self._deadline - elapsed(self.run), 0.0)

    def must_stop(self) -> bool:
        return out_of_time(self.run) or self.allowance <= 0 or not self.seconds_left()

    def count(self, iterations: int) -> None:
        """Note how many iterations the peer has made in all."""
        fresh = max(min(int(iterations), self.allowance) - self._counted, 0)
        self._counted += fresh
        spend(self.run, fresh)

    def offer(self, values: ArrayLike) -> None:
        improve(self.run, repaired(self.run.problem, values))

    def accept_bound(self, bound: float, profit_unit: int) -> None:
        """Take the peer's final bound, with a margin wherever its tolerances could hide a unit."""
        if not math.isfinite(bound):
            return
        (profits, weights, _), unit = lowest_terms(self.run.problem)
        margin = Fraction(int(profits.max()), COEFFICIENT_PRECISION)
        margin += Fraction(int(profits.sum()), SUM_PRECISION)
        margin += int(weights.max() >= COEFFICIENT_PRECISION)
        safe = math.floor(Fraction(bound) * profit_unit / unit + margin) * unit
        if best_value(self.run) <= safe < self.run.problem.profits.sum():
            tighten(self.run, safe)
