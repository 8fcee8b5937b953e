"""Running any solver on one instance. This is in every fingerprint, so it imports no solver."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, wait
from functools import partial
from typing import Any, NamedTuple, Protocol

from knaplab.kernels.record import BEST, BOUND, STOPPED, UNLIMITED, Answer, Run, new_run, now
from knaplab.model.budget import Budget, check_whole
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.numbers import Number, to_number
from knaplab.model.problem import NOTHING, AnyProblem, Ints
from knaplab.model.reduction import NothingFits, reduce, reduce_ruled
from knaplab.model.result import Result
from knaplab.solving.admission import admit, check_constraints, prepare
from knaplab.solving.answers import OWN_PROOF, checked_result, settled_result, without_selection
from knaplab.solving.lateness import with_in_time

WATCH_SECONDS = 0.05


class Progress(NamedTuple):
    seconds: float
    value: Number | None  # None until there is a selection
    bound: Number | None
    compiled: bool  # whether this run has had to compile code
    seconds_left: float | None = None  # a proof's forecast, in core-seconds


# Called every WATCH_SECONDS; a true return value stops the run, which keeps its best so far.
Watcher = Callable[[Progress], bool | None]
# Tried before a solver that takes any instance is loaded. With None, that solver goes on.
Opening = Callable[[Run], Answer | None]


class Forecasting(Protocol):
    """A search that the caller has prepared, such as a proof that goes on from a checkpoint."""

    seconds_left: float | None

    def search(self, problem: AnyProblem, run: Run) -> Answer: ...


def search(
    instance: Instance,
    name: str,
    params: Mapping[str, Any],
    budget: Budget,
    seed: int = 0,
    watch: Watcher | None = None,
    other_than: Sequence[Ints] = (),
    proof: Forecasting | None = None,
    opening: Opening | None = None,
) -> Result:
    """A run, with no explanation if nothing fits. `proof` searches in the solver's place."""
    if not isinstance(instance, Instance):
        raise InputError(f"expected one Instance, not {type(instance).__name__}")
    check_whole("seed", seed, 0, 2**63 - 1)
    if not opening:
        solver, settings = prepare(name, params)
        admit(name, solver, instance)

    started = now()
    try:
        if other_than:
            reduction = reduce_ruled(instance, other_than)
        else:
            reduction = reduce(instance, ("plain", "ruled") if opening else solver.forms)
    except NothingFits:
        return without_selection(instance, "infeasible", now() - started, proof=OWN_PROOF)
    if settled := settled_result(instance, reduction, now() - started):
        return settled
    problem, iterations = reduction.problem, budget.iterations
    if not opening:
        check_constraints(name, solver, len(problem.capacities))
        if iterations is None and budget.seconds is None and solver.default_iterations:
            iterations = solver.default_iterations(problem, settings)
    run = new_run(problem, budget.seconds, iterations, seed, budget.threads)
    run.started[0] = started
    if opening:
        if watch and watch(Progress(now() - started, None, None, False)):
            run.state[STOPPED] = 1
        if proved := opening(run):
            return checked_result(instance, reduction, name, run, proved, lambda: now() - started)
    loading = now()
    if opening:
        solver, settings = prepare(name, params)
    from knaplab.solving.compiling import off_the_clock

    run.started[0] += now() - loading

    def in_user_units(value: int) -> Number | None:
        if value in (NOTHING, UNLIMITED):
            return None
        return to_number(reduction.worth(value), instance.scaled.profit_places)

    with off_the_clock(run) as (timer, notice):

        def should_stop() -> bool:
            value, bound = in_user_units(run.state[BEST]), in_user_units(run.state[BOUND])
            left = proof.seconds_left if proof else None
            progress = Progress(timer.seconds(), value, bound, notice.compiled, left)
            return bool(watch and watch(progress))

        def work() -> Any:
            return proof.search(problem, run) if proof else solver.search(problem, settings, run)

        answer = _in_background(work, run, should_stop)
        check = partial(checked_result, instance, reduction, name, clock=timer.seconds)
        return with_in_time(check, run, answer, timer.seconds())


def _in_background(search: Callable[[], Any], run: Run, should_stop: Callable[[], bool]) -> Any:
    """Compiled code is deaf to Ctrl-C, so it runs in a thread while this one listens."""
    outcome: Future[Any] = Future()

    def work() -> None:
        try:
            outcome.set_result(search())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        while wait([outcome], WATCH_SECONDS).not_done:
            if should_stop():
                run.state[STOPPED] = 1
    finally:
        run.state[STOPPED] = 1
    return outcome.result()
