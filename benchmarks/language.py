"""Rules in words: from command to proved answer on three games' exports, beside a bare highspy
script of the same model; and compiling a budget for each department, beside reading the file.

python -m benchmarks.language [--samples FOLDER] [--cpu]

FOLDER has the exports that tests/inputs/stated/expected.csv names, under `fantasy/`. By default it
is `samples`, beside KNAPLAB_MIRROR.
"""

import argparse
import csv
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.common import ROOT, hardware, print_table
from benchmarks.startup import KNAPLAB, timed
from knaplab.formats.reading import read_file

STATED = ROOT / "tests" / "inputs" / "stated"
SCRIPT = (sys.executable, str(ROOT / "benchmarks" / "highspy_lineups.py"))
ITEMS, DEPARTMENTS, REPEATS = 100_000, 200, 5


def lineups(samples: Path, cache: Path, cpu: bool) -> Iterator[tuple[object, ...]]:
    for case in csv.DictReader((STATED / "expected.csv").read_text("utf-8").splitlines()):
        if not case["table"].startswith("samples/"):
            continue
        rules, table = STATED / case["rules"], str(samples / case["table"].partition("/")[2])
        solve, peer = (
            (*KNAPLAB, "solve", table, "--rules", str(rules)),
            (*SCRIPT, rules.stem, table),
        )
        timed(solve, cache, cpu)
        pairs = [(timed(peer, cache, cpu), timed(solve, cache, cpu)) for _ in range(REPEATS)]
        for theirs, ours in pairs:
            value = f"Value: {case['values']}, "
            if f"{value}HighsModelStatus.kOptimal" not in theirs.printed:
                raise SystemExit(f"{rules.stem}: the script says {theirs.printed}")
            if f"{value}proved optimal" not in ours.printed:
                raise SystemExit(f"{rules.stem}: expected {value}but:\n{ours.printed}")
        script, command = (
            statistics.median(r.seconds for r in runs) for runs in zip(*pairs, strict=True)
        )
        yield rules.stem, script, command, command / script


def departments(file: Path, cpu: bool) -> tuple[float, float]:
    """Seconds to read the file with one budget by flag, and what the rules add to that."""
    rng, clock = np.random.default_rng(0), time.process_time if cpu else time.perf_counter
    cells = zip(
        *rng.integers(1, 1000, (2, ITEMS)), rng.integers(0, DEPARTMENTS, ITEMS), strict=True
    )
    rows = (f"Project {at},{gain},{cost},Dept {of}\n" for at, (gain, cost, of) in enumerate(cells))
    file.write_text("Project,Benefit,Cost,Department\n" + "".join(rows))
    plain = {"capacities": {"Cost": 10**7}, "ignore": "Department"}
    rules = "maximize sum(Benefit)\nsum(Cost) <= 10000000\nsum(Cost) <= 60000 per Department"

    def seconds(rows: int, **options: object) -> float:
        started = clock()
        [instance] = read_file(file, **options).instances
        if (instance.items, instance.constraints) != (ITEMS, rows):
            raise SystemExit(f"unexpected {instance}")
        return clock() - started

    pairs = [(seconds(1, **plain), seconds(1 + DEPARTMENTS, rules=rules)) for _ in range(REPEATS)]
    reading, both = np.median(pairs, axis=0)
    return reading, both - reading


def main() -> None:
    beside = Path(os.environ.get("KNAPLAB_MIRROR", ROOT / "data" / "downloads")).parent / "samples"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=Path, default=beside)
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
    asked = parser.parse_args()
    print(f"{hardware()}\nMedians of {REPEATS} runs\n")
    with tempfile.TemporaryDirectory() as name:
        reading, compiling = departments(Path(name, "plan.csv"), asked.cpu)
        print_table(
            ("table", "reading (s)", "compiling (s)", "compiling ÷ reading (target about 1)"),
            [
                (
                    f"{ITEMS:,} items, {DEPARTMENTS} departments",
                    reading,
                    compiling,
                    compiling / reading,
                )
            ],
        )
        if not (asked.samples / "fantasy").is_dir():
            raise SystemExit(f"\nThere is no folder {asked.samples / 'fantasy'}; give --samples")
        print()
        print_table(
            ("export", "script (s)", "command (s)", "command ÷ script (target 2)"),
            lineups(asked.samples, Path(name, "cache"), asked.cpu),
        )


if __name__ == "__main__":
    main()
