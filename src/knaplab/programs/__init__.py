"""A program in any language as a solver: `SOLVER = program("./tabu {instance} {seed}")`."""

import os
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from knaplab.kernels.clock import now
from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Parameters, Problem, Run, Solver, elapsed
from knaplab.model.errors import InputError
from knaplab.model.problem import Bools
from knaplab.programs.building import build_once
from knaplab.programs.command import Command
from knaplab.programs.listening import follow

__all__ = ["program"]

NO_TIME_LIMIT = 1e6  # seconds; in milliseconds it still fits 32 bits
_PLACES = ("instance", "seed", "seconds", "milliseconds", "iterations", "threads")


def or_library(problem: Problem) -> str:
    """`n m 0`, the profits, a row of weights for each constraint, and the capacities."""
    rows = (problem.profits, *problem.weights, problem.capacities)
    lines = "".join(" ".join(map(str, row.tolist())) + "\n" for row in rows)
    return f"{len(problem.profits)} {len(problem.capacities)} 0\n{lines}"


def program(
    command: str | Sequence[str],
    summary: str = "",
    params: type[Parameters] = Parameters,
    *,
    build: str | Sequence[str] | None = None,
    files: Sequence[str | Path] = (),
    write: Callable[[Any], str] = or_library,
    **options: Any,
) -> Solver:
    """Run `command` in the calling file's folder, and take each line it prints as a selection.

    `build` makes the file `{program}`, once for each state of the files. `write` gives the text
    of `{instance}`. Further keywords go to `Solver`.
    """
    caller = Path(sys._getframe(1).f_globals.get("__file__", "program")).resolve()
    if taken := set(params.model_fields) & {*_PLACES, "program"}:
        raise InputError(f"{caller}: a program's parameter cannot be called '{min(taken)}'")
    if write is or_library and "ruled" in options.get("forms", ()):
        raise InputError(f"{caller}: the usual file cannot hold rules; give a 'write' that does")
    builder = Command(build, caller, ["program"]) if build else None
    runner = Command(command, caller, [*_PLACES, *params.model_fields, *["program"] * bool(build)])
    if "instance" not in runner.places:
        raise InputError(f"{caller}: the command needs the place {{instance}}")
    listed = [files] if isinstance(files, str | Path) else files
    inputs = [caller.parent / name for name in listed]
    if builder:
        if not (inputs := inputs + builder.files()):
            raise InputError(
                f"{caller}: 'build' names no file of its folder, so no edit would build the "
                "program again; list its sources in 'files'"
            )
        inputs += builder.headers(inputs)
    inputs += runner.files()

    @cache
    def built() -> dict[str, Path]:
        return {"program": build_once(builder, inputs)} if builder else {}

    def search(problem: Any, settings: Parameters, run: Run) -> Bools:
        with tempfile.TemporaryDirectory(prefix="knaplab-") as folder:
            began, file = now(), Path(folder, "instance.txt")
            file.write_text(write(problem))
            run.started[0] += now() - began  # other solvers are handed their arrays for nothing
            words = runner.fill(instance=file, **built(), **_limits(run), **dict(settings))
            threads = {"OMP_NUM_THREADS": str(run.threads)}
            keeps_time = bool(runner.places & {"seconds", "milliseconds"})
            follow(words, caller.parent, os.environ | threads, run, keeps_time)
        return run.best

    load = options.pop("load", lambda: None)
    options.setdefault("iteration", "one line printed")
    return Solver(search, summary, params, load=lambda: (load(), built()), files=inputs, **options)


def _limits(run: Run) -> dict[str, float]:
    left = min(max(run.time_limit - elapsed(run), 0.001), NO_TIME_LIMIT)
    return {
        "seed": run.seed,
        "seconds": round(left, 3),
        "milliseconds": round(1000 * left),
        "iterations": 2**31 - 1 if run.iteration_limit == UNLIMITED else run.iteration_limit,
        "threads": run.threads,
    }
