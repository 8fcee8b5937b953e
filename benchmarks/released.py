"""Each solver's speed beside that of another checkout, such as the last release.

    python -m benchmarks.released PATH [SOLVER ...]

Both get the same instance, seeds and iteration budget, and take turns. The figures are medians of
CPU time. Where the two do not find the same values, the search has changed, and the ratio compares
iterations that are not the same work.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

RUN_SECONDS = 0.2
ROUNDS = 9
MOST_ITERATIONS = 2**30
PEERS = ("highs", "scip", "cp-sat")  # their code is not ours


def serve() -> None:
    """Answer requests, in a process whose PYTHONPATH decides which knaplab this is."""
    import numpy as np

    import knaplab
    from knaplab.solving.registry import find_solver, solver_files

    def instance(rows: int) -> Any:
        rng = np.random.default_rng(0)
        weights = rng.integers(1, 1000, (rows, 250))
        profits = weights.sum(axis=0) // rows + rng.integers(1, 500, 250)
        return knaplab.Instance(profits, weights, weights.sum(axis=1) // 2)

    print(json.dumps([list(solver_files()), knaplab.__file__]), flush=True)
    for name, iterations, repeats, seed in map(json.loads, sys.stdin):
        problem = instance(find_solver(name).max_constraints or 10)
        began = time.process_time()
        for _ in range(repeats):
            result = knaplab.solve(problem, name, None, iterations, seed)
        print(
            json.dumps([time.process_time() - began, result.iterations, result.value]), flush=True
        )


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

    def run(self, name: str, iterations: int, repeats: int = 1, seed: int = 0) -> Any:
        """CPU seconds, the iterations of one run, and its value."""
        print(json.dumps([name, iterations, repeats, seed]), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())


def size(name: str, checkout: Checkout) -> tuple[int, int]:
    """Iterations, and repeats for a solver that ends by itself, that take about RUN_SECONDS."""
    iterations = 1
    while True:
        checkout.run(name, iterations)  # compiles whatever this budget reaches
        seconds, done, _ = checkout.run(name, iterations)
        if done < iterations or iterations == MOST_ITERATIONS:
            return iterations, max(round(RUN_SECONDS / seconds), 1)
        if seconds > RUN_SECONDS / 4:
            return max(round(iterations * RUN_SECONDS / seconds), 1), 1
        iterations *= 4


def compare(name: str, old: Checkout, new: Checkout, rounds: int) -> list[Any]:
    iterations, repeats = size(name, old)
    runs: dict[Checkout, list[Any]] = {old: [], new: []}
    for checkout in runs:
        checkout.run(name, iterations)
    for seed in range(rounds):
        for checkout in (old, new) if seed % 2 else (new, old):
            runs[checkout].append(checkout.run(name, iterations, repeats, seed))
    pairs = list(zip(runs[old], runs[new], strict=True))
    times = (1000 * statistics.median(run[0] for run in runs[c]) / repeats for c in (old, new))
    ratio = statistics.median(now[0] / then[0] for then, now in pairs)
    same = all(then[1:] == now[1:] for then, now in pairs)
    return [name, runs[old][0][1], *times, ratio, "yes" if same else "no"]


def main() -> None:
    from benchmarks.common import ROOT, hardware, print_table

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, help="the other checkout")
    parser.add_argument("solvers", nargs="*", help="by default, all that both have but the peers")
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    arguments = parser.parse_args()
    old, new = Checkout(arguments.path), Checkout(ROOT)
    shared = [name for name in old.solvers if name in new.solvers and name not in PEERS]
    rows = [compare(name, old, new, arguments.rounds) for name in arguments.solvers or shared]
    for checkout in (old, new):
        checkout.process.communicate()
    print(f"{hardware()}; 250 items, 10 constraints\n")
    print_table(("solver", "iterations", "then, ms", "now, ms", "now ÷ then", "same values"), rows)


if __name__ == "__main__":
    main()
