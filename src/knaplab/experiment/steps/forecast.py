"""Begin an instance's proof, for long enough to forecast its cost. The work counts towards it."""

from pathlib import Path

from knaplab.experiment.specs import ForecastSpec
from knaplab.experiment.steps.advance import preload
from knaplab.proofs.rounds import study

__all__ = ["preload", "run"]


def run(spec: ForecastSpec, output: Path) -> None:
    study.forecast(spec.source, spec.seconds, Path(spec.records))
    output.touch()
