"""Instances with the traits of real data that the benchmarks lack."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from pydantic import Field

from knaplab.model.problem import Ints
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.recipe import Numbers, Recipe, share_of_rows


def sparse(draws: Draws, rows: int, items: int) -> Numbers:
    """An item draws on about three resources, and pays for what it uses."""
    weights = draws.integers(1, 1000, (rows, items)) * _incidence(draws, rows, items, 1, 5)
    profits = weights.sum(axis=0) + draws.integers(1, 300, items)
    return Numbers(profits, weights, _budgets(draws, weights, 0.25, 0.5))


def mixed_scales(draws: Draws, rows: int, items: int) -> Numbers:
    """Head counts beside cents: rows reach from 10 to 10**9."""
    shares = draws.uniform((rows, items))
    scales = 10 ** (1 + np.arange(rows) * 8 // max(rows - 1, 1))
    weights = 1 + (shares * scales[:, None]).astype(np.int64)
    profits = _profits(draws, (shares * 100_000).astype(np.int64), 50_000)
    return Numbers(profits, weights, _budgets(draws, weights, 0.3, 0.6))


def heavy_tails(draws: Draws, rows: int, items: int) -> Numbers:
    """Many small projects and a few huge ones, each large or small in every resource."""
    sizes = np.minimum(draws.pareto(items), 1e6)
    weights = (sizes * draws.integers(20, 200, (rows, items))).astype(np.int64)
    profits = weights.sum(axis=0) / rows * (1 + 0.3 * draws.uniform(items))
    return Numbers(profits.astype(np.int64), weights, _budgets(draws, weights, 0.25, 0.45))


def groups(draws: Draws, rows: int, items: int) -> Numbers:
    """Up to five budgets; each other row allows one item of a group of alternatives."""
    budgets = min(5, (rows + 1) // 2)
    costs = _uniform(draws, budgets, items)
    count = rows - budgets
    members = np.arange(items) * count // items == np.arange(count)[:, None]
    limits = np.full(budgets, 400 * (min(count, items) or items))
    capacities = np.r_[limits, np.ones(count, np.int64)]
    return Numbers(_profits(draws, costs, 300), np.vstack([costs, members]), capacities)


def set_packing(draws: Draws, rows: int, items: int) -> Numbers:
    """Bids for bundles of goods, each of which is sold once."""
    bundles = _incidence(draws, rows, items, 3, 8)
    prices = draws.integers(50, 150, (rows, 1))
    profits = (prices * bundles).sum(axis=0) * draws.integers(80, 120, items) // 100
    return Numbers(profits, bundles, np.ones(rows, np.int64))


def never_binding(draws: Draws, rows: int, items: int) -> Numbers:
    """A quarter of the rows matter. Others hold every item, or all that those few allow."""
    weights = _uniform(draws, rows, items)
    shares = np.array([0.3, 1.0, 0.8, 2.0])[np.arange(rows) % 4]
    return Numbers(_profits(draws, weights[::4]), weights, share_of_rows(weights, shares))


def equal_profits(draws: Draws, rows: int, items: int) -> Numbers:
    """As many items as possible."""
    weights = _uniform(draws, rows, items)
    return Numbers(np.ones(items, np.int64), weights, _budgets(draws, weights, 0.3, 0.4))


def one_constraint(draws: Draws, rows: int, items: int) -> Numbers:
    """Large amounts whose profit is nearly the cost plus a fixed fee; meant for one row."""
    weights = draws.integers(1, 1_000_000, (rows, items))
    profits = 100_000 + _profits(draws, weights, 2000)
    return Numbers(profits, weights, _budgets(draws, weights, 0.4, 0.6))


def _plain(low: float, high: float) -> Callable[[Draws, int, int], Numbers]:
    def draw(draws: Draws, rows: int, items: int) -> Numbers:
        weights = _uniform(draws, rows, items)
        return Numbers(_profits(draws, weights), weights, _budgets(draws, weights, low, high))

    return draw


def _uniform(draws: Draws, rows: int, items: int) -> Ints:
    return draws.integers(1, 1000, (rows, items))


def _profits(draws: Draws, weights: Ints, noise: int = 500) -> Ints:
    return weights.sum(axis=0) // len(weights) + draws.integers(1, noise, weights.shape[1])


def _budgets(draws: Draws, weights: Ints, low: float, high: float) -> Ints:
    return share_of_rows(weights, low + (high - low) * draws.uniform(len(weights)))


def _incidence(draws: Draws, rows: int, items: int, fewest: int, most: int) -> Ints:
    """Ones in the rows that each item picks, with repeats, `fewest` to `most` times."""
    ones = np.zeros((rows, items), np.int64)
    picks = draws.integers(fewest, most, items)
    for pick in range(most):
        picking = np.flatnonzero(picks > pick)
        ones[draws.integers(0, rows - 1, items)[picking], picking] = 1
    return ones


KINDS: dict[str, Callable[[Draws, int, int], Numbers]] = {
    "sparse": sparse,
    "mixed-scales": mixed_scales,
    "heavy-tails": heavy_tails,
    "groups": groups,
    "set-packing": set_packing,
    "very-tight": _plain(0.02, 0.04),
    "very-loose": _plain(0.95, 0.98),
    "never-binding": never_binding,
    "equal-profits": equal_profits,
    "one-constraint": one_constraint,
    "many-items": _plain(0.2, 0.6),
}


class Irregular(Recipe):
    """Sparse rows, mixed scales, heavy tails, 0/1 rows and other traits of real data."""

    kind: Literal[*KINDS] = Field("sparse", description="The trait.")  # type: ignore[valid-type]

    label_pattern = "{kind}"
    stem_pattern = "{kind}-{size}"

    def draw(self, draws: Draws) -> Numbers:
        return KINDS[self.kind](draws, self.constraints, self.items)
