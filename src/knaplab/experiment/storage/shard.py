"""A shard: runs of one setting as a job wrote them, before any reference value is known.

This stands apart from the tables' schema so that a new table column reruns no solver.
"""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from knaplab.fingerprints.code import digest
from knaplab.formats.parquet import read_metadata, write_table

COUNTER_PREFIX = "counter_"
HELD_KEY = "knaplab.runs"

Held = dict[str, set[int]]  # seeds, by instance key

SHARD_SCHEMA: dict[str, Any] = {
    **dict.fromkeys(("instance", "instance_key"), pl.String),
    **dict.fromkeys(("status", "exact_value", "proof", "cpu"), pl.String),
    **dict.fromkeys(("value", "bound", "seconds", "seconds_to_best", "time_limit"), pl.Float64),
    **dict.fromkeys(("seed", "scaled_value", "scaled_bound", "threads"), pl.Int64),
    **dict.fromkeys(("iterations", "iterations_to_best", "iteration_limit"), pl.Int64),
    **dict.fromkeys(("counts", "trace_iteration"), pl.List(pl.Int64)),
    **dict.fromkeys(("trace_seconds", "trace_value"), pl.List(pl.Float64)),
    **dict.fromkeys(("path_value", "path_fill"), pl.List(pl.Float64)),
    "selected": pl.List(pl.Boolean),
    "late_value": pl.Float64,
}


def shard_frame(rows: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    counters = {name: pl.Int64 for row in rows for name in row if name.startswith(COUNTER_PREFIX)}
    return pl.DataFrame(rows, SHARD_SCHEMA | counters)


def write_shard(path: Path, runs: pl.DataFrame) -> None:
    seeds = runs.group_by("instance_key", maintain_order=True).agg("seed")
    write_table(path, runs, {HELD_KEY: json.dumps(dict(seeds.iter_rows()))})


def held_runs(path: Path) -> Held:
    """Without reading a row."""
    listed = json.loads(read_metadata(path).get(HELD_KEY, "{}"))
    return {key: set(seeds) for key, seeds in listed.items()}


def shard_name(series: str, held: Held) -> str:
    """`series` stands for the setting."""
    return series + digest({key: sorted(seeds) for key, seeds in held.items()})


def series_of(path: Path) -> str:
    return path.stem[: -len(digest())]
