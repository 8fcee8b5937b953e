"""A proof study's tables: their columns, and what they say in a few lines."""

from decimal import Decimal
from typing import Any

import polars as pl

from knaplab.model.figures import amount, number
from knaplab.model.wording import listing, plural

NO_EARLIER_PROOF = "no earlier proof that we could find"
MOST_NAMED = 5
PROOF_SCHEMAS: dict[str, dict[str, Any]] = {
    "proofs": {
        "instance": pl.String,
        "status": pl.String,  # optimal, infeasible or unfinished
        "value": pl.String,  # text, which is exact
        "bound": pl.String,
        "nodes": pl.Int64,
        "seconds": pl.Float64,
        "seconds_left": pl.Float64,
        "published": pl.String,
        "earlier_proof": pl.String,
    },
    "parts": {
        "instance": pl.String,
        "round": pl.Int64,
        "part": pl.Int64,
        "seconds": pl.Float64,
        "nodes": pl.Int64,
        "cpu": pl.String,
    },
}


def proof_lines(proofs: pl.DataFrame) -> list[str]:
    ended = proofs.filter(pl.col("status") != "unfinished")
    spent = f"{number(float(proofs['seconds'].sum()) / 3600)} core-hours"
    lines = [f"Proved {ended.height:,} of {plural(proofs.height, 'instance')} in {spent}."]
    if ended.height <= MOST_NAMED:
        for name, status, value in ended["instance", "status", "value"].rows():
            lines.append(f"{name}: {status}" + f", {amount(value)}" * (value is not None))
    fresh = ended.filter(pl.col("published").is_not_null(), pl.col("earlier_proof").is_null())
    if names := fresh["instance"].to_list():
        lines.append(f"With {NO_EARLIER_PROOF}: {listing(names, MOST_NAMED)}.")
    for name, value, published in proofs["instance", "value", "published"].drop_nulls().rows():
        if Decimal(value) > Decimal(published):
            lines.append(f"ABOVE THE PUBLISHED VALUE: {name} has {value}, not {published}.")
    left = proofs.filter(status="unfinished").sort("seconds_left", nulls_last=True)
    lines += map(_unfinished, left.head(MOST_NAMED).iter_rows(named=True))
    if left.height > MOST_NAMED:
        lines.append(f"{left.height - MOST_NAMED:,} more are unfinished.")
    return lines


def _unfinished(row: dict[str, Any]) -> str:
    cost = row["seconds_left"]
    forecast = "no forecast" if cost is None else f"about {number(cost / 3600)} core-hours to go"
    found = f"best {amount(row['value'])}, bound {amount(row['bound'])}"
    return f"{row['instance']}: unfinished, {found}, {forecast}"
