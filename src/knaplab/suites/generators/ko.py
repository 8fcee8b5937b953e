"""The five correlation classes of Ko (1997), section 6."""

from typing import Literal

import numpy as np
from pydantic import Field

from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.recipe import Constraints, Items, Numbers, Recipe

SPREADS = {"WC": 500, "MC": 300, "SC": 100, "EC": 10}


class Ko(Recipe):
    """Ko's classes, from uncorrelated (UC) to extremely correlated (EC)."""

    items: Items = 20
    constraints: Constraints = 10
    correlation: Literal["UC", "WC", "MC", "SC", "EC"] = Field("UC", description="The class.")

    label_pattern = "{correlation}"
    stem_pattern = "{correlation}-{size}"

    def draw(self, draws: Draws) -> Numbers:
        profits = draws.integers(1, 1000, self.items)
        shape = (self.constraints, self.items)
        if spread := SPREADS.get(self.correlation):
            # The paper misprints the lower bound; this reading gives its Table 1's correlations.
            weights = draws.integers(np.maximum(1, profits - spread), profits + spread, shape)
        else:
            weights = draws.integers(1, 1000, shape)
        # From n/6 + 1 to n/4 thousands, rounded to nearest: the ranges that the paper states.
        low = (self.items + 3) // 6 + 1
        high = max(low, (self.items + 2) // 4)
        return Numbers(profits, weights, 1000 * draws.integers(low, high, self.constraints))
