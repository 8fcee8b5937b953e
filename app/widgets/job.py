"""Solving in the background, so that the page can show progress and a stop loses nothing."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import Generic, TypeVar

import streamlit as st

from knaplab.analysis.words import amount
from knaplab.charts.blocks import Text
from knaplab.model.budget import Budget
from knaplab.model.instance import Instance
from knaplab.model.result import Result
from knaplab.solving.runner import Progress, run_solver
from widgets import draw

T = TypeVar("T")
POLL_SECONDS = 0.25


class Job(Generic[T]):
    """Runs `work`, which may call the function that it is given up to `solves` times."""

    def __init__(
        self,
        work: Callable[[Callable[[Instance], Result]], T],
        solver: str,
        seconds: float,
        solves: int = 1,
    ) -> None:
        self.solver, self.seconds, self.solves = solver, seconds, solves
        self.finished, self.stopped = 0, False
        self.progress: Progress | None = None
        self.outcome: Future[T] = Future()
        Thread(target=self._run, args=[work], daemon=True).start()

    def stop(self) -> None:
        self.stopped = True

    def _run(self, work: Callable[[Callable[[Instance], Result]], T]) -> None:
        try:
            self.outcome.set_result(work(self._solve))
        except Exception as error:
            self.outcome.set_exception(error)

    def _solve(self, instance: Instance) -> Result:
        result = run_solver(instance, self.solver, {}, Budget(self.seconds), watch=self._watch)
        self.finished += 1
        return result

    def _watch(self, progress: Progress) -> bool:
        self.progress = progress
        return self.stopped


def outcome_of(job: Job[T]) -> T | None:
    """The job's outcome; until there is one, its progress is drawn."""
    if job.outcome.done():
        return job.outcome.result()
    _follow(job)
    return None


@st.fragment(run_every=POLL_SECONDS)
def _follow(job: Job) -> None:
    if job.outcome.done():
        st.rerun()
    progress = job.progress
    part = min(progress.seconds / job.seconds, 1) if progress else 0
    st.progress(min((job.finished + part) / job.solves, 1.0))
    draw.blocks([Text([_status(progress)])])
    st.button("Stop and keep the best so far", on_click=job.stop)


def _status(progress: Progress | None) -> str:
    if progress is None:
        return "Starting the solver."
    status = f"Best so far: {amount(progress.value)}."
    if progress.bound is not None:
        status += f" Nothing is worth more than {amount(progress.bound)}."
    return status + " The first run also compiles the solver, off the clock." * progress.compiled
