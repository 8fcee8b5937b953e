"""The parts of a claims table, for the pages that show it."""

from collections.abc import Mapping
from typing import Any

import polars as pl

from knaplab.analysis.claims.words import resolution, rounded, tally
from knaplab.model.wording import plural

_OWN, _WHOLE = pl.col("choice").is_null(), pl.col("row").is_null()
_OTHER_ANSWERS = {
    "reproduced": "it holds",
    "better": "ours is better",
    "worse": "ours is worse",
    "inconclusive": "we cannot tell",
}


def is_by_earlier_rule(claims: pl.DataFrame) -> bool:
    return not claims.is_empty() and claims["number"].is_null().all()


def singles(claims: pl.DataFrame) -> pl.DataFrame:
    """Each figure and ordering once: a table's cells, and not the table."""
    return claims.filter(_OWN, pl.col("kind").ne_missing("table"))


def opening(claims: pl.DataFrame) -> pl.DataFrame:
    """The main claims, or all if none is marked, with what the open choices do to each."""
    whole = claims.filter(_OWN, _WHOLE)
    shown = whole.filter("main") if whole["main"].any() else whole
    others = readings(claims)
    said = [_dependence(others.filter(number=n)) if n is not None else "" for n in shown["number"]]
    return shown.with_columns(dependence=pl.Series(said, dtype=pl.String))


def further(claims: pl.DataFrame) -> pl.DataFrame:
    """The claims that neither open the page nor are tables."""
    rest = singles(claims).filter(_WHOLE)
    return rest.filter(~pl.col("main")) if claims["main"].any() else rest.clear()


def tables(claims: pl.DataFrame) -> list[tuple[dict[str, str], pl.DataFrame]]:
    """Each published table, with its cells."""
    cells = claims.filter(~_WHOLE)
    whole = claims.filter(_OWN, kind="table").iter_rows(named=True)
    return [(table, cells.filter(number=table["number"])) for table in whole]


def readings(claims: pl.DataFrame) -> pl.DataFrame:
    """The claims judged again under a choice, each with its `own_verdict`."""
    own = claims.filter(_OWN, _WHOLE).select("number", own_verdict="verdict")
    return claims.filter(~_OWN).join(own, on="number", maintain_order="left")


def summary(claims: pl.DataFrame) -> str:
    main = claims.filter(_OWN, _WHOLE, "main")
    counted, noun = (main, "main claim") if main.height else (singles(claims), "published claim")
    return f"Of {plural(counted.height, noun)}: {tally(counted['verdict'])}."


def _dependence(others: pl.DataFrame) -> str:
    rows = others.rows(named=True)
    if all(row["verdict"] == row["own_verdict"] for row in rows):
        names = [row["choice"] + _coverage(row) for row in rows]
        return f"The verdict is the same with {', or with '.join(names)}." if names else ""
    parts = [f"with {r['choice']}, {_other_answer(r)}{_figure(r)}{_coverage(r)}" for r in rows]
    return f"It depends on our reading: {'; '.join(parts)}."


def _other_answer(row: Mapping[str, Any]) -> str:
    if row["verdict"] == row["own_verdict"]:
        return "the verdict is the same"
    return _OTHER_ANSWERS.get(row["verdict"], "it does not hold")


def _coverage(row: Mapping[str, Any]) -> str:
    return f" ({row['note']})" if row["kind"] == "table" and row["note"] else ""


def _figure(row: Mapping[str, Any]) -> str:
    measured = row["kind"] == "figure" and row["reproduced"] is not None
    return f" ({rounded(row['reproduced'], resolution(row))})" if measured else ""
