"""Is the difference real?"""

import polars as pl

from knaplab.analysis.comparison import Comparison
from knaplab.analysis.findings import paired_verdict
from knaplab.analysis.significance import ALPHA, paired
from knaplab.analysis.words import p_equals, p_value
from knaplab.charts.blocks import Block, Card, Cards, Column, Figure, Table, Text
from knaplab.charts.columns import HIT_RATE, INTERVAL, MEAN_GAP, RUN_TIME, SOLVER
from knaplab.charts.grids import critical_difference
from knaplab.charts.points import MOST_POINTS, paired_gaps, sweep_chart
from knaplab.charts.style import Palette
from knaplab.model.figures import amount, number
from knaplab.model.wording import plural


def between_two(comparison: Comparison, first: str, second: str) -> list[Block]:
    gaps = [
        comparison.cells.filter(setting=setting).select("instance", pl.col("gap").alias(side))
        for side, setting in (("first", first), ("second", second))
    ]
    pairs = gaps[0].join(gaps[1], on="instance", maintain_order="left")
    result = paired(pairs["first"].to_numpy(), pairs["second"].to_numpy())
    interval = f"95 % interval: {number(result.low)} to {number(result.high)}"
    cards = [
        Card(
            "Wins – ties – losses",
            f"{result.wins:,} – {result.ties:,} – {result.losses:,}",
            f"of {first}, on {plural(pairs.height, 'instance')}",
        ),
        Card(
            "Mean gap, first − second",
            f"{number(result.difference)} points",
            "one instance gives no interval" if result.low is None else interval,
        ),
        Card("Rank-biserial effect", number(result.rank_biserial), "1 if the first never loses"),
        Card("Wilcoxon’s test", p_equals(result.p), "two-sided, for this pair alone"),
    ]
    caption = f"A point is an instance, with its seeds averaged. Gaps to the {comparison.baseline}."
    caption += f" A sample of {MOST_POINTS:,} is drawn." * (pairs.height > MOST_POINTS)
    chart = paired_gaps(pairs, first, second, Palette(comparison.study.solver_of))
    return [
        Cards(cards),
        Text([paired_verdict(first, second, result)], "finding"),
        Figure("Instance by instance", caption, chart),
    ]


def among_all(comparison: Comparison) -> list[Block]:
    if len(comparison.settings) < 2:
        return [Text(["A test needs at least two solvers."])]
    ranking, palette = comparison.ranking, Palette(comparison.study.solver_of)
    outcome = "a" if ranking.p < ALPHA else "no"
    summary = (
        f"Friedman’s test finds {outcome} significant difference among these "
        f"{len(comparison.settings)} solvers on {plural(comparison.instances.height, 'instance')} "
        f"(statistic {number(ranking.statistic)}, {p_equals(ranking.p)}). After Holm’s "
        f"correction, {ranking.pairs['differs'].sum()} of {plural(ranking.pairs.height, 'pair')} "
        "differ at the 5 % level."
    )
    columns = [
        Column("first", "First", look="solver"),
        Column("second", "Second", look="solver"),
        *(Column(name, name.capitalize(), amount) for name in ("wins", "ties", "losses")),
        Column("difference", "Mean gap, first − second (points)", number),
        *INTERVAL,
        Column("p_holm", "p after Holm", p_value),
    ]
    return [
        Text([summary], "finding"),
        Figure(
            "Critical-difference diagram",
            "Solvers are ranked by gap on each instance. A bar joins those of which no two differ "
            "significantly, by Wilcoxon’s test with Holm’s correction.",
            critical_difference(ranking.ranks, ranking.groups, palette),
        ),
        Table(
            "Every pair",
            "Wins, ties and losses are the first solver’s. The intervals are not corrected.",
            ranking.pairs,
            columns,
            palette,
            folded=True,
        ),
    ]


def along_parameter(comparison: Comparison, table: pl.DataFrame, parameter: str) -> list[Block]:
    """From `analysis.breakdown.sweep`."""
    palette, name = Palette(comparison.study.solver_of), parameter.replace("_", " ")
    title = f"Mean gap to the {comparison.baseline} (%)"
    columns = [
        SOLVER,
        Column("value", "Parameter’s value"),
        MEAN_GAP,
        *INTERVAL,
        HIT_RATE,
        RUN_TIME,
    ]
    return [
        Figure(
            f"Gap by {name}",
            "With 95 % intervals over the instances. Settings whose intervals overlap may still "
            "differ: compare two of them for a paired test.",
            sweep_chart(table, name, palette.colour(comparison.settings[0]), title),
        ),
        Table("The sweep in figures", f"{title}, by {name}.", table, columns, palette),
    ]
