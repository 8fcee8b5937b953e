"""Whether the files that a study's stamps stand for are still there, and whole."""

import os
from collections.abc import Set
from pathlib import Path

from knaplab.analysis.provenance import read_provenance
from knaplab.experiment.planning.tasks import SHARD_STEPS, Task
from knaplab.experiment.specs import ReportSpec, TablesSpec
from knaplab.fingerprints.own_code import content_digest
from knaplab.model.errors import InputError

TABLES = ("instances", "runs", "traces", "paths", "summary", "claims", "coefficients")
_PARQUET_END = b"PAR1"


def tables_are_stale(task: Task[TablesSpec], redo: Set[str]) -> bool:
    folder = Path(task.spec.folder)
    try:
        current = read_provenance(folder).plan == task.name and Path(task.output).exists()
        whole = all(_ends_as_parquet(folder / f"{table}.parquet") for table in TABLES)
    except (InputError, OSError):
        return True
    # Snakemake would not miss a shard that was deleted, since the stamp exists.
    gone = any(t.step in SHARD_STEPS and not Path(t.output).exists() for t in task.inputs)
    return not (current and whole) or gone or any(t.output in redo for t in task.inputs)


def report_is_stale(task: Task[ReportSpec]) -> bool:
    """Its stamp holds the digest of the file that it wrote."""
    stamp, report = Path(task.output), Path(task.spec.folder, "report.html")
    return not stamp.exists() or stamp.read_bytes() != content_digest(report).encode()


def _ends_as_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(-len(_PARQUET_END), os.SEEK_END)
        return file.tell() > 0 and file.read() == _PARQUET_END
