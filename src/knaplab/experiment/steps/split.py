"""Open a round of proofs. The output names its parts."""

from pathlib import Path

from pydantic import TypeAdapter

from knaplab.experiment.specs import RoundSpec
from knaplab.experiment.steps.advance import preload
from knaplab.formats.saving import save
from knaplab.proofs.rounds import study
from knaplab.proofs.rounds.sources import OpenRound

__all__ = ["preload", "run"]


def run(spec: RoundSpec, output: Path) -> None:
    limits = spec.limits
    allowed = spec.due, limits.core_hours, spec.cores, limits.part_seconds, limits.parts
    opened = study.split(spec.sources, Path(spec.records), *allowed)
    save(output, TypeAdapter(list[OpenRound]).dump_json(opened))
