"""The linear relaxation, solved by HiGHS, and the rigorous bound that its prices give."""

import math
import time
from fractions import Fraction
from typing import NamedTuple

import highspy
import numpy as np

from knaplab.model.problem import NOTHING, AnyProblem, Floats, Problem, RuledProblem, with_rules
from knaplab.solvers.lp.highs import loaded
from knaplab.solvers.lp.lagrangian import dual_bound, refutes
from knaplab.solvers.lp.model import clipped, linear_model, load_range, nonzeros

PRICE_BITS = 96
MOST_PIVOTS = 2**31 - 1
# By `simplex_size`: above the first, quicker prices come first; above the second, only they.
QUICK_SIMPLEX, LARGEST_SIMPLEX = 2 * 10**7, 4 * 10**9


class Relaxation(NamedTuple):
    fractions: Floats  # how much of each item is taken
    prices: Floats  # the duals: profit for one more unit of each row, and then of each group
    refuted: bool = False  # whether it is proved, beyond any tolerance, that no selection exists
    pivots: int = 0


class Simplex:
    """HiGHS on the relaxation. It can be stopped, and carries on where it was."""

    def __init__(self, problem: AnyProblem) -> None:
        ruled = clipped(problem) if isinstance(problem, RuledProblem) else with_rules(problem)
        # Scaled to about one, since HiGHS refuses coefficients from 1e15 up.
        self._problem, self._profit_scale = ruled, float(np.abs(ruled.profits).max(initial=1))
        row_scales = np.abs(ruled.weights).max(axis=1, initial=1).astype(float)
        model = linear_model(ruled, self._profit_scale, row_scales)
        self._scales = np.r_[row_scales, np.ones(len(ruled.groups.least))]
        self._least_duals = np.where(np.isfinite(model.lower), -np.inf, 0)
        self._highs = loaded(model)
        self._highs.setOptionValue("presolve", "off")
        self.finished = False

    def run(self, seconds: float = np.inf, pivots: int = MOST_PIVOTS) -> Relaxation:
        highs, scales = self._highs, self._scales
        fractions, duals = np.zeros(len(self._problem.profits)), np.zeros(len(scales))
        if _plainly_infeasible(self._problem):
            self.finished = True
            return Relaxation(fractions, duals, refuted=True)
        highs.setOptionValue("time_limit", highs.getRunTime() + max(float(seconds), 0.0))
        highs.setOptionValue("simplex_iteration_limit", pivots)
        highs.run()
        solution, status, refuted = highs.getSolution(), highs.getModelStatus(), False
        self.finished = status != highspy.HighsModelStatus.kIterationLimit
        pivots = max(highs.getInfo().simplex_iteration_count, 0)
        if solution.value_valid:
            fractions = np.clip(solution.col_value, 0, 1)
        if solution.dual_valid:
            duals = np.maximum(-np.array(solution.row_dual), self._least_duals)
        if status == highspy.HighsModelStatus.kInfeasible:
            _, found, ray = highs.getDualRay()  # type: ignore[attr-defined]
            refuted = found and refutes(self._problem, -np.array(ray) / scales)
        return Relaxation(fractions, duals * self._profit_scale / scales, refuted, pivots)


def relax(problem: AnyProblem, seconds: float = np.inf) -> Relaxation:
    """Solve the relaxation; out of time, the answer is only the best guess so far."""
    return Simplex(problem).run(seconds)


def simplex_size(problem: RuledProblem) -> int:
    """A measure of the simplex method's work: a pivot a rule, each over all the numbers.

    From some thousands of items on, HiGHS's long steps take quadratic time.
    """
    rules = 10 * len(problem.capacities) + len(problem.groups.least)
    return rules * nonzeros(problem) + 10 * len(problem.profits) ** 2


def lp_bound(problem: AnyProblem, seconds: float = np.inf) -> Fraction | None:
    """The relaxation's value, never understated; None if it is proved that no selection exists.

    Out of time it is a weaker bound, and with many thousands of groups a slightly weaker one.
    """
    if isinstance(problem, RuledProblem):
        if (priced := _ruled_bound(clipped(problem), time.monotonic() + seconds)) is None:
            return None
    else:
        priced = lagrangian_bound(problem, relax(problem, seconds).prices)
    least, most = map(int, load_range(problem.profits))
    return None if priced < least else min(priced, Fraction(most))


def proved_bound(problem: AnyProblem, seconds: float = np.inf) -> int:
    """No selection is worth more, whatever HiGHS's tolerances; NOTHING if none exists."""
    bound = lp_bound(problem, seconds)
    return NOTHING if bound is None else math.floor(bound)


def lagrangian_bound(problem: Problem, prices: Floats) -> Fraction:
    """`u·b + Σ max(0, p - u·a)` in exact arithmetic: an upper bound for any prices `u >= 0`."""
    profits, weights, capacities = problem
    whole = np.array([int(price * 2.0**PRICE_BITS) for price in prices], object)
    rounded = whole.astype(float) / 2.0**PRICE_BITS
    # Floats settle the sign of most terms; only the close calls need long integers.
    costs = rounded @ weights
    gains = profits > costs
    close = np.flatnonzero(np.abs(profits - costs) <= 1e-9 * profits)
    gains[close] = (profits[close].astype(object) << PRICE_BITS) > whole @ weights[:, close]
    slack = capacities - weights @ gains
    return int(profits @ gains) + Fraction(int(whole @ slack.astype(object)), 2**PRICE_BITS)


def _ruled_bound(problem: RuledProblem, deadline: float) -> Fraction | None:
    guesses = []
    if simplex_size(problem) > QUICK_SIMPLEX:
        from knaplab.solvers.lp.ascent import Ascent  # it needs the compiler

        ascent = Ascent(problem)
        for _ in ascent.trials():
            if time.monotonic() >= deadline:
                break
        guesses.append(ascent.prices)
    if not guesses or (simplex_size(problem) <= LARGEST_SIMPLEX and time.monotonic() < deadline):
        relaxation = relax(problem, deadline - time.monotonic())
        if relaxation.refuted:
            return None
        guesses.append(relaxation.prices)
    roots = (dual_bound(problem, prices) for prices in guesses)
    return min(root.base + Fraction(root.excess) for root in roots)


def _plainly_infeasible(problem: RuledProblem) -> bool:
    """Whether one rule of a `clipped` problem cannot hold even alone. HiGHS has no ray for that."""
    too_small = problem.capacities < np.maximum(problem.floors, load_range(problem.weights)[0])
    return bool(too_small.any() or (problem.groups.least > problem.groups.most).any())
