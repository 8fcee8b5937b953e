"""Timed runs for the benchmarks of our solvers, and the command line that those share."""

import argparse
import multiprocessing
import resource
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from typing import Any, NamedTuple

from benchmarks.common import hardware, print_table
from knaplab import Instance, solve
from knaplab.model.budget import Budget
from knaplab.solving.runner import Progress
from knaplab.solving.solve import run_solver
from knaplab.suites.catalog import Entry
from knaplab.suites.generators.registry import generate
from knaplab.suites.suite import Member

Row = dict[str, Any]
Lines = Iterator[tuple[str, object, str]]  # measure, figure, target


class Task(NamedTuple):
    entry: Entry
    solver: str
    seconds: float
    threads: int = 1
    proving: bool = False  # otherwise the run is stopped once it reaches a known optimum
    counting: bool = False  # it is also stopped at a best-known value: only reaching that counts

    @property
    def key(self) -> tuple[Any, ...]:
        return (self.entry.member.name, *self[1:])


class Runs:
    """The measures of one command share their runs; nothing outlasts it."""

    def __init__(self, jobs: int) -> None:
        self.jobs, self.rows = jobs, dict[tuple[Any, ...], Row]()

    def get(self, tasks: Iterable[Task], alone: bool = False) -> list[Row]:
        """A row for each task; `alone` runs them one at a time."""
        tasks, context = list(tasks), multiprocessing.get_context("spawn")
        missing = {task.key: task for task in tasks if task.key not in self.rows}
        with ProcessPoolExecutor(1 if alone else self.jobs, context) as pool:
            self.rows.update(zip(missing, pool.map(measure, missing.values()), strict=True))
        return [self.rows[task.key] for task in tasks]


def entry_of(name: str, instance: Instance) -> Entry:
    return Entry(Member(name, instance.items, instance.constraints, ""), instance, None)


def measure(task: Task) -> Row:
    """A run with no selection has the value 0, and `found` false."""
    entry, solver, seconds, threads, proving, counting = task
    known = None if entry.known is None else float(entry.known.value)
    optimal = bool(entry.known and entry.known.optimal)

    def solved(progress: Progress) -> bool:
        enough = counting or (optimal and not proving)
        return enough and progress.value is not None and float(progress.value) >= known

    _warm_up(solver, entry.instance.form)
    result = run_solver(entry.instance, solver, {}, Budget(seconds, None, threads), watch=solved)
    value = float(result.value or 0)
    too_low = None not in (known, result.bound) and float(result.bound) < known
    return {
        "instance": entry.member.name,
        "seconds": seconds,
        "known": known,
        "value": value,
        "found": result.value is not None,
        "took": result.seconds,
        "states": result.counters.get("states"),
        "proved": result.status == "optimal",
        "megabytes": peak_megabytes(),
        "contradiction": too_low or (optimal and value > known),
    }


def versus(ours: list[Row], theirs: list[Row]) -> str:
    pairs = [(a["instance"], a["value"], b["value"]) for a, b in zip(ours, theirs, strict=True)]
    below = [f"; {name} by {100 * (1 - a / b):.4f} %" for name, a, b in pairs if a < b]
    above, equal = sum(a > b for _, a, b in pairs), sum(a == b for _, a, b in pairs)
    return f"above on {above}, equal on {equal}, below on {len(below)}" + "".join(below)


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


@cache
def _warm_up(solver: str, form: str) -> None:
    """Pay for a process's first imports on instances that are not measured."""
    solve(generate("chu-beasley", items=80, constraints=10), solver, 0.1)
    if form != "plain":
        solve(generate("multiple-choice", items=400, options=5, constraints=10), solver, 0.1)


def _checks(runs: Runs) -> Lines:
    checked = [row for row in runs.rows.values() if row["known"] is not None]
    wrong = " ".join(row["instance"] for row in checked if row["contradiction"])
    yield f"contradictions of known values, in {len(checked)} runs", wrong or "none", "none"
    peak = max((row["megabytes"] for row in runs.rows.values()), default=None)
    yield "peak memory of these runs, MB", peak, "under 1,024"


def main(description: str, *functions: Callable[[Runs], Lines]) -> None:
    """The exit status is 1 if a run contradicts a known value."""
    measures = {function.__name__.replace("_", "-"): function for function in functions}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("measures", nargs="*", help=f"of {', '.join(measures)}; all if none")
    parser.add_argument("--jobs", type=int, default=1, help="one-thread runs at a time")
    options = parser.parse_args()
    if strange := set(options.measures) - set(measures):
        parser.error(f"unknown measure: {', '.join(sorted(strange))}")
    runs = Runs(options.jobs)
    chosen = [*(measures[name] for name in options.measures or measures), _checks]
    print(hardware(), end="\n\n")
    print_table(("measure", "figure", "target"), [line for each in chosen for line in each(runs)])
    raise SystemExit(any(row["contradiction"] for row in runs.rows.values()))
