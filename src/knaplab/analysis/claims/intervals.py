"""The mean of our runs, and how far chance may have moved it.

The runs are reweighted at random (Rubin's Bayesian bootstrap), together with one more run that
no seed gave: a high one for the upper end, a low one for the lower. So the interval follows the
skew of the data, and never has zero width merely because the seeds agreed. On a single rate it is
exactly Clopper and Pearson's.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, gammaincinv, ndtri

from knaplab.model.problem import Floats, Ints

NEARLY_SYMMETRIC = 1e-4


class Estimate(NamedTuple):
    value: float
    low: float
    high: float

    def times(self, factor: float) -> "Estimate":
        value, *ends = (number * factor + 0.0 for number in self)  # + 0.0 clears a negative zero
        return Estimate(value, min(ends), max(ends))

    def minus(self, other: "Estimate") -> "Estimate":
        """For independent estimates, by Zou and Donner's recovery of the variances."""
        value = self.value - other.value
        down = math.hypot(self.value - self.low, other.high - other.value)
        up = math.hypot(self.high - self.value, other.value - other.low)
        return Estimate(value, value - down, value + up)

    def within(self, least: float, most: float) -> "Estimate":
        return Estimate(*(min(max(number, least), most) for number in self))


@dataclass(frozen=True, eq=False)
class Sample:
    """Independent observations. Those of one stratum share their expectation."""

    values: Floats
    weights: Floats  # they sum to 1
    strata: Ints  # numbered from 0

    @property
    def mean(self) -> float:
        first = self.values[0]  # so that equal values give exactly theirs
        return float(first + self.weights @ (self.values - first))

    @cached_property
    def centres(self) -> Floats:
        return (np.bincount(self.strata, self.values) / np.bincount(self.strata))[self.strata]

    @cached_property
    def deviations(self) -> Floats:
        """From the stratum's mean, stretched to make up for the means that were fitted."""
        sizes, count = np.bincount(self.strata)[self.strata], len(self.values)
        stretch = np.sqrt(sizes / np.maximum(sizes - 1, 1) * (count - 1) / count)
        return (self.values - self.centres) * stretch

    @cached_property
    def varied(self) -> int:
        """How many observations differ from the commonest one of their stratum."""
        pairs, counts = np.unique(self.strata + 1j * self.values, return_counts=True)
        commonest = np.zeros(self.strata.max() + 1, np.int64)
        np.maximum.at(commonest, pairs.real.astype(np.int64), counts)
        return len(self.values) - int(commonest.sum())

    def interval(
        self, unseen_low: Floats, unseen_high: Floats, tail: float, repeat: int | None = None
    ) -> Estimate:
        """Leaves out `tail` at each end. The unseen outcomes are given for each observation.

        It is for the expectation; or, given `repeat`, for the mean of so many new observations.
        """
        down = self._excess(-1, self.centres - unseen_low, tail, repeat)
        up = self._excess(1, unseen_high - self.centres, tail, repeat)
        return Estimate(self.mean, self.mean - down, self.mean + up)

    def _excess(self, sign: int, unseen: Floats, tail: float, repeat: int | None) -> float:
        influence = len(self.values) * self.weights
        points = np.append(sign * influence * self.deviations, (influence * unseen).max())
        if math.isinf(points[-1]):
            return math.inf
        centre, spread = float(points.mean()), float(points.std())
        if spread == 0:
            return 0.0
        skew = float((((points - centre) / spread) ** 3).mean())
        excess = max(centre + spread * _reweighted_quantile(len(points), skew, tail), 0.0)
        if repeat is None:
            return excess
        root = math.sqrt(repeat)
        return math.hypot(excess, spread / root * _skewed_quantile(skew / root, tail))


def _reweighted_quantile(count: int, skew: float, tail: float) -> float:
    """Of the randomly weighted mean of `count` standardised points.

    They are replaced by two points with the same skew, whose weighted mean has a beta law.
    """
    share = (1 - skew / math.hypot(2, skew)) / 2
    weight = betaincinv(count * share, count * (1 - share), 1 - tail)
    return float(weight - share) / math.sqrt(share * (1 - share))


def _skewed_quantile(skew: float, tail: float) -> float:
    """Of the standardised gamma law with this skew, but never nearer than the normal law's."""
    normal = float(ndtri(1 - tail))
    if skew < NEARLY_SYMMETRIC:
        return normal
    shape = 4 / skew**2
    return max(normal, float(gammaincinv(shape, 1 - tail) - shape) * skew / 2)
