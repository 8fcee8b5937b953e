"""`auto` on rules and sparse rows, beside HiGHS: python -m benchmarks.rules [ROW ...].

Runs are saved as they end; delete the output file to measure afresh. The exit status is 1 if a
run contradicts a known value.
"""

import numpy as np

from benchmarks.exact import Lines, main, proof, suite, tally
from benchmarks.runs import Row, Runs, Task, peak_megabytes
from knaplab import Instance, solve
from knaplab.suites.catalog import Entry
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.registry import generate
from knaplab.suites.suite import Member

# Rows, items, and the share of the weights that are not zero.
SPARSE = (
    (40, 1000, 0.02),
    (50, 200, 0.04),
    (100, 300, 0.015),
    (100, 1000, 0.01),
    (150, 1500, 0.005),
    (200, 500, 0.01),
    (300, 3000, 0.004),
    (500, 5000, 0.006),
)


def portfolios(runs: Runs) -> Lines:
    entries = suite("portfolios")
    theirs, ours = ([proof(entry, name, 2) for entry in entries] for name in ("highs", "auto"))
    theirs, ours = runs.get(theirs), runs.get(ours)
    yield "portfolios at 2 s: auto beside HiGHS", _versus(ours, theirs), "never below"
    proofs = [
        row if row["proved"] else runs.get([proof(entry, "auto", 4)])[0]
        for entry, row, peer in zip(entries, ours, theirs, strict=True)
        if peer["proved"]
    ]
    figure = tally(proofs) if proofs else "none to prove"
    yield "auto proves in 4 s what HiGHS proves in 2 s", figure, "all"
    yield "portfolios that auto proves in 2 s", sum(row["proved"] for row in ours), ""


def groups(runs: Runs) -> Lines:
    """In this process, so that its peak of memory is theirs."""
    solve(generate("portfolio", items=3000), time_limit=0.5)  # loads the compiled code
    instance = generate("multiple-choice", items=500_000, options=5, tightness=0.4)
    result = solve(instance, time_limit=5)
    gap = "no selection"
    if result.value is not None and result.bound is not None:
        gap = f"{100 * (1 - result.value / result.bound):.5f} % below its bound"
    figure = f"{gap}, {result.seconds:.2f} s, {peak_megabytes():,.0f} MB"
    yield "100,000 groups of five, auto, 5 s", figure, "a selection and a bound, under 2 GB"


def sparse(runs: Runs) -> Lines:
    """Rows so short that they nearly fall apart, which suits HiGHS's cuts best."""
    entries = [_sparse(*shape) for shape in SPARSE]
    ours, theirs = (runs.get(Task(e, name, 2) for e in entries) for name in ("auto", "highs"))
    yield "very sparse rows at 2 s: auto beside HiGHS", _versus(ours, theirs), "never below"


def _versus(ours: list[Row], theirs: list[Row]) -> str:
    pairs = [
        (a["instance"], a["value"] or 0, b["value"] or 0) for a, b in zip(ours, theirs, strict=True)
    ]
    below = [f"; {name} by {100 * (1 - a / b):.4f} %" for name, a, b in pairs if a < b]
    above, equal = sum(a > b for _, a, b in pairs), sum(a == b for _, a, b in pairs)
    return f"above on {above}, equal on {equal}, below on {len(below)}" + "".join(below)


def _sparse(rows: int, items: int, density: float) -> Entry:
    name = f"very-sparse-{rows}x{items}"
    draws, shape = Draws(name), (rows, items)
    weights = draws.integers(1, 1000, shape) * (draws.uniform(shape) < density)
    profits = weights.sum(axis=0) // 3 + draws.integers(1, 500, items)
    instance = Instance(profits, weights, np.maximum(weights.sum(axis=1) // 2, 1))
    return Entry(Member(name, items, rows, "very-sparse"), instance, None)


ROWS = {row.__name__: row for row in (portfolios, groups, sparse)}


if __name__ == "__main__":
    main(ROWS, __doc__, "rules.jsonl")
