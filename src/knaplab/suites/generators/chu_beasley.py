"""The recipe behind the instances of Chu and Beasley (1998)."""

import numpy as np

from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.recipe import Numbers, Recipe, Tightness, share_of_rows


class ChuBeasley(Recipe):
    """Uniform weights; a profit is its item's mean weight plus up to 500."""

    tightness: Tightness = 0.5

    label_pattern = "chu-beasley"
    stem_pattern = "cb-{size}-t{tightness}"

    def draw(self, draws: Draws) -> Numbers:
        weights = draws.integers(1, 1000, (self.constraints, self.items))
        profits = weights.sum(axis=0) / self.constraints + 500 * draws.uniform(self.items)
        capacities = share_of_rows(weights, self.tightness)
        return Numbers(np.rint(profits).astype(np.int64), weights, capacities)
