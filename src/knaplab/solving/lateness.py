"""What a run that overran its time limit had found in time."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from knaplab.kernels.record import (
    BEST,
    BOUND,
    GRACE_SECONDS,
    GRACE_SHARE,
    KEPT,
    KEPT_BEST,
    KEPT_BOUND,
    LATE,
    TRACED,
    Answer,
    Run,
)
from knaplab.model.problem import NOTHING, RuledProblem
from knaplab.model.result import Result


def with_in_time(
    check: Callable[[Run, Any], Result], run: Run, answer: Any, seconds: float
) -> Result:
    """The checked result of a run that returned after `seconds`, with `in_time` if that is late."""
    result = check(run, answer)
    deadline = run.time_limit * (1 + GRACE_SHARE) + GRACE_SECONDS
    if seconds <= deadline:
        return result
    then = _record_at(deadline, run)
    said = replace(answer, selected=then.best) if isinstance(answer, Answer) else then.best
    return replace(result, in_time=check(then, said))


def _record_at(deadline: float, run: Run) -> Run:
    state, best = run.state.copy(), run.best
    if state[LATE]:
        state[BEST], state[BOUND], best = state[KEPT_BEST], state[KEPT_BOUND], state[KEPT:] != 0
    trace = run.trace[: state[TRACED]]
    early, late = trace[trace[:, 2] <= state[BEST]], trace[trace[:, 2] > state[BEST]]
    if not len(early) or run.problem.profits @ best != state[BEST]:
        # Nothing recorded, or `run.best` written to without `improve`, at a time unknown.
        early, best = early[:0], np.zeros_like(best)
        state[BEST] = NOTHING if isinstance(run.problem, RuledProblem) else 0
    elif early[-1, 2] != state[BEST]:  # a full trace has been thinned
        early = np.vstack([early, [late[0, 0], int(deadline * 1e9), state[BEST]]])
    state[TRACED] = len(early)
    return run._replace(state=state, best=best, trace=early)
