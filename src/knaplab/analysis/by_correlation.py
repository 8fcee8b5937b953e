"""Scores of each correlation class, with intervals, and with size and tightness held fixed.

Classes are compared on the combinations of size and tightness that all of them have, and each
combination weighs the same in every class.
"""

import math
from typing import Literal

import numpy as np
import polars as pl
from scipy import special

from knaplab.analysis.comparison import SWEEP_PREFIX, UNCLASSIFIED, Comparison, class_order
from knaplab.analysis.significance import ALPHA
from knaplab.analysis.words import KO_CLASSES
from knaplab.model.problem import Floats

Measure = Literal["gap", "hit_percent", "expected_seconds", "expected_iterations"]
TAIL = ALPHA / 2


def crossed(instances: pl.DataFrame) -> pl.DataFrame:
    """The instances on which classes can be compared, each with its `stratum` and `weight`.

    A class's weights add up to 1. Empty unless two classes share a size and tightness.
    """
    label = pl.col("correlation")
    # Ko's classes draw their capacities alike, and only the sweep sets a tightness.
    tightness = pl.when(label.is_in(list(KO_CLASSES))).then(0).otherwise(pl.col("tightness") * 4)
    family = pl.when(label.str.starts_with(SWEEP_PREFIX)).then(0).otherwise(1)
    classed = instances.filter(label != UNCLASSIFIED).with_columns(
        stratum=pl.struct(
            "items", "constraints", tightness.round().alias("band"), family.alias("f")
        )
        .rank("dense")
        .cast(pl.Int64)
    )
    grouped = classed.group_by("stratum").agg(label.unique(), pl.len()).sort("stratum").rows()
    offered = [frozenset(labels) for _, labels, _ in grouped if len(labels) > 1]

    def strata(labels: frozenset[str]) -> list[int]:
        return [stratum for stratum, present, _ in grouped if labels <= set(present)]

    def block(labels: frozenset[str]) -> pl.DataFrame:
        return classed.filter(pl.col("stratum").is_in(strata(labels)), label.is_in(list(labels)))

    kept = max(map(block, dict.fromkeys(offered)), key=len, default=classed.clear())
    share = pl.len().over("stratum") / pl.len()
    return kept.with_columns(weight=share / pl.len().over("stratum", "correlation"))


def class_scores(comparison: Comparison, instances: pl.DataFrame) -> pl.DataFrame:
    """A row for each setting and class: each `Measure`, with its `_low` and `_high` at 95 %.

    `instances` comes from `crossed`.
    """
    cells = comparison.cells.join(
        instances.select("instance", "correlation", "weight"), on="instance", maintain_order="left"
    )
    rows = []
    for (label,), of_class in cells.group_by("correlation", maintain_order=True):
        usual_miss = of_class.filter(pl.col("gap") > 0).select(pl.median("gap")).item() or 0.0
        for (setting,), own in of_class.group_by("setting", maintain_order=True):
            row = {"setting": setting, "correlation": label, "instances": own.height}
            for measure, (value, low, high) in _estimates(own, usual_miss).items():
                row |= {measure: value, f"{measure}_low": low, f"{measure}_high": high}
            rows.append(row)
    return _with_positions(pl.DataFrame(rows), instances)


def proof_effort(instances: pl.DataFrame) -> pl.DataFrame:
    """For each class the median time that the reference solver took to prove the optimum.

    An instance that it did not prove counts as infinitely hard. Empty if it proved none.
    """
    if instances["proof_seconds"].is_null().all():
        return pl.DataFrame()
    rows = []
    for (label,), own in instances.group_by("correlation", maintain_order=True):
        seconds = own["proof_seconds"].fill_null(math.inf).to_numpy()
        median, low, high = median_interval(seconds, own["weight"].to_numpy())
        proved = int(np.isfinite(seconds).sum())
        rows.append((label, own.height, proved, median, low, high))
    names = ["correlation", "instances", "proved", "seconds", "seconds_low", "seconds_high"]
    return _with_positions(pl.DataFrame(rows, names, orient="row"), instances)


def share_interval(shares: Floats, weights: Floats) -> tuple[float, float, float]:
    """Clopper and Pearson's, with the instances as trials; seeds only make it cautious."""
    mean, trials = min(float(shares @ weights), 1.0), 1 / float(weights @ weights)
    hits, misses = mean * trials, (1 - mean) * trials
    low = special.betaincinv(hits, misses + 1, TAIL) if shares.any() else 0.0
    high = special.betaincinv(hits + 1, misses, 1 - TAIL) if (shares < 1).any() else 1.0
    return (mean if (shares < 1).any() else 1.0), float(low), float(high)


def mean_interval(values: Floats, weights: Floats, unseen: float) -> tuple[float, float, float]:
    """A gamma interval for the mean of skewed amounts, after Fay and Feuer.

    Its upper end allows for one more instance like the worst, or of size `unseen` if that is more.
    """
    floor = min(float(values.min()), 0.0)  # a gap is negative above the best known value
    amounts = values - floor
    mean, count = float(amounts @ weights), len(values)
    variance = float(weights**2 @ (amounts - mean) ** 2) * count / max(count - 1, 1)
    extra = float(weights.max()) * max(float(amounts.max()), unseen)
    # Few instances say little of the spread, so the chance that a next one is 0 counts too.
    low = _gamma_quantile(mean, variance + (mean * float(weights.max())) ** 2, TAIL)
    high = _gamma_quantile(mean + extra, variance + extra**2, 1 - TAIL)
    return mean + floor, low + floor, high + floor


def median_interval(values: Floats, weights: Floats) -> tuple[float, float, float]:
    """By order statistics, so infinite values do no harm; under six values bound nothing."""
    order = np.argsort(values)
    ordered, reached = values[order], np.cumsum(weights[order])
    trials = round(1 / float(weights @ weights))
    rank = int((special.bdtr(np.arange(trials), trials, 0.5) <= TAIL).sum())

    def quantile(share: float) -> float:
        return float(ordered[min(int(np.searchsorted(reached, share - 1e-9)), len(ordered) - 1)])

    if not rank:
        return quantile(0.5), 0.0, math.inf
    return quantile(0.5), quantile(rank / trials), quantile(1 - (rank - 1) / trials)


def _gamma_quantile(mean: float, variance: float, share: float) -> float:
    if not mean:
        return 0.0
    return float(special.gammaincinv(mean**2 / variance, share)) * variance / mean


def _estimates(cells: pl.DataFrame, usual_miss: float) -> dict[str, tuple[float, float, float]]:
    weights = cells["weight"].to_numpy()
    hits, fewest, most = share_interval(cells["hit"].to_numpy(), weights)
    estimates = {
        "gap": mean_interval(cells["gap"].to_numpy(), weights, usual_miss),
        "hit_percent": (100 * hits, 100 * fewest, 100 * most),
    }
    for effort in ("seconds", "iterations"):
        if cells[f"spent_{effort}"].has_nulls():  # imported runs may not state it
            estimates[f"expected_{effort}"] = (math.nan,) * 3
            continue
        spent, low, high = mean_interval(cells[f"spent_{effort}"].to_numpy(), weights, 0)
        ratios = ((spent, hits), (low, most), (high, fewest))
        value, least, greatest = (cost / rate if rate else math.inf for cost, rate in ratios)
        estimates[f"expected_{effort}"] = (value, least, greatest)
    return estimates


def _with_positions(frame: pl.DataFrame, instances: pl.DataFrame) -> pl.DataFrame:
    """Add each class's `place`, by rising correlation, and sort by it."""
    places = {label: place for place, label in enumerate(class_order(instances))}
    return frame.with_columns(place=pl.col("correlation").replace_strict(places)).sort(
        "place", maintain_order=True
    )
