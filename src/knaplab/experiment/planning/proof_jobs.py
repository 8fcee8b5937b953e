"""A proof study's jobs. Those up to the first round are planned here, each later round's from
what the round before has left."""

import uuid
from pathlib import Path

from pydantic import TypeAdapter

from knaplab.experiment.config import ProofStudy
from knaplab.experiment.planning.tasks import RESULTS, SuiteTasks, Task, task_name
from knaplab.experiment.specs import AdvanceSpec, ForecastSpec, MergeSpec, RoundSpec
from knaplab.proofs.rounds.sources import Candidate, OpenRound, chosen, in_file, in_store


def proof_study(
    name: str, study: ProofStudy, suites: list[SuiteTasks], where: str
) -> Task[RoundSpec]:
    """The last job, which waits for the first round's split."""
    settings = study.proofs
    stores, candidates = {}, []
    for suite in suites:
        for key, member, store in suite.cases:
            stores[store.output] = store
            source = in_store(store.output, member.name, suite.public, name)
            candidates.append(Candidate(key, source, member.items * member.constraints))
    candidates += [candidate for file in study.files for candidate in in_file(file)]
    proofs = chosen(candidates, settings.instances, where)
    seconds = min(settings.forecast_seconds, 3600 * settings.core_hours / len(proofs))
    folder = RESULTS / name
    records = study.records or str(folder / "proofs")
    forecasts = [
        Task(
            "forecast",
            task_name(source.name, key, seconds),
            f"forecast for {source.name}",
            ForecastSpec(source=source, seconds=seconds, records=records),
            (stores[source.store],) if source.store else (),
            seconds=seconds,
            cells=cells,
        )
        for key, source, cells in proofs
    ]
    needed = dict.fromkeys(store for forecast in forecasts for store in forecast.inputs)
    cells = max(proof.cells for proof in proofs)
    spec = RoundSpec(
        study=name,
        folder=str(folder),
        records=records,
        sources=[proof.source for proof in proofs],
        limits=settings,
        run=uuid.uuid4().hex,
    )
    first = _split(spec.model_copy(), (*needed, *(forecasts if seconds else ())), cells)
    title = f"standings of {name}"
    return Task("standings", task_name(name, spec.run), title, spec, (first,), cells=cells)


def next_round(split: Task[RoundSpec]) -> Task[RoundSpec] | None:
    """Once `split` has run: the split that waits for its parts, or None if it has made none."""
    spec, due, merges = split.spec, dict(split.spec.due), []
    opened = TypeAdapter(list[OpenRound]).validate_json(Path(split.output).read_bytes())
    for rank, proof in enumerate(opened):
        name, count = proof.source.name, len(proof.parts)
        due[name] = proof.due
        parts = tuple(
            Task(
                "advance",
                task_name(f"{name}-{spec.round}-{number}", split.name, name),
                f"{name}, round {spec.round}, part {number} of {count}",
                AdvanceSpec(folder=proof.folder, part=part, seconds=proof.seconds, rank=rank),
                seconds=proof.seconds,
                cells=split.cells,
            )
            for number, part in enumerate(proof.parts, 1)
        )
        merges.append(
            Task(
                "merge",
                task_name(f"{name}-{spec.round}", split.name, name),
                f"merge of {name}, round {spec.round}",
                MergeSpec(proof=proof, records=spec.records),
                parts,
                seconds=10 + count,
                cells=split.cells,
            )
        )
    following = spec.model_copy(update={"round": spec.round + 1, "due": due})
    return _split(following, tuple(merges), split.cells) if merges else None


def _split(spec: RoundSpec, inputs: tuple[Task, ...], cells: int) -> Task[RoundSpec]:
    name = task_name(f"{spec.study}-{spec.round}", spec.run, spec.study)
    title = f"round {spec.round} of {spec.study}"
    return Task("split", name, title, spec, inputs, seconds=120, cells=cells)
