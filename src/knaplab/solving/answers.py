"""From what a solver says to a result that can be trusted."""

from collections.abc import Callable
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from knaplab.fingerprints.sources import PACKAGE
from knaplab.kernels.record import BEST, BOUND, OVERFILLED, SPENT, TRACED, UNLIMITED, Answer, Run
from knaplab.model.check import audit, with_least_excess
from knaplab.model.errors import SolverError
from knaplab.model.instance import Instance, questions_about
from knaplab.model.numbers import to_number
from knaplab.model.problem import NOTHING, AnyProblem, Bools, Floats, Ints, RuledProblem
from knaplab.model.reduction import Reduction
from knaplab.model.result import Improvement, Result, Status
from knaplab.solving.registry import solver_file

OWN_PROOF = "knaplab's reduction, in exact integers"


def without_selection(instance: Instance, status: Status, seconds: float, **fields: Any) -> Result:
    counts, places = np.zeros(instance.items, np.int64), instance.scaled.profit_places
    result = Result(status, counts, None, None, places, seconds, minimize=instance.minimize)
    return replace(result, questions=instance.questions, **fields)


def settled_result(instance: Instance, reduction: Reduction, seconds: float) -> Result | None:
    """The result if every useful item can be taken, or none is left: there is nothing to search."""
    useful = reduction.problem.profits > 0
    if not _allows(reduction.problem, useful):
        if len(useful):
            return None
        return without_selection(instance, "infeasible", seconds, proof=OWN_PROOF)
    counts = reduction.counts(useful)
    value = _feasible_value(instance, counts, "the reduction")
    places = instance.scaled.profit_places
    trace = (Improvement(0, seconds, to_number(value, places)),)
    fields: dict[str, Any] = {"trace": trace, "minimize": instance.minimize, "proof": OWN_PROOF}
    questions = questions_about(instance, counts)
    return Result("optimal", counts, value, value, places, seconds, questions=questions, **fields)


def _allows(problem: AnyProblem, selected: Bools) -> bool:
    if isinstance(problem, RuledProblem):
        return problem.allows(selected)
    return bool((problem.weights.sum(axis=1, where=selected) <= problem.capacities).all())


def checked_result(
    instance: Instance,
    reduction: Reduction,
    name: str,
    run: Run,
    answer: Any,
    clock: Callable[[], float],
) -> Result:
    """The better of the returned and the recorded selection, if both pass the exact check."""
    who, places, sense = f"solver '{name}'", instance.scaled.profit_places, reduction.sense
    if run.state[OVERFILLED]:
        raise SolverError(f"{who} recorded an infeasible selection as an improvement")
    if not isinstance(answer, Answer):
        answer = Answer(answer)
    selected = _as_selection(answer.selected, len(run.best), who)
    iterations, stated = int(run.state[SPENT]), int(run.state[BOUND])
    bound = None if stated in (UNLIMITED, NOTHING) else reduction.worth(stated)
    fields: dict[str, Any] = {
        "iterations": iterations,
        "counters": _whole_counters(answer, who),
        "proof": "" if stated == UNLIMITED else _proof(name, answer.trusts),
    }
    ruled = isinstance(reduction.problem, RuledProblem)
    if ruled and not selected.any() and not reduction.problem.allows(selected):
        if run.state[BEST] == NOTHING:  # the untouched `run.best` says that nothing was found
            status: Status = "infeasible" if stated == NOTHING else "unknown"
            return without_selection(instance, status, clock(), scaled_bound=bound, **fields)
        selected = run.best
    counts = reduction.counts(selected)
    value = _feasible_value(instance, counts, who)

    steps = [
        (at, ns / 1e9, reduction.worth(gain))
        for at, ns, gain in run.trace[: run.state[TRACED]].tolist()
    ]
    if not steps or sense * value > sense * reduction.worth(run.state[BEST]):
        steps.append((iterations, clock(), value))
    elif not np.array_equal(selected, run.best):
        selected, counts = run.best, reduction.counts(run.best)
        value = _feasible_value(instance, counts, who)
    if value != steps[-1][2]:
        raise SolverError(f"{who} changed the problem or the record of its run")
    if ruled and not reduction.problem.allows(selected):
        raise SolverError(f"{who} returned a selection that its problem rules out")
    if not np.array_equal(counts, least := with_least_excess(instance, counts)):
        counts, value = least, _feasible_value(instance, least, who)
        steps[-1] = (*steps[-1][:2], value)
    if stated == NOTHING or (bound is not None and sense * bound < sense * value):
        raise SolverError(f"{who} gave an upper bound below the value of its own selection")
    return Result(
        status="optimal" if bound == value else "feasible",
        counts=counts,
        scaled_value=value,
        scaled_bound=bound,
        profit_places=places,
        seconds=clock(),
        trace=tuple(Improvement(at, time, to_number(gain, places)) for at, time, gain in steps),
        path=None if answer.path is None else _in_user_units(answer.path, reduction, places),
        minimize=instance.minimize,
        questions=questions_about(instance, counts),
        **fields,
    )


def _proof(name: str, trusts: str) -> str:
    """We vouch for the arithmetic of our own solvers only."""
    if trusts:
        return f"{name}, resting on {trusts}'s floating-point tolerances"
    ours = solver_file(name).is_relative_to(PACKAGE)
    return f"{name}, with no tolerance" if ours else f"{name}, on its own word"


def _as_selection(returned: Any, items: int, who: str) -> Bools:
    array = np.asarray(returned)
    if array.shape != (items,) or not ((array == 0) | (array == 1)).all():
        raise SolverError(f"{who} must return {items} values, true or false for each item")
    return array.astype(np.bool_)


def _whole_counters(answer: Answer, who: str) -> dict[str, int]:
    for key, count in answer.counters.items():
        if not (isinstance(count, Real | np.bool_) and float(count).is_integer()):
            raise SolverError(f"{who}: the counter '{key}' must be a whole number, not {count}")
    return {key: int(count) for key, count in answer.counters.items()}


def _feasible_value(instance: Instance, counts: Ints, who: str) -> int:
    value, _, faults = audit(instance, counts)
    if faults:
        raise SolverError(f"{who} returned an infeasible selection: {faults[0]}")
    return value


def _in_user_units(path: Floats, reduction: Reduction, places: int) -> Floats:
    values = reduction.fixed_value + reduction.sense * path[:, 0]
    return np.column_stack([values / 10.0**places, path[:, 1]])
