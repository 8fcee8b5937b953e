"""Whether the files that a study's stamps stand for are still there, and whole."""

import os
from collections.abc import Set
from pathlib import Path

from knaplab.analysis.provenance import read_provenance
from knaplab.experiment.planning.tasks import Task
from knaplab.experiment.specs import ReportSpec, TablesSpec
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
    return not (current and whole) or any(each.output in redo for each in task.inputs)


def report_exists(spec: ReportSpec) -> bool:
    return Path(spec.folder, "report.html").exists()


def _ends_as_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(-len(_PARQUET_END), os.SEEK_END)
        return file.tell() > 0 and file.read() == _PARQUET_END
