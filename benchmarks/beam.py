"""The solver `beam` against its targets: python -m benchmarks.beam [MEASURE ...].

Runs are shared between measures. They stop at a proved optimum, and where only the values reached
are counted, at the best-known value.
"""

import argparse
import multiprocessing
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks.common import hardware, load_suite, print_table
from benchmarks.runs import PROTOTYPE, Row, Runs, Task, peak_megabytes
from knaplab import Instance, solve
from knaplab.solving.registry import find_solver, missing_packages
from knaplab.suites.catalog import Entry
from knaplab.suites.generators.registry import generate
from knaplab.suites.suite import Member

Lines = Iterator[tuple[str, object, object, str]]  # measure, beam, yardstick, target
PEERS = ("highs", "scip", "cp-sat")
FAMILIES = ("multidemand", "multiple-choice")


def gap(rows: list[Row]) -> float:
    """Over the runs with a selection; `reached` counts the others."""
    found = [row for row in rows if row["found"]]
    return mean(100 * (row["known"] - row["value"]) / abs(row["known"]) for row in found)


def shortfall(rows: list[Row]) -> float:
    """The gap, with no credit for a value above the best known."""
    return gap([row | {"value": min(row["value"], row["known"])} for row in rows])


def reached(rows: list[Row]) -> str:
    missed = [row["instance"] for row in rows if not row["found"] or row["value"] < row["known"]]
    words = f"{len(rows) - len(missed)} of {len(rows)}"
    if 0 < len(missed) <= 20:
        words += f" (not {' '.join(missed)})"
    empty = sum(not row["found"] for row in rows)
    return words + (f"; no selection on {empty}" if empty else "")


def on_suite(runs: Runs, suite: str, solver: str, seconds: float, **how: bool) -> list[Row]:
    return runs.get(Task(entry, solver, seconds, **how) for entry in load_suite(suite))


def generated(items: int, constraints: int, seed: int = 0) -> Entry:
    """An instance from the recipe of Chu and Beasley."""
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 1001, (constraints, items))
    profits = weights.sum(axis=0) // constraints + rng.integers(0, 501, items)
    member = Member(f"generated-{constraints}x{items}-{seed}", items, constraints, "chu-beasley")
    return Entry(member, Instance(profits, weights, weights.sum(axis=1) // 2), None)


def _count(runs: Runs, suite: str, seconds: float, target: str) -> Lines:
    rows = on_suite(runs, suite, "beam", seconds, counting=True)
    yield f"{suite}, {seconds:g} s: reached", reached(rows), None, target


def _against_prototype(
    runs: Runs, suite: str, seconds: float, *targets: str, solver: str = "beam"
) -> Lines:
    ours = on_suite(runs, suite, solver, seconds)
    theirs = on_suite(runs, suite, PROTOTYPE, seconds) if runs.prototypes else None
    for figure, target in zip((gap, shortfall, reached), targets, strict=True):
        beside = None if theirs is None else figure(theirs)
        yield f"{suite}, {solver}, {seconds:g} s: {figure.__name__}", figure(ours), beside, target


def _against_peers(runs: Runs, suite: str, seconds: float, target: str) -> Lines:
    theirs = {}
    for peer in PEERS:
        if missing := missing_packages(find_solver(peer).needs):
            print(f"{peer} is skipped: it needs {' '.join(missing)}", file=sys.stderr)
        else:
            theirs[peer] = on_suite(runs, suite, peer, seconds)
    ours = on_suite(runs, suite, "beam", seconds)
    for figure in (shortfall, reached):
        words = [(peer, figure(rows)) for peer, rows in theirs.items()]
        beside = "; ".join(f"{p} {f:.3g}" if figure is shortfall else f"{p} {f}" for p, f in words)
        yield f"{suite}, {seconds:g} s: {figure.__name__}", figure(ours), beside, ""
    best = min(map(shortfall, theirs.values()))
    ratio = f"1/{best / shortfall(ours):.0f}" if shortfall(ours) > 0 else "0"
    yield f"{suite}, {seconds:g} s: shortfall ÷ the best peer's", ratio, None, target


def _leads(title: str, ours: list[Row], theirs: list[Row], target: str) -> Lines:
    """Any selection is above none."""
    pairs = [
        [(row["found"], row["value"]) for row in both] for both in zip(ours, theirs, strict=True)
    ]
    below = [row["instance"] for row, (a, b) in zip(ours, pairs, strict=True) if a < b]
    yield f"{title}: above", f"{sum(a > b for a, b in pairs)} of {len(pairs)}", None, ""
    yield f"{title}: below", " ".join([str(len(below)), *below]), None, target


def chu_beasley_1(runs: Runs) -> Lines:
    return _count(runs, "chu-beasley", 1, "255")


def chu_beasley_10(runs: Runs) -> Lines:
    return _count(runs, "chu-beasley", 10, "268")


def chu_beasley_gap(runs: Runs) -> Lines:
    return _against_prototype(runs, "chu-beasley", 1, "half the prototype's", "", "255")


def glover_kochenberger(runs: Runs) -> Lines:
    return _against_prototype(runs, "glover-kochenberger", 10, "", "", "8")


def panel_1(runs: Runs) -> Lines:
    return _against_peers(runs, "panel", 1, "1/50")


def panel_10(runs: Runs) -> Lines:
    return _against_peers(runs, "panel", 10, "1/50")


def multidemand_panel(runs: Runs) -> Lines:
    yield from _against_prototype(runs, "multidemand-panel", 1, "", "", "49, a selection on all")
    yield from _against_peers(runs, "multidemand-panel", 1, "1/200")


def multidemand_10(runs: Runs) -> Lines:
    yield from _count(runs, "multidemand-dedicated", 10, "145")
    yield from _count(runs, "multidemand", 10, "790")


def mansini_zanotti(runs: Runs) -> Lines:
    return _against_prototype(runs, "mansini-zanotti", 5, "0.01", "", "8", solver="auto")


def khan(runs: Runs) -> Lines:
    rows = on_suite(runs, "khan", "auto", 10, proving=True)
    proved = sum(row["proved"] and not row["contradiction"] for row in rows)
    yield "khan, auto, 10 s: proved", f"{proved} of {len(rows)}", None, "6"


def _generated_shapes(runs: Runs, suite: str, seconds: float) -> Lines:
    if not runs.prototypes:
        print(f"{suite} is skipped: it needs --prototypes", file=sys.stderr)
        return
    ours, theirs = (on_suite(runs, suite, solver, seconds) for solver in ("beam", PROTOTYPE))
    yield from _leads(f"{suite}, {seconds:g} s, against the prototype", ours, theirs, "about 0")


def generated_1(runs: Runs) -> Lines:
    for family in FAMILIES:
        yield from _generated_shapes(runs, f"{family}-generated", 1)


def generated_5(runs: Runs) -> Lines:
    for family in FAMILIES:
        yield from _generated_shapes(runs, f"{family}-generated", 5)


def _millions_of_states(runs: Runs, solver: str, threads: int = 1) -> float:
    """A second, on 30 × 500: over all of beam's run, but over the prototype's sweeps alone."""
    rows = runs.get((Task(generated(500, 30, seed), solver, 2, threads) for seed in range(3)), True)
    seconds = sum(row.get("sweep_seconds", row["took"]) for row in rows)
    return sum(row["states"] for row in rows) / seconds / 1e6


def speed(runs: Runs) -> Lines:
    ours = _millions_of_states(runs, "beam")
    theirs = _millions_of_states(runs, PROTOTYPE) if runs.prototypes else None
    yield "30 × 500: million states a second", ours, theirs, ""
    if theirs:
        yield "the same ÷ the prototype's", ours / theirs, 1, "3"


def threads(runs: Runs) -> Lines:
    ratio = _millions_of_states(runs, "beam", 2) / _millions_of_states(runs, "beam")
    yield "states a second: two threads ÷ one", ratio, None, "1.8"


def irregular(runs: Runs) -> Lines:
    ours, theirs = (on_suite(runs, "irregular", solver, 2) for solver in ("beam", "highs"))
    return _leads("irregular, 2 s, against HiGHS", ours, theirs, "0")


def very_sparse(items: int, constraints: int, seed: int) -> Entry:
    """Each item uses one or two of many constraints."""
    rng, weights = np.random.default_rng(seed), np.zeros((constraints, items), np.int64)
    for share in (1, 0.5):
        users = np.flatnonzero(rng.random(items) < share)
        weights[rng.integers(constraints, size=len(users)), users] = rng.integers(
            1, 1001, len(users)
        )
    profits = weights.sum(axis=0) + rng.integers(1, 301, items)
    member = Member(f"very-sparse-{constraints}x{items}-{seed}", items, constraints, "sparse")
    return Entry(member, Instance(profits, weights, weights.sum(axis=1) * 2 // 5 + 1), None)


def sparse(runs: Runs) -> Lines:
    sizes = ((200, 40), (500, 50), (500, 150), (2000, 100), (2000, 500))
    entries = [very_sparse(*size, seed) for size in sizes for seed in range(2)]
    ours, theirs = (runs.get(Task(e, solver, 2) for e in entries) for solver in ("auto", "highs"))
    return _leads("very sparse rows, auto, 2 s, against HiGHS", ours, theirs, "0")


def many_groups(groups: int) -> Entry:
    instance = generate("multiple-choice", items=3 * groups, options=3, constraints=5)
    return Entry(Member(f"groups-{groups}", 3 * groups, 5, "", "ruled"), instance, None)


def overrun(runs: Runs) -> Lines:
    sizes = ((500, 30), (2500, 100), (10_000, 10), (100_000, 5), (100_000, 30))
    entries = [generated(*size) for size in sizes] + [many_groups(1000), many_groups(100_000)]
    rows = runs.get((Task(e, "beam", limit) for e in entries for limit in (0.1, 0.3, 1)), True)
    worst = max(1000 * (row["took"] - 1.05 * row["seconds"]) for row in rows)
    yield "worst overrun beyond 5 %, up to 100,000 items or groups: ms", worst, None, "50"


def _peak_megabytes(make: Callable[..., Entry], *size: int) -> float:
    solve(make(*size).instance, "beam")
    return peak_megabytes()


def memory(_: Runs) -> Lines:
    for title, *recipe in (
        ("100 × 2,500", generated, 2500, 100),
        ("30 × 100,000", generated, 100_000, 30),
        ("100,000 groups", many_groups, 100_000),
    ):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            peak = pool.submit(_peak_megabytes, *recipe).result()
        yield f"{title}: the process's peak MB", peak, None, "1,000"


MEASURES = {
    measure.__name__.replace("_", "-"): measure
    for measure in (
        *(chu_beasley_1, chu_beasley_10, chu_beasley_gap, panel_1, panel_10, glover_kochenberger),
        *(multidemand_panel, multidemand_10, mansini_zanotti, khan, generated_1, generated_5),
        *(speed, threads, irregular, sparse, overrun, memory),
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measures", nargs="*", help=f"of {', '.join(MEASURES)}; all if none")
    parser.add_argument("--jobs", type=int, default=1, help="one-thread runs to make at once")
    parser.add_argument("--prototypes", type=Path, help="the prototypes' folder, to time them too")
    parser.add_argument("--output", type=Path, help="keep the runs here, and reuse those it holds")
    options = parser.parse_args()
    if strange := set(options.measures) - set(MEASURES):
        parser.error(f"unknown measure: {', '.join(sorted(strange))}")
    if options.prototypes and not (options.prototypes / "beam_prototype.py").is_file():
        parser.error(f"{options.prototypes}: no beam_prototype.py there")
    runs = Runs(options.output, options.jobs, options.prototypes)
    lines = [line for name in options.measures or MEASURES for line in MEASURES[name](runs)]
    print(hardware(), end="\n\n")
    print_table(("measure", "ours", "prototype or peers", "target"), lines)


if __name__ == "__main__":
    main()
