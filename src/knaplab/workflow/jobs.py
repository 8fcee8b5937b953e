"""Each job's description in a file: all that its rule and its step need to know.

The leading session writes them. Snakemake reads the workflow again in each cluster job, where a
new plan would differ, since more runs have finished: there it reads these instead.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple

from knaplab.experiment.planning.tasks import SPEC, Task
from knaplab.experiment.specs import AdvanceSpec, ShardSpec

TARGETS = Path(SPEC).parents[1] / "targets.json"
FIRST = 10**9  # a priority above that of any solver job


class Job(NamedTuple):
    step: str
    title: str
    output: str
    failure: str  # the file for its exit status
    inputs: dict[str, list[str]]  # by step
    threads: int
    seconds: float
    memory_mb: int
    runtime_minutes: int
    priority: int
    runs: int
    spec: dict[str, Any]


def describe(task: Task) -> Job:
    inputs: dict[str, list[str]] = {}
    for earlier in task.inputs:
        inputs.setdefault(earlier.step, []).append(earlier.output)
    priority, runs = FIRST, 0
    if isinstance(task.spec, ShardSpec):  # long jobs go first, so that short ones fill the end
        priority = round(task.seconds)
        runs = sum(len(wanted.seeds) for wanted in task.spec.instances.values())
    elif isinstance(task.spec, AdvanceSpec):
        priority = FIRST // 2 - task.spec.rank
    return Job(
        step=task.step,
        title=task.title,
        output=task.output,
        failure=str(task.failure_file),
        inputs=inputs,
        threads=task.threads,
        seconds=task.seconds,
        memory_mb=task.memory_mb,
        runtime_minutes=task.runtime_minutes,
        priority=priority,
        runs=runs,
        spec=task.spec.model_dump(mode="json", exclude_unset=True),
    )


def read_job(step: str, name: str) -> Job:
    return Job(**json.loads(Path(SPEC.format(step=step, name=name)).read_bytes()))


def write_job(task: Task) -> None:
    write_json(task.spec_file, describe(task)._asdict())


def write_json(path: Path, content: Any) -> None:
    """Each session writes anew what differs, so this need not wait for the disk."""
    text = json.dumps(content).encode()
    if not path.exists() or path.read_bytes() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch = path.with_name(f".{path.name}.part")
        try:
            scratch.write_bytes(text)
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
