"""Begin an instance's proof, for long enough to forecast its cost. The work counts towards it."""

from pathlib import Path
from typing import Any

from knaplab.experiment.proofs.folder import ProofFolder
from knaplab.experiment.proofs.keeping import instances_of, settle
from knaplab.experiment.steps.advance import preload
from knaplab.proofs.record import record_of

__all__ = ["preload", "run"]


def run(spec: dict[str, Any], output: Path) -> None:
    (instance,) = instances_of([spec["source"]])
    if not record_of(instance, Path(spec["records"])):
        folder = ProofFolder(instance)
        with folder.locked():
            folder.forecast(spec["seconds"])
            settle(folder, spec["source"], Path(spec["records"]))
    output.touch()
