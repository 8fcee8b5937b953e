"""One run of a study, from its budget to its row. Every solver's fingerprint holds this."""

import faulthandler
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from knaplab.model.budget import Budget
from knaplab.model.errors import SolverError
from knaplab.model.instance import Instance
from knaplab.model.numbers import to_text
from knaplab.model.result import Result
from knaplab.solving.runner import Progress, search

if TYPE_CHECKING:  # and so in no fingerprint
    from knaplab.experiment.config import BudgetSpec
    from knaplab.experiment.specs import ShardSpec

OVERRUN_SECONDS = 30


def budget_on(limits: "BudgetSpec", instance: Instance) -> Budget:
    per_item = limits.iterations_per_item
    iterations = per_item * instance.items if per_item else limits.iterations
    return Budget(limits.seconds, iterations, limits.threads)


def guarded_run(
    spec: "ShardSpec", instance: Instance, budget: Budget, seed: int, stop_at: float = math.inf
) -> Result:
    patience = spec.patience
    allowed = 2 * budget.seconds + min(OVERRUN_SECONDS, patience) if budget.seconds else patience

    def watch(progress: Progress) -> bool:
        if progress.seconds > allowed:
            raise SolverError(
                f"solver '{spec.solver}' had not returned after {allowed:g} s on "
                f"{instance.name}; it must stop when exhausted(run), or needs more 'patience'"
            )
        return progress.seconds > stop_at

    print(f"{instance.name}, seed {seed}", flush=True)
    # Native code that holds the GIL would starve `watch`; this timer needs no GIL.
    faulthandler.dump_traceback_later(allowed + patience + OVERRUN_SECONDS, exit=True)
    try:
        return search(instance, spec.solver, spec.params, budget, seed, watch)
    finally:
        faulthandler.cancel_dump_traceback_later()


def row_of(instance: Instance, budget: Budget, seed: int, final: Result) -> dict[str, Any]:
    result = final.in_time or final
    late = None if final.value == result.value else final.value
    path = np.empty((0, 2)) if result.path is None else result.path
    value = result.scaled_value
    return {
        "instance": instance.name,
        "seed": seed,
        "time_limit": budget.seconds,
        "iteration_limit": budget.iterations,
        "threads": budget.threads,
        "status": result.status,
        "value": None if result.value is None else float(result.value),
        "exact_value": None if value is None else to_text(value, result.profit_places),
        "bound": None if result.bound is None else float(result.bound),
        "late_value": None if late is None else float(late),
        "scaled_value": value,
        "scaled_bound": result.scaled_bound,
        "proof": result.proof or None,
        "selected": result.selected.tolist(),
        "counts": result.counts.tolist() if (instance.quantities > 1).any() else None,
        "iterations": result.iterations,
        "iterations_to_best": result.iterations_to_best,
        "seconds": result.seconds,
        "seconds_to_best": result.seconds_to_best,
        "trace_iteration": [step.iteration for step in result.trace],
        "trace_seconds": [step.seconds for step in result.trace],
        "trace_value": [float(step.value) for step in result.trace],
        "path_value": path[:, 0].tolist(),
        "path_fill": path[:, 1].tolist(),
        **{f"counter_{name}": count for name, count in result.counters.items()},
    }
