"""The solver `beam` against its targets: python -m benchmarks.beam [MEASURE ...].

Runs are shared between measures. They stop at a proved optimum, and where only the values reached
are counted, at the best-known value.
"""

import multiprocessing
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from statistics import mean

import numpy as np

from benchmarks.common import load_suite
from benchmarks.timed import Lines, Row, Runs, Task, entry_of, main, peak_megabytes, versus
from knaplab import Instance, solve
from knaplab.solving.registry import find_solver, missing_packages
from knaplab.suites.catalog import Entry
from knaplab.suites.generators.registry import generate

PEERS = ("highs", "scip", "cp-sat")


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
    instance = Instance(profits, weights, weights.sum(axis=1) // 2)
    return entry_of(f"generated-{constraints}x{items}-{seed}", instance)


def _count(runs: Runs, suite: str, seconds: float, target: str) -> Lines:
    rows = on_suite(runs, suite, "beam", seconds, counting=True)
    yield f"{suite}, {seconds:g} s: reached", reached(rows), target


def _quality(runs: Runs, suite: str, solver: str, seconds: float, target: str) -> Lines:
    rows = on_suite(runs, suite, solver, seconds)
    for figure, aim in ((gap, ""), (shortfall, ""), (reached, target)):
        yield f"{suite}, {solver}, {seconds:g} s: {figure.__name__}", figure(rows), aim


def _against_peers(runs: Runs, suite: str, seconds: float, target: str) -> Lines:
    theirs = {}
    for peer in PEERS:
        if missing := missing_packages(find_solver(peer).needs):
            print(f"{peer} is skipped: it needs {' '.join(missing)}", file=sys.stderr)
        else:
            theirs[peer] = on_suite(runs, suite, peer, seconds)
    ours = on_suite(runs, suite, "beam", seconds)
    for solver, rows in {"beam": ours, **theirs}.items():
        for figure in (shortfall, reached):
            yield f"{suite}, {solver}, {seconds:g} s: {figure.__name__}", figure(rows), ""
    best = min(map(shortfall, theirs.values()))
    ratio = f"1/{best / shortfall(ours):.0f}" if shortfall(ours) > 0 else "0"
    yield f"{suite}, {seconds:g} s: shortfall ÷ the best peer's", ratio, target


def chu_beasley_1(runs: Runs) -> Lines:
    return _count(runs, "chu-beasley", 1, "255")


def chu_beasley_10(runs: Runs) -> Lines:
    return _count(runs, "chu-beasley", 10, "268")


def chu_beasley_gap(runs: Runs) -> Lines:
    return _quality(runs, "chu-beasley", "beam", 1, "255")


def glover_kochenberger(runs: Runs) -> Lines:
    return _quality(runs, "glover-kochenberger", "beam", 10, "8")


def panel_1(runs: Runs) -> Lines:
    return _against_peers(runs, "panel", 1, "1/50")


def panel_10(runs: Runs) -> Lines:
    return _against_peers(runs, "panel", 10, "1/50")


def multidemand_panel(runs: Runs) -> Lines:
    return _against_peers(runs, "multidemand-panel", 1, "1/200")


def multidemand_10(runs: Runs) -> Lines:
    yield from _count(runs, "multidemand-dedicated", 10, "145")
    yield from _count(runs, "multidemand", 10, "790")


def mansini_zanotti(runs: Runs) -> Lines:
    return _quality(runs, "mansini-zanotti", "auto", 5, "8")


def khan(runs: Runs) -> Lines:
    rows = on_suite(runs, "khan", "auto", 10, proving=True)
    proved = sum(row["proved"] and not row["contradiction"] for row in rows)
    yield "khan, auto, 10 s: proved", f"{proved} of {len(rows)}", "6"


def _millions_of_states(runs: Runs, threads: int) -> float:
    """A second, on 30 × 500."""
    rows = runs.get((Task(generated(500, 30, seed), "beam", 2, threads) for seed in range(3)), True)
    return sum(row["states"] for row in rows) / sum(row["took"] for row in rows) / 1e6


def speed(runs: Runs) -> Lines:
    yield "30 × 500: million states a second", _millions_of_states(runs, 1), ""


def threads(runs: Runs) -> Lines:
    ratio = _millions_of_states(runs, 2) / _millions_of_states(runs, 1)
    yield "states a second: two threads ÷ one", ratio, "1.8"


def irregular(runs: Runs) -> Lines:
    ours, theirs = (on_suite(runs, "irregular", solver, 2) for solver in ("beam", "highs"))
    yield "irregular, 2 s, against HiGHS", versus(ours, theirs), "never below"


def very_sparse(items: int, constraints: int, seed: int) -> Entry:
    """Each item uses one or two of many constraints."""
    rng, weights = np.random.default_rng(seed), np.zeros((constraints, items), np.int64)
    for share in (1, 0.5):
        users = np.flatnonzero(rng.random(items) < share)
        weights[rng.integers(constraints, size=len(users)), users] = rng.integers(
            1, 1001, len(users)
        )
    profits = weights.sum(axis=0) + rng.integers(1, 301, items)
    instance = Instance(profits, weights, weights.sum(axis=1) * 2 // 5 + 1)
    return entry_of(f"very-sparse-{constraints}x{items}-{seed}", instance)


def sparse(runs: Runs) -> Lines:
    sizes = ((200, 40), (500, 50), (500, 150), (2000, 100), (2000, 500))
    entries = [very_sparse(*size, seed) for size in sizes for seed in range(2)]
    ours, theirs = (runs.get(Task(e, solver, 2) for e in entries) for solver in ("auto", "highs"))
    yield "very sparse rows, auto, 2 s, against HiGHS", versus(ours, theirs), "never below"


def many_groups(groups: int) -> Entry:
    instance = generate("multiple-choice", items=3 * groups, options=3, constraints=5)
    return entry_of(f"groups-{groups}", instance)


def overrun(runs: Runs) -> Lines:
    sizes = ((500, 30), (2500, 100), (10_000, 10), (100_000, 5), (100_000, 30))
    entries = [generated(*size) for size in sizes] + [many_groups(1000), many_groups(100_000)]
    rows = runs.get((Task(e, "beam", limit) for e in entries for limit in (0.1, 0.3, 1)), True)
    worst = max(1000 * (row["took"] - 1.05 * row["seconds"]) for row in rows)
    yield "worst overrun beyond 5 %, up to 100,000 items or groups: ms", worst, "50"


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
        yield f"{title}: the process's peak MB", peak, "1,000"


if __name__ == "__main__":
    main(
        __doc__,
        *(chu_beasley_1, chu_beasley_10, chu_beasley_gap, panel_1, panel_10, glover_kochenberger),
        *(multidemand_panel, multidemand_10, mansini_zanotti, khan),
        *(speed, threads, irregular, sparse, overrun, memory),
    )
