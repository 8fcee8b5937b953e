"""A proof's rounds for Snakemake: each `split` is a checkpoint that tells the jobs after it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from knaplab.experiment.planning.proof_jobs import next_round
from knaplab.experiment.planning.tasks import Task
from knaplab.workflow.session import Session

MOST_CORES = 10_000  # stands for `--jobs unlimited`


@dataclass(frozen=True)
class Rounds:
    workflow: Any  # Snakemake's
    session: Session
    _current: dict[str, Task] = field(default_factory=dict)  # each study's latest split

    def last(self, checkpoints: Any) -> Callable[[Any], str]:
        """An input function: the split that finds nothing more to run."""

        def last_split(wildcards: Any) -> str:
            study = wildcards.name
            if study not in self._current:
                self._enter(study, self.session.plan.tasks["standings", study].inputs[0])
            while True:
                split = self._current[study]
                checkpoints.split.get(name=split.name)  # raises until it has run
                if (following := next_round(split)) is None:
                    return split.output
                self._enter(study, following)

        return last_split

    def _enter(self, study: str, split: Task) -> None:
        split.spec.cores = self._cores()
        self.session.add(split)
        self._current[study] = split

    def _cores(self) -> int:
        """How many parts can run at once."""
        limits = [self.workflow.resource_settings.nodes]
        if self.workflow.local_exec:
            limits += [self.workflow.resource_settings.cores]
            limits += [self.workflow.global_resources.get("physical_cores").value]
        return min((limit for limit in limits if limit and limit < MOST_CORES), default=MOST_CORES)
