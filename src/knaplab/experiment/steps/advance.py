"""Search one part of a proof."""

from pathlib import Path
from typing import Any

from knaplab.experiment.steps import solve
from knaplab.proofs.rounds import study


def run(spec: dict[str, Any], output: Path) -> None:
    study.advance(Path(spec["folder"]), Path(spec["part"]), spec["seconds"])
    output.touch()


def preload(spec: dict[str, Any]) -> None:
    solve.preload({"solver": "exact"})
