"""Optimal and best-known values of the public instances, and where each comes from."""

import csv
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from knaplab.locations import REFERENCE_TABLES


class Reference(NamedTuple):
    instance: str
    suite: str
    file: str  # its path in the manifest of downloads
    constraints: int
    items: int
    value: Decimal
    optimal: bool
    chu_beasley_1998: int | None  # the best value of their genetic algorithm
    source: str
    digest: str  # the start of `Instance.digest`, which knows the numbers in any layout
    # What found a value that is not proved: a "dedicated" solver, or a "mip" run.
    kind: str = ""
    date: str = ""  # as far as it is known
    alias: str = ""  # the name in Lai, Hao and Yue (2019)


@cache
def best_known() -> Mapping[str, Reference]:
    """The plain instances' table, by instance name, in the order of the files."""
    return _table("best_known.csv")


@cache
def all_references() -> Mapping[str, Reference]:
    """The same for all three families."""
    return MappingProxyType(
        {**best_known(), **_table("multidemand.csv"), **_table("multiple_choice.csv")}
    )


def _table(name: str) -> Mapping[str, Reference]:
    with (REFERENCE_TABLES / name).open(encoding="utf-8", newline="") as file:
        return MappingProxyType({row["instance"]: _reference(row) for row in csv.DictReader(file)})


def _reference(row: dict[str, str]) -> Reference:
    return Reference(
        instance=row["instance"],
        suite=row["suite"],
        file=row["file"],
        constraints=int(row["constraints"]),
        items=int(row["items"]),
        value=Decimal(row["value"]),
        optimal=row["status"] == "optimal",
        chu_beasley_1998=int(row["chu_beasley_1998"]) if row.get("chu_beasley_1998") else None,
        source=row["source"],
        digest=row["digest"],
        kind=row["kind"],
        date=row["date"],
        alias=row.get("name_in_lai_hao_yue", ""),
    )
