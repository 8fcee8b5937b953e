"""The Compare page."""

from dataclasses import replace
from typing import Any

import streamlit as st

from knaplab.analysis.breakdown import sweep, swept_parameters
from knaplab.charts.blocks import Text
from knaplab.charts.sections import differences
from knaplab.charts.sections.context import context
from knaplab.model.errors import InputError
from widgets import draw
from widgets.scores import compared
from widgets.sidebar import Choice
from widgets.studies import comparison_of


def page(choice: Choice) -> None:
    draw.title("Compare", "Is the difference real? Every test pairs the solvers by instance.")
    modes = {"All solvers": _all, "Two solvers": _two, "Parameter sweep": _sweep}
    draw.switch("Compare", modes, "compare")(choice)


def _all(choice: Choice) -> None:
    comparison = compared(choice)
    draw.blocks(differences.among_all(comparison), comparison)


def _two(choice: Choice) -> None:
    study, filters = choice
    settings = list(filters.settings or study.solver_of)
    if len(settings) < 2:
        raise InputError("This needs two solvers. Choose more in the sidebar.")
    try:
        leaders = comparison_of(study, filters).settings
    except InputError:
        leaders = []
    settings = list(dict.fromkeys([*leaders, *settings]))
    left, right = st.columns(2)
    first, second = _linked(left, "First", settings, 0), _linked(right, "Second", settings, 1)
    if first == second:
        raise InputError("Choose two different solvers.")
    pair = compared(Choice(study, replace(filters, settings=(first, second))))
    draw.blocks(differences.between_two(pair, first, second), pair)


def _linked(column: Any, label: str, settings: list[str], default: int) -> str:
    """Streamlit's own binding leaves a default out of the URL, and ours changes with the runs."""
    key = label.lower()
    if key not in st.session_state or st.session_state[key] not in settings:
        named = st.query_params.get(key, settings[default])
        if named not in settings:
            column.caption("The link names a solver that is not among these.")
        st.session_state[key] = named if named in settings else settings[default]
    st.query_params[key] = chosen = column.selectbox(label, settings, key=key)
    return chosen


def _sweep(choice: Choice) -> None:
    options = {
        f"{solver}: {name}": (solver, name) for solver, name in swept_parameters(choice.study)
    }
    if not options:
        hint = "This study varies no parameter. In a study file, a list of values makes a sweep."
        draw.blocks([Text([hint], "finding")])
        return
    chosen = st.selectbox("Parameter", list(options), key="parameter", bind="query-params")
    solver, parameter = options[chosen]
    comparison, table = sweep(*choice, solver, parameter)
    draw.blocks(context(comparison))
    draw.blocks(differences.along_parameter(comparison, table, parameter), comparison)
