"""Charts with a row for each setting."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import altair as alt
import polars as pl

from knaplab.charts.style import INK, ROW, WIDTH, Chart, Palette, gap_axis, styled, tooltips
from knaplab.model.figures import number

# One translucent hue reads the same to every eye, and on either background.
HUE, OPACITIES = "#2b83d8", [0.06, 0.9]
KEEPS_WIDTH = {"keepsWidth": True}  # in a narrow window it scrolls, as its labels need the room
LINE, LETTER, LEAST_CELL, WIDEST_CELL = 14, 6.6, 56, 120  # pixels


def shading(values: pl.Series, logarithmic: bool) -> Callable[[float], float]:
    """Place a value between 0 and 1; on a logarithmic scale if asked, else as a percentage."""
    sizes = [value for value in values if 0 < value < math.inf]
    if not logarithmic or not sizes:
        return lambda value: min(max(value / 100, 0), 1)
    unit = max(min(sizes), max(sizes) / 1e4)
    return lambda value: min(math.log1p(max(value, 0) / unit) / math.log1p(max(sizes) / unit), 1)


def heat_map(
    frame: pl.DataFrame, settings: Sequence[str], classes: Sequence[str], measure: str
) -> Chart:
    """From `setting`, `correlation`, `instances`, a `shade` from 0 to 1 and its `label`.

    A class's name may have several lines. Cells keep their width, so that no text overprints.
    """
    lines = [name.split("\n") for name in classes]
    letters = max(len(line) for name in lines for line in name)
    axis = alt.Axis(
        orient="top",
        labelOverlap=False,
        labelAngle=0,
        labelExpr="split(datum.label, '\\n')",
        labelPadding=6 + LINE * (max(map(len, lines)) - 1),
    )
    width = max(LETTER * letters, LEAST_CELL, min(WIDTH // len(classes), WIDEST_CELL))
    base = alt.Chart(frame).encode(
        alt.X("correlation:N", title=None, scale=alt.Scale(domain=list(classes)), axis=axis),
        _rows_axis(settings),
        tooltip=tooltips(
            setting="Solver", correlation="Class", label=measure, instances="Instances"
        ),
    )
    shade = alt.Opacity("shade:Q", scale={"domain": [0, 1], "range": OPACITIES}, legend=None)
    layers = [
        base.mark_rect(cornerRadius=3, color=HUE).encode(shade),
        base.mark_text().encode(text="label:N"),
    ]
    size: dict[str, Any] = {"width": alt.Step(width), "height": alt.Step(ROW + 3)}
    chart = styled(alt.layer(*layers, **size, usermeta=KEEPS_WIDTH))
    chart.config["scale"] = {"bandPaddingInner": 0.06, "rectBandPaddingInner": 0.06}
    return chart


def boxes(quantiles: pl.DataFrame, palette: Palette, title: str) -> Chart:
    """From `analysis.curves.gap_quantiles`."""
    settings = quantiles["setting"].to_list()
    names = {"least": "Least", "median": "Median", "mean": "Mean", "most": "Greatest"}
    options = {"title": title, **gap_axis(v for name in names for v in quantiles[name])}
    labels = {f"{name}_text": pl.Series(map(number, quantiles[name])) for name in names}
    titles = {f"{name}_text": f"{heading} (%)" for name, heading in names.items()}
    base = alt.Chart(quantiles.with_columns(**labels)).encode(
        _rows_axis(settings), tooltip=tooltips(setting="Solver", **titles)
    )
    colour = palette.colours(settings)
    layers = [
        base.mark_rule(strokeWidth=1.5).encode(alt.X("least:Q", **options), colour, x2="most:Q"),
        base.mark_bar(size=13, cornerRadius=2).encode(
            alt.X("lower:Q", **options), colour, x2="upper:Q"
        ),
        base.mark_tick(color=INK, thickness=2, size=15, opacity=1).encode(
            alt.X("median:Q", **options)
        ),
        base.mark_point(shape="diamond", color=INK, size=36, strokeWidth=1.2, opacity=1).encode(
            alt.X("mean:Q", **options)
        ),
    ]
    return styled(alt.layer(*layers, width=WIDTH, height=alt.Step(ROW)))


def critical_difference(ranks: pl.DataFrame, groups: list[list[str]], palette: Palette) -> Chart:
    """Demšar's diagram: mean ranks on one axis, with a bar over those that do not differ."""
    rank_of = dict(ranks.rows())
    settings, total = list(rank_of), len(rank_of)
    half, top, margin = (total + 1) // 2, 14 + 8 * len(groups), 0.03 * total
    rows = [
        {
            "setting": setting,
            "rank": rank,
            "edge": 1 - margin if place < half else total + margin,
            "depth": top + ROW * (place if place < half else total - 1 - place) + 8,
            "label": f"{setting}  ({rank:.2f})" if place < half else f"({rank:.2f})  {setting}",
            "left": place < half,
        }
        for place, (setting, rank) in enumerate(rank_of.items())
    ]
    bars = [
        {
            "rank": rank_of[g[0]] - margin / 6,
            "edge": rank_of[g[-1]] + margin / 6,
            "depth": 12 + 8 * i,
        }
        for i, g in enumerate(groups)
    ]
    ticks = list(range(1, total + 1, math.ceil(total / 20)))
    sides: Any = (("datum.left", "right", -6), ("!datum.left", "left", 6))
    options: dict[str, Any] = {
        "title": "Mean rank (1 is best)",
        "scale": {"domain": [1 - margin, total + margin], "nice": False},
        "axis": {"orient": "top", "grid": False, "values": ticks, "format": "d"},
    }
    rank, edge = alt.X("rank:Q", **options), alt.X("edge:Q", **options)
    depth, colour = alt.Y("depth:Q", scale=None), palette.colours(settings)
    base = alt.Chart(pl.DataFrame(rows))
    layers = [
        base.mark_rule(strokeWidth=1.5).encode(rank, depth, colour, y2=alt.value(0)),
        base.mark_rule(strokeWidth=1.5).encode(rank, depth, colour, x2="edge:Q"),
        *(
            base.transform_filter(side)
            .mark_text(align=align, dx=dx)
            .encode(edge, depth, text="label:N")
            for side, align, dx in sides
        ),
    ]
    if bars:
        bar = alt.Chart(pl.DataFrame(bars)).mark_rule(color=INK, strokeWidth=4, strokeCap="round")
        layers.append(bar.encode(rank, depth, x2="edge:Q"))
    size: dict[str, Any] = {"width": WIDTH - 160, "height": top + ROW * half}
    return styled(alt.layer(*layers, **size, usermeta=KEEPS_WIDTH))


def _rows_axis(settings: Sequence[str]) -> alt.Y:
    return alt.Y("setting:N", title=None, scale=alt.Scale(domain=list(settings)))
