"""Who wins, by how much, and at what cost?"""

import polars as pl

from knaplab.analysis.breakdown import class_winners, leaderboard
from knaplab.analysis.comparison import Comparison, class_order, coverage
from knaplab.analysis.findings import equals_of_leader, findings
from knaplab.analysis.words import share
from knaplab.charts.blocks import Block, Card, Cards, Column, Figure, Table, Text
from knaplab.charts.columns import CLASS, HIT_RATE, INSTANCES, MEAN_GAP, RUN_TIME, SOLVER
from knaplab.charts.points import gap_against_time, names_fit
from knaplab.charts.style import Palette
from knaplab.model.figures import amount, duration, number


def blocks(comparison: Comparison) -> list[Block]:
    palette = Palette(comparison.study.solver_of)
    gap_title = f"Mean gap to the {comparison.baseline} (%)"
    found: list[Block] = [
        _cards(comparison),
        Text(findings(comparison), "finding"),
    ]
    if comparison.scores["seconds"].count():
        caption = (
            "Lower is better and left is faster. No solver beats those on the dashed line on both."
            + " Numbers are places on the leaderboard." * (not names_fit(comparison.settings))
            + " Those with no stated time are left out." * comparison.scores["seconds"].has_nulls()
        )
        chart = gap_against_time(comparison.scores, palette, gap_title)
        found.append(Figure("Gap against time", caption, chart))
    found.append(_leaderboard(comparison, palette))
    if comparison.instances["correlation"].n_unique() > 1 and len(comparison.settings) > 1:
        found.append(_winners(comparison, palette))
    if comparison.dropped or comparison.left_out:
        columns = [SOLVER, INSTANCES, Column("suites", "Suites")]
        ran = coverage(comparison.study)
        found.append(Table("Who ran what", "In the whole study.", ran, columns, palette, True))
    return found


def _cards(comparison: Comparison) -> Cards:
    scores = comparison.scores
    best = scores.row(0, named=True)
    surest = scores.sort("hit_percent", descending=True, maintain_order=True).row(0, named=True)
    equals = scores.filter(pl.col("setting").is_in(equals_of_leader(comparison)))
    quicker = pl.col("seconds") < pl.lit(best["seconds"], pl.Float64)
    faster = equals.filter(quicker).sort("seconds").head(1).to_dicts()
    cheaper = [(row["setting"], _gap_and_time(row)) for row in faster]
    unproved = ("none", f"no faster solver is shown to match {best['setting']}")
    fastest = scores.sort("seconds", nulls_last=True).row(0, named=True)
    cards = [
        Card("Least mean gap", best["setting"], _gap_and_time(best) + _ties(scores, "gap", best)),
        Card(
            f"Most often at the {comparison.target}",
            surest["setting"] if surest["hit_percent"] else "none",
            f"{share(surest['hit_percent'])} % of runs" + _ties(scores, "hit_percent", surest),
        ),
        Card("Faster, and shown to be as good", *next(iter(cheaper), unproved)),
        Card("Fastest of all", fastest["setting"], _gap_and_time(fastest)),
    ]
    return Cards(cards)


def _ties(scores: pl.DataFrame, column: str, row: dict) -> str:
    others = (scores[column] == row[column]).sum() - 1
    return f", tied with {others} more" if others else ""


def _gap_and_time(row: dict) -> str:
    return f"gap {number(row['gap'])} % in {duration(row['seconds'])}"


def _leaderboard(comparison: Comparison, palette: Palette) -> Table:
    columns = [
        Column("place", "Place", amount),
        SOLVER,
        MEAN_GAP,
        Column("worst_gap", "Worst gap (%)", number),
        HIT_RATE,
        Column("rank", "Mean rank", number),
        RUN_TIME,
        Column("budget", "Budget"),
    ]
    caption = (
        f"By mean gap to the {comparison.baseline}. A hit is a run that reaches the "
        f"{comparison.target}. Seeds are averaged first, so every instance weighs the same."
    )
    return Table("Leaderboard", caption, leaderboard(comparison), columns, palette)


def _winners(comparison: Comparison, palette: Palette) -> Table:
    order = pl.DataFrame({"correlation": class_order(comparison.instances)})
    winners = order.join(class_winners(comparison), on="correlation", maintain_order="left")
    columns = [
        CLASS,
        INSTANCES,
        SOLVER,
        MEAN_GAP,
        HIT_RATE,
        RUN_TIME,
        Column("equals", "Others with that gap", amount),
    ]
    caption = (
        f"Gaps to the {comparison.baseline}; of equals, the fastest. This is no test: the "
        "Correlation page says which differences are shown."
    )
    return Table("The least mean gap in each class", caption, winners, columns, palette)
