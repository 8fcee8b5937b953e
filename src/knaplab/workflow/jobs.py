"""Each job's description in a file: all that its rule and its step need to know.

The leading session writes them. Snakemake reads the workflow again in each cluster job, where a
new plan would differ, since more runs have finished: there it reads these instead.
"""

import json
from pathlib import Path
from typing import Any

from knaplab.experiment.planning.tasks import SPEC, Task

TARGETS = Path(SPEC).parents[1] / "targets.json"
Job = dict[str, Any]


def describe(task: Task) -> Job:
    inputs: dict[str, list[str]] = {}
    for earlier in task.inputs:
        inputs.setdefault(earlier.step, []).append(earlier.output)
    facts = ("step", "title", "output", "threads", "seconds", "memory_mb", "runtime_minutes")
    return {
        **{fact: getattr(task, fact) for fact in facts},
        "failure": str(task.failure_file),
        "inputs": inputs,
        "spec": task.spec,
    }


def read_job(step: str, name: str) -> Job:
    return dict(json.loads(Path(SPEC.format(step=step, name=name)).read_bytes()))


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
