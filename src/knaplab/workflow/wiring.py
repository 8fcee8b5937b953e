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
from knaplab.workflow.session import RERUN_MARK, Session

SHORT_JOB_SECONDS = 15
FIRST = 10**9  # a priority above that of any solver job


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
        return lambda wildcards: self._inputs(self._job(wildcards), step)

    def rerun_mark(self, wildcards: Any) -> list[str]:
        """With `--config rerun=SOLVER`, a file that is newer than all that solver's shards."""
        named = self._job(wildcards)["spec"]["solver"] in self.session.rerun
        return [str(RERUN_MARK)] if named and self.step == "solve" else []

    def command(self, wildcards: Any) -> str:
        spec = SPEC.format(step=self.step, name=wildcards.name)
        return shlex.join([sys.executable, "-I", "-S", launch.__file__, spec])

    def title(self, wildcards: Any) -> str:
        return str(self._job(wildcards)["title"])

    def runs(self, wildcards: Any) -> int:
        instances = self._job(wildcards)["spec"]["instances"]
        return sum(len(instance["seeds"]) for instance in instances.values())

    def threads(self, wildcards: Any) -> int:
        return int(self._job(wildcards)["threads"])

    def priority(self, wildcards: Any) -> int:
        """Long jobs go first, so that short ones fill the cores at the end; but cheap proofs do."""
        if self.step == "advance":
            return FIRST // 2 - int(self._job(wildcards)["spec"]["rank"])
        return round(self._job(wildcards)["seconds"]) if self.step in SHARD_STEPS else FIRST

    def group(self, wildcards: Any) -> str | None:
        """On a cluster, short solver jobs share a submission."""
        job = self._job(wildcards)
        short = self.step == "solve" and job["seconds"] < SHORT_JOB_SECONDS
        return "short" if short and job["threads"] == 1 else None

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
            "mem_mb": lambda wildcards: self._job(wildcards)["memory_mb"],
            "runtime": lambda wildcards: self._job(wildcards)["runtime_minutes"],
            "physical_cores": cores,
            "group_slots": slots,
        }

    def _job(self, wildcards: Any) -> Job:
        return self.session.job(self.step, wildcards.name)

    def _inputs(self, job: Job, step: str) -> list[str]:
        """Names carry the fingerprints, so an input that is merely newer reruns no job.

        Other inputs must not be ancient: when Snakemake redoes a forced or interrupted job, it
        skips all that lies beyond an ancient file, even missing work. The tables follow every
        input, since they must show what a forced job found.
        """
        paths: list[str] = job["inputs"].get(step, [])
        if self.step in SHARD_STEPS and self._stands(job):
            # A shard is whole or absent, so neither "incomplete" nor "changed" may remake it.
            self.workflow.persistence.cleanup_metadata(IOFile(job["output"]))
            return []
        if self.step in (*SHARD_STEPS, "tables"):
            return paths
        return [ancient(path) if _is_newer(path, job["output"]) else path for path in paths]

    def _stands(self, job: Job) -> bool:
        """A finished shard needs nothing, even if its instances are about to be stored anew."""
        asked = self.workflow.dag_settings
        named = {*asked.forcerun, *(asked.targets if asked.forcetargets else ())}
        forced = asked.forceall or named & {self.step, job["output"]}
        again = self.step == "solve" and job["spec"]["solver"] in self.session.rerun
        return self.session.leading and not (forced or again) and Path(job["output"]).exists()


def _is_newer(path: str, other: str) -> bool:
    try:
        return Path(path).stat().st_mtime > Path(other).stat().st_mtime
    except OSError:
        return False
