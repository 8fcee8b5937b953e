"""Our solvers beside those of another checkout, such as the last release, in the same run.

    python -m benchmarks.released PATH strength [--iterations]   # beam, exact and auto: 5 minutes
    python -m benchmarks.released PATH speed [SOLVER ...]

Both get the same instances and seeds, and take turns. `strength` compares the values after a second
and the time to prove. `speed` compares medians of CPU time for an iteration budget; where the two
do not find the same values, the search has changed, and those iterations are not the same work.
"""

import argparse
import json
import os
import runpy
import statistics
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

RUN_SECONDS = 0.2
ROUNDS = {"speed": 9, "strength": 3}
ITERATIONS_PER_SECOND = 400_000  # nominal, of our solvers
LONGEST_PROOF = 20  # seconds
MOST_ITERATIONS = 2**30
PEERS = ("highs", "scip", "cp-sat")  # their code is not ours


class Outcome(NamedTuple):
    cpu_seconds: float
    iterations: int
    value: float | None  # negated if it is a cost
    proved: bool


def serve() -> None:
    """Answer requests, in a process whose PYTHONPATH decides which knaplab this is."""
    import knaplab
    from knaplab.solving.registry import find_solver, solver_files
    from knaplab.suites.generators.registry import generate

    named = runpy.run_path(str(Path(__file__).with_name("instances.py")))["INSTANCES"]

    @cache
    def instance_for(name: str | None, rows: int) -> Any:
        return named[name]() if name else generate("chu-beasley", items=250, constraints=rows)

    print(json.dumps([list(solver_files()), knaplab.__file__]), flush=True)
    for solver, name, seconds, iterations, repeats, seed in map(json.loads, sys.stdin):
        instance = instance_for(name, find_solver(solver).max_constraints or 10)
        began = time.process_time()
        for _ in range(repeats):
            result = knaplab.solve(instance, solver, seconds, iterations, seed)
        took, sign = time.process_time() - began, -1 if instance.minimize else 1
        value = result.value and sign * float(result.value)
        print(json.dumps([took, result.iterations, value, result.status == "optimal"]), flush=True)


class Checkout:
    def __init__(self, root: Path) -> None:
        source = (root / "src").resolve()
        one_thread = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", f"import runpy; runpy.run_path({__file__!r})['serve']()"],
            env=os.environ | one_thread | {"PYTHONPATH": str(source)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.solvers, imported = json.loads(self.process.stdout.readline())
        if not Path(imported).is_relative_to(source):
            raise SystemExit(f"{root} is no checkout of knaplab")

    def run(
        self,
        solver: str,
        iterations: int | None,
        repeats: int = 1,
        seed: int = 0,
        instance: str | None = None,
        seconds: float | None = None,
    ) -> Outcome:
        request = solver, instance, seconds, iterations, repeats, seed
        print(json.dumps(request), file=self.process.stdin, flush=True)
        return Outcome(*json.loads(self.process.stdout.readline()))


def in_turns(
    old: Checkout, new: Checkout, rounds: int, *request: Any, **more: Any
) -> tuple[list[Outcome], list[Outcome]]:
    runs: dict[Checkout, list[Outcome]] = {old: [], new: []}
    for seed in range(rounds):
        for checkout in (old, new) if seed % 2 else (new, old):
            runs[checkout].append(checkout.run(*request, seed=seed, **more))
    return runs[old], runs[new]


def time_ratio(then: list[Outcome], now: list[Outcome]) -> float:
    return statistics.median(b.cpu_seconds / a.cpu_seconds for a, b in zip(then, now, strict=True))


def size(name: str, checkout: Checkout) -> tuple[int, int]:
    """Iterations, and repeats for a solver that ends by itself, that take about RUN_SECONDS."""
    iterations = 1
    while True:
        checkout.run(name, iterations)  # compiles whatever this budget reaches
        seconds, done, *_ = checkout.run(name, iterations)
        if done < iterations or iterations == MOST_ITERATIONS:
            return iterations, max(round(RUN_SECONDS / seconds), 1)
        if seconds > RUN_SECONDS / 4:
            return max(round(iterations * RUN_SECONDS / seconds), 1), 1
        iterations *= 4


def speed(old: Checkout, new: Checkout, solvers: list[str], rounds: int) -> None:
    from benchmarks.common import print_table

    rows = []
    for name in solvers or [s for s in old.solvers if s in new.solvers and s not in PEERS]:
        iterations, repeats = size(name, old)
        in_turns(old, new, 1, name, iterations)
        both = then, now = in_turns(old, new, rounds, name, iterations, repeats)
        times = (1000 * statistics.median(r.cpu_seconds for r in runs) / repeats for runs in both)
        same = "yes" if [run[1:] for run in then] == [run[1:] for run in now] else "no"
        rows.append([name, then[0].iterations, *times, time_ratio(then, now), same])
    print("250 items, 10 constraints\n")
    print_table(("solver", "iterations", "then, ms", "now, ms", "now ÷ then", "same values"), rows)


def strength(old: Checkout, new: Checkout, solvers: list[str], rounds: int, counted: bool) -> None:
    from benchmarks.common import print_table
    from benchmarks.instances import INSTANCES

    def runs(solver: str, name: str, seconds: int) -> tuple[list[Outcome], list[Outcome]]:
        in_turns(old, new, 1, solver, ITERATIONS_PER_SECOND // 10, instance=name)  # to compile
        if counted:
            return in_turns(
                old, new, rounds, solver, seconds * ITERATIONS_PER_SECOND, instance=name
            )
        return in_turns(old, new, rounds, solver, None, instance=name, seconds=seconds)

    def chosen(proofs: bool, *usual: str) -> list[tuple[str, str]]:
        names = [name for name in INSTANCES if name.startswith("proof") == proofs]
        return [(s, name) for s in usual if s in (solvers or usual) for name in names]

    values = ([*pair, *_values(*runs(*pair, 1))] for pair in chosen(False, "beam", "auto"))
    print_table(("solver", "instance", "now above then, %", "spread then, %", "CPU ÷ then"), values)
    print()
    proofs = ([*p, *_proofs(*runs(*p, LONGEST_PROOF))] for p in chosen(True, "exact", "auto"))
    print_table(("solver", "instance", "proved then; now", "then, s", "now ÷ then"), proofs)


def _values(then: list[Outcome], now: list[Outcome]) -> list[Any]:
    """The means are compared; the spread, from the worst seed to the best, is the noise."""
    before, after = ([run.value for run in runs if run.value is not None] for runs in (then, now))
    if len(before + after) < len(then + now):
        return [f"selections: {len(before)} then, {len(after)} now", None, time_ratio(then, now)]
    unit = abs(statistics.mean(before)) / 100
    gain = statistics.mean(after) - statistics.mean(before)
    return [gain / unit, (max(before) - min(before)) / unit, time_ratio(then, now)]


def _proofs(then: list[Outcome], now: list[Outcome]) -> list[Any]:
    if len({run.value for run in then + now if run.proved}) > 1:
        raise SystemExit(f"two proofs contradict each other: {then} and {now}")
    proved = "; ".join(str(sum(run.proved for run in runs)) for runs in (then, now))
    return [proved, statistics.median(run.cpu_seconds for run in then), time_ratio(then, now)]


def main() -> None:
    from benchmarks.common import ROOT, hardware

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, help="the other checkout")
    parser.add_argument("measure", choices=ROUNDS)
    parser.add_argument("solvers", nargs="*", help="by default, all that the measure suits")
    parser.add_argument("--rounds", type=int, help="seeds for each figure")
    parser.add_argument("--iterations", action="store_true", help="nominal seconds, for a busy CPU")
    options = parser.parse_args()
    old, new = Checkout(options.path), Checkout(ROOT)
    given = old, new, options.solvers, options.rounds or ROUNDS[options.measure]
    print(hardware(), end="\n\n")
    speed(*given) if options.measure == "speed" else strength(*given, options.iterations)
    for checkout in (old, new):
        checkout.process.communicate()


if __name__ == "__main__":
    main()
