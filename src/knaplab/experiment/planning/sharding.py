"""Which shard holds, or will hold, each run.

A run is its solver's fingerprint, its parameters and budget, its instance's key and its seed. The
first three start the names of its shards, and each shard lists the other two. Runs that no shard
holds are packed into new jobs, so no edit to a study makes a finished run again.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from knaplab.experiment.config import Config
from knaplab.experiment.planning.settings import Setting
from knaplab.experiment.planning.tasks import Case, Task, shard_folder, task_name
from knaplab.experiment.specs import ShardSpec, WantedRuns
from knaplab.experiment.storage.inventory import Inventory
from knaplab.experiment.storage.shard import Held, shard_name
from knaplab.fingerprints.code import digest
from knaplab.fingerprints.solver import solver_fingerprint
from knaplab.solving.registry import solver_file

MOST_RUNS_A_JOB = 5000  # so that any shard fits in memory


class Shards:
    """The shards of one step: those on the disk, and those planned so far."""

    def __init__(self, step: str, config: Config) -> None:
        self._step, self._config = step, config
        self.inventory = Inventory(shard_folder(step))
        self._held: dict[str, dict[str, Held]] = {}  # by series, then by shard
        self._tasks: dict[str, Task] = {}

    def cover(self, setting: Setting, cases: Sequence[Case]) -> list[Task]:
        """The jobs, finished or not, whose shards hold all the setting's runs on these cases."""
        spec = ShardSpec(
            solver=setting.solver,
            fingerprint=solver_fingerprint(solver_file(setting.solver)),
            params=setting.facts.params,
            budget=setting.budget,
            patience=self._config.patience,
            instances={},
        )
        series = task_name(setting.solver, spec.model_dump(exclude={"patience"}))
        stored = self.inventory.shards(series)
        shards = self._held.setdefault(series, dict(stored))
        missing = {case.key: set(range(setting.seeds)) for case in cases}
        shares = {name: share for name, held in shards.items() if (share := _take(held, missing))}
        for held in self._packed(missing, setting.seconds_per_run):
            name = shard_name(series, held)
            while name in shards or name in self._tasks:
                name = series + digest(name)
            shards[name] = shares[name] = held
        by_key = {case.key: case for case in cases}
        for number, name in enumerate(shares, 1):
            title = f"{setting.label}, part {number} of {len(shares)}"
            own, threads = spec.model_copy(update={"instances": {}}), setting.budget.threads
            task = Task(self._step, name, title, own, (), threads, 0, stored=name in stored)
            _assign(self._tasks.setdefault(name, task), shares[name], by_key, setting)
        return [self._tasks[name] for name in sorted(shares)]

    def _packed(self, missing: Held, seconds_per_run: float) -> Iterator[Held]:
        runs = [(key, seed) for key, seeds in missing.items() for seed in sorted(seeds)]
        most = int(min(max(self._config.job_seconds / seconds_per_run, 1), MOST_RUNS_A_JOB))
        for part in even_parts(runs, most):
            held: Held = {}
            for key, seed in part:
                held.setdefault(key, set()).add(seed)
            yield held


def even_parts(items: Sequence[Any], most: int) -> Iterator[Sequence[Any]]:
    count = math.ceil(len(items) / most)
    for part in range(count):
        yield items[part * len(items) // count : (part + 1) * len(items) // count]


def _take(held: Held, missing: Held) -> Held:
    """Move out of `missing` what is held."""
    share = {key: both for key in held if (both := held[key] & missing.get(key, set()))}
    for key, seeds in share.items():
        missing[key] -= seeds
    return share


def _assign(task: Task[ShardSpec], share: Held, cases: dict[str, Case], setting: Setting) -> None:
    """Studies share shards, so a job makes what any of them wants of its own."""
    stores = {store.name: store for store in task.inputs}
    for key, seeds in share.items():
        _, member, store = cases[key]
        first = WantedRuns(name=member.name, store=store.output, seeds=[])
        wanted = task.spec.instances.setdefault(key, first)
        if wanted is first:
            stores[store.name] = store
        task.seconds += len(seeds.difference(wanted.seeds)) * setting.seconds_per_run
        task.cells = max(task.cells, member.items * member.constraints)
        wanted.seeds = sorted(seeds.union(wanted.seeds))
    task.inputs = tuple(stores.values())
