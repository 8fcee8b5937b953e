"""Instances in a Parquet file, exactly, a row each: how the workflow keeps them."""

import json
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from knaplab.formats.parquet import read_table, write_table
from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.numbers import Decimals, to_decimal
from knaplab.model.problem import NO_FLOOR
from knaplab.model.rules import AT_MOST_ONE
from knaplab.model.stated import Stated

_INTS, _TEXTS = pl.List(pl.Int64), pl.List(pl.String)
SCHEMA: dict[str, Any] = {
    "instance": pl.String,
    "profits": _INTS,
    "weights": _INTS,  # row after row
    "capacities": _INTS,  # NO_CAPACITY where there is none
    "profit_places": pl.Int64,
    "row_places": _INTS,
    "item_names": _TEXTS,
    "resource_names": _TEXTS,
    "required": _INTS,
    "groups": _TEXTS,  # null for an item in several groups, too
    "quantities": _INTS,
    "rules": pl.String,  # JSON of all further rules, or null; version 1 lacks this column
}


def write_instances(path: Path, instances: Iterable[Instance]) -> None:
    write_table(path, pl.concat([pl.DataFrame(schema=SCHEMA), *map(instance_row, instances)]))


def read_instances(path: Path, names: Collection[str] | None = None) -> list[Instance]:
    """The instances in a store, in its order; all of them, or those named."""
    rows = read_table(path, None if names is None else pl.col("instance").is_in(list(names)))
    return [_instance(rows[index]) for index in range(rows.height)]


def instance_row(instance: Instance) -> pl.DataFrame:
    profits, weights, capacities, profit_places, row_places = instance.scaled
    groups = instance.groups or [None] * instance.items
    lists: dict[str, Any] = {
        "profits": profits,
        "weights": weights.ravel(),
        "capacities": capacities,
        "row_places": row_places,
        "item_names": instance.item_names,
        "resource_names": instance.resource_names,
        "required": instance.required.astype(np.int64),
        "groups": [cell if isinstance(cell, str) else None for cell in groups],
        "quantities": instance.quantities,
    }
    columns = [pl.Series(key, values, SCHEMA[key].inner).implode() for key, values in lists.items()]
    scalars = {"instance": pl.lit(instance.name), "profit_places": pl.lit(profit_places, pl.Int64)}
    rules = _further_rules(instance)
    scalars["rules"] = pl.lit(json.dumps(rules) if rules else None, pl.String)
    return pl.DataFrame(columns).with_columns(**scalars).select(*SCHEMA)


def _further_rules(instance: Instance) -> dict[str, Any]:
    minimums = instance.scaled_minimums
    cells = enumerate(instance.groups or ())
    rules = {
        "minimize": instance.minimize,
        "minimums": minimums.tolist() if (minimums != NO_FLOOR).any() else None,
        "excluded": np.flatnonzero(instance.excluded).tolist(),
        "in_several_groups": [(item, cell) for item, cell in cells if isinstance(cell, tuple)],
        "per_group": {k: span for k, span in instance.per_group.items() if span != AT_MOST_ONE},
        "count": instance.count,
        "requires": instance.requires.tolist(),
        "conflicts": instance.conflicts.tolist(),
        "stated": instance.stated and instance.stated.as_data(),
    }
    return {key: rule for key, rule in rules.items() if rule}


def _instance(row: pl.DataFrame) -> Instance:
    cell = {key: row[key][0] for key in row.columns}
    rules = json.loads(cell.get("rules") or "{}")
    places = cell["row_places"].to_list()
    weights = cell["weights"].to_numpy().reshape(len(places), -1)
    groups = cell["groups"].to_list()
    for item, labels in rules.pop("in_several_groups", ()):
        groups[item] = labels

    def limits(units: Iterable[int], absent: int) -> list[Any]:
        pairs = zip(units, places, strict=True)
        return [None if unit == absent else to_decimal(unit, place) for unit, place in pairs]

    if "minimums" in rules:
        rules["minimums"] = limits(rules["minimums"], NO_FLOOR)
    if "stated" in rules:
        rules["stated"] = Stated.from_data(rules["stated"])
    if "excluded" in rules:
        rules["excluded"] = np.isin(np.arange(len(groups)), rules["excluded"])
    return Instance(
        Decimals(cell["profits"].to_numpy(), cell["profit_places"]),
        list(map(Decimals, weights, places)),
        limits(cell["capacities"], NO_CAPACITY),
        name=cell["instance"],
        item_names=cell["item_names"].to_list(),
        resource_names=cell["resource_names"].to_list(),
        required=cell["required"].to_numpy(),
        groups=groups,
        quantities=cell["quantities"].to_numpy(),
        allow_negative=True,
        **rules,
    )
