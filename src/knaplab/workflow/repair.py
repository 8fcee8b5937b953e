"""Noticing outputs that were damaged after their job ended, so that it runs again."""

import json
import os
import shutil
from pathlib import Path

from knaplab.experiment.planning.plan import Plan, upstream
from knaplab.experiment.planning.tasks import OUTPUTS, ROUND_STEPS, SPEC, Task
from knaplab.formats.seal import is_intact

TABLES = ("instances", "runs", "traces", "paths", "summary", "claims", "coefficients")
_PARQUET_END = b"PAR1"


def forget_damaged_outputs(plan: Plan) -> None:
    """Only a study whose tables must be made again has its work read and checked."""
    stale = {task.name: task for task in plan.tables.values() if not _tables_are_current(task)}
    for task in plan.targets:
        tables = task.inputs[0] if task.step == "report" else task
        lost_report = (
            task.step == "report" and not Path(task.spec["folder"], "report.html").exists()
        )
        if tables.name in stale or lost_report:
            Path(task.output).unlink(missing_ok=True)
    read = [task for tables in stale.values() for task in tables.inputs]
    read += [task for last in plan.proofs for task in upstream(last) if task.step == "instances"]
    for path in {Path(task.output) for task in read}:
        if path.exists() and not is_intact(path):
            path.unlink()


def forget_rounds(plan: Plan) -> None:
    """Each run plans its rounds anew, from the proofs' own files."""
    for step in ROUND_STEPS if plan.proofs else ():
        for pattern in (OUTPUTS[step], SPEC):
            shutil.rmtree(Path(pattern.format(step=step, name="any")).parent, ignore_errors=True)


def _tables_are_current(task: Task) -> bool:
    folder = Path(task.spec["folder"])
    try:
        current = json.loads((folder / "study.json").read_bytes())["plan"] == task.name
    except (OSError, ValueError, KeyError):
        return False
    whole = all(_ends_as_parquet(folder / f"{table}.parquet") for table in TABLES)
    return current and whole and Path(task.output).exists()


def _ends_as_parquet(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            file.seek(-len(_PARQUET_END), os.SEEK_END)
            return file.tell() > 0 and file.read() == _PARQUET_END
    except OSError:
        return False
