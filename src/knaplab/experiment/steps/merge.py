"""Close a proof's round: check that its parts cover the tree, and record it if it has ended."""

from pathlib import Path

from knaplab.experiment.specs import MergeSpec
from knaplab.experiment.steps.advance import preload
from knaplab.proofs.rounds import study

__all__ = ["preload", "run"]


def run(spec: MergeSpec, output: Path) -> None:
    study.merge(spec.proof, Path(spec.records))
    output.touch()
