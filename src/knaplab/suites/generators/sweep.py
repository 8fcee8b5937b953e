"""Instances whose every row has a chosen correlation with the profits."""

import math

import numpy as np
from pydantic import Field

from knaplab.model.errors import InputError
from knaplab.model.problem import Floats, Ints
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.recipe import Numbers, Recipe, Tightness, share_of_rows

TOLERANCE = 0.002  # what rounding the weights to whole numbers may cost
ATTEMPTS = 100


class Sweep(Recipe):
    """Any profit-weight correlation from -1 to 1, at any size and tightness."""

    correlation: float = Field(0.5, ge=-1, le=1, description="Pearson's r of each row and profits.")
    tightness: Tightness = 0.5

    label_pattern = "r={correlation:+}"
    stem_pattern = "sweep-r{correlation:+}-{size}-t{tightness}"

    def draw(self, draws: Draws) -> Numbers:
        if self.items < (fewest := 2 if abs(self.correlation) == 1 else 3):
            raise InputError(f"a correlation of {self.correlation} needs at least {fewest} items")
        profits = draws.integers(1, 1000, self.items)
        while np.ptp(profits) < 500:  # only a handful of items can lie so close
            profits = draws.integers(1, 1000, self.items)
        along = direction(profits)
        weights = np.array([self._row(draws, profits, along) for _ in range(self.constraints)])
        return Numbers(profits, weights, share_of_rows(weights, self.tightness))

    def _row(self, draws: Draws, profits: Ints, along: Floats) -> Ints:
        """Mix the profits' direction with noise at right angles to it, over the profits' range."""
        for _ in range(ATTEMPTS):
            mixed = self.correlation * along
            if abs(self.correlation) < 1:
                noise = draws.uniform(self.items)
                across = direction(noise - math.fsum(noise * along) * along)
                mixed = mixed + math.sqrt(1 - self.correlation * self.correlation) * across
            steps = (mixed - mixed.min()) / np.ptp(mixed) * np.ptp(profits)
            row = profits.min() + np.rint(steps).astype(np.int64)
            if abs(math.fsum(direction(row) * along) - self.correlation) <= TOLERANCE:
                return row
        raise InputError(f"{self.items} items are too few for a correlation of {self.correlation}")


def direction(values: Ints | Floats) -> Floats:
    """Centred and of length 1. `fsum` is exact, where NumPy's sums vary with the machine."""
    centred = values - math.fsum(values) / len(values)
    return centred / math.sqrt(math.fsum(centred * centred))
