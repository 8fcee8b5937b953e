"""The runs on one instance."""

import polars as pl

from knaplab.analysis.curves import SMALLEST, Effort
from knaplab.analysis.results import Study

MOST_STEPS = 60  # of one trace


def runs_on(study: Study, instance: str, settings: tuple[str, ...] = ()) -> pl.DataFrame:
    """The best run first; of equals, the one that got there soonest."""
    runs = study.runs.filter(instance=instance)
    if settings:
        runs = runs.filter(pl.col("setting").is_in(settings))
    return runs.sort("gap_percent", "seconds_to_best", "run", nulls_last=True)


def trace_curves(
    study: Study, runs: pl.DataFrame, top: float, effort: Effort, minimize: bool = False
) -> pl.DataFrame:
    """Each run's gap to `top`, as a curve from its first selection to its end."""
    spent = "iteration" if effort == "iterations" else "seconds"
    traces = study.traces.filter(pl.col("run").is_in(runs["run"].implode()))
    steps = traces.join(runs.select("run", "setting"), on="run", maintain_order="left")
    stride = (pl.len().over("run") / MOST_STEPS).ceil()
    place = pl.int_range(pl.len()).over("run")
    steps = steps.filter((place % stride == 0) | (place == pl.len().over("run") - 1))
    points = pl.concat(
        [
            steps.select("setting", "value", x=pl.col(spent).cast(float)),
            runs.select("setting", "value", x=pl.col(effort).cast(float)),
        ]
    )
    gap = (-100 if minimize else 100) * (top - pl.col("value")) / (abs(top) or 1.0)
    return points.drop_nulls().select("setting", pl.col("x").clip(SMALLEST[effort]), y=gap)
