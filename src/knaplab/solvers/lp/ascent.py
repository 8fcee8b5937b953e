"""Prices for a problem too large for the simplex method, at a pass over its numbers a step.

The rows' prices take quasi-Newton steps. For each trial, every group in turn gets the price that
is best while the others stay, which is exact if no item is in two groups. Any prices give a
bound, so nothing here needs to be right.
"""

import math
from collections.abc import Iterator

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.model.problem import NO_FLOOR, Floats, Groups, RuledProblem

MOST_TRIALS, MOST_HALVINGS = 400, 12
SWEEPS = 4  # over groups that overlap, for each trial


class Ascent:
    def __init__(self, problem: RuledProblem) -> None:
        profits, weights, capacities, floors, self._groups = problem
        self._unit = float(np.abs(profits).mean()) or 1.0
        self._scales = np.maximum(np.abs(weights).mean(axis=1), 1e-9)
        self._weights = weights / self._scales[:, None]
        # The nudges break ties, which would leave a group's choice open.
        self._profits = profits / self._unit + 1e-9 * np.random.default_rng(0).random(len(profits))
        self._floored = np.flatnonzero(floors > NO_FLOOR)
        self._limits = np.r_[capacities / self._scales, -(floors / self._scales)[self._floored]]
        self._group_prices = np.zeros(len(self._groups.least))
        self._refunds = np.zeros(len(profits))
        self._sweeps = SWEEPS if np.bincount(self._groups.members, minlength=1).max() > 1 else 1
        self.work = 100_000 + 2 * weights.size + 15 * self._sweeps * len(self._groups.members)
        self._lowest = math.inf
        self.prices = np.zeros(len(capacities) + len(self._group_prices))  # the best so far
        self.fractions = np.zeros(len(profits))

    def trials(self) -> Iterator[None]:
        """BFGS with a weak Wolfe search, on the square roots of the prices to keep their sign."""
        sides = len(self._limits)
        roots = np.full(sides, math.sqrt(0.5 / max(sides, 1)))
        value, slope = self._evaluate(roots)
        yield
        inverse = np.eye(sides) * 0.3 / (np.linalg.norm(slope) * math.sqrt(sides) + 1e-9)
        left = MOST_TRIALS
        while left > 0 and (promise := slope @ inverse @ slope) > 1e-13 * len(self._profits):
            way, low, high, length = -inverse @ slope, 0.0, math.inf, 1.0
            for _ in range(MOST_HALVINGS):
                there, new_slope = self._evaluate(roots + length * way)
                left -= 1
                yield
                if not there <= value - 1e-4 * length * promise:
                    high = length
                elif new_slope @ way < -0.9 * promise:
                    low = length
                else:
                    break
                length = (low + high) / 2 if high < math.inf else 3 * length
            else:
                break
            step, turn = length * way, new_slope - slope
            image, curvature = np.einsum("ij,j->i", inverse, turn), step @ turn
            change = np.outer(step, step * (1 + turn @ image / curvature) / 2 - image) / curvature
            inverse += change + change.T
            roots, value, slope = roots + step, there, new_slope
            if np.abs(roots).max() > 1e6:  # no selection exists, and the prices show it
                return
        for _ in range(10 * (self._sweeps > 1)):
            self._evaluate(roots)
            yield

    def _evaluate(self, roots: Floats) -> tuple[float, Floats]:
        """The bound at these prices, and its gradient."""
        rows, groups, group_prices = len(self._scales), self._groups, self._group_prices
        prices = roots[:rows] ** 2
        prices[self._floored] -= roots[rows:] ** 2
        net = self._profits - np.einsum("i,ij->j", prices, self._weights)
        gains = net - self._refunds
        worth = _price_groups(groups, gains, group_prices, self._sweeps)
        self._refunds, chosen = net - gains, (gains > 0).astype(float)
        loads = np.einsum("ij,j->i", self._weights, chosen)
        value = float(roots**2 @ self._limits + worth + np.einsum("j,j", gains, chosen))
        if value < self._lowest:
            self._lowest, self.fractions = value, chosen
            self.prices = np.r_[prices / self._scales, group_prices] * self._unit
        return value, 2 * roots * (self._limits - np.r_[loads, -loads[self._floored]])


@kernel
def _price_groups(groups: Groups, gains: Floats, prices: Floats, sweeps: int) -> float:
    """Update the groups' prices and the gains; returns the prices' worth at the groups' limits."""
    starts, members, signs, least, most = groups
    bids, worth = np.empty(len(gains)), 0.0
    for sweep in range(sweeps):
        worth = 0.0
        for turn in range(len(prices)):
            group = len(prices) - 1 - turn if sweep % 2 else turn
            first, size, downs = starts[group], starts[group + 1] - starts[group], 0
            for place in range(size):  # the price up to which a member raises the tally
                bids[place] = signs[first + place] * gains[members[first + place]] + prices[group]
                downs += signs[first + place] < 0
            price = _middle_price(bids, size, least[group] + downs, most[group] + downs)
            for entry in range(first, first + size):
                gains[members[entry]] -= signs[entry] * (price - prices[group])
            prices[group] = price
            worth += price * (most[group] if price > 0 else least[group])
    return worth


@kernel(allocates=False, forceinline=True)
def _middle_price(bids: Floats, size: int, least: int, most: int) -> float:
    """The middle of the best prices: unlike an end, it passes news on to the other groups."""
    wanted = 0
    for place in range(size):
        wanted += bids[place] > 0
    count = min(max(wanted, least), most)
    if not size or not 0 <= count <= size or least < count < most:
        return 0.0
    high, low = _neighbours(bids, size, count)
    if least < most:
        low, high = (max(low, 0.0), high) if count == most else (low, min(high, 0.0))
    if high == np.inf:
        return low + 1e-9
    return high - 1e-9 if low == -np.inf else (low + high) / 2


@kernel(allocates=False, forceinline=True)
def _neighbours(bids: Floats, size: int, count: int) -> tuple[float, float]:
    """The least of the `count` highest bids and the highest of the rest, by quickselect."""
    left, right = 0, size - 1
    while left < right and count < size:
        pivot, up, down = bids[(left + right) // 2], left, right
        while up <= down:
            while bids[up] > pivot:
                up += 1
            while bids[down] < pivot:
                down -= 1
            if up <= down:
                bids[up], bids[down] = bids[down], bids[up]
                up, down = up + 1, down - 1
        left, right = up if count > down else left, down if count < up else right
    high = np.inf
    for place in range(count):
        high = min(high, bids[place])
    return high, bids[count] if count < size else -np.inf
