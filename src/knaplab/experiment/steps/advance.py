"""Search one part of a proof. It sees its instance and its partners' selections, nothing else."""

from pathlib import Path
from typing import Any

from knaplab.experiment.machine import cpu_model
from knaplab.experiment.proofs.folder import CPU, ProofFolder
from knaplab.experiment.steps import solve
from knaplab.model.budget import Budget
from knaplab.model.errors import InputError
from knaplab.proofs import operations as proofs


def preload(spec: dict[str, Any]) -> None:
    solve.preload({"solver": "exact"})


def run(spec: dict[str, Any], output: Path) -> None:
    instance, part = ProofFolder.at(Path(spec["folder"])).instance, Path(spec["part"])
    if not part.exists():  # `advance` would begin a whole proof in its place
        raise InputError(f"{part}: this part is missing; run again")
    part.with_suffix(CPU).write_text(cpu_model())
    proofs.advance(instance, part, Budget(spec["seconds"]), partners=part.with_name("partners"))
    output.touch()
