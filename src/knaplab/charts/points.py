"""Charts of points."""

import math
from typing import Any

import altair as alt
import polars as pl

from knaplab.analysis.words import share
from knaplab.charts.style import (
    COLOURS,
    GREY,
    SHAPES,
    WIDTH,
    Chart,
    Palette,
    gap_axis,
    log_axis,
    styled,
    tooltips,
)
from knaplab.model.figures import duration, number

HEIGHT, LINE, LETTER = 400, 14, 6.6  # pixels
MOST_POINTS = 3000
MOST_LETTERS = 400  # in all the labels of one chart


def names_fit(settings: list[str]) -> bool:
    return sum(map(len, settings)) <= MOST_LETTERS


def gap_against_time(scores: pl.DataFrame, palette: Palette, gap_title: str) -> Chart:
    """A labelled point for each setting; a line joins those that none beats on both counts.

    Unless the names fit, a label is the setting's place by gap.
    """
    settings = scores["setting"].to_list()
    frame = scores.select(
        "setting",
        "gap",
        pl.col("seconds").clip(1e-6),
        label="setting" if names_fit(settings) else pl.col("gap").rank("min").cast(pl.String),
        gap_text=pl.Series(map(number, scores["gap"])),
        time_text=pl.Series(map(duration, scores["seconds"])),
        hit_text=pl.Series(map(share, scores["hit_percent"])),
    ).drop_nulls("seconds")
    across = log_axis([*frame["seconds"], min(frame["seconds"]) / 1.3, 2 * max(frame["seconds"])])
    up = gap_axis(frame["gap"])
    up["scale"]["range"] = [HEIGHT - 12, 8]
    frame = frame.hstack(_label_places(frame, across, up))
    x = alt.X("seconds:Q", title="Mean time a run (s, log scale)", **across)
    y, label_y = alt.Y("gap:Q", title=gap_title, **up), alt.Y("label_y:Q", scale=None)
    better = pl.col("gap") < pl.col("gap").cum_min().shift(fill_value=math.inf)
    front = frame.sort("seconds", "gap").filter(better)
    tooltip = tooltips(
        setting="Solver", gap_text=gap_title, time_text="Time a run", hit_text="Hit rate (%)"
    )
    base, colour = alt.Chart(frame), palette.colours(settings)
    leader = base.mark_rule(x2Offset=alt.ExprRef("9 * datum.side"), opacity=0.7)
    align = alt.ExprRef("datum.side > 0 ? 'left' : 'right'")
    label = base.mark_text(align=align, dx=alt.ExprRef("11 * datum.side"))
    layers = [
        alt.Chart(front).mark_line(color=GREY, strokeDash=[4, 4], strokeWidth=1).encode(x, y),
        leader.encode(x, alt.Y("point_y:Q", scale=None), colour, x2="seconds:Q", y2="label_y:Q"),
        base.mark_point(filled=True, size=110, opacity=1).encode(
            x, y, colour, palette.shapes(settings), tooltip=tooltip
        ),
        label.encode(x, label_y, text="label:N", tooltip=tooltip),
    ]
    return styled(alt.layer(*layers, width=WIDTH, height=HEIGHT))


def paired_gaps(pairs: pl.DataFrame, first: str, second: str, palette: Palette) -> Chart:
    """From `instance` and the gaps `first` and `second`."""
    pairs = pairs.sample(min(pairs.height, MOST_POINTS), seed=0)
    options = gap_axis([*pairs["first"], *pairs["second"]])
    x = alt.X("first:Q", title=f"Gap of {first} (%)", **options)
    y = alt.Y("second:Q", title=f"Gap of {second} (%)", **options)
    outcomes = [f"{first} wins", "tie", f"{second} wins"]
    ours, theirs = pl.col("first"), pl.col("second")
    place = (ours - theirs).sign().cast(pl.Int64) + 1
    pairs = pairs.with_columns(outcome=place.replace_strict(dict(enumerate(outcomes))))
    ends = [float(end) for end in options["scale"]["domain"]]
    diagonal = alt.Chart(pl.DataFrame({"first": ends, "second": ends}))
    colours = [palette.colour(first), GREY, palette.colour(second)]
    shapes = ["triangle-up", "circle", "square"]
    dots = alt.Chart(pairs).mark_point(filled=True, size=45, opacity=0.7)
    dots = dots.encode(
        x,
        y,
        alt.Color("outcome:N", title=None, scale=alt.Scale(domain=outcomes, range=colours)),
        alt.Shape("outcome:N", title=None, scale=alt.Scale(domain=outcomes, range=shapes)),
        tooltip=[
            alt.Tooltip("instance:N", title="Instance"),
            alt.Tooltip("first:Q", title="Gap of the first (%)", format=".3~g"),
            alt.Tooltip("second:Q", title="Gap of the second (%)", format=".3~g"),
        ],
    )
    line = diagonal.mark_line(color=GREY, strokeWidth=1).encode(x, y)
    return styled(alt.layer(line, dots, width=WIDTH, height=360))


def sweep_chart(table: pl.DataFrame, parameter: str, colour: str, gap_title: str) -> Chart:
    """From `analysis.breakdown.sweep`. A lone series has its solver's colour."""
    values = table["value"].unique(maintain_order=True).to_list()
    series = table["others"].unique(maintain_order=True).to_list()
    legend: Any = (
        None if len(series) == 1 else {"title": None, "symbolLimit": 0, "symbolOpacity": 1}
    )
    colours = [colour, *(other for other in COLOURS if other != colour)]
    base = alt.Chart(table.select("setting", "value", "others", "gap", "low", "high")).encode(
        alt.X("value:N", title=parameter, scale={"domain": values}, axis={"labelAngle": 0}),
        alt.XOffset("others:N", scale={"domain": series}),
        alt.Color("others:N", scale={"domain": series, "range": colours}, legend=legend),
        tooltip=[*tooltips(setting="Solver"), alt.Tooltip("gap:Q", title=gap_title, format=".3~g")],
    )
    y = alt.Y("gap:Q", title=gap_title)
    shape = alt.Shape(
        "others:N", scale={"domain": series, "range": [*SHAPES, "cross"]}, legend=legend
    )
    layers = [
        base.mark_rule(opacity=0.6).encode(alt.Y("low:Q", title=gap_title), y2="high:Q"),
        base.mark_line(strokeWidth=1.5).encode(y),
        base.mark_point(filled=True, size=80, opacity=1).encode(y, shape),
    ]
    return styled(alt.layer(*layers, width=WIDTH, height=max(320, 18 * len(series))))


def _heights(gaps: pl.Series, up: dict[str, Any]) -> list[float]:
    """Where `gap_axis` draws each gap, in pixels from the top."""

    def stretch(gap: float) -> float:
        constant = up["scale"].get("constant")
        return math.copysign(math.log1p(abs(gap) / constant), gap) if constant else gap

    (low, high), (bottom, top) = map(stretch, up["scale"]["domain"]), up["scale"]["range"]
    return [bottom + (top - bottom) * (stretch(gap) - low) / (high - low) for gap in gaps]


def _label_places(frame: pl.DataFrame, across: dict[str, Any], up: dict[str, Any]) -> pl.DataFrame:
    """Put each label right or left of its point, as level with it as points and labels allow."""
    low, high = map(math.log, across["scale"]["domain"])
    xs = [WIDTH * (math.log(seconds) - low) / (high - low) for seconds in frame["seconds"]]
    ys = _heights(frame["gap"], up)
    taken = [(x - 6, x + 6, y) for x, y in zip(xs, ys, strict=True)]
    shifts = sorted(range(-LINE * 20, LINE * 20, LINE // 2), key=abs)

    def span(i: int, side: int) -> tuple[float, float]:
        near, far = xs[i] + 10 * side, xs[i] + side * (14 + LETTER * len(frame["label"][i]))
        return min(near, far), max(near, far)

    def clear(left: float, right: float, y: float) -> bool:
        crossed = (
            start < right and left < end and abs(y - at) < LINE - 1 for start, end, at in taken
        )
        return left > 0 and 4 <= y <= HEIGHT - 8 and not any(crossed)

    places = {}
    for i in sorted(range(len(xs)), key=lambda i: (ys[i], -xs[i])):
        options = ((side, ys[i] + shift) for shift in shifts for side in (1, -1))
        places[i] = side, y = next((o for o in options if clear(*span(i, o[0]), o[1])), (1, ys[i]))
        taken.append((*span(i, side), y))
    rows = [(*places[i], ys[i]) for i in range(len(xs))]
    return pl.DataFrame(
        rows, {"side": pl.Int64, "label_y": pl.Float64, "point_y": pl.Float64}, orient="row"
    )
