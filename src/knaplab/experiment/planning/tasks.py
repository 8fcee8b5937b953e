"""The workflow's jobs. A job's name stands for all that decides its output, so a job runs
exactly when its output is missing."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from pydantic import BaseModel

from knaplab.experiment.config import Config
from knaplab.experiment.specs import SuiteSpec
from knaplab.fingerprints.cache_file import read_cache, write_cache
from knaplab.fingerprints.code import code_fingerprint, digest
from knaplab.suites.catalog import Member, Suite

OUTPUTS = {
    "download": "work/download/{name}.done",
    "instances": "data/instances/{name}.parquet",
    "references": "work/references/{name}.parquet",
    "prove": "work/prove/{name}.parquet",
    "solve": "work/solve/{name}.parquet",
    "tables": "work/tables/{name}.done",
    "report": "work/report/{name}.done",
    "forecast": "work/forecast/{name}.done",
    "split": "work/split/{name}.json",
    "advance": "work/advance/{name}.done",
    "merge": "work/merge/{name}.done",
    "standings": "work/standings/{name}.done",
}
ROUND_STEPS = ("split", "advance", "merge", "standings")  # their outputs serve one run only
SHARD_STEPS = ("prove", "solve")
LOG = "logs/{step}/{name}.log"
SPEC = "work/specs/{step}/{name}.json"
FAILURE = "work/failures/{step}/{name}"
DIGESTS = Path("work/digests")
RESULTS = Path("results")

BASE_MEMORY_MB = 1500
BYTES_A_CELL = 200  # a few copies of the weights, and a MIP solver's own

Spec = TypeVar("Spec", bound=BaseModel)


@dataclass(eq=False)
class Task(Generic[Spec]):
    step: str
    name: str
    title: str
    spec: Spec  # what the step is told
    inputs: tuple["Task", ...] = ()
    threads: int = 1
    seconds: float = 10  # an estimate, for schedulers
    cells: int = 0  # of the largest instance
    stored: bool = False  # its runs are made, though perhaps still in a journal

    @property
    def output(self) -> str:
        return OUTPUTS[self.step].format(name=self.name)

    @property
    def log(self) -> str:
        return LOG.format(step=self.step, name=self.name)

    @property
    def spec_file(self) -> Path:
        return Path(SPEC.format(step=self.step, name=self.name))

    @property
    def failure_file(self) -> Path:
        return Path(FAILURE.format(step=self.step, name=self.name))

    @property
    def memory_mb(self) -> int:
        return BASE_MEMORY_MB + self.cells * BYTES_A_CELL // 10**6

    @property
    def runtime_minutes(self) -> int:
        """Three times the estimate, and time to compile."""
        return 5 + math.ceil(3 * self.seconds / 60)


def task_name(stem: str, *decided_by: Any) -> str:
    return f"{file_stem(stem)}-{digest(*decided_by)}"


def file_stem(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9-]+", "_", name)


def shard_folder(step: str) -> Path:
    return Path(OUTPUTS[step]).parent


class Case(NamedTuple):
    """An instance to run on: what its runs are kept under, and the job that stores it."""

    key: str
    member: Member
    store: Task


class SuiteTasks(NamedTuple):
    cases: list[Case]
    instances: Task
    references: Task
    public: bool


def suite_tasks(name: str, suite: Suite, config: Config) -> SuiteTasks:
    members, key, files = suite.members(), suite.key(), suite.downloads()
    cells = max((member.items * member.constraints for member in members), default=0)
    spec = SuiteSpec(
        suite=name, key=key, mirror=config.mirror, offline=config.offline, manifest=config.manifest
    )
    download = Task("download", task_name(name, files), f"download {name}", spec)

    def task(step: str, title: str) -> Task:
        code = code_fingerprint(f"experiment/steps/{step}.py")
        inputs = (download,) if files else ()
        seconds = 10 + len(members) * cells / 1e5
        return Task(step, task_name(name, key, code), title, spec, inputs, 1, seconds, cells)

    instances = task("instances", f"instances of {name}")
    cases = [
        Case(f"{content} {member.name}", member, instances)
        for content, member in zip(_digests(suite, key), members, strict=True)
    ]
    references = task("references", f"bounds of {name}")
    return SuiteTasks(cases, instances, references, bool(files))


def _digests(suite: Suite, key: str) -> list[str]:
    """Kept from one plan to the next, since a generator has to draw its instances to give them."""
    file = DIGESTS / f"{key}.json"
    digests: list[str] | None = read_cache(file)
    if digests is None:
        digests = suite.digests()
        with suppress(OSError):
            write_cache(file, digests)
    return digests
