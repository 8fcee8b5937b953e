"""A run in progress: its budget, its clock and its improvements.

The functions work alike from Python and from a kernel. Only one thread at a time may call
`spend` or `improve`.
"""

from typing import Any

from numba.extending import overload

from knaplab.kernels.clock import now
from knaplab.kernels.jit import kernel
from knaplab.kernels.record import (
    BEST,
    BOUND,
    GRACE_SECONDS,
    GRACE_SHARE,
    KEPT,
    KEPT_BEST,
    KEPT_BOUND,
    LATE,
    OVERFILLED,
    SPENT,
    STOPPED,
    TRACED,
    Run,
)
from knaplab.kernels.record import TRACE_LENGTH as TRACE_LENGTH
from knaplab.kernels.record import UNLIMITED as UNLIMITED
from knaplab.kernels.record import new_run as new_run
from knaplab.model.problem import Bools, Ints, RuledProblem


@kernel(allocates=False)
def elapsed(run: Run) -> float:
    """Seconds since the run began, compilation left out."""
    return now() - run.started[0]


@kernel(allocates=False)
def spend(run: Run, iterations: int) -> None:
    run.state[SPENT] += iterations


@kernel(allocates=False)
def spent(run: Run) -> int:
    return run.state[SPENT]


@kernel(allocates=False)
def out_of_time(run: Run) -> bool:
    """Whether the time limit has passed or the user has asked to stop."""
    return elapsed(run) >= run.time_limit or run.state[STOPPED] != 0


@kernel(allocates=False)
def exhausted(run: Run) -> bool:
    """Whether the run must stop, for any reason."""
    return run.state[SPENT] >= run.iteration_limit or out_of_time(run)


@kernel(allocates=False)
def deadline(run: Run) -> float:
    """The time limit with its grace."""
    return run.time_limit * (1 + GRACE_SHARE) + GRACE_SECONDS


@kernel(allocates=False)
def best_value(run: Run) -> int:
    """On a `RuledProblem`, NOTHING until a selection has been recorded."""
    return run.state[BEST]


@kernel(allocates=False)
def tighten(run: Run, bound: int) -> None:
    """State, as proved, that no selection is worth more than `bound`; NOTHING if none exists."""
    if bound < run.state[BOUND]:
        _keep_if_late(run)
        run.state[BOUND] = bound


@kernel(allocates=False)
def improve(run: Run, selected: Bools) -> bool:
    """Record a feasible selection if it is the best so far; an infeasible one fails the run.

    This costs a pass over all the weights, so compare with `best_value` first.
    """
    value = _total(run.problem.profits, selected)
    if value <= run.state[BEST]:
        return False
    if not _fits(run.problem, selected):
        run.state[OVERFILLED] = run.state[STOPPED] = 1
        return False
    _keep_if_late(run)
    for item in range(len(selected)):
        run.best[item] = selected[item] != 0
    run.state[BEST] = value
    _trace(run, value)
    return True


@kernel(allocates=False)
def _keep_if_late(run: Run) -> None:
    if not run.state[LATE] and elapsed(run) > deadline(run):
        run.state[LATE] = 1
        run.state[KEPT_BEST], run.state[KEPT_BOUND] = run.state[BEST], run.state[BOUND]
        for item in range(len(run.best)):
            run.state[KEPT + item] = run.best[item]


def _within_capacities(problem: Any, selected: Any) -> bool:
    for row in range(len(problem.capacities)):
        if _total(problem.weights[row], selected) > problem.capacities[row]:
            return False
    return True


def _within_rules(problem: Any, selected: Any) -> bool:
    for row in range(len(problem.capacities)):
        load = _total(problem.weights[row], selected)
        if not problem.floors[row] <= load <= problem.capacities[row]:
            return False
    starts, members, signs, least, most = problem.groups
    for group in range(len(least)):
        tally = 0
        for entry in range(starts[group], starts[group + 1]):
            tally += signs[entry] * (selected[members[entry]] != 0)
        if not least[group] <= tally <= most[group]:
            return False
    return True


def _fits(problem: Any, selected: Any) -> bool:
    check = _within_rules if isinstance(problem, RuledProblem) else _within_capacities
    return check(problem, selected)


@overload(_fits, jit_options={"_nrt": False})
def _compiled_fits(problem: Any, selected: Any) -> Any:
    return _within_rules if problem.instance_class is RuledProblem else _within_capacities


@kernel(allocates=False)
def _total(row: Ints, selected: Bools) -> int:
    if len(selected) != len(row):
        raise ValueError("a selection needs one entry for each item")
    total = 0
    for item in range(len(row)):
        total += row[item] * (selected[item] != 0)
    return total


@kernel(allocates=False)
def _trace(run: Run, value: int) -> None:
    length = run.state[TRACED]
    if length == len(run.trace):  # full: keep every second improvement
        length //= 2
        for kept in range(length):
            for column in range(3):
                run.trace[kept, column] = run.trace[2 * kept + 1, column]
    run.trace[length, 0] = run.state[SPENT]
    run.trace[length, 1] = int(elapsed(run) * 1e9)
    run.trace[length, 2] = value
    run.state[TRACED] = length + 1
