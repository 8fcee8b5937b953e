"""Reading a setting's runs from its shards, and scoring them against the references."""

import json
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import polars as pl

from knaplab.analysis.summary import gap_percent
from knaplab.experiment.planning.sharding import MOST_RUNS_A_JOB, even_parts
from knaplab.experiment.scoring.imported_scores import ImportedRuns, score_unchecked
from knaplab.experiment.specs import SettingRuns
from knaplab.experiment.storage.shard import held_runs
from knaplab.formats.parquet import read_table, scan_table
from knaplab.model.errors import InputError

GAP_WITHOUT_SELECTION = 100.0
_RUN = ("instance_key", "seed")


def wanted_runs(setting: SettingRuns, *columns: str) -> Iterator[pl.DataFrame]:
    """Each of its runs once, by instance and then by seed, however the shards divide them."""
    if isinstance(setting, ImportedRuns):
        yield setting.runs
        return
    shards = {path: held_runs(path) for path in map(Path, setting.shards)}
    holders: dict[str, list[Path]] = {}
    for path, held in shards.items():
        for key in held:
            holders.setdefault(key, []).append(path)
    seed_parts = list(even_parts(range(setting.seeds), MOST_RUNS_A_JOB))
    key_parts = even_parts(setting.instances, max(setting.batch // setting.seeds, 1))
    for keys, seeds in product(key_parts, seed_parts):
        sources = {
            path
            for key in keys
            for path in holders.get(key, ())
            if not shards[path][key].isdisjoint(seeds)
        }
        rows = pl.col("instance_key").is_in(keys) & pl.col("seed").is_between(seeds[0], seeds[-1])
        parts = [_read(path, rows, columns) for path in sorted(sources)]
        runs = pl.concat(parts, how="diagonal").unique(_RUN, keep="first") if parts else None
        if runs is None or runs.height != len(keys) * len(seeds):
            raise InputError(f"the shards of {setting.label} lack some of its runs; run again")
        yield runs.sort(pl.col("instance_key").cast(pl.Enum(keys)), "seed")


def _read(path: Path, rows: pl.Expr, columns: tuple[str, ...]) -> pl.DataFrame:
    if columns:
        return scan_table(path).filter(rows).select(*_RUN, *columns).collect()
    return read_table(path, rows)


def score_shard(
    shard: pl.DataFrame, setting: SettingRuns, instances: pl.DataFrame, first_run: int
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The shard's rows of the runs, traces and paths tables."""
    references = instances.select(
        *("instance", "reference", "scaled_reference", "lp_bound", "worst_value"),
        sense=pl.when("minimize").then(-1).otherwise(1),
    )
    runs = shard.join(references, on="instance", how="left", maintain_order="left").with_columns(
        run=pl.int_range(pl.len(), dtype=pl.Int64) + first_run,
        solver=pl.lit(setting.solver),
        params=pl.lit(json.dumps(setting.params, sort_keys=True)),
        setting=pl.lit(setting.label),
    )
    traces = _unnested(runs, "trace_")
    paths = _unnested(runs, "path_").with_columns(step=pl.int_range(pl.len()).over("run"))

    shortfall = _short_of("scaled_reference", "scaled_value")
    passed = (
        traces.join(runs.filter(shortfall < 0).select("run", "reference", "sense"), on="run")
        .filter(_short_of("reference", "value") <= 0)
        .group_by("run")
        .agg(iterations_passed=pl.col("iteration").min(), seconds_passed=pl.col("seconds").min())
    )
    runs = runs.join(passed, on="run", how="left", maintain_order="left").with_columns(
        *(
            pl.when(shortfall == 0)
            .then(f"{unit}_to_best")
            .otherwise(f"{unit}_passed")
            .alias(f"{unit}_to_reference")
            for unit in ("iterations", "seconds")
        ),
        gap_percent=_or_worst(gap_percent(shortfall, pl.col("scaled_reference")), "reference"),
        lp_gap_percent=_or_worst(_gap("lp_bound", "value"), "lp_bound"),
        hit=(shortfall <= 0).fill_null(False),
        above_best_known=(shortfall < 0).fill_null(False),
    )
    return score_unchecked(runs, instances), traces, paths


def _short_of(target: str, value: str) -> pl.Expr:
    """Positive where the value is worse: less of a profit, or more of a cost."""
    return pl.col("sense") * (pl.col(target) - pl.col(value))


def _gap(target: str, value: str) -> pl.Expr:
    return gap_percent(_short_of(target, value), pl.col(target))


def _or_worst(gap: pl.Expr, target: str) -> pl.Expr:
    """A run with no selection has a gap, so that no mean skips it, and none has a larger one."""
    worst = pl.max_horizontal(_gap(target, "worst_value"), GAP_WITHOUT_SELECTION)
    return pl.when(pl.col("status") == "unknown").then(worst).otherwise(gap)


def _unnested(runs: pl.DataFrame, prefix: str) -> pl.DataFrame:
    lists = {name: name.removeprefix(prefix) for name in runs.columns if name.startswith(prefix)}
    filled = runs.filter(pl.col(f"{prefix}value").list.len() > 0)
    return filled.select("run", *lists).explode(*lists).rename(lists)
