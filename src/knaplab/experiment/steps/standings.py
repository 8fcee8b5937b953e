"""Write a proof study's tables. The output holds the lines that end the run."""

from pathlib import Path

from knaplab.experiment.specs import RoundSpec
from knaplab.formats.saving import save
from knaplab.proofs.rounds import study


def run(spec: RoundSpec, output: Path) -> None:
    lines = study.write_tables(spec.sources, Path(spec.records), Path(spec.folder))
    save(output, "".join(f"{line}\n" for line in lines).encode())
