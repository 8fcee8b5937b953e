"""The Instance page."""

from functools import partial

import polars as pl
import streamlit as st

from knaplab.analysis.comparison import filter_instances
from knaplab.analysis.instance_runs import runs_on
from knaplab.analysis.selection import counts_of
from knaplab.charts.sections import instance as section
from knaplab.model.errors import InputError
from widgets import draw
from widgets.certificate import certificate
from widgets.scores import EFFORTS
from widgets.sidebar import Choice


def page(choice: Choice) -> None:
    study, filters = choice
    draw.title("Instance", "One instance, and what each solver made of it.")
    instances = filter_instances(study, filters)
    if instances.is_empty():
        raise InputError("No instance matches these filters.")
    names: list[str] = instances["instance"].to_list()
    left, right = st.columns(2)
    name = left.selectbox("Instance", names, key="instance", bind="query-params")
    about = instances.filter(instance=name).row(0, named=True)
    runs = runs_on(study, name, filters.settings)
    show = partial(draw.blocks, about=study)
    show(section.facts(about, runs))
    solved = runs.filter(pl.col("value").is_not_null(), pl.col("status") != "unchecked")
    if solved.is_empty():
        draw.caution("None of these solvers has a selection for this instance.")
        show(section.traces(study, about, runs, filters.baseline, "seconds"))
        return
    labelled = {
        f"{run['setting']}, seed {run['seed']}": run for run in solved.iter_rows(named=True)
    }
    run = labelled[right.selectbox("Run (the best first)", list(labelled))]
    instance, counts = study.instance(name), counts_of(run)
    show(section.selection(instance, counts, fold_items=True))
    certificate(instance, run)
    walked = solved.filter(pl.col("run").is_in(study.paths["run"].unique().implode()))
    if walked.height:
        show(section.path(study, run) or section.path(study, walked.row(0, named=True)))
    effort = draw.switch("Count effort in", EFFORTS, "effort")
    show(section.traces(study, about, runs, filters.baseline, effort))
