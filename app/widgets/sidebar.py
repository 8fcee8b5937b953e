"""The study and the filters, which every page shares and the URL keeps."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from knaplab.analysis.comparison import Baseline, Filters, class_order
from knaplab.analysis.results import Study, list_studies
from knaplab.analysis.words import class_name
from knaplab.model.errors import InputError
from widgets.studies import current_study, results_folder

BASELINES: dict[str, Baseline] = {
    "Best known": "reference",
    "Proved optimum": "optimum",
    "LP bound": "lp",
}
FILTER_KEYS = ("solver", "suite", "class", "items", "constraints")


class Choice(NamedTuple):
    study: Study
    filters: Filters


def sidebar() -> Choice:
    names = list_studies(results_folder())
    if not names:
        raise InputError(
            f"There are no results in {results_folder()} yet. Run a study (make run), and they "
            "will appear here. The Solve page needs none."
        )
    name = st.selectbox("Study", names, key="study", bind="query-params", on_change=_clear_filters)
    study = current_study(name)
    instances = study.instances
    filters = Filters(
        settings=_some("Solvers", "solver", list(study.solver_of)),
        suites=_some("Suites", "suite", instances["suite"].unique().sort().to_list()),
        classes=_some("Correlation classes", "class", class_order(instances), class_name),
        items=_some("Items", "items", instances["items"].unique().sort().to_list()),
        constraints=_some(
            "Constraints", "constraints", instances["constraints"].unique().sort().to_list()
        ),
        baseline=_baseline(),
    )
    return Choice(study, filters)


def _some(
    label: str, key: str, options: list[Any], show: Callable[[Any], str] = str
) -> tuple[Any, ...]:
    everything = f"All {len(options)}" if len(options) > 1 else "All"
    return tuple(
        st.multiselect(
            label,
            options,
            format_func=show,
            placeholder=everything,
            key=key,
            bind="query-params",
            persist_state="session",
        )
    )


def _baseline() -> Baseline:
    chosen = st.radio(
        "Measure gaps to",
        list(BASELINES),
        key="gaps",
        persist_state="session",
        bind="query-params",
        help="The best known value is the optimum wherever that is proved. "
        "Proved optimum leaves out the other instances.",
    )
    return BASELINES[chosen]


def _clear_filters() -> None:
    for key in FILTER_KEYS:
        st.session_state[key] = []
    st.session_state["paper"] = st.session_state["study"]  # the Papers page follows the study
