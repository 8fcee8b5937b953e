"""Search one part of a proof."""

from pathlib import Path

from knaplab.experiment.specs import AdvanceSpec
from knaplab.experiment.steps import solve
from knaplab.proofs.rounds import study


def run(spec: AdvanceSpec, output: Path) -> None:
    study.advance(Path(spec.folder), Path(spec.part), spec.seconds)
    output.touch()


def preload(spec: object) -> None:
    solve.preload_solver("exact")
