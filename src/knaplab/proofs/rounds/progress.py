"""Where a study's proofs stand; those that have ended get their records."""

from datetime import UTC, datetime
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from knaplab.formats.certificate import certify
from knaplab.model.errors import SolverError
from knaplab.proofs.records.listing import Unfinished
from knaplab.proofs.records.published import check_against_published
from knaplab.proofs.records.record import Record, Round, record_file, record_of, write_record
from knaplab.proofs.rounds.folder import ProofFolder
from knaplab.proofs.rounds.sources import Source, instances_of


class Progress(NamedTuple):
    source: Source
    folder: ProofFolder
    state: Record | Unfinished | None  # None until it is begun


def survey(sources: list[Source], records: Path) -> list[Progress]:
    """Any round that a stopped run left open is merged first."""
    found = []
    for source, instance in zip(sources, instances_of(sources), strict=True):
        folder = ProofFolder(instance)
        with folder.locked():
            for fault in folder.restore_lost_parts():
                print(fault)
            folder.merge()
            found.append(Progress(source, folder, check_and_record(folder, source, records)))
    return found


def check_and_record(folder: ProofFolder, source: Source, home: Path) -> Record | Unfinished | None:
    """Check a proof against the literature, and record it if it has ended. A record stays."""
    instance, now = folder.instance, folder.standing()
    recorded = record_of(instance, home)
    if now is None:
        return recorded
    value, bound = _text(now.value), _text(now.bound)
    if now.proved or bound is not None:
        check_against_published(instance, value, value if now.proved else bound)
    if recorded and now.proved and _number(recorded.optimum) != _number(value):
        raise SolverError(
            f"{instance.name}: TWO PROOFS DISAGREE: {folder.checkpoint} ends at {value}, and "
            f"{record_file(home, instance.name)} at {recorded.optimum}"
        )
    if recorded:
        return recorded
    facts: dict[str, Any] = {"instance": instance.name, "digest": instance.digest}
    facts |= {"nodes": now.nodes, "seconds": round(now.seconds, 3)}
    if not now.proved:
        return Unfinished(**facts, value=value, bound=bound, seconds_left=now.seconds_left)
    history = folder.history()
    record = Record(
        **facts,
        optimum=value,
        cpus=history.cpus,
        rounds=[_round([part.seconds for part in parts]) for parts in history.rounds],
        date=datetime.now(UTC).date().isoformat(),
        knaplab=version("knaplab"),
        command=source.command,
    )
    write_record(home, record, None if value is None else certify(instance, now.selection, "exact"))
    return record


def _round(seconds: list[float]) -> Round:
    times = {"total": sum(seconds), "median": median(seconds), "longest": max(seconds)}
    return Round(parts=len(seconds), **{key: round(time, 3) for key, time in times.items()})


def _text(value: Any) -> str | None:
    return None if value is None else f"{Decimal(str(value)):f}"


def _number(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)
