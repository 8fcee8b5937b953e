"""A curve for each setting: on one plot while they are few, and in a panel each when many."""

import json
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import altair as alt
import polars as pl

from knaplab.charts.style import GREY, INK, WIDTH, Chart, Palette, gap_axis, log_axis, styled

MOST_OVERLAID = 8
LETTERS_IN_PANEL = 27
PANEL_COLUMNS, PANEL_WIDTH, PANEL_HEIGHT = 5, 160, 96


class Axis(NamedTuple):
    title: str
    kind: Literal["linear", "log", "gap", "share", "steps"]
    labels: Sequence[str] = ()  # of the steps 0, 1, 2, ...

    def options(self, values: Sequence[float], most_ticks: int) -> dict[str, Any]:
        if self.kind == "steps":
            steps = list(range(len(self.labels)))
            axis = {"values": steps, "labelExpr": f"{json.dumps(self.labels)}[datum.value]"}
            return {"scale": {"domain": [-0.3, steps[-1] + 0.3], "nice": False}, "axis": axis}
        if self.kind == "log":
            return log_axis(values, most_ticks)
        if self.kind == "gap":
            return gap_axis(values, most_ticks)
        scale = {"domain": [0, 100]} if self.kind == "share" else {"zero": False}
        return {"scale": scale, "axis": {"tickCount": most_ticks - 1}}


def panel_note(settings: Sequence[str], median: bool = True) -> str:
    if len(settings) <= MOST_OVERLAID:
        return ""
    return (
        " The thin grey line is the median solver." * median
        + f" Up to {MOST_OVERLAID} solvers share one plot."
    )


def curves(
    frame: pl.DataFrame,
    settings: Sequence[str],
    palette: Palette,
    x: Axis,
    y: Axis,
    median: bool = True,
    steps: bool = True,
    dots: bool = False,
) -> Chart:
    """From `setting`, `x` and `y`, with a band if there are `low` and `high`.

    With `median`, each panel also shows the median of all the curves.
    """
    panels = len(settings) > MOST_OVERLAID
    banded = "low" in frame.columns
    heights = [v for name in ("y", "low", "high") if name in frame.columns for v in frame[name]]
    across = alt.X("x:Q", title=x.title, **x.options(frame["x"].to_list(), 4 if panels else 9))
    up = {"title": y.title, **y.options(heights, 4 if panels else 8)}
    shape: dict[str, Any] = {"interpolate": "step-after" if steps else "linear"}
    legend = (
        None
        if panels or len(settings) == 1
        else {"title": None, "symbolType": "stroke", "symbolSize": 500}
    )
    tooltip = [
        alt.Tooltip("setting:N", title="Solver"),
        *[alt.Tooltip("x:Q", title=x.title, format=".3~g")] * (x.kind != "steps"),
        alt.Tooltip("y:Q", title=y.title, format=".3~g"),
    ]
    line = alt.Chart().mark_line(strokeWidth=2, **shape)
    line = line.encode(
        across, alt.Y("y:Q", **up), palette.colours(settings, legend), tooltip=tooltip
    )
    layers = [line if panels else line.encode(palette.dashes(settings, legend))]
    colour = palette.colours(settings)
    if banded:
        band = alt.Chart().mark_area(opacity=0.25 if panels else 0.12, **shape)
        layers.insert(0, band.encode(across, alt.Y("low:Q", **up), alt.Y2("high:Q"), colour))
    if dots:
        marks = alt.Chart().mark_circle(size=16 if panels else 40, opacity=1)
        layers.append(marks.encode(across, alt.Y("y:Q", **up), colour, tooltip=tooltip))
    if not panels:
        chart = alt.layer(*layers, data=frame, width=WIDTH, height=340)
        return styled(chart.resolve_scale(color="independent", strokeDash="independent"))
    if median:
        middle = alt.Chart().mark_line(color=GREY, opacity=0.55, strokeWidth=1, **shape)
        layers.insert(0, middle.encode(across, alt.Y("median:Q", **up)))
        frame = frame.with_columns(median=pl.col("y").median().over("x"))
    return _panels(layers, frame, settings, x, y)


def _panels(
    layers: list[Chart], frame: pl.DataFrame, settings: Sequence[str], x: Axis, y: Axis
) -> Chart:
    """The axes' titles are given once, since no panel has room for them."""
    for layer in layers:
        layer.encoding.x["title"] = layer.encoding.y["title"] = None
    two_lines = max(map(len, settings)) > LETTERS_IN_PANEL
    lines = [line for name in settings for line in (name.split(" (", 1) if two_lines else [name])]
    columns = min(max(PANEL_COLUMNS * LETTERS_IN_PANEL // max(map(len, lines)), 2), PANEL_COLUMNS)
    width = PANEL_WIDTH * PANEL_COLUMNS // columns
    header = alt.Header(
        labelAnchor="start", labelPadding=4, labelLimit=width + 16, titleAnchor="start"
    )
    if two_lines:
        header["labelExpr"] = r"split(replace(datum.value, ' (', '\n('), '\n')"
    # Sorting by a number, as a list of names would become one deeply nested expression.
    places = {setting: place for place, setting in enumerate(settings)}
    frame = frame.with_columns(
        place=pl.col("setting").replace_strict(places, return_dtype=pl.Int64)
    )
    order = alt.EncodingSortField("place", op="min")
    chart = alt.layer(*layers, data=frame, width=width, height=PANEL_HEIGHT).facet(
        alt.Facet("setting:N", sort=order, title=f"↑ {y.title}", header=header),
        columns=columns,
        spacing={"row": 12, "column": 20},
    )
    look = {"orient": "bottom", "anchor": "middle", "color": INK, "fontSize": 12, "fontWeight": 400}
    chart.title = {"text": x.title, "offset": 8, **look}
    return styled(chart)
