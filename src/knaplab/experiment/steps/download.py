"""Fetch the files of a public suite."""

from pathlib import Path

from knaplab.experiment.config import SUITES_FILE
from knaplab.experiment.specs import SuiteSpec
from knaplab.model.errors import InputError
from knaplab.suites.catalog import Entry, Suite, load_suites
from knaplab.suites.download import fetch

DOWNLOADS = Path("data/downloads")


def run(spec: SuiteSpec, output: Path) -> None:
    _fetched_suite(spec)
    output.touch()


def entries(spec: SuiteSpec) -> list[Entry]:
    """A suite's instances, from files whose checksums have just been checked."""
    return _fetched_suite(spec).build(DOWNLOADS)


def _fetched_suite(spec: SuiteSpec) -> Suite:
    suite = load_suites(SUITES_FILE).get(spec.suite)
    if suite is None or suite.key() != spec.key:  # or the old name would hold new instances
        raise InputError(f"suite '{spec.suite}' changed after the run began; run again")
    manifest = Path(spec.manifest) if spec.manifest else None
    for path in suite.downloads():
        fetch(path, DOWNLOADS, spec.mirror, offline=spec.offline, manifest=manifest)
    return suite
