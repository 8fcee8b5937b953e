"""Exact bounds for one constraint, with and without a limit on the number of items."""

import numpy as np

from knaplab.model.problem import Ints
from knaplab.solvers.steps import Steps


def dantzig_bound(profits: Ints, weights: Ints, capacity: int, critical: int) -> int:
    """The Lagrangian bound at the price of the item `critical`, in whole numbers."""
    profit, weight = int(profits[critical]), int(weights[critical])
    costs, worth = weights * (profit / weight), profits.astype(float)
    gaining = worth > costs
    close = np.flatnonzero(np.abs(worth - costs) <= 1e-12 * costs)
    small = int(np.abs(profits).max()) * int(weights.max()) < 2**63
    kind = np.int64 if small else object
    gaining[close] = profits[close].astype(kind) * weight > weights[close].astype(kind) * profit
    room = capacity - int(weights @ gaining)
    return _sum(profits[gaining]) + room * profit // weight


def cardinality_bound(profits: Ints, weights: Ints, capacity: int, count: int) -> Steps[int]:
    """A selection has at most `count` items or more: the larger of the two cases' bounds.

    Each case puts a Lagrange multiplier, a fee, on every item, and bisects for the best whole one.
    Yields its work as it goes.
    """
    bound = yield from _best_fee(profits, weights, capacity, count, 0, int(profits.max()))
    if np.partition(weights, count)[: count + 1].sum() <= capacity:
        most = min(int(profits.max()) * int(weights.max()), 2**61)
        more = yield from _best_fee(profits, weights, capacity, count + 1, -most, 0)
        bound = max(bound, more)
    return bound


def _best_fee(
    profits: Ints, weights: Ints, capacity: int, count: int, low: int, high: int
) -> Steps[int]:
    work = 30_000 + 30 * len(profits)
    while high - low > 1:
        fee = (low + high) // 2
        if _fill(profits - fee, weights, capacity)[0] > count:
            low = fee
        else:
            high = fee
        yield work
    bounds = []
    for fee in (low, high):
        net = profits - fee
        _, critical = _fill(net, weights, capacity)
        rest = (
            _sum(net[net > 0]) if critical < 0 else dantzig_bound(net, weights, capacity, critical)
        )
        bounds.append(fee * count + rest)
        yield 2 * work
    return min(bounds)


def _fill(profits: Ints, weights: Ints, capacity: int) -> tuple[float, int]:
    """How many items the relaxation takes, and the one that it splits, or -1."""
    order = np.argsort(-profits / weights)[: np.count_nonzero(profits > 0)]
    loads = weights[order].cumsum()
    whole = int(np.searchsorted(loads, capacity, side="right"))
    if whole == len(order):
        return whole, -1
    return whole + 1 - (loads[whole] - capacity) / weights[order[whole]], int(order[whole])


def _sum(numbers: Ints) -> int:
    """With a negative fee on every item, the total may pass 2**63."""
    return (int((numbers >> 32).sum()) << 32) + int((numbers & 0xFFFFFFFF).sum())
