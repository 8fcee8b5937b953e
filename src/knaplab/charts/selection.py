"""Charts of one selection and of one run."""

import altair as alt
import polars as pl

from knaplab.charts.points import MOST_POINTS
from knaplab.charts.style import AMBER, BLUE, GREY, INK, WIDTH, Chart, styled, tooltips

MOST_STEPS = 400


def profit_against_weight(items: pl.DataFrame, worth: str = "Profit") -> Chart:
    """From `analysis.selection.item_table`."""
    states = ["Chosen", "Left out"]
    state = pl.when(pl.col("copies") > 0).then(pl.lit(states[0])).otherwise(pl.lit(states[1]))
    items = items.sample(min(items.height, MOST_POINTS), seed=0).sort("copies")
    items = items.with_columns(pl.col("profit").cast(float), state=state).drop("copies")
    weight = "Weight (% of the limit, mean over the resources)"
    dots = alt.Chart(items, width=WIDTH, height=320).mark_point(filled=True, size=60, opacity=0.85)
    return styled(
        dots.encode(
            alt.X("weight:Q", title=weight, axis={"tickCount": 8}),
            alt.Y("profit:Q", title=worth),
            alt.Color("state:N", title=None, scale={"domain": states, "range": [BLUE, GREY]}),
            alt.Shape(
                "state:N", title=None, scale={"domain": states, "range": ["circle", "cross"]}
            ),
            tooltip=[
                *tooltips(item="Item"),
                alt.Tooltip("profit:Q", title=worth, format=","),
                alt.Tooltip("weight:Q", title="Weight (%)", format=".3~g"),
            ],
        )
    )


def oscillation(path: pl.DataFrame) -> Chart:
    """The first steps of a run's path, in and out of the feasible region."""
    states = ["Fits", "Over capacity"]
    state = pl.when(pl.col("fill") <= 1).then(pl.lit(states[0])).otherwise(pl.lit(states[1]))
    steps = path.head(MOST_STEPS).select("step", "value", load=100 * pl.col("fill"), state=state)
    load = alt.Y("load:Q", title="Fullest resource (% of capacity)", scale={"zero": False})
    base = alt.Chart(steps).encode(alt.X("step:Q", title="Step", axis={"tickCount": 8}), load)
    limit = alt.Chart(pl.DataFrame({"load": [100.0]})).mark_rule(color=INK, strokeDash=[4, 4])
    dots = base.mark_circle(size=22, opacity=1).encode(
        alt.Color("state:N", title=None, scale={"domain": states, "range": [BLUE, AMBER]}),
        tooltip=[
            alt.Tooltip("step:Q", title="Step"),
            alt.Tooltip("value:Q", title="Value", format=","),
        ],
    )
    line = base.mark_line(color=GREY, strokeWidth=1)
    return styled(alt.layer(line, limit.encode(load), dots, width=WIDTH, height=260))
