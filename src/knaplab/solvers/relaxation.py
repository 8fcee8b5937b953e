"""The linear relaxation, solved by HiGHS, and the rigorous bound that its prices give."""

import math
from fractions import Fraction
from typing import NamedTuple

import highspy
import numpy as np

from knaplab.model.problem import NOTHING, AnyProblem, Floats, Problem, RuledProblem, with_rules
from knaplab.solvers.highs_model import loaded
from knaplab.solvers.lagrangian import price_rules, refutes
from knaplab.solvers.linear import clipped, linear_model, load_range

PRICE_BITS = 96


class Relaxation(NamedTuple):
    fractions: Floats  # how much of each item is taken
    prices: Floats  # the duals: profit for one more unit of each row, and then of each group
    refuted: bool = False  # whether it is proved, beyond any tolerance, that no selection exists
    pivots: int = 0


def relax(problem: AnyProblem, seconds: float = np.inf) -> Relaxation:
    """Solve the relaxation; out of time, the answer is only the best guess so far."""
    ruled = clipped(problem) if isinstance(problem, RuledProblem) else with_rules(problem)
    # Scaled to about one, since HiGHS refuses coefficients from 1e15 up.
    profit_scale = float(np.abs(ruled.profits).max(initial=1))
    row_scales = np.abs(ruled.weights).max(axis=1, initial=1).astype(float)
    model = linear_model(ruled, profit_scale, row_scales)
    scales = np.r_[row_scales, np.ones(len(ruled.groups.least))]
    fractions, duals = np.zeros(len(model.profits)), np.zeros(len(scales))
    if _plainly_infeasible(ruled):
        return Relaxation(fractions, duals, refuted=True)
    highs = loaded(model)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("time_limit", max(float(seconds), 0.0))
    highs.run()
    solution, refuted = highs.getSolution(), False
    if solution.value_valid:
        fractions = np.clip(solution.col_value, 0, 1)
    if solution.dual_valid:
        duals = -np.array(solution.row_dual)
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        _, found, ray = highs.getDualRay()
        refuted = found and refutes(ruled, -np.array(ray) / scales)
    duals = np.where(np.isfinite(model.lower), duals, np.maximum(duals, 0))
    pivots = max(highs.getInfo().simplex_iteration_count, 0)
    return Relaxation(fractions, duals * profit_scale / scales, refuted, pivots)


def lp_bound(problem: AnyProblem, seconds: float = np.inf) -> Fraction | None:
    """The relaxation's value, never understated; None if it is proved that no selection exists.

    Out of time, it is a weaker bound.
    """
    relaxation = relax(problem, seconds)
    if relaxation.refuted:
        return None
    if isinstance(problem, RuledProblem):
        root = price_rules(clipped(problem), relaxation.prices)
        priced = root.base + Fraction(root.excess)
    else:
        priced = lagrangian_bound(problem, relaxation.prices)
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


def _plainly_infeasible(problem: RuledProblem) -> bool:
    """Whether one rule of a `clipped` problem cannot hold even alone. HiGHS has no ray for that."""
    too_small = problem.capacities < np.maximum(problem.floors, load_range(problem.weights)[0])
    return bool(too_small.any() or (problem.groups.least > problem.groups.most).any())
