"""The peer CP-SAT, from OR-Tools."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Answer, Parameters, Problem, Run, Solver
from knaplab.solvers.peers.referee import SEEDS, Referee, lowest_terms

# CP-SAT has no node limit; its own repeatable measure of work stands in for one.
TICKS_PER_SECOND = 10_000
SUM_BITS = 50  # it refuses a model whose sums might overflow, and reports its bound as a float
WATCH_SECONDS = 0.01


def load() -> Any:
    from ortools.sat.python import cp_model

    return cp_model


def search(problem: Problem, params: Parameters, run: Run) -> Answer:
    cp_model, referee = load(), Referee(run)
    model, profit_unit = _build(problem, referee)
    if referee.must_stop():
        return Answer(run.best)
    lock = threading.Lock()

    def record(response: Any) -> None:
        with lock:
            referee.count(math.ceil(response.deterministic_time * TICKS_PER_SECOND))
            if len(response.solution):
                referee.offer(list(response.solution))

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[name-defined]
        def on_solution_callback(self) -> None:
            record(self.response_proto)

    solver = cp_model.CpSolver()
    _configure(solver.parameters, run, referee)
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, Listener())
        while wait([solving], WATCH_SECONDS).not_done:
            if referee.must_stop():
                solver.stop_search()
    status = solving.result()
    record(solver.response_proto)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        referee.accept_bound(-solver.best_objective_bound, profit_unit)
    return Answer(run.best, {"branches": solver.num_branches, "conflicts": solver.num_conflicts})


def _build(problem: Problem, referee: Referee) -> tuple[Any, int]:
    """The model and its unit of profit. Huge profits round up and weights down: a relaxation."""
    (profits, weights, capacities), unit = lowest_terms(problem)
    model = load().CpModel()
    for _ in profits:
        model.proto.variables.add().domain.extend((0, 1))
    for row, capacity in zip(weights, capacities.tolist(), strict=True):
        if referee.must_stop():
            break
        shift = _excess_bits(int(row.sum()))
        used = np.flatnonzero(row >> shift)
        linear = model.proto.constraints.add().linear
        linear.vars.extend(used.tolist())
        linear.coeffs.extend((row[used] >> shift).tolist())
        linear.domain.extend((0, min(capacity, int(row.sum())) >> shift))
    shift = _excess_bits(int(profits.sum()))
    model.proto.objective.vars.extend(range(len(profits)))
    model.proto.objective.coeffs.extend((-profits >> shift).tolist())
    return model, unit << shift


def _excess_bits(total: int) -> int:
    return max(total.bit_length() - SUM_BITS, 0)


def _configure(settings: Any, run: Run, referee: Referee) -> None:
    """No time limit is set: CP-SAT would stop well short of it, so `search` keeps the time."""
    settings.num_workers = run.threads
    settings.absolute_gap_limit = settings.relative_gap_limit = 0.0
    settings.catch_sigint_signal = False
    # On knapsack rows these take seconds before the first answer, and measured no gain.
    settings.cp_model_presolve = False
    settings.cp_model_probing_level = settings.symmetry_level = 0
    settings.random_seed = run.seed % SEEDS
    counted = run.iteration_limit != UNLIMITED
    if counted:
        settings.max_deterministic_time = referee.allowance / TICKS_PER_SECOND
    if counted or run.threads == 1:
        # Taking turns is repeatable, and gives a lone worker the neighbourhood searches too.
        settings.interleave_search = True
        settings.interleave_batch_size = run.threads
        settings.subsolvers.append("default_lp")
        # Feasibility is no problem here, and these would use up the first seconds.
        settings.use_feasibility_jump = settings.use_feasibility_pump = False
        settings.num_violation_ls = 0


SOLVER = Solver(
    search,
    summary="CP-SAT's tree and neighbourhood searches, to a gap of zero",
    iteration="0.1 ms of CP-SAT's deterministic time",
    needs=("ortools",),
    load=load,
)
