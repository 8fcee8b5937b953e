"""The peer CP-SAT, from OR-Tools."""

import math
import threading
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import NO_FLOOR, Answer, Parameters, Run, Solver
from knaplab.model.problem import AnyProblem, Ints, RuledProblem
from knaplab.solvers.lp.model import load_range
from knaplab.solvers.peers.peer_run import SEEDS, PeerRun

# CP-SAT has no node limit; its own repeatable measure of work stands in for one.
TICKS_PER_SECOND = 10_000
SUM_BITS = 50  # it refuses a model whose sums might overflow, and reports its bound as a float
WATCH_SECONDS = 0.01


def load() -> Any:
    from ortools.sat.python import cp_model

    return cp_model


def search(problem: AnyProblem, params: Parameters, run: Run) -> Answer:
    peer, counters = PeerRun(run, "CP-SAT"), Counter[str]()
    peer.supervise(lambda _: _attempt(peer, counters))
    return peer.answer(**counters)


def _attempt(peer: PeerRun, counters: Counter[str]) -> bool:
    cp_model, (model, scale) = load(), _build(peer)
    if peer.must_stop():
        return False
    lock = threading.Lock()

    def record(response: Any) -> None:
        with lock:
            peer.count(math.ceil(response.deterministic_time * TICKS_PER_SECOND))
            if len(response.solution):
                peer.offer(list(response.solution))

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[name-defined]
        def on_solution_callback(self) -> None:
            record(self.response_proto)

    solver = cp_model.CpSolver()
    _configure(solver.parameters, peer.run, peer)
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, Listener())
        while wait([solving], WATCH_SECONDS).not_done:
            if peer.must_stop():
                solver.stop_search()
    status = solving.result()
    record(solver.response_proto)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        peer.accept_bound(-solver.best_objective_bound, scale)
    elif status == cp_model.INFEASIBLE:
        peer.accept_infeasibility()
    counters.update(branches=solver.num_branches, conflicts=solver.num_conflicts)
    return bool(status == cp_model.OPTIMAL)


def _build(peer: PeerRun) -> tuple[Any, int]:
    """The model and its unit of profit. Huge profits round up and weights down: a relaxation."""
    profits, model = peer.problem.profits, load().CpModel()
    for _ in profits:
        model.proto.variables.add().domain.extend((0, 1))
    for items, values, least, most in _rows(peer.problem):
        if peer.must_stop():
            break
        linear = model.proto.constraints.add().linear
        linear.vars.extend(items.tolist())
        linear.coeffs.extend(values.tolist())
        if least <= most:  # otherwise the domain is empty
            linear.domain.extend((least, most))
    shift = _excess_bits(profits)
    model.proto.objective.vars.extend(range(len(profits)))
    model.proto.objective.coeffs.extend((-profits >> shift).tolist())
    return model, 1 << shift


def _rows(problem: RuledProblem) -> Iterator[tuple[Ints, Ints, int, int]]:
    """Each rule's items and coefficients, and its limits."""
    _, weights, capacities, floors, (starts, members, signs, least, most) = problem
    for row, capacity, floor in zip(weights, capacities.tolist(), floors.tolist(), strict=True):
        shift = _excess_bits(row)
        rounded, lost = row >> shift, int((row & (1 << shift) - 1).sum())
        lowest = (floor - lost) >> shift if floor > NO_FLOOR else int(load_range(rounded)[0])
        used = np.flatnonzero(rounded)
        yield used, rounded[used], lowest, capacity >> shift
    for group, limits in enumerate(zip(least.tolist(), most.tolist(), strict=True)):
        span = slice(starts[group], starts[group + 1])
        yield members[span], signs[span], *limits


def _excess_bits(numbers: Ints) -> int:
    return max(int(np.abs(numbers).sum()).bit_length() - SUM_BITS, 0)


def _configure(settings: Any, run: Run, peer: PeerRun) -> None:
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
        settings.max_deterministic_time = peer.allowance / TICKS_PER_SECOND
    if counted or run.threads == 1:
        # Taking turns is repeatable, and gives a lone worker the neighbourhood searches too.
        settings.interleave_search = True
        settings.interleave_batch_size = run.threads
        settings.subsolvers.append("default_lp")
        if peer.problem.allows(np.zeros(len(run.best), np.bool_)):
            # Feasibility is no problem here, and these would use up the first seconds.
            settings.use_feasibility_jump = settings.use_feasibility_pump = False
            settings.num_violation_ls = 0


SOLVER = Solver(
    search,
    summary="CP-SAT's tree and neighbourhood searches, to a gap of zero",
    iteration="0.1 ms of CP-SAT's deterministic time",
    needs=("ortools",),
    load=load,
    forms=("plain", "ruled"),
)
