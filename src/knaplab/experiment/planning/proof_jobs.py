"""A proof study's jobs. Those up to the first round are planned here, each later round's from
what the round before has left."""

import json
import uuid
from pathlib import Path
from typing import Any

from knaplab.experiment.config import ProofStudy
from knaplab.experiment.planning.tasks import RESULTS, SuiteTasks, Task, task_name
from knaplab.proofs.rounds.sources import Candidate, chosen, in_file, in_store


def proof_study(name: str, study: ProofStudy, suites: list[SuiteTasks], where: str) -> Task:
    """The last job, which waits for the first round's split."""
    settings = study.proofs
    stores, candidates = {}, []
    for suite in suites:
        for key, member, store in suite.slots:
            stores[store.output] = store
            source = in_store(store.output, member.name, suite.public, name)
            candidates.append(Candidate(key, source, member.items * member.constraints))
    candidates += [candidate for file in study.files for candidate in in_file(file)]
    proofs = chosen(candidates, settings.instances, where)
    seconds = min(settings.forecast_seconds, 3600 * settings.core_hours / len(proofs))
    folder = RESULTS / name
    shared = {"records": study.records or str(folder / "proofs")}
    forecasts = [
        Task(
            "forecast",
            task_name(source["name"], key, seconds),
            f"forecast for {source['name']}",
            {**shared, "source": source, "seconds": seconds},
            (stores[source["store"]],) if "store" in source else (),
            seconds=seconds,
            cells=cells,
        )
        for key, source, cells in proofs
    ]
    needed = dict.fromkeys(store for forecast in forecasts for store in forecast.inputs)
    cells = max(proof.cells for proof in proofs)
    spec = {
        **shared,
        **settings.model_dump(include={"core_hours", "part_seconds", "parts"}),
        "study": name,
        "sources": [proof.source for proof in proofs],
        # Jobs of a killed run may live on in a cluster's queue; theirs are other names.
        "run": uuid.uuid4().hex,
        "due": {},  # the seconds that a proof has used by now, unless its search has given up
    }
    first = _split(spec, 1, (*needed, *(forecasts if seconds else ())), cells)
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
                {"proof": proof, "records": spec["records"]},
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
