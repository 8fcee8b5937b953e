"""Generate or read a suite, and store its instances without their reference values."""

from pathlib import Path

from knaplab.experiment.specs import SuiteSpec
from knaplab.experiment.steps.download import entries
from knaplab.formats.store import write_instances


def run(spec: SuiteSpec, output: Path) -> None:
    write_instances(output, (entry.instance for entry in entries(spec)))
