"""The Papers page."""

import streamlit as st

from knaplab.analysis.claims.words import counted
from knaplab.analysis.results import claims_by_study
from knaplab.charts.blocks import Text
from knaplab.charts.sections import papers
from knaplab.charts.sections.context import study_context
from widgets import draw
from widgets.sidebar import Choice
from widgets.studies import current_study, results_folder


def page(choice: Choice) -> None:
    draw.title("Papers", "What each paper claims, and whether our runs bear it out.")
    claims = claims_by_study(results_folder())
    if not claims:
        draw.blocks([Text(["No study with published claims has been run yet."], "finding")])
        return
    names = list(claims)
    own = names.index(choice.study.name) if choice.study.name in names else 0
    name = st.selectbox("Paper", names, own, key="paper", bind="query-params", width=320)
    study = choice.study if name == choice.study.name else current_study(name)
    draw.blocks([*papers.main_claims(study), *study_context(study)], study)
    verdicts = st.multiselect(
        "Open the tables below at these verdicts",
        list(counted(study.claims["verdict"])),
        placeholder="All, folded",
        key="verdict",
        bind="query-params",
        width=320,
    )
    draw.blocks(papers.details(study, verdicts), study)
    if len(claims) > 1:
        draw.blocks([papers.tally(claims)])
