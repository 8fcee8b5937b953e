"""The bound that any prices give, in floats, with a margin that covers their rounding.

At prices `u`, let `x` be the selection with the most profit less priced weight. No selection that
fits is worth more than the profit of `x` plus `u · slack`, where `slack` is what `x` leaves of
each limit.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from knaplab.model.problem import NO_FLOOR, AnyProblem, Bools, Floats, Ints, with_rules

ROUNDING = 2.0**-51  # four times the relative error of one operation


class Margin(NamedTuple):
    """What limits the error in choosing `x` by floats, and in adding up its bound."""

    profits: float  # the sum of their magnitudes
    rules: Floats  # for each, the sum of the magnitudes of its weights and its limit
    operations: int  # the most that any of those numbers passes through

    def excess(self, prices: Floats, slack: Ints | Floats) -> Any:
        """At least the bound less the profit of `x`; for a table of prices, one for each line."""
        worth, mass = prices * slack, self.profits + np.einsum("...i,i", np.abs(prices), self.rules)
        errors = (self.operations + 8) * mass + len(self.rules) * np.abs(worth).sum(axis=-1)
        return worth.sum(axis=-1) + ROUNDING * errors


class DualBound(NamedTuple):
    """A Lagrangian bound, `base + excess`. Going against an item's gain lowers it by as much."""

    gains: Floats  # profit less the price of the weights
    base: int
    excess: float  # includes the margin for rounding
    group_prices: Floats  # each unit of a group's slack lowers the bound by its price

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


def dual_bound(problem: AnyProblem, prices: Floats) -> DualBound:
    """For any prices of the rows and then the groups. A problem with rules must be `clipped`.

    A positive price is that of the upper limit, and a negative one that of the lower.
    """
    profits, weights, capacities, floors, groups = with_rules(problem)
    rows, items = weights.shape
    lower, upper = np.append(floors, groups.least), np.append(capacities, groups.most)
    prices = np.where((np.abs(prices) < 1e100) & ((prices > 0) | (lower > NO_FLOOR)), prices, 0.0)
    sizes = np.diff(groups.starts)
    gains = profits - np.einsum("i,ij->j", prices[:rows], weights)
    gains -= np.bincount(groups.members, np.repeat(prices[rows:], sizes) * groups.signs, items)
    chosen = gains > 0
    limits = np.where(prices < 0, lower, upper)
    slack = limits - np.append(np.einsum("ij,j->i", weights, chosen), groups.tallies(chosen))
    masses = np.append([np.abs(row).sum() for row in weights], sizes) + np.abs(limits).astype(float)
    most_groups = int(np.bincount(groups.members, minlength=1).max())
    margin = Margin(float(np.abs(profits).sum()), masses, rows + most_groups)
    return DualBound(
        gains, int(profits @ chosen), float(margin.excess(prices, slack)), prices[rows:]
    )


def refutes(problem: AnyProblem, prices: Floats) -> bool:
    """Whether the rules, added up at these prices, make one that no selection can keep."""
    return dual_bound(problem._replace(profits=problem.profits * 0), prices).excess < 0
