"""`knaplab.solve`: a run, which may carry on a long proof from its checkpoint."""

from os import PathLike
from typing import Any

from knaplab.model.budget import Budget
from knaplab.model.instance import Instance
from knaplab.model.result import Result
from knaplab.solvers import DEFAULT_SOLVER
from knaplab.solving.registry import find_solver
from knaplab.solving.solve import require_prover, run_solver


def solve(
    instance: Instance,
    solver: str = DEFAULT_SOLVER,
    time_limit: float | None = 10,
    iterations: int | None = None,
    seed: int = 0,
    threads: int = 1,
    *,
    checkpoint: str | PathLike[str] | None = None,
    **params: Any,
) -> Result:
    """Solve an instance; further keywords are the solver's parameters.

    The run stops at whichever limit comes first. With neither, the solver's own applies:
    for a paper's method, the paper's. `exact` saves its proof in the file `checkpoint`, and
    carries on from it if it exists.
    """
    budget = Budget(time_limit, iterations, threads)
    if checkpoint is not None and "checkpoint" in find_solver(solver).params.model_fields:
        params["checkpoint"] = checkpoint  # a parameter of a user's solver
    elif checkpoint is not None:
        from knaplab.proofs.operations import resume

        require_prover(solver, params, "a checkpoint")
        return resume(instance, checkpoint, budget, seed)
    return run_solver(instance, solver, params, budget, seed)
