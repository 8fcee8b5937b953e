"""All that a solver file needs. A solver is a module that defines `SOLVER = Solver(...)`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from knaplab.kernels.jit import kernel
from knaplab.kernels.random import below, shuffle, uniform
from knaplab.kernels.record import Answer
from knaplab.kernels.run import Run, best_value, elapsed, exhausted, spend, spent, tighten
from knaplab.kernels.selection import improve
from knaplab.model.problem import NO_FLOOR, NOTHING, Bools, Problem, RuledProblem

__all__ = [
    "NOTHING",
    "NO_FLOOR",
    "Answer",
    "Field",
    "Parameters",
    "Problem",
    "RuledProblem",
    "Run",
    "Solver",
    "below",
    "best_value",
    "elapsed",
    "exhausted",
    "improve",
    "kernel",
    "shuffle",
    "spend",
    "spent",
    "tighten",
    "uniform",
]


class Parameters(BaseModel):
    """Subclass this, with a typed field and a default for each parameter."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


@dataclass(frozen=True)
class Solver:
    """`search(problem, params, run)` returns a boolean selection or an `Answer`."""

    search: Callable[[Any, Any, Run], Bools | Answer]
    summary: str = ""
    params: type[Parameters] = Parameters
    iteration: str = "one step"  # what the solver counts as an iteration
    # The iteration limit when the caller sets no budget; None if the search ends by itself.
    default_iterations: Callable[[Any, Any], int] | None = None
    max_constraints: int | None = None
    needs: tuple[str, ...] = ()  # optional packages, to be imported inside `load`
    load: Callable[[], object] | None = None  # called before the clock starts
    # What `search` takes: a `Problem`, a `RuledProblem`, or whichever suits the instance.
    forms: tuple[Literal["plain", "ruled"], ...] = ("plain",)
    # Programs, data files and folders that decide the results, from the solver's own folder.
    files: Sequence[str | Path] = ()
