"""Keeping a certificate of each selection above the best value that we could find."""

from collections import Counter
from decimal import Decimal
from pathlib import Path

import polars as pl

from knaplab.formats.certificate import (
    Certificate,
    certify,
    read_certificate,
    verify,
    write_certificate,
)
from knaplab.formats.markdown import table
from knaplab.formats.parquet import read_table
from knaplab.formats.saving import save
from knaplab.formats.store import read_instances
from knaplab.model.errors import InputError
from knaplab.suites.references import Reference, all_references

KINDS = {"dedicated": "a dedicated solver's value", "mip": "a MIP run's value"}
FAMILIES = ("plain", "multidemand", "multiple-choice")
# What a reader must know of a family's records.
CAVEATS = {
    "multiple-choice": [
        "The multiple-choice records need two cautions. `beam`'s defaults were tuned on those 14",
        "instances. And the values to beat are those of 2020: the later tables of Lamanna, Mansini",
        "and Zanotti (EJOR 297, 2022) could not be compared, and may hold higher ones.",
    ]
}
Kept = list[tuple[Reference, Certificate]]


def keep_records(tables: Path, home: Path) -> str:
    """Add a study's records to those in `home`, list them all there, and say how many they are.

    A certificate gives way only to a better one, so that hunts add up.
    """
    checked = pl.col("status").is_in(["feasible", "optimal"])
    runs = read_table(tables / "runs.parquet", pl.col("above_best_known") & checked)
    if "source" in runs.columns:  # an imported selection is someone else's record
        runs = runs.filter(pl.col("source").is_null())
    best = runs.sort("value", descending=True, maintain_order=True).unique("instance", keep="first")
    rows = {row["instance"]: row for row in best.iter_rows(named=True)}
    for instance in read_instances(tables / "coefficients.parquet", rows):
        run, path = rows[instance.name], home / f"{instance.name}.json"
        found = certify(instance, run["counts"] or run["selected"], run["solver"], run["seed"])
        if not _beaten_by(found):
            continue
        if path.exists():
            if faults := verify(earlier := read_certificate(path), instance).faults:
                raise InputError(f"{path}: {faults[0]}; delete it, and run again")
            if Decimal(earlier.value) >= Decimal(found.value):
                continue
        write_certificate(path, found)
    kept = records_in(home)
    save(home / "README.md", listing(kept).encode())
    kinds = Counter(reference.kind for reference, _ in kept)
    counts = ", ".join(f"{kinds[kind]} above {words}" for kind, words in KINDS.items())
    return f"{home} holds selections above the best values that we could find: {counts}."


def records_in(home: Path) -> Kept:
    """In the order of the reference tables."""
    paths = (home / f"{name}.json" for name in all_references())
    certificates = [read_certificate(path) for path in paths if path.exists()]
    return [(reference, each) for each in certificates if (reference := _beaten_by(each))]


def listing(kept: Kept) -> str:
    lines = [
        "# Records",
        "",
        "Selections above the best values that we could find; others may have found more since.",
        "The study `records` writes this page and the certificates. To check one:",
        "",
        "```sh",
        "knaplab verify CERTIFICATE data/downloads/FILE",
        "```",
        "",
        *table(["family", *(f"above {words}" for words in KINDS.values())], _tallies(kept)),
    ]
    for family in dict.fromkeys(reference.suite for reference, _ in kept):
        lines += ["", *CAVEATS[family]] if family in CAVEATS else []
    sources = list(dict.fromkeys(reference.source for reference, _ in kept))
    for kind, words in KINDS.items():
        rows = [_row(*pair, sources) for pair in kept if pair[0].kind == kind]
        header = ["certificate", "file", "ours", "best found elsewhere", "source", "its date"]
        lines += ["", f"## Above {words}", "", *table(header, rows)] if rows else []
    if sources:
        lines += ["", "## Sources", "", *(f"{k}. {text}" for k, text in enumerate(sources, 1))]
    return "\n".join([*lines, ""])


def _beaten_by(certificate: Certificate) -> Reference | None:
    """A user's own instance may have a public one's name, but not its digest."""
    reference = all_references().get(certificate.instance)
    if (
        reference is None
        or reference.optimal
        or not certificate.digest.startswith(reference.digest)
    ):
        return None
    return reference if Decimal(certificate.value) > reference.value else None


def _class_of(reference: Reference) -> tuple[str, str]:
    return reference.suite if reference.suite in FAMILIES else "plain", reference.kind


def _tallies(kept: Kept) -> list[list[str]]:
    above = Counter(_class_of(reference) for reference, _ in kept)
    unproved = Counter(_class_of(row) for row in all_references().values() if not row.optimal)

    def cell(key: tuple[str, str]) -> str:
        return f"{above[key]} of {unproved[key]} open instances" if unproved[key] else ""

    return [[family, *(cell((family, kind)) for kind in KINDS)] for family in FAMILIES]


def _row(reference: Reference, certificate: Certificate, sources: list[str]) -> list[str]:
    return [
        f"[{reference.instance}]({reference.instance}.json)",
        f"`{reference.file}`",
        f"{Decimal(certificate.value):,}",
        f"{reference.value:,}",
        f"[{sources.index(reference.source) + 1}](#sources)",
        reference.date or "not known",
    ]
