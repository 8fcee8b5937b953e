"""The record of a run and a solver's answer, as plain data: nothing here waits for Numba."""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.random import SeedSequence  # NumPy would load it late, on the first run's clock
from numpy.typing import NDArray

from knaplab.model.problem import NOTHING, AnyProblem, Bools, Floats, Ints, RuledProblem

UNLIMITED = 2**62
TRACE_LENGTH = 2**16
# The slots of Run.state.
SPENT, BEST, BOUND, TRACED, STOPPED, OVERFILLED, LATE = range(7)
# Once LATE is set, these hold BEST, BOUND and, from KEPT on, `best` as they were at the deadline.
KEPT_BEST, KEPT_BOUND, KEPT = range(7, 10)
# What a run finds after its time limit and this much more is late.
GRACE_SHARE, GRACE_SECONDS = 0.1, 0.1

Rng = NDArray[np.uint64]


class Run(NamedTuple):
    problem: Any  # the `Problem` or `RuledProblem` that the solver was given
    seed: int
    rng: Rng
    threads: int
    time_limit: float  # infinite if there is none
    iteration_limit: int  # UNLIMITED if there is none
    best: Bools  # the best selection so far; empty at first, even if that breaks a rule
    started: Floats  # one number, moved forward while Numba compiles
    state: Ints
    trace: Ints  # rows of iteration, nanoseconds, value


@dataclass(frozen=True)
class Answer:
    """A selection, with the solver's own counters and the path that it walked."""

    selected: Bools
    counters: Mapping[str, int] = field(default_factory=dict)
    path: Floats | None = None  # a row a step: value, and the fullest load ÷ its capacity
    trusts: str = ""  # the library, such as "HiGHS", on whose tolerances the bound rests


def now() -> float:
    """Seconds on the monotonic clock, the same in Python and in a kernel."""
    return time.clock_gettime(time.CLOCK_MONOTONIC)


def new_rng(seed: int, stream: int = 0) -> Rng:
    return np.asarray(SeedSequence([seed, stream]).generate_state(1, np.uint64), np.uint64)


def new_run(
    problem: AnyProblem,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int = 1,
) -> Run:
    state = np.zeros(KEPT + len(problem.profits), np.int64)
    state[BOUND] = UNLIMITED
    state[BEST] = NOTHING if isinstance(problem, RuledProblem) else 0
    return Run(
        problem=problem,
        seed=int(seed),
        rng=new_rng(seed),
        threads=int(threads),
        time_limit=math.inf if seconds is None else float(seconds),
        iteration_limit=UNLIMITED if iterations is None else int(iterations),
        best=np.zeros(len(problem.profits), np.bool_),
        started=np.array([now()]),
        state=state,
        trace=np.empty((TRACE_LENGTH, 3), np.int64),
    )


def note(run: Run, selected: Bools) -> None:
    """`improve` without a compiler, for a few selections that are known to fit."""
    if (value := int(run.problem.profits @ selected)) > run.state[BEST]:
        run.best[:], run.state[BEST] = selected, value
        run.trace[run.state[TRACED]] = run.state[SPENT], int((now() - run.started[0]) * 1e9), value
        run.state[TRACED] += 1
