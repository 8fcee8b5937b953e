"""How do gap, hit rate and effort change with correlation?"""

import polars as pl

from knaplab.analysis.breakdown import Split, by_class
from knaplab.analysis.by_correlation import Measure, class_scores, crossed, proof_effort
from knaplab.analysis.comparison import Comparison, class_correlations, class_order
from knaplab.analysis.correlation_findings import correlation_findings, design
from knaplab.analysis.words import class_name, share
from knaplab.charts.blocks import Block, Column, Figure, Table, Text
from knaplab.charts.columns import (
    CLASS,
    EXPECTED_ITERATIONS,
    EXPECTED_TIME,
    HIT_RATE,
    INSTANCES,
    INTERVAL,
    MEAN_GAP,
    SOLVER,
)
from knaplab.charts.grids import heat_map, shading
from knaplab.charts.lines import Axis, curves, panel_note
from knaplab.charts.style import Palette
from knaplab.model.figures import amount, number

UNCROSSED = (
    "No two classes here share a size and tightness, so whatever differs between them need not "
    "be due to correlation."
)
PROOFS = "reference solver"


def blocks(
    comparison: Comparison, measure: Measure = "gap", split: Split | None = None
) -> list[Block]:
    palette, axis = Palette(comparison.study.solver_of), _axis(comparison, measure)
    instances = crossed(comparison.instances)
    found: list[Block] = []
    if instances.height:
        found += [
            Text(correlation_findings(comparison, instances), "finding"),
            Text([design(comparison, instances)]),
            *_against_correlation(comparison, instances, measure, palette),
            *_hardness(instances),
        ]
    elif comparison.instances["correlation"].n_unique() > 1:
        found.append(Text([UNCROSSED], "caution"))
    table = by_class(comparison, split)
    found += _heat_maps(comparison, table, measure, axis.title)
    return [*found, _table(comparison, table, split, palette)]


def _axis(comparison: Comparison, measure: Measure) -> Axis:
    return {
        "gap": Axis(f"Mean gap to the {comparison.baseline} (%)", "gap"),
        "hit_percent": Axis(f"Runs that reach the {comparison.target} (%)", "share"),
        "expected_seconds": Axis(f"Expected time to the {comparison.target} (s)", "log"),
        "expected_iterations": Axis(f"Expected iterations to the {comparison.target}", "log"),
    }[measure]


def _classes_axis(instances: pl.DataFrame) -> tuple[Axis, str]:
    """Classes lie evenly spaced, since what happens between 0.9 and 1 would not show to scale."""
    measured = class_correlations(instances)
    labels = [name if r is None else _signed(r) for name, r in measured.items()]
    named = [class_name(name) for name in measured if not name.startswith("r=")]
    note = f" The classes, from the left: {', '.join(named)}." if named else ""
    return Axis("Mean correlation of profit with weight in each class", "steps", labels), note


def _signed(correlation: float) -> str:
    return f"{correlation:z.2f}".replace("-", "−")


def _drawable(scores: pl.DataFrame, measure: str, least: float | None) -> pl.DataFrame:
    """With `least`, for a logarithmic axis: a band without an upper end runs to the top."""
    points = scores.select(
        "setting", x="place", y=measure, low=f"{measure}_low", high=f"{measure}_high"
    ).filter(pl.col("y").is_finite())
    if least is None or points.is_empty():
        return points
    heights = points["y"].clip(least)
    top = max([*heights * 10, *points["high"].filter(points["high"].is_finite())])
    return points.with_columns(pl.col("y", "low", "high").clip(max(min(heights) / 10, least), top))


def _against_correlation(
    comparison: Comparison, instances: pl.DataFrame, measure: Measure, palette: Palette
) -> list[Block]:
    scores, up = class_scores(comparison, instances), _axis(comparison, measure)
    effort = up.kind == "log"
    points = _drawable(scores, measure, (1e-6 if "seconds" in measure else 1) if effort else None)
    across, classes = _classes_axis(instances)
    caption = f"{up.title}, with 95 % intervals. Size and tightness are held fixed."
    caption += " A class without a hit has no point." * effort
    caption += " Each solver has its own kind of iteration." * measure.endswith("iterations")
    settings = comparison.settings
    chart = curves(points, settings, palette, across, up, not effort, steps=False, dots=True)
    figures = scores.rename({f"{measure}_low": "low", f"{measure}_high": "high"})
    columns = [CLASS, SOLVER, INSTANCES, Column(measure, up.title, number), *INTERVAL]
    return [
        Figure("Against correlation", caption + classes + panel_note(settings, not effort), chart),
        Table("Against correlation, in figures", caption, figures, columns, palette, folded=True),
    ]


def _hardness(instances: pl.DataFrame) -> list[Block]:
    effort = proof_effort(instances)
    if effort.is_empty():
        return []
    points = _drawable(effort.with_columns(setting=pl.lit(PROOFS)), "seconds", 1e-6)
    across, classes = _classes_axis(instances)
    up = Axis("Median time to prove the optimum (s)", "log")
    caption = (
        "The median time that the reference solver took to prove an optimum, with 95 % intervals. "
        "One that it did not prove counts as infinite. Size and tightness are held fixed."
    )
    chart = curves(points, [PROOFS], Palette({PROOFS: "exact"}), across, up, steps=False, dots=True)
    figures = effort.rename({"seconds_low": "low", "seconds_high": "high"})
    columns = [CLASS, INSTANCES, Column("proved", "Proved", amount)]
    columns += [Column("seconds", up.title, number), *INTERVAL]
    return [
        Figure("Effort to prove", caption + classes, chart),
        Table("Effort to prove, in figures", caption, figures, columns, folded=True),
    ]


def _heat_maps(
    comparison: Comparison, table: pl.DataFrame, measure: Measure, title: str
) -> list[Figure]:
    hits, table = measure == "hit_percent", table.drop_nulls(measure)
    shade = shading(table[measure], logarithmic=not hits)
    names = {
        name: class_name(name).replace(" ", "\n", class_name(name) != name)
        + ("" if measured is None else f"\n{_signed(measured)}")
        for name, measured in class_correlations(comparison.instances).items()
    }
    cells = table.select(
        "part",
        "setting",
        pl.col("correlation").replace_strict(names),
        "instances",
        shade=pl.Series(
            [1 - shade(v) if hits else shade(v) for v in table[measure]], dtype=pl.Float64
        ),
        label=pl.Series(map(share if hits else _short, table[measure])),
    )
    caption = f"{title}. Fainter is better. Under each class: its mean measured correlation."
    caption += " ∞ means that no run got there." * measure.startswith("expected")
    caption += " Each solver has its own kind of iteration." * measure.endswith("iterations")
    return [
        Figure(
            f"Solver by class: {part}" if part else "Solver by class",
            caption,
            heat_map(rows, comparison.settings, list(names.values()), title),
        )
        for (part,), rows in cells.group_by("part", maintain_order=True)
    ]


def _short(value: float) -> str:
    """Two significant digits, to fit a cell."""
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if size <= value < float("inf"):
            return _short(value / size) + suffix
    return number(float(f"{value:.2g}"))


def _table(
    comparison: Comparison, table: pl.DataFrame, split: Split | None, palette: Palette
) -> Table:
    place = pl.col("correlation").cast(pl.Enum(class_order(comparison.instances)))
    columns = [
        *([Column("part", "Part")] if split else []),
        CLASS,
        SOLVER,
        INSTANCES,
        MEAN_GAP,
        HIT_RATE,
        EXPECTED_TIME,
        EXPECTED_ITERATIONS,
    ]
    rows = table.sort("order", place, "gap", "setting")
    caption = f"Gaps are to the {comparison.baseline}; hits and effort to the {comparison.target}."
    return Table("Scores by class", caption, rows, columns, palette, folded=True)
