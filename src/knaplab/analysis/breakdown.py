"""Scores by kind of instance and by parameter."""

import json
from dataclasses import replace
from typing import Any, Literal

import polars as pl

from knaplab.analysis.cells import scores
from knaplab.analysis.comparison import Comparison, Filters, compare
from knaplab.analysis.results import Study
from knaplab.analysis.significance import t_quantile
from knaplab.analysis.words import budget
from knaplab.model.wording import listing

Split = Literal["items", "constraints", "tightness"]
MOST_PARTS = 6


def leaderboard(comparison: Comparison) -> pl.DataFrame:
    """The scores, with each setting's place, mean rank and budget. Equal gaps share a place."""
    board = comparison.scores.join(comparison.ranking.ranks, on="setting", maintain_order="left")
    return board.with_columns(
        place=pl.col("gap").rank("min"),
        budget=pl.col("setting").replace_strict(budgets(comparison.cells)),
    )


def budgets(cells: pl.DataFrame) -> dict[str, str]:
    """Each setting's limits, in words."""
    limits = [pl.col(name) for name in ("time_limit", "iteration_limit", "threads")]
    spans = cells.group_by("setting").agg(pl.concat_list(c.min(), c.max()) for c in limits)
    return {setting: budget(*limits) for setting, *limits in spans.rows()}


def by_class(comparison: Comparison, split: Split | None = None) -> pl.DataFrame:
    """Scores of each setting on each class, within each `part` of the split."""
    instances = _parts(comparison.instances, split)
    cells = comparison.cells.join(instances, on="instance", maintain_order="left")
    return scores(cells, "order", "part", "correlation", "setting").sort(
        "order", maintain_order=True
    )


def class_winners(comparison: Comparison) -> pl.DataFrame:
    """For each class, the settings with the least mean gap, the fastest first."""
    best = pl.col("gap") == pl.col("gap").min()
    return (
        by_class(comparison)
        .sort("seconds", "setting", nulls_last=True)
        .group_by("correlation")
        .agg(
            pl.col("instances").first(),
            pl.col("gap", "seconds", "hit_percent", "setting").filter(best).first(),
            equals=best.sum() - 1,
        )
        .sort("correlation")
    )


def swept_parameters(study: Study) -> list[tuple[str, str]]:
    """Each solver and parameter that the study gives more than one value."""
    variants = study.cells.group_by("solver", maintain_order=True).agg(pl.col("params").unique())
    return [
        (solver, name)
        for solver, texts in variants.rows()
        for name in _varying([json.loads(text) for text in texts])
    ]


def sweep(
    study: Study, filters: Filters, solver: str, parameter: str
) -> tuple[Comparison, pl.DataFrame]:
    """A solver's scores by a parameter's `value`; `others` is whatever else differs."""
    own = tuple(setting for setting, name in study.solver_of.items() if name == solver)
    comparison = compare(study, replace(filters, settings=own), strict=False)
    table = scores(comparison.cells, "setting", "params")
    params = [json.loads(text) for text in table["params"]]
    limits = budgets(comparison.cells)
    others = [name for name in _varying(params) if name != parameter]
    rows = []
    for row, values in zip(table.iter_rows(named=True), params, strict=True):
        labels = [f"{name} {_word(values.get(name))}" for name in others]
        labels += [limits[row["setting"]]] if len(set(limits.values())) > 1 else []
        value, count = values.get(parameter), row["instances"]
        rows.append(
            {
                "order": float(value) if isinstance(value, int | float) else float("inf"),
                "value": _word(value),
                "others": ", ".join(labels) or solver,
                "margin": t_quantile(count) * row["gap_error"] if count > 1 else None,
            }
        )
    extra = pl.DataFrame(rows, schema_overrides={"margin": pl.Float64})
    floor = min(0.0, *comparison.cells["gap"])  # only a run above its reference has a negative gap
    gap, margin = pl.col("gap"), pl.col("margin")
    table = table.hstack(extra).with_columns(low=(gap - margin).clip(floor), high=gap + margin)
    return comparison, table.sort("order", "value", "others")


def _varying(params: list[dict[str, Any]]) -> list[str]:
    names = sorted({name for values in params for name in values})
    return [name for name in names if len({repr(values.get(name)) for values in params}) > 1]


def _word(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, list):
        return listing([_word(entry) for entry in value], most=len(value))
    return "default" if value is None else str(value)


def _parts(instances: pl.DataFrame, split: Split | None) -> pl.DataFrame:
    """Label each instance with its value of `split`, or its band when the values are many."""
    if split is None:
        return instances.select("instance", "correlation", order=pl.lit(0), part=pl.lit(""))
    value = pl.col(split).round(2) if split == "tightness" else pl.col(split)
    place = value.rank("dense") - 1
    band = place * MOST_PARTS // pl.max_horizontal(place.max() + 1, MOST_PARTS)
    if split == "tightness":  # measured, so it scatters round the quarters that generators aim at
        band = (4 * value).round().clip(0, 4)
    low, high = (end.over("order").cast(pl.String) for end in (value.min(), value.max()))
    span = pl.when(low == high).then(low).otherwise(low + " to " + high).fill_null("unknown")
    label = pl.lit("tightness ") + span if split == "tightness" else span + f" {split}"
    return instances.with_columns(order=band).select("instance", "correlation", "order", part=label)
