"""From command to proved answer on small tables, beside a ten-line highspy script.

python -m benchmarks.startup [KIND ...] [--tables N] [--cpu]
"""

import argparse
import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import ROOT, hardware, print_table

ITEMS, BUDGETS, REPEATS = 60, 3, 3
KINDS = ("uncorrelated", "correlated", "closely-correlated")
KNAPLAB = (sys.executable, "-m", "knaplab")
SCRIPT = (sys.executable, str(ROOT / "benchmarks" / "highspy_script.py"))


class Timed(NamedTuple):
    seconds: float
    printed: str


def table(kind: str, seed: int) -> str:
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 1001, (ITEMS, BUDGETS))
    mean = weights.sum(axis=1) // BUDGETS
    profits = {
        "uncorrelated": rng.integers(1, 1001, ITEMS),
        "correlated": mean + rng.integers(1, 501, ITEMS),  # as Chu and Beasley's
        "closely-correlated": np.maximum(mean + rng.integers(-100, 101, ITEMS), 1),
    }[kind]
    rows = [
        ["project", "profit", *(f"year {year + 1}" for year in range(BUDGETS))],
        *([f"P{item + 1}", profits[item], *weights[item]] for item in range(ITEMS)),
        ["capacity", "", *weights.sum(axis=0) // 2],
    ]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def cpu_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def timed(command: tuple[str, ...], cache: Path, cpu: bool) -> Timed:
    environment = {**os.environ, "KNAPLAB_CACHE": str(cache)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    clock = cpu_seconds if cpu else time.perf_counter
    started = clock()
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    return Timed(clock() - started, done.stdout + done.stderr)


def measure(kind: str, seed: int, folder: Path, cpu: bool) -> tuple[float, float, float, int]:
    """Seconds of the script, the first run and later runs; and the notices of compiling."""
    file, cache = folder / f"{kind}-{seed}.csv", folder / f"cache-{kind}-{seed}"
    file.write_text(table(kind, seed))
    solve, peer = (*KNAPLAB, "solve", str(file)), (*SCRIPT, str(file))
    first = timed(solve, cache, cpu)
    pairs = [(timed(peer, cache, cpu), timed(solve, cache, cpu)) for _ in range(REPEATS)]
    theirs, ours = zip(*pairs, strict=True)
    [optimum] = re.findall(r"Value: (\d+), .*Optimal", theirs[0].printed)
    for run in (first, *ours):
        if f"Value: {optimum}, proved optimal" not in run.printed:
            raise SystemExit(f"{file.name}: HiGHS proves {optimum}, but:\n{run.printed}")
    script, later = (statistics.median(run.seconds for run in runs) for runs in (theirs, ours))
    notices = sum("compiling" in run.printed.lower() for run in (first, *ours))
    return script, first.seconds, later, notices


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=KINDS, help=", ".join(KINDS))
    parser.add_argument("--tables", type=int, default=5, help="of each kind")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
    asked, rows = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        helps = [timed((*KNAPLAB, "--help"), folder, asked.cpu).seconds for _ in range(REPEATS)]
        for kind in asked.kinds:
            found = [measure(kind, seed, folder, asked.cpu) for seed in range(asked.tables)]
            script, first, later, notices = np.array(found).T
            ratios = [of(ours / script) for ours in (first, later) for of in (np.median, np.max)]
            rows.append((kind, *np.median([script, later], axis=1), *ratios, int(notices.sum())))
    print(f"{hardware()}\n`knaplab --help`: {statistics.median(helps):.2f} s")
    print(f"Medians of {asked.tables} tables of {ITEMS} items and {BUDGETS} budgets\n")
    first_run, later_runs = "first run ÷ script (target 4)", "later ÷ script (target 1.5)"
    print_table(
        ("tables", "script (s)", "later (s)", first_run, "worst", later_runs, "worst", "notices"),
        rows,
    )


if __name__ == "__main__":
    main()
