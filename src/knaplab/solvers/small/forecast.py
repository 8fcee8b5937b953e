"""Whether a proof is within this tree's reach. A wrong guess costs time, never the optimum."""

import numpy as np

from knaplab.model.problem import AnyProblem, Floats, with_rules
from knaplab.solvers.small.rows import Rows

MOST_ITEMS, MOST_ROWS, MOST_WEIGHTS = 400, 150, 1500
MOST_GROUPED_ITEMS, MOST_GROUPS = 1500, 1000  # if the groups wait until they are broken
MOST_DOUBT = 15.0  # about 50,000 nodes


def is_small(problem: AnyProblem) -> bool:
    _, weights, _, _, groups = with_rules(problem)
    rows, items = weights.shape
    return bool(
        items <= MOST_ITEMS
        and rows + len(groups.least) <= MOST_ROWS
        and np.count_nonzero(weights) <= MOST_WEIGHTS
    )


def is_mostly_groups(problem: AnyProblem) -> bool:
    """As a line-up is: a budget or two, and many counts of which few come into play."""
    _, weights, _, _, groups = with_rules(problem)
    return bool(
        weights.shape[1] <= MOST_GROUPED_ITEMS
        and 0 < len(groups.least) <= MOST_GROUPS
        and np.count_nonzero(weights) <= 2 * MOST_WEIGHTS
        and len(weights) <= MOST_ROWS
    )


def doubt(rows: Rows, prices: Floats) -> float:
    """The logarithm of how many selections the root's prices will not tell from the optimum.

    Each item leaves the side that its gain speaks for with a chance that rises with a
    temperature. The optimum is to be expected where the selections are first so many that one
    fills the priced rows closely.
    """
    priced = prices > 0
    counting = priced & (np.abs(rows.weights).max(axis=1) <= 1)  # filled exactly, for nothing
    costs = (rows.weights * prices[:, None])[priced & ~counting]
    if not len(costs):
        return 0.0
    with np.errstate(all="ignore"):
        heat = np.geomspace(1e-3, 10, 60)[:, None] * np.abs(costs).mean(axis=1).sum()
        losses = np.minimum(np.abs(rows.profits - prices @ rows.weights) / heat, 50)
        chances = 1 / (1 + np.exp(losses))
        entropy = (losses * chances - np.log1p(-chances)).sum(axis=1) - np.log(2) * counting.sum()
        spreads = np.sqrt(2 * np.pi * (chances * (1 - chances)) @ (costs * costs).T)
        fitting = entropy + np.minimum(1 - np.log(spreads / heat), 0).sum(axis=1)
    return float(entropy[(fitting >= 0).argmax()])
