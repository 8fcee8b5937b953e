"""What a cluster would reach, from the tables of a proof study. It runs no solver.

python benchmarks/cluster.py results/proofs [--cores 1000] [--waste 1.3]
"""

import argparse
from pathlib import Path

import polars as pl

from knaplab.formats.parquet import read_table

SPANS = {"an hour": 1, "a day": 24, "a week": 168, "30 days": 720}


def busy_share(parts: pl.DataFrame, least_parts: int) -> float | None:
    """The share of core time in use if each part had a core: a round waits for its longest part.

    Over the rounds of at least `least_parts` parts in a table `parts`; None if it has none.
    """
    rounds = parts.group_by("instance", "round").agg(
        count=pl.len(), used=pl.sum("seconds"), held=pl.len() * pl.max("seconds")
    )
    wide = rounds.filter(pl.col("count") >= least_parts, pl.col("held") > 0)
    return float(wide["used"].sum()) / float(wide["held"].sum()) if wide.height else None


def useful_cores(cores: int, busy: float, part_seconds: float, pause: float, waste: float) -> float:
    """Core-hours of proof an hour. Each round of `part_seconds` is followed by `pause` seconds of
    merging, splitting and queueing, and parts take `waste` times as long as one run would."""
    return cores * busy * part_seconds / (part_seconds + pause) / waste


def within_reach(proofs: pl.DataFrame, core_hours: float) -> list[str]:
    """The unfinished proofs whose forecasts, cheapest first, add up to at most `core_hours`."""
    left = proofs.filter(status="unfinished").drop_nulls("seconds_left").sort("seconds_left")
    return left.filter(pl.col("seconds_left").cum_sum() <= 3600 * core_hours)["instance"].to_list()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cores", type=int, default=1000)
    parser.add_argument("--least-parts", type=int, default=16, help="of the rounds that count")
    parser.add_argument("--part-seconds", type=float, default=1800)
    parser.add_argument("--pause", type=float, default=600, help="seconds between two rounds")
    parser.add_argument("--waste", type=float, default=1.3, help="all parts' time over one run's")
    asked = parser.parse_args()
    parts, proofs = (read_table(asked.folder / f"{name}.parquet") for name in ("parts", "proofs"))
    if (busy := busy_share(parts, asked.least_parts)) is None:
        parser.error(f"no round has {asked.least_parts} parts; run the study with parts=64")
    print("| instance | round | parts | total s | median s | longest s |\n" + "| --- " * 6 + "|")
    seconds = pl.col("seconds")
    rounds = parts.group_by("instance", "round", maintain_order=True).agg(
        pl.len(), total=seconds.sum(), median=seconds.median(), longest=seconds.max()
    )
    for name, number, count, *times in rounds.filter(pl.col("len") >= asked.least_parts).rows():
        print(f"| {name} | {number} | {count} | " + " | ".join(f"{t:.2f}" for t in times) + " |")
    useful = useful_cores(asked.cores, busy, asked.part_seconds, asked.pause, asked.waste)
    print(f"\nWith a core a part, {100 * busy:.0f} % of the cores' time is in use.")
    print(f"{asked.cores:,} cores then do the work of {useful:,.0f}.\n")
    left = proofs.filter(status="unfinished").height
    print(f"| in | core-hours | of {left} unfinished | the dearest |\n" + "| --- " * 4 + "|")
    for span, hours in SPANS.items():
        names = within_reach(proofs, useful * hours)
        print(f"| {span} | {useful * hours:,.0f} | {len(names)} | {''.join(names[-1:])} |")


if __name__ == "__main__":
    main()
