"""A problem as dense one-sided rows, and the bound that any prices prove."""

from typing import NamedTuple

import numpy as np

from knaplab.model.problem import AnyProblem, Bools, Floats, Ints, with_rules
from knaplab.solvers.lp.lagrangian import Margin


class Rows(NamedTuple):
    """Maximise `profits @ x` subject to `weights @ x <= capacities`, with numbers of any sign."""

    profits: Ints
    weights: Ints
    capacities: Ints


def as_rows(problem: AnyProblem) -> Rows:
    """The same selections in the same order of value: in lowest terms, with no idle row."""
    profits, weights, capacities, floors, groups = with_rules(problem)
    tallies = np.zeros((len(groups.least), len(profits)), np.int64)
    tallies[groups.owners, groups.members] = groups.signs
    weights = np.vstack([weights, tallies, -weights, -tallies])
    capacities = np.concatenate([capacities, groups.most, -floors, -groups.least])
    binding = np.maximum(weights, 0).sum(axis=1) > capacities
    if not binding.any():  # the simplex wants a row
        weights, capacities, binding = 0 * profits[None], np.zeros(1, np.int64), np.ones(1, bool)
    weights, capacities = weights[binding], capacities[binding]
    divisors = np.maximum(np.gcd.reduce(weights, axis=1), 1)
    profits = profits // max(int(np.gcd.reduce(profits)), 1)
    return Rows(profits, weights // divisors[:, None], capacities // divisors)


class Bounds:
    """The only floats that a proof rests on. The margin also covers those of the slack."""

    def __init__(self, rows: Rows) -> None:
        self._profits, self._weights, self._capacities = (part.astype(float) for part in rows)
        masses = np.abs(self._weights).sum(axis=1) + np.abs(self._capacities)
        self._margin = Margin(np.abs(self._profits).sum() + 1, masses, sum(rows.weights.shape))

    def gaps(self, prices: Floats, ones: Bools, free: Bools, wanted: int) -> tuple[Floats, Floats]:
        """For each node, at least the amount by which its selections can exceed `wanted`, and
        each item's gain: taking the other side than its sign says costs its magnitude."""
        prices = np.maximum(prices, 0)
        gains = self._profits - prices @ self._weights
        taken = (ones | (free & (gains > 0))).astype(float)
        excess = self._margin.excess(prices, self._capacities - taken @ self._weights.T)
        return taken @ self._profits + excess - wanted, gains
