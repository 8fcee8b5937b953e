"""The Solve page."""

from dataclasses import dataclass
from functools import partial

import polars as pl
import streamlit as st

from knaplab.analysis.selection import value_of_more
from knaplab.charts.blocks import Text
from knaplab.charts.sections import solution
from knaplab.charts.sections.instance import selection
from knaplab.formats.certificate import certify
from knaplab.formats.exports import KINDS, export_results
from knaplab.model.errors import SolverError
from knaplab.model.instance import Instance
from knaplab.model.result import Result
from knaplab.solvers import DEFAULT_SOLVER
from knaplab.solving.registry import solver_files
from widgets import draw
from widgets.job import Job, outcome_of
from widgets.upload import edited, uploaded_instance

LEAST_SECONDS = 0.25  # for each raised budget


@dataclass
class Attempt:
    """What this visitor last asked to have solved."""

    instance: Instance
    job: Job[Result]
    more: Job[pl.DataFrame] | None = None
    percent: int = 0

    def stop(self) -> None:
        for job in filter(None, [self.job, self.more]):
            job.stop()

    def is_for(self, instance: Instance) -> bool:
        names = [(each.item_names, each.resource_names) for each in (self.instance, instance)]
        return self.instance == instance and names[0] == names[1]


def guide() -> None:
    draw.heading("Your table")
    lines = [
        "A row for each item, with its name, its profit, and a column for each resource it uses.",
        "A last row called Budget or Capacity gives the most of each resource.",
        "Optional columns: Required, Group and Quantity.",
        "The file stays on this machine.",
    ]
    draw.blocks([Text(lines)])


def page() -> None:
    draw.title("Solve", "Choose the items that are worth the most within every budget.")
    instance = edited(uploaded_instance())
    _controls(instance)
    attempt: Attempt | None = st.session_state.get("attempt")
    if attempt is None:
        return
    if not attempt.is_for(instance):
        attempt.stop()
        draw.blocks([Text(["The table has changed since it was solved. Solve it again."])])
        return
    try:
        if result := outcome_of(attempt.job):
            _answer(attempt, result)
    except SolverError as error:
        draw.caution(str(error))


def _controls(instance: Instance) -> None:
    solvers = sorted(solver_files(), key=lambda name: name != DEFAULT_SOLVER)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        solver = st.selectbox("Solver", solvers, width=200)
        seconds = st.number_input("Time limit (s)", 0.1, 86_400.0, 10.0, 5.0, "%g", width=160)
        if st.button("Solve", type="primary", width=140):
            if earlier := st.session_state.get("attempt"):
                earlier.stop()
            job = Job(lambda solve: solve(instance), solver, seconds)
            st.session_state["attempt"] = Attempt(instance, job)


def _answer(attempt: Attempt, result: Result) -> None:
    instance = attempt.instance
    draw.heading("The answer")
    draw.blocks(solution.outcome(instance, result))
    if result.status == "infeasible":
        return
    proof = certify(instance, result.counts, attempt.job.solver)
    files = {
        f"Result as {kind.upper()}": (kind, partial(export_results, [(instance, result)], kind))
        for kind in KINDS
    }
    certificate = {"Certificate": ("certificate.json", proof.to_json)}
    draw.downloads(f"result of {instance.name}", {**files, **certificate})
    draw.blocks(selection(instance, result.counts, fold_items=False))
    _more_budget(attempt, result)


def _more_budget(attempt: Attempt, result: Result) -> None:
    instance, first = attempt.instance, attempt.job
    draw.heading("What would more budget buy?")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        percent = st.number_input("Raise each in turn by (%)", 1, 1000, 10, 5, width=200)
        if st.button("Find out", width=140):
            attempt.stop()
            attempt.percent, attempt.more = (
                percent,
                Job(
                    lambda solve: value_of_more(instance, result, percent, solve),
                    first.solver,
                    max(first.seconds / instance.constraints, LEAST_SECONDS),
                    instance.constraints,
                ),
            )
    if attempt.more and (table := outcome_of(attempt.more)) is not None:
        draw.blocks([solution.more_budget(table, attempt.percent)])
