"""Long proofs by `exact`: their time, bound and forecast, and what resuming and splitting cost.

    python -m benchmarks.proofs [--released PATH] [--only NAME ...] [SECTION ...]

Each instance is first proved in one run, which gives the bound at a quarter of the time and the
forecast at a twentieth. `slices` and `parts` prove it once more each; `--released` proves it with
another checkout. Times are CPU seconds. `memory` is one run of an hour, and only runs if named.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.common import hardware, load_suite, print_table
from benchmarks.timed import peak_megabytes
from knaplab import Instance
from knaplab.model.budget import Budget
from knaplab.model.reduction import reduce
from knaplab.proofs import operations as proofs
from knaplab.solvers.lp.relaxation import lagrangian_bound, relax
from knaplab.solving.runner import Progress
from knaplab.solving.solve import run_solver
from knaplab.suites.generators.registry import generate

CHU_BEASLEY = ("10.250-00", "10.250-12", "10.250-20", "10.250-21", "10.250-23", "30.100-11")
GENERATED = ((10, 250, 0), (15, 150, 0), (20, 130, 1), (30, 110, 1))  # rows, items, seed
ENDLESS = "30.250-00"
PARTS, EARLY, MOST_SLICES = 64, 0.05, 20
RELEASED = """
import json, sys, time, knaplab
instance = knaplab.Instance(*json.load(sys.stdin))
knaplab.solve(instance, "exact", 0.5)
began = time.process_time()
value = knaplab.solve(instance, "exact", None).value
print(json.dumps([time.process_time() - began, value, knaplab.__file__]))
"""

Row = dict[str, Any]


class Whole(NamedTuple):
    """A proof in one run."""

    instance: Instance
    optimum: Any
    cpu: float
    seconds: float  # on the solver's clock, which limits and forecasts go by
    history: list[Progress]

    def at(self, share: float) -> Progress:
        return [each for each in self.history if each.seconds <= share * self.seconds][-1]

    def check(self, value: Any) -> None:
        if value != self.optimum:
            raise SystemExit(f"one proof gives {self.optimum}, and another {value}")


def instances() -> dict[str, Instance]:
    public = {entry.member.name: entry.instance for entry in load_suite("chu-beasley")}
    named = {name: public[name] for name in (*CHU_BEASLEY, ENDLESS)}
    for rows, items, seed in GENERATED:
        made = generate("chu-beasley", seed, items=items, constraints=rows)
        named[f"generated-{rows}.{items}-{seed}"] = made
    return named


def prove(instance: Instance) -> Whole:
    history: list[Progress] = []
    run_solver(instance, "exact", {}, Budget(0.3))  # loads the compiled code
    began = time.process_time()
    result = run_solver(instance, "exact", {}, Budget(), watch=history.append)
    return Whole(instance, result.value, time.process_time() - began, result.seconds, history)


def on_the_way(whole: Whole) -> Row:
    problem = (reduction := reduce(whole.instance)).problem
    top = reduction.fixed_value + float(lagrangian_bound(problem, relax(problem).prices))
    closed = (top - float(whole.at(0.25).bound or top)) / (top - whole.optimum)
    early = whole.at(EARLY)
    asked = proofs.forecast(whole.instance, EARLY * whole.seconds)
    return {
        "seconds": whole.cpu,
        "gap closed at 1/4, %": 100 * closed,
        "forecast ÷ true": (early.seconds_left or math.inf) / (whole.seconds - early.seconds),
        "on request": (asked.seconds_left or math.inf) / ((1 - EARLY) * whole.seconds),
    }


def beside(whole: Whole, checkout: Path) -> Row:
    source = (checkout / "src").resolve()
    printed = subprocess.check_output(
        [sys.executable, "-P", "-c", RELEASED],
        input=json.dumps([array.tolist() for array in whole.instance.scaled[:3]]).encode(),
        env=os.environ | {"PYTHONPATH": str(source)},
    )
    cpu, value, imported = json.loads(printed)
    if not Path(imported).is_relative_to(source):
        raise SystemExit(f"{checkout} is no checkout of knaplab")
    whole.check(value)
    return {"then": cpu, "now ÷ then": whole.cpu / cpu}


def in_slices(whole: Whole, folder: Path) -> Row:
    for count in range(1, MOST_SLICES + 1):
        standing = proofs.advance(whole.instance, folder / "sliced", Budget(whole.seconds / 5))
        if standing.proved:
            whole.check(standing.value)
            return {"slices": count}
    return {"slices": math.inf}


def in_parts(whole: Whole, folder: Path) -> Row:
    """All counts: the start, the split, the parts one after another, their files and the merge."""
    instance, start = whole.instance, folder / "start"
    parts = [folder / f"part-{number}" for number in range(PARTS)]
    began = time.process_time()
    first = proofs.advance(instance, start, Budget(EARLY * whole.seconds))
    proofs.split(instance, start, parts)
    times = [proofs.advance(instance, part, Budget(), 0, folder / "best").seconds for part in parts]
    merged = proofs.merge(instance, parts, start)
    whole.check(merged.proved and merged.value)
    return {
        "parts ÷ one run": (time.process_time() - began) / whole.cpu,
        "longest part ÷ mean": max(times) / statistics.mean(times),
        "below the optimum at the split": whole.optimum - first.value,
    }


def memory(instance: Instance, seconds: float, folder: Path) -> None:
    peaks: dict[int, float] = {}

    def note(progress: Progress) -> None:
        peaks[min(int(6 * progress.seconds / seconds), 5) + 1] = peak_megabytes()

    proofs.advance(instance, folder / "endless", Budget(seconds), watch=note)
    print_table(("seconds", "peak, MB"), [(seconds * at / 6, peak) for at, peak in peaks.items()])


SECTIONS: dict[str, Callable[[Whole, Path], Row]] = {"slices": in_slices, "parts": in_parts}


def measure(instance: Instance, sections: list[str], released: Path | None) -> Row:
    whole = prove(instance)
    row = on_the_way(whole) | (beside(whole, released) if released else {})
    with tempfile.TemporaryDirectory() as folder:
        for name in filter(sections.__contains__, SECTIONS):
            row |= SECTIONS[name](whole, Path(folder))
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help="of whole, slices, parts and memory")
    parser.add_argument("--released", type=Path, help="a checkout to time beside this one")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="these instances")
    parser.add_argument("--memory-seconds", type=float, default=3600)
    arguments = parser.parse_args()
    sections, named = arguments.sections or list(SECTIONS), instances()
    if strangers := {*sections} - {"whole", "memory", *SECTIONS} | {*(arguments.only or ())} - {
        *named
    }:
        parser.error(f"unknown: {', '.join(strangers)}")
    print(f"{hardware()}\n")
    endless = named.pop(ENDLESS)
    if "memory" in sections:
        with tempfile.TemporaryDirectory() as folder:
            memory(endless, arguments.memory_seconds, Path(folder))
    if sections != ["memory"]:
        rows = {}
        for name in arguments.only or named:
            rows[name] = measure(named[name], sections, arguments.released)
            print(name, rows[name], file=sys.stderr, flush=True)
        columns = list(rows[name])
        medians = [statistics.median(row[column] for row in rows.values()) for column in columns]
        table = [[name, *(row[column] for column in columns)] for name, row in rows.items()]
        print_table(["instance", *columns], [*table, ["median", *medians]])


if __name__ == "__main__":
    main()
