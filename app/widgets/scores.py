"""The pages that show all the chosen solvers side by side."""

import streamlit as st

from knaplab.analysis.breakdown import Split
from knaplab.analysis.comparison import Comparison
from knaplab.analysis.curves import Effort
from knaplab.app import draw
from knaplab.app.sidebar import Choice
from knaplab.app.studies import comparison_of
from knaplab.charts.sections import correlation, effort, gaps, overview
from knaplab.charts.sections.context import context, study_context
from knaplab.model.errors import InputError

MEASURES: dict[str, correlation.Measure] = {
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
EFFORTS: dict[str, Effort] = {"Time": "seconds", "Iterations": "iterations"}


def compared(choice: Choice) -> Comparison:
    """The comparison, with its scope and cautions drawn."""
    try:
        comparison = comparison_of(*choice)
    except InputError:
        draw.blocks(study_context(choice.study))  # a failed job may be the reason
        raise
    draw.blocks(context(comparison))
    return comparison


def overview_page(choice: Choice) -> None:
    about = choice.study.about.get("description") or "Who wins, by how much, and at what cost?"
    draw.title(choice.study.title, about)
    draw.blocks(overview.blocks(compared(choice)))


def correlation_page(choice: Choice) -> None:
    draw.title("Correlation", "What changes as profits follow weights more closely?")
    comparison = compared(choice)
    with st.container(horizontal=True, gap="medium"):
        measure = draw.switch("Show", MEASURES, "show")
        split = draw.switch("Split by", SPLITS, "split")
    draw.blocks(correlation.blocks(comparison, measure, split))


def gaps_page(choice: Choice) -> None:
    draw.title("Gaps", "How far from the best does each solver end, and how reliably?")
    draw.blocks(gaps.blocks(compared(choice)))


def effort_page(choice: Choice) -> None:
    draw.title("Effort", "How long does it take to reach the best value?")
    comparison = compared(choice)
    draw.blocks(effort.blocks(comparison, draw.switch("Count effort in", EFFORTS, "effort")))
