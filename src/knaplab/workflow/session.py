"""One run of Snakemake: planning before it, the folder's lock during it, and the report after."""

import atexit
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from knaplab.experiment.planning.plan import JobPlan, make_plan, upstream
from knaplab.experiment.planning.tasks import (
    FAILURE,
    OUTPUTS,
    ROUND_STEPS,
    SHARD_STEPS,
    SPEC,
    Task,
    shard_folder,
)
from knaplab.experiment.storage.inventory import set_aside
from knaplab.experiment.storage.journal import recover
from knaplab.model.errors import InputError
from knaplab.workflow.failures import describe_failures, partial_spec
from knaplab.workflow.jobs import TARGETS, Job, describe, read_job, write_job, write_json
from knaplab.workflow.server import job_server

LOCK_FILE = Path("work/lock")
FAILURES = Path(FAILURE).parents[1]
STEP_COMMAND = [sys.executable, "-m", "knaplab.experiment.steps"]


class Session:
    """Creating one only plans. Stored work changes from `begin` on, and only in a real run."""

    plan: JobPlan

    def __init__(self, config: Mapping[str, Any], leading: bool) -> None:
        """`leading` is false in a cluster job, which only reads what the leader prepared."""
        self.leading, self._real = leading, False
        self._jobs: dict[tuple[str, str], Job] = {}
        self._until_exit = ExitStack()
        atexit.register(self._until_exit.close)
        with _stopping_on_error():
            if leading:
                self._take_lock()
                self.plan = make_plan(config)
                self.targets = [task.output for task in self.plan.targets]
            else:
                self.targets = json.loads(TARGETS.read_bytes())

    def begin(self, dry_run: bool) -> None:
        """Before Snakemake looks at any file; even under `--no-hooks`, or with nothing to do."""
        if dry_run:
            for path in self.plan.damaged:
                _say(f"{path} is damaged. A real run sets it aside and redoes what it needs.")
            return
        self._real = True
        with _stopping_on_error("cannot prepare the jobs under work/: "):
            for path in self.plan.damaged:
                aside = set_aside(path)
                _say(f"{path} is damaged. It is set aside as {aside}; what is needed is redone.")
            for folder in map(shard_folder, SHARD_STEPS):
                recover(folder)
                self._until_exit.callback(_recover_if_possible, folder.absolute())
            for task in self.plan.targets:  # a stamp must not outlive a failure to renew it
                if task.output in self.plan.redo:
                    Path(task.output).unlink(missing_ok=True)
            for step in ROUND_STEPS if self.plan.proofs else ():  # rounds are planned anew
                for pattern in (OUTPUTS[step], SPEC):
                    shutil.rmtree(Path(pattern.format(step=step, name="")).parent, True)
            shutil.rmtree(FAILURES, ignore_errors=True)
            for step in OUTPUTS:
                (FAILURES / step).mkdir(parents=True, exist_ok=True)
            for task in self.plan.tasks.values():
                write_job(task)
            write_json(TARGETS, self.targets)

    def job(self, step: str, name: str) -> Job:
        if (key := (step, name)) not in self._jobs:
            self._jobs[key] = describe(self.plan.tasks[key]) if self.leading else read_job(*key)
        return self._jobs[key]

    def add(self, task: Task) -> None:
        """A job that could be planned only as the run went, with those that it waits for."""
        for each in upstream(task):
            self.plan.tasks[each.step, each.name] = each
            if self._real:
                write_job(each)

    def start(self, local: bool) -> None:
        for study, tables in self.plan.tables.items():
            for notice in tables.spec.notices:
                _say(f"{study}: {notice}")
        if local and sys.platform == "linux":
            self._until_exit.enter_context(job_server())

    def succeeded(self) -> None:
        # With --until, a run succeeds without making every study's tables.
        last: list[Task] = [*self.plan.tables.values(), *self.plan.proofs]
        made = [task for task in last if Path(task.output).exists()]
        for task in made:
            if task.step == "standings":
                sys.stderr.write(Path(task.output).read_text("utf-8"))
        if folders := ", ".join(task.spec.folder for task in made):
            _say(f"The results are in {folders}.")

    def failed(self) -> None:
        """Name each failure, and still gather the settings whose jobs all finished."""
        report = describe_failures(self.plan)
        for study, tables in self.plan.tables.items():
            if (spec := partial_spec(tables)) and _gather(replace(tables, spec=spec)):
                report.append(f"{spec.folder} holds {study} without the failed solvers.")
            elif (
                not Path(tables.output).exists() and Path(tables.spec.folder, "study.json").exists()
            ):
                report.append(f"{tables.spec.folder} still holds the tables of an earlier run.")
        report.append("Finished work is kept: the same command goes on from here.")
        _say("\n" + "\n".join(report))

    def _take_lock(self) -> None:
        """Unlike Snakemake's lock, this one ends with the process, however that ends."""
        LOCK_FILE.parent.mkdir(exist_ok=True)
        lock = FileLock(LOCK_FILE, blocking=False, thread_local=False, fallback_to_soft=False)
        try:
            self._until_exit.enter_context(lock)
        except Timeout:
            raise InputError("another run is using this folder; wait for it to end") from None
        except PermissionError:
            raise
        except OSError:
            _say("warning: this file system has no locks; start no second run")


def _recover_if_possible(folder: Path) -> None:
    with suppress(OSError):  # on a full disk the journals wait for the next run
        recover(folder)


def _gather(tables: Task) -> bool:
    try:
        write_job(tables)
        Path(tables.log).parent.mkdir(parents=True, exist_ok=True)
        with Path(tables.log).open("w") as log:
            job = [*STEP_COMMAND, str(tables.spec_file)]
            return subprocess.run(job, stdout=log, stderr=log).returncode == 0
    except OSError:
        return False


def _say(text: str) -> None:
    sys.stderr.write(f"{text}\n")  # in one piece: the logger has a thread
    sys.stderr.flush()


@contextmanager
def _stopping_on_error(doing: str = "") -> Iterator[None]:
    """Snakemake would bury an exception's message under a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        _say(f"error: {doing}{error}")
        os._exit(2)
