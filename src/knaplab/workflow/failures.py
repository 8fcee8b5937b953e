"""Which jobs failed and why, and what can be gathered without them."""

import errno
import signal
from pathlib import Path

from knaplab.analysis.provenance import Failure
from knaplab.experiment.planning.plan import JobPlan
from knaplab.experiment.planning.tasks import Task
from knaplab.experiment.specs import AdvanceSpec, ShardSpec, TablesSpec
from knaplab.workflow.launch import SHELL_SIGNAL_BASE


def describe_failures(plan: JobPlan) -> list[str]:
    """One paragraph for each solver or step that failed, however many of its jobs did."""
    alike: dict[tuple[str, str], list[Task]] = {}
    for task in plan.tasks.values():
        if _failed(task):
            alike.setdefault((task.step, _kind(task)), []).append(task)
    lines = []
    for first, *others in alike.values():
        more = f" (and {len(others)} more like it)" if others else ""
        lines += [f"FAILED: {first.title}{more}; log: {first.log}", f"  {cause(first)}"]
    return lines


def cause(task: Task) -> str:
    log = Path(task.log).read_text(errors="replace") if Path(task.log).exists() else ""
    status = _status(task)
    if status - SHELL_SIGNAL_BASE in signal.valid_signals():
        return f"the process died: {signal.strsignal(status - SHELL_SIGNAL_BASE)}"
    if status == errno.ENOSPC:
        return "a write failed for want of space"
    if "\nTimeout (" in log:
        return "the solver never returned"
    _, found, message = f"\n{log}".rpartition("\nerror: ")
    return message.strip() if found else "the process ended without writing its result"


def partial_spec(tables: Task[TablesSpec]) -> TablesSpec | None:
    """The spec of a study's tables without its failed settings, if only solver jobs failed.

    A setting is left out whole: the runs that happened to finish would flatter it.
    """
    missing = {task.output: task for task in tables.inputs if not Path(task.output).exists()}
    if not missing or not all(t.step == "solve" and _failed(t) for t in missing.values()):
        return None
    failures = [
        Failure(setting=setting.label, log=missing[shard].log, cause=cause(missing[shard]))
        for setting in tables.spec.settings
        for shard in setting.shards
        if shard in missing
    ]
    failed = {failure.setting for failure in failures}
    settings = [setting for setting in tables.spec.settings if setting.label not in failed]
    if not any(setting.shards for setting in settings):
        return None
    return tables.spec.model_copy(update={"settings": settings, "failures": failures})


def _kind(task: Task) -> str:
    if isinstance(task.spec, ShardSpec):
        return task.spec.solver
    if isinstance(task.spec, AdvanceSpec):
        return task.spec.folder
    return "" if task.step == "download" else task.name


def _failed(task: Task) -> bool:
    """Ctrl-C is no fault of the job, and must not put partial tables in place of whole ones."""
    return task.failure_file.exists() and _status(task) != SHELL_SIGNAL_BASE + signal.SIGINT


def _status(task: Task) -> int:
    recorded = task.failure_file.read_text().strip()
    return int(recorded) if recorded.isdecimal() else 1
