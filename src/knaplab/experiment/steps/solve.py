"""Run one setting on some instances and seeds, keeping each run as it ends."""

import faulthandler
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from knaplab.experiment.disturbances import undisturbed
from knaplab.experiment.fingerprint import code_fingerprint, solver_fingerprint
from knaplab.experiment.machine import cpu_model
from knaplab.experiment.solver_inputs import noting_inputs
from knaplab.experiment.storage.journal import recording
from knaplab.experiment.storage.shard import COUNTER_PREFIX
from knaplab.formats.store import read_instances
from knaplab.model.budget import Budget
from knaplab.model.errors import SolverError
from knaplab.model.instance import Instance
from knaplab.model.numbers import to_text
from knaplab.model.result import Result
from knaplab.solving.own.hosting import hosting
from knaplab.solving.registry import find_solver, is_ours, solver_file
from knaplab.solving.runner import Progress, search

OVERRUN_SECONDS = 30
WARM_UP_SECONDS = 0.05


def preload(spec: dict[str, Any]) -> None:
    """The fingerprint is kept from now on, as is the code that it stands for."""
    rtsys.initialize(cpu_target.target_context)
    if is_ours(solver_file(spec["solver"])):
        find_solver(spec["solver"])
        solver_fingerprint(spec["solver"])
    else:
        code_fingerprint(__file__)


def run(spec: dict[str, Any], output: Path) -> None:
    if solver_fingerprint(spec["solver"]) != spec["fingerprint"]:
        raise SolverError(f"solver '{spec['solver']}' changed after the run began; run again")
    with (
        hosting(spec["solver"]),
        recording(output) as keep,
        noting_inputs(spec["solver"]) as note,
        undisturbed(spec["solver"]) as check,
    ):
        for number, (key, instance, seeds) in enumerate(_instances(spec["instances"])):
            budget = _budget(spec["budget"], instance)
            if number == 0:  # a process's first run pays for lazy imports and cold caches
                _guarded_run(spec, instance, budget, seeds[0], WARM_UP_SECONDS)
            shared = {
                "instance": instance.name,
                "instance_key": key,
                "time_limit": budget.seconds,
                "iteration_limit": budget.iterations,
                "threads": budget.threads,
                "cpu": cpu_model(),
            }
            with_copies = bool((instance.quantities > 1).any())
            for seed in seeds:
                result = _guarded_run(spec, instance, budget, seed)
                check()
                note()
                keep({**shared, "seed": seed, **_row(result, with_copies)})


def _instances(wanted: dict[str, dict[str, Any]]) -> Iterator[tuple[str, Instance, list[int]]]:
    stores: dict[str, dict[str, str]] = {}
    for key, entry in wanted.items():
        stores.setdefault(entry["store"], {})[entry["name"]] = key
    for store, keys in stores.items():
        for instance in read_instances(Path(store), keys):
            yield keys[instance.name], instance, wanted[keys[instance.name]]["seeds"]


def _budget(limits: dict[str, Any], instance: Instance) -> Budget:
    per_item = limits["iterations_per_item"]
    iterations = per_item * instance.items if per_item else limits["iterations"]
    return Budget(limits["seconds"], iterations, limits["threads"])


def _guarded_run(
    spec: dict[str, Any], instance: Instance, budget: Budget, seed: int, stop_at: float = math.inf
) -> Result:
    patience = spec["patience"]
    allowed = 2 * budget.seconds + min(OVERRUN_SECONDS, patience) if budget.seconds else patience

    def watch(progress: Progress) -> bool:
        if progress.seconds > allowed:
            raise SolverError(
                f"solver '{spec['solver']}' had not returned after {allowed:g} s on "
                f"{instance.name}; it must stop when exhausted(run), or needs more 'patience'"
            )
        return progress.seconds > stop_at

    print(f"{instance.name}, seed {seed}", flush=True)
    # Native code that holds the GIL would starve `watch`; this timer needs no GIL.
    faulthandler.dump_traceback_later(allowed + patience + OVERRUN_SECONDS, exit=True)
    try:
        return search(instance, spec["solver"], spec["params"], budget, seed, watch)
    finally:
        faulthandler.cancel_dump_traceback_later()


def _row(final: Result, with_copies: bool) -> dict[str, Any]:
    result = final.in_time or final
    late = None if final.value == result.value else final.value
    path = np.empty((0, 2)) if result.path is None else result.path
    value = result.scaled_value
    return {
        "status": result.status,
        "value": None if result.value is None else float(result.value),
        "exact_value": None if value is None else to_text(value, result.profit_places),
        "bound": None if result.bound is None else float(result.bound),
        "late_value": None if late is None else float(late),
        "scaled_value": value,
        "scaled_bound": result.scaled_bound,
        "proof": result.proof or None,
        "selected": result.selected.tolist(),
        "counts": result.counts.tolist() if with_copies else None,
        "iterations": result.iterations,
        "iterations_to_best": result.iterations_to_best,
        "seconds": result.seconds,
        "seconds_to_best": result.seconds_to_best,
        "trace_iteration": [step.iteration for step in result.trace],
        "trace_seconds": [step.seconds for step in result.trace],
        "trace_value": [float(step.value) for step in result.trace],
        "path_value": path[:, 0].tolist(),
        "path_fill": path[:, 1].tolist(),
        **{COUNTER_PREFIX + name: count for name, count in result.counters.items()},
    }
