"""The Correlation page."""

import streamlit as st

from knaplab.analysis.breakdown import Split
from knaplab.analysis.by_correlation import Measure
from knaplab.charts.sections import correlation
from widgets import draw
from widgets.scores import compared
from widgets.sidebar import Choice

MEASURES: dict[str, Measure] = {
    "Gap": "gap",
    "Hit rate": "hit_percent",
    "Time": "expected_seconds",
    "Iterations": "expected_iterations",
}
SPLITS: dict[str, Split | None] = {
    "Nothing": None,
    "Items": "items",
    "Constraints": "constraints",
    "Tightness": "tightness",
}


def page(choice: Choice) -> None:
    draw.title("Correlation", "What changes as profits follow weights more closely?")
    comparison = compared(choice)
    with st.container(horizontal=True, gap="medium"):
        measure = draw.switch("Show", MEASURES, "show")
        split = draw.switch("Split by", SPLITS, "split")
    draw.blocks(correlation.blocks(comparison, measure, split), comparison)
