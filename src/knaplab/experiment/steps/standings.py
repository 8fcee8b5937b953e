"""Write where each proof of a study stands, and its parts' times."""

from pathlib import Path
from typing import Any

import polars as pl

from knaplab.analysis.proof_tables import PROOF_SCHEMAS, proof_lines
from knaplab.experiment.proofs.keeping import Subject, survey
from knaplab.formats.parquet import write_table
from knaplab.formats.saving import save
from knaplab.proofs.published import earlier_proof, reference_of
from knaplab.proofs.record import Record


def run(spec: dict[str, Any], output: Path) -> None:
    """The output holds the lines that end the run."""
    subjects = survey(spec)
    parts = [
        {"instance": subject.source["name"], "round": number, "part": place, **work.model_dump()}
        for subject in subjects
        for number, works in enumerate(subject.folder.ledger().rounds, 1)
        for place, work in enumerate(works, 1)
    ]
    rows = {"proofs": list(map(_row, subjects)), "parts": parts}
    tables = {name: pl.DataFrame(rows[name], schema) for name, schema in PROOF_SCHEMAS.items()}
    for name, table in tables.items():
        write_table(Path(spec["folder"], f"{name}.parquet"), table)
    lines = [*proof_lines(tables["proofs"]), f"The list is {spec['records']}/README.md."]
    save(output, "".join(f"{line}\n" for line in lines).encode())


def _row(subject: Subject) -> dict[str, Any]:
    instance, state = subject.folder.instance, subject.state
    row = state.model_dump() if state else {"nodes": 0, "seconds": 0.0}
    row |= {"instance": instance.name, "status": "unfinished"}
    if isinstance(state, Record):
        status = "infeasible" if state.optimum is None else "optimal"
        row |= {"status": status, "value": state.optimum, "bound": state.optimum, "seconds_left": 0}
    if reference := reference_of(instance.name, instance.digest):
        author = earlier_proof(instance.name, instance.digest)
        row |= {"published": str(reference.value), "earlier_proof": author and author.source}
    return row
