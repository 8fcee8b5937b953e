"""The bound that any prices give, in floats, with a margin that covers their rounding."""

import math
from typing import NamedTuple

import numpy as np

from knaplab.model.problem import NO_FLOOR, Bools, Floats, RuledProblem

ROUNDING = 2.0**-51  # four times the relative error of one operation


class Root(NamedTuple):
    """A Lagrangian bound, `base + excess`. Going against an item's gain lowers it by as much."""

    gains: Floats  # profit less the price of the weights
    base: int
    excess: float  # includes the margin for rounding
    tolls: Floats = np.empty(0)  # the groups' prices: each unit of slack lowers the bound by one

    @property
    def bound(self) -> int:
        return self.base + math.floor(self.excess)

    def gap(self, cutoff: int) -> float:
        """The most that a selection worth more than `cutoff` can lose against the bound."""
        return self.base - cutoff - 1 + self.excess

    def core(self, cutoff: int) -> tuple[Bools, Bools]:
        """The items in every selection worth more than `cutoff`, and those still in doubt."""
        gap = self.gap(cutoff)
        return self.gains > gap, np.abs(self.gains) <= gap


def price_rules(problem: RuledProblem, prices: Floats) -> Root:
    """The bound of a `clipped` problem, for any prices of its rows and then its groups.

    A positive price is that of the upper limit, and a negative one that of the lower.
    """
    profits, weights, capacities, floors, groups = problem
    rows, items = weights.shape
    lower, upper = np.r_[floors, groups.least], np.r_[capacities, groups.most]
    prices = np.where((np.abs(prices) < 1e100) & ((prices > 0) | (lower > NO_FLOOR)), prices, 0.0)
    tolls, sizes = prices[rows:], np.diff(groups.starts)
    gains = profits - np.einsum("i,ij->j", prices[:rows], weights)
    gains -= np.bincount(groups.members, np.repeat(tolls, sizes) * groups.signs, items)
    chosen = gains > 0
    limits = np.where(prices < 0, lower, upper)
    slack = limits - np.r_[np.einsum("ij,j->i", weights, chosen), groups.tallies(chosen)]
    spans = np.r_[np.abs(weights).sum(axis=1), sizes] + np.abs(limits).astype(float)
    mass = float(np.abs(profits).sum()) + (np.abs(prices) * spans).sum()
    terms = rows + np.bincount(groups.members, minlength=1).max() + 8
    worth = prices * slack
    excess = math.fsum(worth[worth != 0]) + ROUNDING * terms * mass
    return Root(gains, int(profits @ chosen), float(excess), tolls)


def refutes(problem: RuledProblem, prices: Floats) -> bool:
    """Whether the rules, added up at these prices, make one that no selection can keep."""
    return price_rules(problem._replace(profits=problem.profits * 0), prices).excess < 0
