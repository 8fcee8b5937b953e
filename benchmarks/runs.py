"""Timed runs for the benchmarks of our solvers, each made once and kept as a line of JSON."""

import importlib
import json
import multiprocessing
import resource
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from knaplab.model.budget import Budget
from knaplab.model.check import audit
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.problem import NO_FLOOR
from knaplab.solving.runner import Progress
from knaplab.solving.solve import run_solver
from knaplab.suites.catalog import Entry
from knaplab.suites.generators.registry import generate

PROTOTYPE = "prototype"
Row = dict[str, Any]


class Task(NamedTuple):
    entry: Entry
    solver: str
    seconds: float
    threads: int = 1
    seed: int = 0
    proving: bool = False  # otherwise the run is stopped once it reaches a known optimum
    counting: bool = False  # it is also stopped at a best-known value: only reaching that counts

    @property
    def key(self) -> tuple[Any, ...]:
        return (self.entry.member.name, *self[1:])


class Runs:
    """Runs what the file does not hold yet; so an interrupted benchmark carries on."""

    def __init__(self, output: Path | None, jobs: int, prototypes: Path | None = None) -> None:
        self.output, self.jobs, self.prototypes = output, jobs, prototypes
        lines = output.read_text().splitlines() if output and output.exists() else []
        fields = ("instance", *Task._fields[1:])
        self.rows = {tuple(row.get(f) for f in fields): row for row in map(json.loads, lines)}

    def get(self, tasks: Iterable[Task], alone: bool = False) -> list[Row]:
        """A row for each task; `alone` runs them one at a time."""
        tasks = list(tasks)
        missing = [task for task in tasks if task.key not in self.rows]
        context = multiprocessing.get_context("spawn")
        pool = ProcessPoolExecutor(1 if alone else self.jobs, context)
        try:
            futures = {pool.submit(measure, task, self.prototypes): task for task in missing}
            for future in as_completed(futures):
                self._keep(futures[future], future.result())
        finally:
            pool.shutdown(cancel_futures=True)
        return [self.rows[task.key] for task in tasks]

    def _keep(self, task: Task, row: Row) -> None:
        self.rows[task.key] = row
        if self.output:
            self.output.parent.mkdir(parents=True, exist_ok=True)
            with self.output.open("a") as file:
                print(json.dumps(row), file=file)


def measure(task: Task, prototypes: Path | None) -> Row:
    """A run with no selection has the value 0, and `found` false."""
    entry, solver, seconds, threads, seed, proving, counting = task
    known = None if entry.known is None else float(entry.known.value)
    row = dict(zip(("instance", *Task._fields[1:]), task.key, strict=True)) | {"known": known}
    if solver == PROTOTYPE:
        assert prototypes is not None
        return row | _run_prototype(task, prototypes)

    optimal = bool(entry.known and entry.known.optimal)

    def solved(progress: Progress) -> bool:
        enough = counting or (optimal and not proving)
        return enough and progress.value is not None and float(progress.value) >= known

    _warm_up(solver, entry.instance.form)
    result = run_solver(entry.instance, solver, {}, Budget(seconds, None, threads), seed, solved)
    row |= {"value": float(result.value or 0), "found": result.value is not None}
    row |= {"took": result.seconds, "seconds_to_best": result.seconds_to_best}
    row |= {"states": result.counters.get("states"), "proved": result.status == "optimal"}
    row |= {"megabytes": peak_megabytes()}
    if known is not None:
        too_low = result.bound is not None and float(result.bound) < known
        row["contradiction"] = too_low or (optimal and row["value"] > known)
        if row["value"] > known:
            row["items"] = np.flatnonzero(result.selected).tolist()
    return row


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


@cache
def _warm_up(solver: str, form: str) -> None:
    """Pay for a process's first imports on instances that are not measured."""
    run_solver(generate("chu-beasley", items=80, constraints=10), solver, {}, Budget(0.1))
    if form != "plain":
        choices = generate("multiple-choice", items=400, options=5, constraints=10)
        run_solver(choices, solver, {}, Budget(0.1))


@cache
def _load(folder: Path, name: str) -> ModuleType:
    sys.path.append(str(folder))
    module = importlib.import_module(f"{name}_prototype")
    importlib.import_module("beam_prototype").warm_up()
    return module


def _run_prototype(task: Task, folder: Path) -> Row:
    """Its states are counted as if the beam were always full, which errs in its favour."""
    plain, instance = _load(folder, "beam"), task.entry.instance
    sweep, tally = plain.sweep, {"states": 0, "sweep_seconds": 0.0}

    def timed_sweep(width: int, flips: Any, *rest: Any) -> Any:
        began = time.perf_counter()
        answer = sweep(width, flips, *rest)
        tally["sweep_seconds"] += time.perf_counter() - began
        tally["states"] += sum(min(2**level, width) for level in range(len(flips)))
        return answer

    solve = _choose if instance.groups else _select
    plain.sweep, began = timed_sweep, time.perf_counter()
    try:
        with threadpool_limits(1):
            selected = solve(task, folder)
    finally:
        plain.sweep = sweep
    row = {"value": 0, "found": False, "took": time.perf_counter() - began} | tally
    if selected is not None:
        value, _, faults = audit(instance, selected.astype(np.int64))
        if not faults:
            row |= {"value": value / 10**instance.scaled.profit_places, "found": True}
    return row


def _select(task: Task, folder: Path) -> Any:
    """The prototypes take a demand as a negated row."""
    instance = task.entry.instance
    (profits, weights, capacities), minimums = instance.scaled[:3], instance.scaled_minimums
    capped, floored = capacities != NO_CAPACITY, minimums != NO_FLOOR
    rows = np.vstack([weights[capped], -weights[floored]])
    limits = np.append(capacities[capped], -minimums[floored])
    module = _load(folder, "signed" if floored.any() else "beam")
    return module.solve(profits, rows, limits, task.seconds, task.seed)[1]


def _choose(task: Task, folder: Path) -> Any:
    """For exactly one item of each group, where all groups are of one size."""
    instance = task.entry.instance
    profits, weights, capacities = instance.scaled[:3]
    members = np.array(list(instance.group_members().values()))
    given = profits[members], weights.T[members], capacities
    _, choices = _load(folder, "choice").solve(*given, task.seconds, task.seed)
    if choices is None:
        return None
    return np.isin(np.arange(len(profits)), members[np.arange(len(members)), choices])
