"""Gathering what study.json says of a study."""

import os
import platform
import subprocess
from datetime import UTC, datetime

from knaplab.analysis.provenance import Provenance
from knaplab.experiment.specs import TablesSpec
from knaplab.fingerprints.code import library_version
from knaplab.fingerprints.sources import PACKAGE
from knaplab.formats.parquet import FORMAT_VERSION
from knaplab.model.machine import cpu_model

LIBRARIES = ("numpy", "numba", "highspy", "pyscipopt", "ortools", "polars", "scipy", "snakemake")


def provenance(spec: TablesSpec, build: str) -> Provenance:
    definition = spec.definition
    return Provenance(
        format_version=FORMAT_VERSION,
        title=definition.title or spec.study,
        description=definition.description,
        paper=definition.paper,
        build=build,
        plan=None if spec.failures else spec.plan,
        written=datetime.now(UTC).isoformat(timespec="seconds"),
        solvers={setting.solver: setting.notes for setting in spec.settings},
        notices=spec.notices,
        failures=spec.failures,
        protocol=spec.config.protocol,
        version=library_version("knaplab"),
        commit=_commit(),
        libraries={name: version for name in LIBRARIES if (version := library_version(name))},
        machine={
            "cpu": cpu_model(),
            "cores": os.cpu_count(),
            "system": platform.platform(),
            "python": platform.python_version(),
        },
        config=spec.config.model_dump(exclude={"mirror", "rerun"}),
        definition=definition.model_dump(mode="json", exclude_unset=True),
    )


def _commit() -> str | None:
    """The commit of knaplab's own checkout, if it runs from one."""
    checkout = PACKAGE.parents[1]
    if not (checkout / ".git").exists():
        return None
    command = ["git", "-C", str(checkout), "describe", "--always", "--dirty"]
    try:
        return subprocess.run(command, capture_output=True, text=True).stdout.strip() or None
    except OSError:
        return None
