"""The records that bear on a study's instances, and whose each proof is."""

from fractions import Fraction
from pathlib import Path
from typing import Any

from knaplab.formats.store import read_instances
from knaplab.model.figures import duration
from knaplab.model.problem import NOTHING
from knaplab.proofs.records.published import earlier_proof
from knaplab.proofs.records.record import HOMES, Record, record_file, record_of
from knaplab.proofs.records.tables import NO_EARLIER_PROOF


def records_of(stores: list[str], names: list[str]) -> dict[str, Record]:
    recorded = [name for name in names if any(record_file(home, name).exists() for home in HOMES)]
    return {
        instance.name: record
        for store in (stores if recorded else ())
        for instance in read_instances(Path(store), recorded)
        for home in HOMES
        if (record := record_of(instance, home))
    }


def proved_gain(record: Record, facts: dict[str, Any]) -> int:
    if record.optimum is None:
        return NOTHING
    units = int(Fraction(record.optimum) * 10 ** facts["profit_places"])
    return -units if facts["minimize"] else units


def credit(facts: dict[str, Any], record: Record | None) -> tuple[str | None, str | None]:
    """`proved_by` and `proof_note` for a row of the table `instances`."""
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
