"""The Compare page."""

from dataclasses import replace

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
    draw.blocks(differences.among_all(compared(choice)))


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
    first = left.selectbox("First", settings, 0, key="first", bind="query-params")
    second = right.selectbox("Second", settings, 1, key="second", bind="query-params")
    if first == second:
        raise InputError("Choose two different solvers.")
    pair = compared(Choice(study, replace(filters, settings=(first, second))))
    draw.blocks(differences.between_two(pair, first, second))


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
    draw.blocks([*context(comparison), *differences.along_parameter(comparison, table, parameter)])
