"""Distributions and curves. A curve is a frame of `setting`, `x` and `y`."""

from typing import Literal

import numpy as np
import polars as pl

from knaplab.analysis.comparison import Comparison
from knaplab.analysis.summary import gap_percent
from knaplab.model.problem import Floats

Effort = Literal["seconds", "iterations"]
POINTS = 48
MOST_TRACED_RUNS = 6000
SMALLEST = {"seconds": 1e-6, "iterations": 1.0}  # a logarithmic axis has no zero


def gap_quantiles(comparison: Comparison) -> pl.DataFrame:
    """The spread of each setting's gap over the instances."""
    levels = {"least": 0, "lower": 0.25, "median": 0.5, "upper": 0.75, "most": 1}
    gap = pl.col("gap")
    spread = comparison.cells.group_by("setting").agg(
        **{name: gap.quantile(level, "linear") for name, level in levels.items()}
    )
    return comparison.scores.select("setting", mean="gap").join(
        spread, on="setting", maintain_order="left"
    )


def gap_profile(comparison: Comparison) -> pl.DataFrame:
    """The share of instances on which a setting's gap is within `x` points of the least."""
    behind = pl.col("gap") - pl.col("gap").min().over("instance")
    cells = comparison.cells.select("setting", x=behind, weight=pl.lit(1.0))
    positive = cells["x"].filter(cells["x"] > 0).to_numpy()
    grid = _log_grid(np.maximum(positive, positive.max(initial=0) / 1e4))
    return cumulative_share(cells, np.append(0.0, grid))


def time_profile(comparison: Comparison) -> pl.DataFrame:
    """Dolan and Moré's profile of the expected time to reach the reference."""
    spent = pl.col("spent_seconds").clip(SMALLEST["seconds"])
    expected = pl.when(pl.col("hit") > 0).then(spent / pl.col("hit"))
    ratio = expected / expected.min().over("instance")
    cells = comparison.cells.select("setting", x=ratio, weight=pl.lit(1.0))
    return cumulative_share(cells, _log_grid(np.append(cells["x"].drop_nulls().to_numpy(), 1.0)))


def run_lengths(comparison: Comparison, effort: Effort) -> pl.DataFrame:
    """The share of runs that had reached the reference by `x`. Failed runs never do."""
    reached = f"{effort}_to_reference"
    runs = comparison.runs("setting", "instance", reached)
    even = comparison.cells.select((pl.col("runs").n_unique().over("setting") == 1).all()).item()
    weight = pl.lit(1.0) if even else 1 / pl.len().over("setting", "instance")
    runs = runs.select("setting", x=pl.col(reached).cast(float), weight=weight)
    lengths = runs["x"].drop_nulls().to_numpy()
    return cumulative_share(runs, _log_grid(np.maximum(lengths, SMALLEST[effort])))


def cumulative_share(rows: pl.DataFrame, grid: Floats) -> pl.DataFrame:
    """Per cent of each setting's `weight` with `x` at most each grid point; null never is."""
    curves = []
    groups = rows.group_by("setting").agg(pl.col("x").fill_null(np.inf), "weight").sort("setting")
    for setting, x, weight in zip(*groups.get_columns(), strict=True):
        bins = np.searchsorted(grid, x.to_numpy())
        within = np.bincount(bins, weight.to_numpy(), len(grid) + 1).cumsum()
        curves.append(
            pl.DataFrame({"setting": setting, "x": grid, "y": 100 * (within[:-1] / within[-1])})
        )
    return pl.concat(curves)


def traced_runs(comparison: Comparison) -> pl.DataFrame:
    """The runs behind `convergence`: all, or in a large study the same sample for each setting."""
    instances, runs = comparison.instances, comparison.runs("run", "setting", "instance", "seed")
    if runs.height > MOST_TRACED_RUNS:
        first_seeds = MOST_TRACED_RUNS // comparison.cells.height
        runs = runs.filter(pl.col("seed") < pl.col("seed").min() + max(first_seeds, 1))
        wanted = max(MOST_TRACED_RUNS // len(comparison.settings), 1)
        instances = instances.sample(min(wanted, instances.height), seed=0)
    top = "lp_bound" if comparison.filters.baseline == "lp" else "reference"
    return runs.join(instances.select("instance", "minimize", top=top), on="instance")


def convergence(comparison: Comparison, runs: pl.DataFrame, effort: Effort) -> pl.DataFrame:
    """The median gap after effort `x`, with its quartiles as `low` and `high`.

    A run that has ended keeps its last value. A curve starts once more than three quarters of
    the runs hold a selection; until it has one, a run counts as worse than any other.
    """
    spent = pl.col("iteration" if effort == "iterations" else "seconds").cast(float)
    top, value = pl.col("top"), pl.col("value")
    short = pl.when("minimize").then(value - top).otherwise(top - value)
    steps = (
        comparison.study.traces.filter(pl.col("run").is_in(runs["run"].implode()))
        .join(runs, on="run")
        .select("run", x=spent.clip(SMALLEST[effort]), gap=gap_percent(short, top))
        .sort("x", "gap", descending=[False, True])
    )
    grid = pl.DataFrame({"x": _log_grid(steps["x"].to_numpy())})
    states = grid.join(runs.select("run", "setting"), how="cross", maintain_order="left")
    states = states.join_asof(steps, on="x", by="run", check_sortedness=False)
    gap = pl.col("gap").fill_null(np.inf)
    return (
        states.group_by("setting", "x")
        .agg(y=gap.median(), low=gap.quantile(0.25, "linear"), high=gap.quantile(0.75, "linear"))
        .filter(pl.col("high").is_finite())
        .sort("setting", "x")
    )


def _log_grid(values: Floats) -> Floats:
    """From the least of these positive values to exactly the greatest."""
    low, high = (values.min(), values.max()) if len(values) else (1.0, 1.0)
    return np.geomspace(low, high if high > low else 10 * low, POINTS)
