"""`auto` on rules and sparse rows, beside HiGHS: python -m benchmarks.rules [MEASURE ...]."""

from benchmarks.exact import proof, suite, tally
from benchmarks.instances import very_sparse
from benchmarks.timed import Lines, Runs, Task, entry_of, main, peak_megabytes, versus
from knaplab import solve
from knaplab.suites.generators.registry import generate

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
    yield "portfolios at 2 s: auto beside HiGHS", versus(ours, theirs), "never below"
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
    entries = [entry_of(f"very-sparse-{shape}", very_sparse(*shape)) for shape in SPARSE]
    ours, theirs = (runs.get(Task(e, name, 2) for e in entries) for name in ("auto", "highs"))
    yield "very sparse rows at 2 s: auto beside HiGHS", versus(ours, theirs), "never below"


if __name__ == "__main__":
    main(__doc__, portfolios, groups, sparse)
