"""A proof study, job by job: forecasts, then rounds of split, advance and merge, then tables."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl

from knaplab.formats.parquet import write_table
from knaplab.model.budget import Budget
from knaplab.model.errors import InputError
from knaplab.model.machine import cpu_model
from knaplab.proofs import operations
from knaplab.proofs.records.listing import Unfinished, update_listing
from knaplab.proofs.records.published import earlier_proof, reference_of
from knaplab.proofs.records.record import Record, record_of
from knaplab.proofs.records.tables import PROOF_SCHEMAS, proof_lines
from knaplab.proofs.rounds.folder import CPU, ProofFolder
from knaplab.proofs.rounds.progress import Progress, check_and_record, survey
from knaplab.proofs.rounds.schedule import plan_round
from knaplab.proofs.rounds.sources import OpenRound, Source, instances_of

LEAST_USE = 0.1  # of a part's time limit; a round that used less and did not end cannot go on


def forecast(source: Source, seconds: float, records: Path) -> None:
    (instance,) = instances_of([source])
    if not record_of(instance, records):
        folder = ProofFolder(instance)
        with folder.locked():
            folder.forecast(seconds)
            check_and_record(folder, source, records)


def split(
    sources: list[Source],
    records: Path,
    due: Mapping[str, float],
    core_hours: float,
    cores: int,
    part_seconds: float,
    parts: int | None,
) -> list[OpenRound]:
    """Open a round: choose the proofs that go on, and split what is left of each into parts."""
    proofs = {proof.source.name: proof for proof in survey(sources, records)}
    states = [proof.state for proof in proofs.values() if proof.state]
    unfinished = {state.instance: state for state in states if isinstance(state, Unfinished)}
    update_listing(records, unfinished.values())
    forecasts = {
        name: state.seconds_left
        for name, state in unfinished.items()
        if state.seconds >= due.get(name, 0)
    }
    seconds_left = 3600 * core_hours - sum(state.seconds for state in states)
    allowances, opened = plan_round(forecasts, seconds_left, cores, part_seconds, parts), []
    for name, (count, seconds) in allowances.items():
        source, folder, _ = proofs[name]
        print(f"{name}: {count} parts of at most {seconds:.1f} s", flush=True)
        with folder.locked():
            files = folder.split(count)
        then = unfinished[name].seconds + LEAST_USE * seconds
        path = str(folder.path)
        opened.append(OpenRound(source=source, folder=path, parts=files, seconds=seconds, due=then))
    return opened


def advance(folder: Path, part: Path, seconds: float) -> None:
    """Search one part. It sees its instance and its partners' selections, nothing else."""
    instance = ProofFolder.at(folder).instance
    if not part.exists():  # a whole proof would begin in its place
        raise InputError(f"{part}: this part is missing; run again")
    part.with_suffix(CPU).write_text(cpu_model())
    operations.advance(instance, part, Budget(seconds), partners=part.with_name("partners"))


def merge(proof: OpenRound, records: Path) -> None:
    folder = ProofFolder.at(Path(proof.folder))
    with folder.locked():
        if folder.open_parts() == list(map(Path, proof.parts)):  # else a later run took over
            folder.merge()
            check_and_record(folder, proof.source, records)


def write_tables(sources: list[Source], records: Path, results: Path) -> list[str]:
    """Returns what they say, in a few lines."""
    proofs = survey(sources, records)
    parts = [
        {"instance": proof.source.name, "round": number, "part": place, **work.model_dump()}
        for proof in proofs
        for number, works in enumerate(proof.folder.history().rounds, 1)
        for place, work in enumerate(works, 1)
    ]
    rows = {"proofs": list(map(_row, proofs)), "parts": parts}
    tables = {name: pl.DataFrame(rows[name], schema) for name, schema in PROOF_SCHEMAS.items()}
    for name, table in tables.items():
        write_table(results / f"{name}.parquet", table)
    return [*proof_lines(tables["proofs"]), f"The list is {records}/README.md."]


def _row(proof: Progress) -> dict[str, Any]:
    instance, state = proof.folder.instance, proof.state
    row = state.model_dump() if state else {"nodes": 0, "seconds": 0.0}
    row |= {"instance": instance.name, "status": "unfinished"}
    if isinstance(state, Record):
        status = "infeasible" if state.optimum is None else "optimal"
        row |= {"status": status, "value": state.optimum, "bound": state.optimum, "seconds_left": 0}
    if reference := reference_of(instance.name, instance.digest):
        author = earlier_proof(instance.name, instance.digest)
        row |= {"published": str(reference.value), "earlier_proof": author and author.source}
    return row
