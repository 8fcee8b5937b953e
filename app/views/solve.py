"""The Solve page."""

from dataclasses import dataclass
from functools import partial

import polars as pl
import streamlit as st

from knaplab.analysis.answer import selections, shortfall
from knaplab.analysis.selection import limits_of, value_of_more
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
from widgets.editors import edited, same
from widgets.job import Job, outcome_of
from widgets.reading import in_page_words
from widgets.upload import uploaded_instance

LEAST_SECONDS = 0.25  # for each loosened limit
MOST_SELECTIONS = 10


@dataclass
class Attempt:
    """What this visitor last asked to have solved."""

    instance: Instance
    job: Job[list[Result]]
    more: Job[pl.DataFrame] | None = None
    percent: int = 0

    def stop(self) -> None:
        for job in filter(None, [self.job, self.more]):
            job.stop()


def guide() -> None:
    draw.heading("Your table")
    lines = [
        "A row for each item, with its name, its profit, and a column for each resource it uses.",
        "A row called Budget or Capacity gives the most of each resource, and one called Minimum "
        "the least.",
        "Optional columns: Required, Exclude, Group, Depends on, Not with and Quantity.",
        "The file stays on this machine.",
    ]
    draw.blocks([Text(lines)])


def page() -> None:
    draw.title("Solve", "Choose the best items within every limit and rule.")
    original, notes = uploaded_instance()
    instance = edited(original)
    instance.unread = original.unread
    _controls(instance)
    attempt: Attempt | None = st.session_state.get("attempt")
    if attempt is None:
        return
    if not same(attempt.instance, instance) or attempt.instance.unread != instance.unread:
        attempt.stop()
        draw.blocks([Text(["The problem has changed since it was solved. Solve it again."])])
        return
    draw.heading("The problem as understood")
    draw.blocks(solution.problem(instance, notes))
    try:
        if results := outcome_of(attempt.job):
            _answer(attempt, results)
    except SolverError as error:
        draw.caution(str(error))


def _controls(instance: Instance) -> None:
    solvers = sorted(solver_files(), key=lambda name: name != DEFAULT_SOLVER)
    number = partial(st.number_input, width=160, persist_state="session")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        solver = st.selectbox("Solver", solvers, width=200, key="solving", persist_state="session")
        seconds = number("Time limit (s)", 0.1, 86_400.0, 10.0, 5.0, "%g", key="seconds")
        count = int(number("Best selections", 1, MOST_SELECTIONS, 1, key="selections"))
        if st.button("Solve", type="primary", width=140):
            if earlier := st.session_state.get("attempt"):
                earlier.stop()
            job = Job(lambda solve: solve(instance, count), solver, seconds, count)
            st.session_state["attempt"] = Attempt(instance, job)


def _answer(attempt: Attempt, results: list[Result]) -> None:
    instance, found = attempt.instance, selections(results)
    draw.heading("The answer")
    draw.blocks(solution.outcome(instance, results[0]))
    if questions := [f"Open question: {in_page_words(q.message)}" for q in results[0].questions]:
        draw.blocks([Text(questions, "caution")])
    if unused := [f"'{title}'" for title in instance.unread.columns]:
        draw.blocks([Text([f"Columns not used: {', '.join(unused)}"])])
    if not found:
        return
    solved = [(instance, result) for result in found]
    files = {f"Result as {k.upper()}": (k, partial(export_results, solved, k)) for k in KINDS}
    proof = certify(instance, found[0].counts, attempt.job.solver)
    certificate = {"Certificate": ("certificate.json", proof.to_json)}
    draw.downloads(f"result of {instance.name}", {**files, **certificate})
    if fewer := shortfall(results, attempt.job.solves):
        draw.blocks([Text([fewer], "finding")])
    rank = 1
    if len(found) > 1:
        draw.blocks([solution.side_by_side(instance, found)])
        ranks = range(1, len(found) + 1)
        rank = st.segmented_control("Selection shown below", ranks, default=1, required=True) or 1
    draw.blocks(selection(instance, found[rank - 1].counts, fold_items=False))
    if limits_of(instance) and not instance.stated:
        _looser_limits(attempt, found[0])


def _looser_limits(attempt: Attempt, result: Result) -> None:
    instance, first = attempt.instance, attempt.job
    draw.heading("What would looser limits buy?")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = "Loosen each in turn by (%)"
        percent = st.number_input(
            label, 1, 1000, 10, 5, width=200, key="percent", persist_state="session"
        )
        if st.button("Find out", width=140):
            attempt.stop()
            limits = len(limits_of(instance))
            attempt.percent = percent
            attempt.more = Job(
                lambda solve: value_of_more(instance, result, percent, lambda i: solve(i, 1)[0]),
                first.solver,
                max(first.seconds / limits, LEAST_SECONDS),
                limits,
            )
    if attempt.more and (table := outcome_of(attempt.more)) is not None:
        draw.blocks([solution.more_budget(table, attempt.percent, instance.minimize)])
