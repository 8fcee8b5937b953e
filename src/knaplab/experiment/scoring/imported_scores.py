"""Imported results as settings of a study, and the scores of those that could not be checked."""

from functools import lru_cache
from pathlib import Path

import polars as pl

from knaplab.analysis.summary import gap_percent
from knaplab.experiment.scoring.imported import UNCHECKED, read_groups, shard_rows
from knaplab.experiment.specs import SettingRuns, TablesSpec
from knaplab.experiment.storage.shard import SHARD_SCHEMA
from knaplab.formats.store import read_instances
from knaplab.model.instance import Instance

_SCHEMA = SHARD_SCHEMA | {"source": pl.String}
_EFFORTS = ("iterations", "seconds")


class ImportedRuns(SettingRuns, arbitrary_types_allowed=True):
    runs: pl.DataFrame  # in place of shards


def imported_settings(spec: TablesSpec, instances: pl.DataFrame) -> list[ImportedRuns]:
    stores = {suite: Path(store) for suite, store, _ in spec.suites}
    suite_of = dict(instances.select("instance", "suite").iter_rows())
    places = {name: place for place, name in enumerate(suite_of)}
    groups, _ = read_groups(spec.definition.imported, suite_of)
    named = {row.instance for group in groups for row in group.rows}

    @lru_cache(1)
    def instances_of(suite: str) -> dict[str, Instance]:
        return {instance.name: instance for instance in read_instances(stores[suite], named)}

    settings = []
    for group in groups:
        group.rows.sort(key=lambda row: (places[row.instance], row.seed))
        rows = shard_rows(group, lambda name: instances_of(suite_of[name])[name])
        runs = pl.DataFrame(list(rows), _SCHEMA)
        settings.append(ImportedRuns(solver=group.label, label=group.label, runs=runs))
    return settings


def score_unchecked(runs: pl.DataFrame, instances: pl.DataFrame) -> pl.DataFrame:
    """Gaps and hits from the stated values, but none for a value that a proved bound rules out."""
    if "source" not in runs.columns:
        return runs
    bounds = instances.select("instance", proved="upper_bound")
    sense, value = pl.col("sense"), pl.col("value")
    shortfall = sense * (pl.col("reference") - value)
    impossible = (sense * (value - pl.col("proved")) > 0).fill_null(True)
    hit = ((shortfall <= 0) & ~impossible).fill_null(False)
    scores = {
        "gap_percent": pl.when(~impossible).then(gap_percent(shortfall, pl.col("reference"))),
        "lp_gap_percent": pl.when(~impossible).then("lp_gap_percent"),
        "hit": hit,
        **{f"{u}_to_reference": pl.when(hit).then(f"{u}_to_best") for u in _EFFORTS},
    }
    unchecked = pl.col("status") == UNCHECKED
    return runs.join(bounds, on="instance", how="left", maintain_order="left").with_columns(
        pl.when(unchecked).then(score).otherwise(name).alias(name) for name, score in scores.items()
    )


def impossible_notices(runs: pl.LazyFrame) -> list[str]:
    unscored = runs.filter(pl.col("lp_gap_percent").is_null(), status=UNCHECKED)
    found = unscored.group_by("setting", maintain_order=True).agg(
        pl.len(), pl.first("instance", "exact_value")
    )
    return [
        f"{setting}: {count:,} of its values cannot be right and have no gap, such as {value} on "
        f"{instance}, which passes a proved bound"
        for setting, count, instance, value in found.collect().iter_rows()
    ]
