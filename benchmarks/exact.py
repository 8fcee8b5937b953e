"""The solvers `exact` and `auto` against their targets: python -m benchmarks.exact [MEASURE ...].

Every run starts with no selection.
"""

from fnmatch import fnmatch
from functools import cache
from statistics import geometric_mean, mean

from benchmarks.common import load_suite
from benchmarks.timed import Lines, Row, Runs, Task, entry_of, main
from knaplab.solving.registry import find_solver, missing_packages
from knaplab.suites.catalog import Entry
from knaplab.suites.generators.irregular import KINDS
from knaplab.suites.generators.registry import generate

LIMIT = 60.0
EASIER = ("5.100", "10.100", "5.250")
SMALL = ((6, 60), (12, 120))  # constraints and items
LONG_PROOF, LONG_PROOFS = 5.0, 4


@cache
def suite(name: str) -> list[Entry]:
    return load_suite(name)


def chu_beasley(*sizes: str, numbers: str = "*") -> list[Entry]:
    entries = suite("chu-beasley")
    return [e for size in sizes for e in entries if fnmatch(e.member.name, f"{size}-{numbers}")]


def proof(entry: Entry, solver: str, seconds: float, threads: int = 1) -> Task:
    return Task(entry, solver, seconds, threads, proving=True)


def prove(runs: Runs, entries: list[Entry]) -> list[Row]:
    return runs.get(proof(entry, "exact", LIMIT) for entry in entries)


def tally(rows: list[Row]) -> str:
    times = [row["took"] for row in rows]
    proved = sum(row["proved"] for row in rows)
    return f"{proved} of {len(rows)}, longest {max(times):.3g} s, together {sum(times):.3g} s"


def classics(runs: Runs) -> Lines:
    rows = prove(runs, suite("petersen") + suite("sac94") + suite("single-constraint"))
    yield "small classics and one-constraint files proved", tally(rows), "each within 1 s"


def easier(runs: Runs) -> Lines:
    yield "5 × 100, 10 × 100, 5 × 250 proved", tally(prove(runs, chu_beasley(*EASIER))), "all 90"


def long(runs: Runs) -> Lines:
    yield "5 × 500 proved in 60 s", tally(prove(runs, chu_beasley("5.500"))), "25"


def tall(runs: Runs) -> Lines:
    yield "30 × 100 proved in 60 s", tally(prove(runs, chu_beasley("30.100"))), "25"


def peers(runs: Runs) -> Lines:
    """Each peer is cut off at the fastest time so far."""
    entries = chu_beasley(*EASIER, numbers="[012]0")
    names = [name for name in ("scip", "highs") if not missing_packages(find_solver(name).needs)]
    fastest = [LIMIT] * len(entries)
    for name in names:
        rows = runs.get(proof(e, name, limit) for e, limit in zip(entries, fastest, strict=True))
        times = [row["took"] if row["proved"] else LIMIT for row in rows]
        fastest = list(map(min, fastest, times))
    ours = prove(runs, entries)
    ratio = geometric_mean(time / row["took"] for time, row in zip(fastest, ours, strict=True))
    yield f"times faster than the faster of {', '.join(names)}", ratio, "50"


def ko(runs: Runs) -> Lines:
    yield "Ko's 45 proved", tally(prove(runs, suite("ko-45"))), "all, in 30 s together"


def threads(runs: Runs) -> Lines:
    """The first few long proofs of each of the two harder classes."""
    ratios = []
    for size in ("5.500", "30.100"):
        entries = chu_beasley(size)
        pairs = zip(entries, prove(runs, entries), strict=True)
        slow = [(e, row) for e, row in pairs if row["proved"] and row["took"] > LONG_PROOF]
        slow = slow[:LONG_PROOFS]
        rows = runs.get((proof(entry, "exact", LIMIT, 2) for entry, _ in slow), alone=True)
        ratios += [one["took"] / two["took"] for (_, one), two in zip(slow, rows, strict=True)]
    figure = geometric_mean(ratios) if ratios else "no proof took so long"
    yield f"two threads ÷ one, on {len(ratios)} proofs over 5 s", figure, "1.6"


def panel(runs: Runs) -> Lines:
    gaps = {}
    for name in ("auto", "beam"):
        rows = runs.get(Task(entry, name, 10) for entry in suite("panel"))
        gaps[name] = mean(100 * (1 - row["value"] / row["known"]) for row in rows)
    figure = f"auto {gaps['auto']:.5f} %, beam {gaps['beam']:.5f} %"
    yield "gap on the panel at 10 s", figure, "at most 1.5 times beam's"


def irregular(runs: Runs) -> Lines:
    """HiGHS proves few of the suite, so each of its kinds also comes in two small sizes."""
    entries = suite("irregular") + [_small(kind, *size) for kind in KINDS for size in SMALL]
    theirs = runs.get(proof(entry, "highs", 10) for entry in entries)
    wanted = [(entry, row) for entry, row in zip(entries, theirs, strict=True) if row["proved"]]
    ours = runs.get(proof(entry, "auto", 20) for entry, _ in wanted)
    pairs = zip(ours, wanted, strict=True)
    missed = [a["instance"] for a, (_, h) in pairs if not a["proved"] or a["value"] != h["value"]]
    figure = (tally(ours) if ours else "none to prove") + "".join(
        f"; not {name}" for name in missed
    )
    yield "irregular: auto proves in 20 s what HiGHS proves in 10 s", figure, "all"


def _small(kind: str, rows: int, items: int) -> Entry:
    rows = {"one-constraint": 1, "sparse": 3 * rows, "set-packing": 6 * rows}.get(kind, rows)
    instance = generate("irregular", kind=kind, constraints=rows, items=items)
    return entry_of(f"small-{kind}-{rows}x{items}", instance)


if __name__ == "__main__":
    main(__doc__, classics, easier, long, tall, peers, ko, threads, panel, irregular)
