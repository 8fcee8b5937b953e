"""Cooling the model step by step."""

import math

import numpy as np

from knaplab.model.problem import Floats
from knaplab.solvers.beam.model import GibbsModel
from knaplab.solvers.beam.prices import settle
from knaplab.solvers.choices.columns import Columns
from knaplab.solvers.steps import Steps


class Cooling:
    """Models at falling temperatures, which tell the temperature that goes with a value."""

    RATIO = 0.5
    MOST = 40

    def __init__(self, columns: Columns, hottest: float, prices: Floats) -> None:
        self.columns, self.models = columns, list[GibbsModel]()
        self._start = hottest, prices, len(columns.firsts) / 8

    def descend(self) -> Steps[GibbsModel]:
        """Add a colder model."""
        start = self._start
        if self.models:
            last = self.models[-1]
            start = last.temperature * self.RATIO, last.prices, last.variance * self.RATIO
        self.models.append((yield from settle(self.columns, *start)))
        return self.models[-1]

    def brackets(self, value: float) -> bool:
        """Whether a model expects this value, or rules it out, or no colder one is of use."""
        coldest = self.models[-1]
        return not coldest.value < value <= coldest.bound or len(self.models) >= self.MOST

    def temperature(self, value: float) -> float:
        """The temperature at which the model expects this value."""
        values = np.maximum.accumulate([model.value for model in self.models])
        return float(np.interp(value, values, [model.temperature for model in self.models]))

    def at(self, tau: float) -> Steps[GibbsModel]:
        while self.models[-1].temperature * self.RATIO > tau and len(self.models) < self.MOST:
            yield from self.descend()
        near = min(self.models, key=lambda model: abs(math.log(model.temperature / tau)))
        return (yield from settle(self.columns, tau, near.prices, near.variance))
