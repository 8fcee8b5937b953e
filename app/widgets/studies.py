"""The studies on disk, kept in memory until their files change."""

import os
from pathlib import Path

import streamlit as st

from knaplab.analysis.comparison import Comparison, Filters, compare
from knaplab.analysis.results import Stamp, Study, list_studies, load_study, stamp_of
from knaplab.locations import RESULTS_VARIABLE

WATCH_SECONDS = 3


def results_folder() -> Path:
    return Path(os.environ.get(RESULTS_VARIABLE) or "results")


def current_study(name: str) -> Study:
    folder = results_folder() / name
    return _study(str(folder), stamp_of(folder))


def comparison_of(study: Study, filters: Filters) -> Comparison:
    return _comparison(study, str(study.folder), study.stamp, filters)


def watch_results() -> None:
    """Draw the page again whenever a study appears or changes."""
    _rerun_on_change(_stamps())


@st.fragment(run_every=WATCH_SECONDS)
def _rerun_on_change(drawn: dict[str, Stamp]) -> None:
    if _stamps() != drawn:
        st.rerun()


def _stamps() -> dict[str, Stamp]:
    return {name: stamp_of(results_folder() / name) for name in list_studies(results_folder())}


# Streamlit keys a cache by the arguments whose names start with no underscore.
@st.cache_resource(max_entries=2, show_spinner="Reading the study")
def _study(folder: str, stamp: Stamp) -> Study:
    _comparison.clear()  # or they would keep an old build in memory
    return load_study(folder, patience=1)


@st.cache_resource(max_entries=4, show_spinner=False)
def _comparison(_study: Study, folder: str, stamp: Stamp, filters: Filters) -> Comparison:
    return compare(_study, filters)
