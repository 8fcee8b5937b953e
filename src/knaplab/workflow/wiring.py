"""The plan's answers to what Snakemake asks of a rule. Each method takes a job's wildcards."""

import shlex
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from snakemake.io import IOFile, ancient

from knaplab.experiment.planning.tasks import SHARD_STEPS, SPEC
from knaplab.workflow import launch
from knaplab.workflow.cores import physical_cores
from knaplab.workflow.jobs import Job
from knaplab.workflow.session import Session

SHORT_JOB_SECONDS = 15


def begin_on_execute(workflow: Any, session: Session) -> None:
    """While Snakemake reads the workflow, it does not say whether it will run it. `--lint`,
    `--dag`, `--summary` and their like never come to `execute`."""
    execute = workflow.execute

    def beginning(executor_plugin: Any, **settings: Any) -> Any:
        if session.leading:
            session.begin(dry_run=executor_plugin.common_settings.dryrun_exec)
        return execute(executor_plugin, **settings)

    workflow.execute = beginning


def limit_resources(workflow: Any) -> None:
    """`--resources` overrides these. Neither limits how many jobs a cluster gets."""
    for name, most in (("physical_cores", physical_cores()), ("group_slots", 1)):
        if workflow.global_resources.get(name).value is None:
            workflow.register_resource(name, most)
    workflow.resourcescope(physical_cores="local", group_slots="local")


@dataclass(frozen=True)
class Wiring:
    workflow: Any  # Snakemake's
    session: Session
    step: str

    def outputs_of(self, step: str) -> Callable[[Any], list[str]]:
        """An input function: the files of that earlier step which a job reads."""
        return lambda wildcards: self._inputs(wildcards.name, step)

    def command(self, wildcards: Any) -> str:
        spec = SPEC.format(step=self.step, name=wildcards.name)
        return shlex.join([sys.executable, "-I", "-S", launch.__file__, spec])

    def title(self, wildcards: Any) -> str:
        return self._job(wildcards).title

    def runs(self, wildcards: Any) -> int:
        return self._job(wildcards).runs

    def threads(self, wildcards: Any) -> int:
        return self._job(wildcards).threads

    def priority(self, wildcards: Any) -> int:
        return self._job(wildcards).priority

    def group(self, wildcards: Any) -> str | None:
        """On a cluster, short solver jobs share a submission."""
        job = self._job(wildcards)
        short = self.step == "solve" and job.seconds < SHORT_JOB_SECONDS
        return "short" if short and job.threads == 1 else None

    @property
    def resources(self) -> dict[str, Callable[[Any], int | None]]:
        def cores(wildcards: Any) -> int | None:
            here = self.session.leading and self.workflow.local_exec
            return self.threads(wildcards) if here else None

        def slots(wildcards: Any) -> int | None:
            """Snakemake adds up what a group's jobs need, unless a limit makes them take turns."""
            away = not (self.session.leading and self.workflow.local_exec)
            return 1 if away and self.group(wildcards) else None

        return {
            "mem_mb": lambda wildcards: self._job(wildcards).memory_mb,
            "runtime": lambda wildcards: self._job(wildcards).runtime_minutes,
            "physical_cores": cores,
            "group_slots": slots,
        }

    def _job(self, wildcards: Any) -> Job:
        return self.session.job(self.step, wildcards.name)

    def _inputs(self, name: str, step: str) -> list[str]:
        """Names carry the fingerprints, so an input that is merely newer reruns no job.

        Other inputs must not be ancient: when Snakemake redoes a forced or interrupted job, it
        skips all that lies beyond an ancient file, even missing work. The tables follow every
        input, since they must show what a forced job found.
        """
        job = self.session.job(self.step, name)
        paths = job.inputs.get(step, [])
        # In a dry run, runs that are still in a journal have no shard, and need no job.
        paths = [p for p in paths if Path(p).exists() or not self._is_finished(step, Path(p).stem)]
        if self.session.leading and job.output in self.session.plan.redo:
            self.workflow.dag.forcefiles.add(job.output)
        if self._is_finished(self.step, name):
            # A shard is whole or absent, so neither "incomplete" nor "changed" may remake it.
            self.workflow.persistence.cleanup_metadata(IOFile(job.output))
            return []
        if self.step in (*SHARD_STEPS, "tables"):
            return paths
        return [ancient(path) if _is_newer(path, job.output) else path for path in paths]

    def _is_finished(self, step: str, name: str) -> bool:
        """A finished shard needs nothing, even if its instances are about to be stored anew."""
        if not self.session.leading or step not in SHARD_STEPS:
            return False
        task, asked = self.session.plan.tasks[step, name], self.workflow.dag_settings
        named = {*asked.forcerun, *(asked.targets if asked.forcetargets else ())}
        forced = asked.forceall or named & {step, task.output}
        again = task.output in self.session.plan.redo
        return not (forced or again) and (task.stored or Path(task.output).exists())


def _is_newer(path: str, other: str) -> bool:
    try:
        return Path(path).stat().st_mtime > Path(other).stat().st_mtime
    except OSError:
        return False
