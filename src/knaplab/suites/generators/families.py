"""The classic families of instances with one constraint."""

from typing import Literal

import numpy as np
from pydantic import Field

from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.recipe import Numbers, Recipe, Tightness, share_of_rows

Family = Literal["uncorrelated", "weakly", "strongly", "inverse-strongly", "subset-sum"]


class OneConstraint(Recipe):
    """The classic one-constraint families, from uncorrelated to subset sum."""

    constraints: int = Field(1, ge=1, le=1, description="Always 1.")
    family: Family = Field("uncorrelated", description="How profits follow weights.")
    largest: int = Field(1000, ge=10, le=10**11, description="Numbers are drawn from 1 to this.")
    tightness: Tightness = 0.5

    label_pattern = "{family}"
    stem_pattern = "{family}-{size}-R{largest}-t{tightness}"

    def draw(self, draws: Draws) -> Numbers:
        weights = profits = draws.integers(1, self.largest, self.items)
        tenth = self.largest // 10
        if self.family == "uncorrelated":
            profits = draws.integers(1, self.largest, self.items)
        elif self.family == "weakly":
            profits = draws.integers(np.maximum(1, weights - tenth), weights + tenth, self.items)
        elif self.family == "strongly":
            profits = weights + tenth
        elif self.family == "inverse-strongly":
            weights = profits + tenth
        return Numbers(profits, weights[None], share_of_rows(weights[None], self.tightness))
