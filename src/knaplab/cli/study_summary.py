"""A study's results in a few lines of a terminal."""

from pathlib import Path

import polars as pl
from rich import box
from rich.console import Console
from rich.table import Column, Table

from knaplab.analysis.claims import views as claim_views
from knaplab.analysis.claims.words import plain_answer
from knaplab.analysis.provenance import STUDY_FILE, read_provenance
from knaplab.analysis.results import study_table
from knaplab.analysis.summary import hit_rate
from knaplab.analysis.words import proof_credit
from knaplab.formats.parquet import read_table, scan_table
from knaplab.proofs.records.tables import proof_lines


def print_study(folder: Path) -> None:
    console = Console(markup=False, highlight=False)
    if not (folder / STUDY_FILE).exists():
        console.print(f"\n{folder.name}", style="bold")
        console.print("\n".join(proof_lines(read_table(folder / "proofs.parquet"))), soft_wrap=True)
        return
    study = read_provenance(folder)
    console.print(f"\n{folder.name}: {study.title}", style="bold")
    table = Table(
        Column("solver", overflow="fold"),
        box=box.SIMPLE_HEAD,
        show_edge=False,
        padding=(0, 0, 0, 1),
    )
    for heading in ("instances", "runs", "hit rate", "mean gap", "s a run"):
        table.add_column(heading, justify="right")
    for setting, instances, runs, hits, gap, seconds in _by_setting(folder).iter_rows():
        gap_text = "" if gap is None else f"{gap:.4f} %"
        hit_text = "" if hits is None else f"{100 * hits:.1f} %"
        time_text = "" if seconds is None else f"{seconds:.3f}"
        table.add_row(setting, f"{instances}", f"{runs}", hit_text, gap_text, time_text)
    console.print(table)
    console.print(_references(study_table(folder, "instances")))
    claims = study_table(folder, "claims")
    if claims.height:
        console.print(claim_views.summary(claims))
        for claim in claim_views.opening(claims).filter("main").iter_rows(named=True):
            console.print(f"  {claim['verdict']:<12}  {claim['claim']}", soft_wrap=True)
            console.print(f"{'':16}{plain_answer(claim['answer'])}", soft_wrap=True)
    for notice in study.notices:
        console.print(notice)
    for failure in study.failures:
        console.print(f"FAILED: {failure.setting}: {failure.cause} ({failure.log})")


def _references(instances: pl.DataFrame) -> str:
    statuses = (
        instances["reference_status"].fill_null("none").value_counts().sort("reference_status")
    )
    tally = ", ".join(f"{number:,} {status}" for status, number in statuses.rows())
    credit = proof_credit(instances["proved_by"].to_list())
    return f"Reference values: {tally}.{credit}"


def _by_setting(folder: Path) -> pl.DataFrame:
    return (
        scan_table(folder / "runs.parquet")
        .group_by("setting")
        .agg(pl.n_unique("instance"), pl.len(), hit_rate(), pl.mean("gap_percent", "seconds"))
        .sort("gap_percent", "setting", nulls_last=True)
        .collect()
    )
