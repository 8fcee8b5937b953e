"""From the proofs on disk to what a study keeps of them: records, and a list."""

from collections.abc import Iterator
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from knaplab.experiment.proofs.folder import ProofFolder
from knaplab.experiment.proofs.listing import Unfinished
from knaplab.fingerprints.code import library_version
from knaplab.formats.certificate import certify
from knaplab.formats.store import read_instances
from knaplab.model.errors import InputError, SolverError
from knaplab.model.instance import Instance
from knaplab.proofs.published import check_against_published
from knaplab.proofs.record import Record, Round, record_file, record_of, write_record

Source = dict[str, str]  # as the plan describes an instance


class Subject(NamedTuple):
    source: Source
    folder: ProofFolder
    state: Record | Unfinished | None  # None until it is begun


def instances_of(sources: list[Source]) -> Iterator[Instance]:
    found: dict[tuple[str, str], Instance] = {}
    for store in {source["store"] for source in sources if "store" in source}:
        names = [source["name"] for source in sources if source.get("store") == store]
        found |= {(store, each.name): each for each in read_instances(Path(store), names)}
    for file in {source["file"] for source in sources if "file" in source}:
        from knaplab.formats.reading import read  # slow to import, and few studies need it

        found |= {(file, each.name): each for each in read(file)}
    for source in sources:
        home, name = source.get("store") or source["file"], source["name"]
        if (home, name) not in found:
            raise InputError(f"{home} changed after the run began, and lacks '{name}'; run again")
        yield found[home, name]


def survey(spec: dict[str, Any]) -> list[Subject]:
    """Where a study's proofs stand, once any round that a stopped run left open is merged."""
    subjects = []
    for source, instance in zip(spec["sources"], instances_of(spec["sources"]), strict=True):
        folder = ProofFolder(instance)
        with folder.locked():
            for fault in folder.restore_lost_parts():
                print(fault)
            folder.merge()
            subjects.append(Subject(source, folder, settle(folder, source, Path(spec["records"]))))
    return subjects


def settle(folder: ProofFolder, source: Source, home: Path) -> Record | Unfinished | None:
    """Check a proof against the literature, and record it if it has ended. A record stays."""
    instance, now = folder.instance, folder.standing()
    kept = record_of(instance, home)
    if now is None:
        return kept
    value, bound = _text(now.value), _text(now.bound)
    if now.proved or bound is not None:
        check_against_published(instance, value, value if now.proved else bound)
    if kept and now.proved and _number(kept.optimum) != _number(value):
        raise SolverError(
            f"{instance.name}: TWO PROOFS DISAGREE: {folder.checkpoint} ends at {value}, and "
            f"{record_file(home, instance.name)} at {kept.optimum}"
        )
    if kept:
        return kept
    facts: dict[str, Any] = {"instance": instance.name, "digest": instance.digest}
    facts |= {"nodes": now.nodes, "seconds": round(now.seconds, 3)}
    if not now.proved:
        return Unfinished(**facts, value=value, bound=bound, seconds_left=now.seconds_left)
    ledger = folder.ledger()
    record = Record(
        **facts,
        optimum=value,
        cpus=ledger.cpus,
        rounds=[_round([part.seconds for part in parts]) for parts in ledger.rounds],
        date=datetime.now(UTC).date().isoformat(),
        knaplab=library_version("knaplab"),
        command=source["command"],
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
