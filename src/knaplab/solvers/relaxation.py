"""The linear relaxation, solved by HiGHS, and the exact bound that its prices give."""

from fractions import Fraction
from typing import NamedTuple

import highspy
import numpy as np

from knaplab.model.problem import Floats, Problem

PRICE_BITS = 96


class Relaxation(NamedTuple):
    fractions: Floats  # how much of each item is taken
    prices: Floats  # the duals: profit for one more unit of each capacity


def relax(problem: Problem, seconds: float = np.inf) -> Relaxation:
    """Solve the relaxation; out of time, the answer is only the best guess so far."""
    profits, weights, capacities = problem
    items, rows = len(profits), len(capacities)
    # Scaled to about one, since HiGHS refuses coefficients from 1e15 up.
    profit_scale, row_scales = profits.max(), np.maximum(weights.max(axis=1), 1)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("time_limit", max(float(seconds), 0.0))
    highs.addVars(items, np.zeros(items), np.ones(items))
    highs.changeColsCost(items, np.arange(items, dtype=np.int32), -profits / profit_scale)
    row_of, item_of = np.nonzero(weights)
    highs.addRows(
        rows,
        np.full(rows, -np.inf),
        capacities / row_scales,
        len(item_of),
        np.searchsorted(row_of, np.arange(rows)).astype(np.int32),
        item_of.astype(np.int32),
        weights[row_of, item_of] / row_scales[row_of],
    )
    highs.run()
    solution = highs.getSolution()
    fractions = np.clip(solution.col_value, 0, 1) if solution.value_valid else np.zeros(items)
    duals = -np.array(solution.row_dual) if solution.dual_valid else np.zeros(rows)
    return Relaxation(fractions, np.maximum(duals, 0) * profit_scale / row_scales)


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
