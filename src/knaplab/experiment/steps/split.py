"""Open a round of proofs. The output names its parts."""

import json
from pathlib import Path
from typing import Any

from knaplab.experiment.steps.advance import preload
from knaplab.formats.saving import save
from knaplab.proofs.rounds import study

__all__ = ["preload", "run"]


def run(spec: dict[str, Any], output: Path) -> None:
    limits = {key: spec[key] for key in ("due", "core_hours", "cores", "part_seconds", "parts")}
    opened = study.split(spec["sources"], Path(spec["records"]), **limits)
    save(output, json.dumps(opened).encode())
