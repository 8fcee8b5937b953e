"""Deciding the outliers first: no Gaussian describes a sum that one huge item dominates."""

import numpy as np

from knaplab.solvers.beam.model import GibbsModel, drawn
from knaplab.solvers.beam.parts import Part, narrow
from knaplab.solvers.beam.prices import settle
from knaplab.solvers.choices.columns import Columns
from knaplab.solvers.steps import Steps

OUTLIER = 8  # a problem has outliers if an item's size is this many times the median
MOST_OUTLIERS = 40


def has_outliers(columns: Columns) -> bool:
    return bool(columns.sizes.max() > OUTLIER * np.median(columns.sizes))


def dive(
    part: Part, model: GibbsModel, need: int, rng: np.random.Generator
) -> Steps[tuple[Part, GibbsModel] | None]:
    """Draw the large items in doubt one by one, settling the prices after each.

    Returns what is left, or None once `need` is out of reach.
    """
    large = np.median(part.columns.sizes) * OUTLIER ** rng.uniform(0.5, 1.7)
    for _ in range(MOST_OUTLIERS):
        columns = part.columns
        sway = np.sqrt(model.chances * (1 - model.chances)) * columns.sizes
        outlier = int(sway.argmax())
        if sway[outlier] < large / 2:
            break
        others = np.flatnonzero(columns.choices != columns.choices[outlier])
        rest = yield from narrow(part, others, drawn(columns, model, 0.5, rng))
        if rest is None or not len(rest.rows):
            break
        prices = model.prices[np.isin(part.rows, rest.rows)]
        part, model = rest, (yield from settle(rest.columns, model.temperature, prices))
        if part.fixed_value + model.bound < need:
            return None
    return part, model
