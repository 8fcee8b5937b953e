"""Bringing kept and published proofs into a study's tables, and saying whose each one is."""

from fractions import Fraction
from pathlib import Path
from typing import Any

import polars as pl

from knaplab.analysis.proof_tables import NO_EARLIER_PROOF
from knaplab.analysis.words import duration
from knaplab.experiment.scoring.reference_values import Extremes, resolve_references
from knaplab.formats.store import read_instances
from knaplab.model.problem import NOTHING
from knaplab.proofs.published import earlier_proof
from knaplab.proofs.record import HOMES, Record, record_file, record_of


def kept_records(stores: list[str], names: list[str]) -> dict[str, Record]:
    recorded = [name for name in names if any(record_file(home, name).exists() for home in HOMES)]
    return {
        instance.name: record
        for store in (stores if recorded else ())
        for instance in read_instances(Path(store), recorded)
        for home in HOMES
        if (record := record_of(instance, home))
    }


def credited_references(
    instances: pl.DataFrame, proofs: Extremes, runs: Extremes, kept: dict[str, Record]
) -> pl.DataFrame:
    """`resolve_references` with all proofs that we know of, and `proved_by` and `proof_note`."""
    proofs = Extremes(dict(proofs.values), dict(proofs.bounds))
    reported = []
    for facts in instances.iter_rows(named=True):
        name = facts["instance"]
        literature = facts["known_source"] == "literature"
        reported.append(literature and earlier_proof(name, facts["digest"]) is not None)
        if name in kept:
            gain = _gain(kept[name], facts)
            bound = gain, "the kept proof"
            proofs.bounds[name] = min(bound, proofs.bounds.get(name, bound))
            if gain != NOTHING:
                proofs.values[name] = max(gain, proofs.values.get(name, gain))
    optimal = pl.col("known_optimal") | pl.Series(reported, dtype=pl.Boolean)
    resolved = resolve_references(instances.with_columns(known_optimal=optimal), proofs, runs)
    rows = [_credit(facts, kept.get(facts["instance"])) for facts in resolved.iter_rows(named=True)]
    schema = dict.fromkeys(("proved_by", "proof_note"), pl.String)
    return resolved.hstack(pl.DataFrame(rows, schema, orient="row"))


def _gain(record: Record, facts: dict[str, Any]) -> int:
    if record.optimum is None:
        return NOTHING
    units = int(Fraction(record.optimum) * 10 ** facts["profit_places"])
    return -units if facts["minimize"] else units


def _credit(facts: dict[str, Any], record: Record | None) -> tuple[str | None, str | None]:
    if facts["reference_status"] != "optimal":
        return None, None
    notes = {}
    if facts["known_optimal"] and facts["scaled_known"] == facts["scaled_reference"]:
        by, source = earlier_proof(facts["instance"], facts["digest"]) or ("published", "")
        notes[by] = source or facts["known_note"]
    if record:
        cost = f"{record.nodes:,} nodes and {duration(record.seconds)} of one core"
        notes["ours"] = f"exact, in {cost} ({record.date})"
        if "published" not in notes and facts["known_source"] == "literature":
            notes["ours"] += f"; {NO_EARLIER_PROOF}"
    notes = notes or {"ours": "a checked selection meets a bound proved in this study"}
    text = " ".join(f"{by.capitalize()}: {note}." for by, note in notes.items())
    return "both" if len(notes) > 1 else next(iter(notes)), text
