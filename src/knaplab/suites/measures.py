"""Figures that describe an instance."""

import numpy as np

from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.problem import NO_FLOOR


def measured_correlation(instance: Instance) -> float | None:
    """The mean over rows of Pearson's r between weights and profits; None if no row has one."""
    return _mean(_correlations(instance))


def mean_absolute_correlation(instance: Instance) -> float | None:
    """The same with signs dropped, which is what Ko's Table 1 shows for the uncorrelated class."""
    return _mean([abs(correlation) for correlation in _correlations(instance)])


def tightness(instance: Instance) -> float | None:
    """The mean over rows of the limit's share of all weights; None if nothing has weight.

    A row's limit is its capacity, or failing that its minimum.
    """
    _, weights, capacities = instance.scaled[:3]
    limits = np.where(capacities == NO_CAPACITY, instance.scaled_minimums, capacities)
    copies = instance.quantities.astype(float)
    rows = zip(limits, (row @ copies for row in weights), strict=True)
    return _mean([limit / total for limit, total in rows if total and limit != NO_FLOOR])


def _correlations(instance: Instance) -> list[float]:
    profits, weights = instance.scaled[:2]
    if not np.ptp(profits):
        return []
    # Shifting in integers first keeps small differences between huge numbers.
    gains = profits - profits.min()
    return [np.corrcoef(gains, row - row.min())[0, 1] for row in weights if np.ptp(row)]


def _mean(values: list[float]) -> float | None:
    return float(np.mean(values)) if values else None
