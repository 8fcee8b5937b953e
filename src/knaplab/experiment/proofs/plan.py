"""A proof study's jobs. Those up to the first round are planned here, each later round's from
what the round before has left."""

import json
import shlex
import uuid
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from knaplab.experiment.config import ProofStudy
from knaplab.experiment.planning.tasks import RESULTS, SuiteTasks, Task, task_name
from knaplab.model.errors import InputError, unknown
from knaplab.suites.references import all_references


class _Subject(NamedTuple):
    key: str  # changes with its numbers
    source: dict[str, str]  # its name, the store or file that holds it, and the command
    inputs: tuple[Task, ...]
    cells: int


def proof_study(name: str, study: ProofStudy, suites: list[SuiteTasks], where: str) -> Task:
    """The last job, which waits for the first round's split."""
    settings = study.proofs
    subjects = _chosen(_of_suites(name, suites) + _of_files(study.files), settings.instances, where)
    seconds = min(settings.forecast_seconds, 3600 * settings.core_hours / len(subjects))
    folder = RESULTS / name
    shared = {"records": study.records or str(folder / "proofs")}
    forecasts = [
        Task(
            "forecast",
            task_name(source["name"], key, seconds),
            f"forecast for {source['name']}",
            {**shared, "source": source, "seconds": seconds},
            inputs,
            seconds=seconds,
            cells=cells,
        )
        for key, source, inputs, cells in subjects
    ]
    stores = tuple(dict.fromkeys(task for subject in subjects for task in subject.inputs))
    cells = max(subject.cells for subject in subjects)
    spec = {
        **shared,
        **settings.model_dump(include={"core_hours", "part_seconds", "parts"}),
        "study": name,
        "sources": [subject.source for subject in subjects],
        # Jobs of a killed run may live on in a cluster's queue; theirs are other names.
        "run": uuid.uuid4().hex,
        "due": {},  # the seconds that a proof has used by now, unless its search has given up
    }
    first = _split(spec, 1, (*stores, *(forecasts if seconds else ())), cells)
    last = {**spec, "folder": str(folder)}
    title = f"standings of {name}"
    return Task("standings", task_name(name, spec["run"]), title, last, (first,), cells=cells)


def next_round(split: Task) -> Task | None:
    """Once `split` has run: the split that waits for its parts, or None if it has made none."""
    spec, merges = {**split.spec, "due": dict(split.spec["due"])}, []
    for rank, proof in enumerate(json.loads(Path(split.output).read_bytes())):
        name, count = proof["source"]["name"], len(proof["parts"])
        spec["due"][name] = proof["due"]
        parts = tuple(
            Task(
                "advance",
                task_name(f"{name}-{spec['round']}-{number}", split.name, name),
                f"{name}, round {spec['round']}, part {number} of {count}",
                {
                    "folder": proof["folder"],
                    "part": part,
                    "seconds": proof["seconds"],
                    "rank": rank,
                },
                seconds=proof["seconds"],
                cells=split.cells,
            )
            for number, part in enumerate(proof["parts"], 1)
        )
        merges.append(
            Task(
                "merge",
                task_name(f"{name}-{spec['round']}", split.name, name),
                f"merge of {name}, round {spec['round']}",
                {**proof, "records": spec["records"]},
                parts,
                seconds=10 + count,
                cells=split.cells,
            )
        )
    return _split(spec, spec["round"] + 1, tuple(merges), split.cells) if merges else None


def _split(spec: dict[str, Any], number: int, inputs: tuple[Task, ...], cells: int) -> Task:
    name = task_name(f"{spec['study']}-{number}", spec["run"], spec["study"])
    title = f"round {number} of {spec['study']}"
    return Task("split", name, title, {**spec, "round": number}, inputs, seconds=120, cells=cells)


def _of_suites(study: str, suites: list[SuiteTasks]) -> list[_Subject]:
    def command(name: str, public: bool) -> str:
        if public and name in all_references():
            return _solve_command(f"data/downloads/{all_references()[name].file}", name)
        settings = [f"studies={study}", f"instances={name}"]
        return shlex.join(["snakemake", "--cores", "all", "--config", *settings])

    return [
        _Subject(
            key,
            {"name": m.name, "store": store.output, "command": command(m.name, suite.public)},
            (store,),
            m.items * m.constraints,
        )
        for suite in suites
        for key, m, store in suite.slots
    ]


def _of_files(files: list[str]) -> list[_Subject]:
    if not files:
        return []
    from knaplab.formats.reading import read  # slow to import, and few studies need it

    def shown(file: str) -> str:
        return Path(file).name if Path(file).is_absolute() else file

    return [
        _Subject(
            each.digest,
            {"name": each.name, "file": file, "command": _solve_command(shown(file), each.name)},
            (),
            each.items * each.constraints,
        )
        for file in files
        for each in read(file)
    ]


def _solve_command(file: str, name: str) -> str:
    flags = ["--instance", name, "--solver", "exact"]
    return shlex.join(["knaplab", "solve", file, *flags, "--checkpoint", f"{name}.checkpoint"])


def _chosen(subjects: list[_Subject], patterns: list[str], where: str) -> list[_Subject]:
    named: dict[str, _Subject] = {}
    for subject in subjects:
        name = subject.source["name"]
        if named.setdefault(name, subject).key != subject.key:
            raise InputError(f"{where}: two instances are named '{name}'; rename one")
    chosen: dict[str, _Subject] = {}
    for pattern in patterns:
        matches = {n: s for n, s in named.items() if n == pattern or fnmatchcase(n, pattern)}
        if not matches:
            raise InputError(f"{where}: instances: {unknown('instance', pattern, named)}")
        chosen |= matches
    return list(chosen.values())
