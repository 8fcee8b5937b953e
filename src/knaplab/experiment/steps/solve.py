"""Run one setting on some instances and seeds, keeping each run as it ends."""

from collections.abc import Iterator
from pathlib import Path

from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from knaplab.experiment.run_checks import checking_runs
from knaplab.experiment.runs import budget_on, guarded_run, row_of
from knaplab.experiment.specs import ShardSpec, WantedRuns
from knaplab.experiment.storage.journal import recording
from knaplab.fingerprints.code import run_fingerprint
from knaplab.fingerprints.instance import instance_fingerprint
from knaplab.fingerprints.solver import HOST, RUN, solver_fingerprint
from knaplab.formats.store import read_instances
from knaplab.model.errors import InputError, SolverError
from knaplab.model.instance import Instance
from knaplab.model.machine import cpu_model
from knaplab.solving.own.hosting import hosting
from knaplab.solving.registry import find_solver, is_ours, solver_file

WARM_UP_SECONDS = 0.05


def preload(spec: ShardSpec) -> None:
    preload_solver(spec.solver)


def preload_solver(name: str) -> None:
    """The fingerprint is kept from now on, as is the code that it stands for."""
    rtsys.initialize(cpu_target.target_context)
    if is_ours(file := solver_file(name)):
        find_solver(name)
        solver_fingerprint(file)
    else:
        run_fingerprint(RUN, HOST)


def run(spec: ShardSpec, output: Path) -> None:
    if solver_fingerprint(solver_file(spec.solver)) != spec.fingerprint:
        raise SolverError(f"solver '{spec.solver}' changed after the run began; run again")
    with (
        hosting(spec.solver),
        recording(output) as keep,
        checking_runs(spec.solver) as check,
    ):
        for number, (key, instance, seeds) in enumerate(_instances(spec.instances)):
            budget = budget_on(spec.budget, instance)
            if number == 0:  # a process's first run pays for lazy imports and cold caches
                guarded_run(spec, instance, budget, seeds[0], WARM_UP_SECONDS)
            shared = {"instance_key": key, "cpu": cpu_model()}
            for seed in seeds:
                result = guarded_run(spec, instance, budget, seed)
                check()
                keep(shared | row_of(instance, budget, seed, result))


def _instances(wanted: dict[str, WantedRuns]) -> Iterator[tuple[str, Instance, list[int]]]:
    stores: dict[str, dict[str, str]] = {}
    for key, entry in wanted.items():
        stores.setdefault(entry.store, {})[entry.name] = key
    for store, keys in stores.items():
        for instance in read_instances(Path(store), keys):
            key = keys[instance.name]
            if key != f"{instance_fingerprint(instance)} {instance.name}":
                raise InputError(f"{store}: '{instance.name}' is not the instance that was planned")
            yield key, instance, wanted[key].seeds
