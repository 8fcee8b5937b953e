"""The dashboard's entry script, which Streamlit runs anew at every interaction."""

from functools import partial

import streamlit as st

from knaplab.model.errors import InputError
from views import compare, correlation, effort, gaps, instance, overview, papers, solve
from widgets import draw
from widgets.sidebar import Choice, sidebar
from widgets.studies import watch_results

STUDY_PAGES = {
    "Overview": overview.page,
    "Correlation": correlation.page,
    "Gaps": gaps.page,
    "Effort": effort.page,
    "Compare": compare.page,
    "Papers": papers.page,
    "Instance": instance.page,
}


def study_page(title: str) -> None:
    if isinstance(choice, Choice):
        STUDY_PAGES[title](choice)
    else:
        draw.caution(str(choice))


st.set_page_config(
    page_title="knaplab", page_icon=draw.asset("icon.svg"), layout="wide", initial_sidebar_state=250
)
st.logo(draw.asset("logo.svg"), size="large")
pages = [
    st.Page(partial(study_page, title), title=title, url_path=title.lower(), default=not place)
    for place, title in enumerate(STUDY_PAGES)
]
page = st.navigation([*pages, st.Page(solve.page, title="Solve", url_path="solve")], position="top")
solving = page.title == "Solve"
draw.stylesheet(hide_filters=solving)  # hidden, not left out, so that their values are kept
with st.sidebar:
    if solving:
        solve.guide()
    else:
        watch_results()
choice: Choice | InputError
try:
    with st.sidebar.container(key="filters"):
        choice = sidebar()
except InputError as no_study:
    choice = no_study
try:
    page.run()
except InputError as error:
    draw.caution(str(error))
