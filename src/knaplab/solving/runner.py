"""Running one solver on one instance."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from knaplab.kernels.record import BEST, BOUND, STOPPED, UNLIMITED, Run, new_run, now
from knaplab.model.budget import Budget, check_whole
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.numbers import Number, to_number
from knaplab.model.problem import NOTHING, Ints
from knaplab.model.reduction import NothingFits, reduce, reduce_ruled
from knaplab.model.result import Result
from knaplab.model.statement import rules_beyond_plain
from knaplab.solvers import DEFAULT_SOLVER, small
from knaplab.solving.answers import OWN_PROOF, checked_result, settled_result, without_selection
from knaplab.solving.explanation import explain
from knaplab.solving.lateness import with_in_time
from knaplab.solving.registry import find_solver, missing_packages

if TYPE_CHECKING:
    from knaplab.kit import Parameters, Solver
    from knaplab.solvers.exact.proof import Proof

PROVER = "exact"  # the solver that forecasts its time, and can be resumed
WATCH_SECONDS = 0.05
# Saying why nothing fits gets what is left of the time limit, within these seconds.
SHORTEST_EXPLANATION, LONGEST_EXPLANATION = 2.0, 30.0


class Progress(NamedTuple):
    seconds: float
    value: Number | None  # None until there is a selection
    bound: Number | None
    compiled: bool  # whether this run has had to compile code
    seconds_left: float | None = None  # the forecast of `exact`, in core-seconds


# Called every WATCH_SECONDS; a true return value stops the run, which keeps its best so far.
Watcher = Callable[[Progress], bool | None]


def require_prover(name: str, params: Mapping[str, Any], feature: str) -> None:
    if name != PROVER:
        raise InputError(f"{feature} needs the solver '{PROVER}', but the solver is '{name}'")
    prepare(name, params)


def prepare(name: str, params: Mapping[str, Any]) -> tuple["Solver", "Parameters"]:
    """Find a solver, check its parameters and load what it needs."""
    from knaplab.model.validation import validated

    solver = find_solver(name)
    settings = validated(solver.params, dict(params), f"solver '{name}'", "parameter")
    if missing := missing_packages(solver.needs):
        raise InputError(f"solver '{name}' needs an extra: pip install {' '.join(missing)}")
    if solver.load:
        solver.load()
    return solver, settings


def run_solver(
    instance: Instance,
    name: str,
    params: Mapping[str, Any],
    budget: Budget,
    seed: int = 0,
    watch: Watcher | None = None,
    other_than: Sequence[Ints] = (),
) -> Result:
    """`other_than` holds selections, as copies of each item, that the answer must differ from."""
    result = search(instance, name, params, budget, seed, watch, other_than)
    return result if other_than else explained(instance, result, budget, seed, watch)


def explained(
    instance: Instance, result: Result, budget: Budget, seed: int, watch: Watcher | None
) -> Result:
    """With the reason, if nothing fits."""
    if result.status != "infeasible":
        return result

    def decide(question: Instance, seconds: float) -> Result:
        return search(question, DEFAULT_SOLVER, {}, Budget(seconds), seed, stop_only)

    def stop_only(progress: Progress) -> bool | None:
        return watch and watch(progress._replace(value=None, bound=None))

    left = (budget.seconds or LONGEST_EXPLANATION) - result.seconds
    seconds = min(max(left, SHORTEST_EXPLANATION), LONGEST_EXPLANATION)
    return replace(result, reason=explain(instance, decide, seconds))


def search(
    instance: Instance,
    name: str,
    params: Mapping[str, Any],
    budget: Budget,
    seed: int = 0,
    watch: Watcher | None = None,
    other_than: Sequence[Ints] = (),
    proof: "Proof | None" = None,
) -> Result:
    """A run, with no explanation if nothing fits. `proof` is what PROVER carries on."""
    if not isinstance(instance, Instance):
        raise InputError(f"expected one Instance, not {type(instance).__name__}")
    check_whole("seed", seed, 0, 2**63 - 1)
    # The default takes any instance, and is loaded, with Numba, only if its opening gives up.
    opens = name == DEFAULT_SOLVER and not params and small.saves_time(budget)
    if not opens:
        solver, settings = prepare(name, params)
        if instance.form == "ruled":
            require_rules(name, solver, f"this instance has {rules_beyond_plain(instance)}")
        _check_constraints(name, solver, instance.constraints)

    started = now()
    try:
        if other_than:
            reduction = reduce_ruled(instance, other_than)
        else:
            reduction = reduce(instance, ("plain", "ruled") if opens else solver.forms)
    except NothingFits:
        return without_selection(instance, "infeasible", now() - started, proof=OWN_PROOF)
    if settled := settled_result(instance, reduction, now() - started):
        return settled
    problem, iterations = reduction.problem, budget.iterations
    if not opens:
        _check_constraints(name, solver, len(problem.capacities))
        if iterations is None and budget.seconds is None and solver.default_iterations:
            iterations = solver.default_iterations(problem, settings)
    run = new_run(problem, budget.seconds, iterations, seed, budget.threads)
    run.started[0] = started
    if opens:
        if watch and watch(Progress(now() - started, None, None, False)):
            run.state[STOPPED] = 1
        if proved := small.opening(run):
            return checked_result(instance, reduction, name, run, proved, lambda: now() - started)
    loading = now()
    if opens:
        solver, settings = prepare(name, params)
    from knaplab.solving.compiling import off_the_clock

    if name == PROVER and not proof:
        from knaplab.solvers.exact.proof import Proof

        proof = Proof()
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


def require_rules(name: str, solver: "Solver", because: str) -> None:
    if "ruled" not in solver.forms:
        raise InputError(
            f"solver '{name}' takes only the plain problem, but {because}; try '{DEFAULT_SOLVER}'"
        )


def _check_constraints(name: str, solver: "Solver", constraints: int) -> None:
    if solver.max_constraints is not None and constraints > solver.max_constraints:
        most = "one constraint" if solver.max_constraints == 1 else solver.max_constraints
        raise InputError(
            f"solver '{name}' handles at most {most}, but this instance has {constraints} "
            f"constraints; try '{DEFAULT_SOLVER}'"
        )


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
