"""One run of Snakemake: planning before it, the folder's lock during it, and the report after."""

import atexit
import fcntl
import json
import os
import shutil
import subprocess
import sys
import uuid
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any, NoReturn

from knaplab.experiment.planning.plan import Plan, make_plan, upstream
from knaplab.experiment.planning.tasks import FAILURE, OUTPUTS, SHARD_STEPS, Task, shard_folder
from knaplab.experiment.storage.journal import recover
from knaplab.model.errors import InputError
from knaplab.workflow.failures import describe_failures, partial_spec
from knaplab.workflow.jobs import TARGETS, Job, describe, read_job, write_json
from knaplab.workflow.repair import forget_damaged_outputs, forget_rounds
from knaplab.workflow.server import job_server

LOCK_FILE = Path("work/lock")
RERUN_MARK = Path("work/rerun")
FAILURES = Path(FAILURE).parents[1]
STEP_COMMAND = [sys.executable, "-m", "knaplab.experiment.steps"]


class Session:
    """All that jobs rely on is done on creation, since `--no-hooks` calls none of the methods."""

    plan: Plan

    def __init__(self, config: Mapping[str, Any], leading: bool) -> None:
        """`leading` is false in a cluster job, which only reads what the leader prepared."""
        self.leading = leading
        self.rerun: list[str] = []
        self._jobs: dict[tuple[str, str], Job] = {}
        self._lock: IO[str] | None = None
        self._until_exit = ExitStack()
        try:
            if leading:
                self._prepare(config)
            self.targets: list[str] = json.loads(TARGETS.read_bytes())
        except (InputError, OSError) as error:
            _stop(str(error))

    def job(self, step: str, name: str) -> Job:
        if not self.leading and (step, name) not in self._jobs:
            self._jobs[step, name] = read_job(step, name)
        return self._jobs[step, name]

    def add(self, task: Task) -> None:
        """A job that could be planned only as the run went, with those that it waits for."""
        for each in upstream(task):
            key = each.step, each.name
            self.plan.tasks[key], self._jobs[key] = each, describe(each)
            write_json(each.spec_file, self._jobs[key])

    def start(self, local: bool) -> None:
        for study, tables in self.plan.tables.items():
            for notice in tables.spec["notices"]:
                sys.stderr.write(f"{study}: {notice}\n")  # in one piece: the logger has a thread
        if local and sys.platform == "linux":
            self._until_exit.enter_context(job_server())

    def succeeded(self) -> None:
        # With --until, a run succeeds without making every study's tables.
        last = (*self.plan.tables.values(), *self.plan.proofs)
        made = [task for task in last if Path(task.output).exists()]
        for task in made:
            if task.step == "standings":
                sys.stderr.write(Path(task.output).read_text("utf-8"))
        if folders := ", ".join(task.spec["folder"] for task in made):
            print(f"The results are in {folders}.", file=sys.stderr)

    def failed(self) -> None:
        """Name each failure, and still gather the settings whose jobs all finished."""
        report = describe_failures(self.plan)
        for study, tables in self.plan.tables.items():
            if (spec := partial_spec(tables)) and _gather(tables, spec):
                report.append(f"{spec['folder']} holds {study} without the failed solvers.")
            elif (
                not Path(tables.output).exists()
                and Path(tables.spec["folder"], "study.json").exists()
            ):
                report.append(f"{tables.spec['folder']} still holds the tables of an earlier run.")
        report.append("Finished work is kept: the same command goes on from here.")
        print("\n" + "\n".join(report), file=sys.stderr)

    def _prepare(self, config: Mapping[str, Any]) -> None:
        self._take_lock()
        atexit.register(self._until_exit.close)
        for step in SHARD_STEPS:
            recover(shard_folder(step))
            self._until_exit.callback(recover, shard_folder(step).absolute())
        self.plan = make_plan(config)
        forget_damaged_outputs(self.plan)
        forget_rounds(self.plan)
        self.rerun = self.plan.rerun
        self._jobs = {key: describe(task) for key, task in self.plan.tasks.items()}
        try:
            shutil.rmtree(FAILURES, ignore_errors=True)
            for step in OUTPUTS:
                (FAILURES / step).mkdir(parents=True, exist_ok=True)
            for key, task in self.plan.tasks.items():
                write_json(task.spec_file, self._jobs[key])
            write_json(TARGETS, [task.output for task in self.plan.targets])
            if self.rerun:
                RERUN_MARK.write_text(uuid.uuid4().hex)  # Snakemake looks at contents too
        except OSError as error:
            raise InputError(f"cannot write the jobs' descriptions under work/: {error}") from None

    def _take_lock(self) -> None:
        """Unlike Snakemake's lock, this one ends with the process, however that ends."""
        LOCK_FILE.parent.mkdir(exist_ok=True)
        self._lock = LOCK_FILE.open("a")
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another run is using this folder; wait for it to end") from None
        except OSError:
            print("warning: this file system has no locks; start no second run", file=sys.stderr)


def _gather(tables: Task, spec: dict[str, Any]) -> bool:
    try:
        write_json(tables.spec_file, describe(tables) | {"spec": spec})
        Path(tables.log).parent.mkdir(parents=True, exist_ok=True)
        with Path(tables.log).open("w") as log:
            job = [*STEP_COMMAND, str(tables.spec_file)]
            return subprocess.run(job, stdout=log, stderr=log).returncode == 0
    except OSError:
        return False


def _stop(message: str) -> NoReturn:
    """Snakemake would bury an exception's message under a traceback."""
    print(f"error: {message}", file=sys.stderr, flush=True)
    os._exit(2)
