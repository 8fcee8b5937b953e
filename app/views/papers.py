"""The Papers page."""

import streamlit as st

from knaplab.analysis.findings import verdict_counts
from knaplab.analysis.results import claims_by_study
from knaplab.charts.blocks import Text
from knaplab.charts.sections import papers
from knaplab.charts.sections.context import study_context
from widgets import draw
from widgets.sidebar import Choice
from widgets.studies import current_study, results_folder


def page(choice: Choice) -> None:
    draw.title("Papers", "Each published figure beside ours, with the verdict.")
    claims = claims_by_study(results_folder())
    if not claims:
        draw.blocks([Text(["No study with published claims has been run yet."], "finding")])
        return
    if len(claims) > 1:
        draw.blocks([papers.tally(claims)])
    names = list(claims)
    own = names.index(choice.study.name) if choice.study.name in names else 0
    left, right = st.columns(2)
    name = left.selectbox("Paper", names, own, key="paper", bind="query-params")
    study = choice.study if name == choice.study.name else current_study(name)
    offered = list(verdict_counts(study.claims))
    verdicts = right.multiselect(
        "Verdicts", offered, placeholder="All", key="verdict", bind="query-params"
    )
    draw.blocks([*study_context(study), *papers.blocks(study, verdicts)])
