"""Solving in the background, so that the page can show progress and a stop loses nothing."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import Generic, TypeVar

import streamlit as st

from knaplab.charts.blocks import Text
from knaplab.model.budget import Budget
from knaplab.model.figures import amount
from knaplab.model.instance import Instance
from knaplab.model.result import Result
from knaplab.solving.alternatives import next_best
from knaplab.solving.bounds import with_bounds
from knaplab.solving.runner import Progress
from widgets import draw

T = TypeVar("T")
Solve = Callable[[Instance, int], list[Result]]  # so many of the best selections
POLL_SECONDS = 0.25


class Job(Generic[T]):
    """Runs `work`, which may ask the function that it is given for `solves` selections in all."""

    def __init__(
        self,
        work: Callable[[Solve], T],
        solver: str,
        seconds: float,
        solves: int = 1,
    ) -> None:
        self.solver, self.seconds, self.solves = solver, seconds, solves
        self.finished, self.stopped = 0, False
        self.progress: Progress | None = None
        self.outcome: Future[T] = Future()
        Thread(target=self._run, args=[work], daemon=True).start()
        wait([self.outcome], POLL_SECONDS)  # most are over by then, and need no progress bar

    def stop(self) -> None:
        self.stopped = True

    def _run(self, work: Callable[[Solve], T]) -> None:
        try:
            self.outcome.set_result(work(self._solve))
        except Exception as error:
            self.outcome.set_exception(error)

    def _solve(self, instance: Instance, count: int) -> list[Result]:
        found = next_best(instance, count, self.solver, {}, Budget(self.seconds), 0, self._watch)
        return with_bounds(instance, found)

    def _watch(self, progress: Progress) -> bool:
        if self.progress and progress.seconds < self.progress.seconds - 1e-3:
            self.finished += 1  # the clock has started again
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
    found = progress.value is not None
    status = f"Best so far: {amount(progress.value)}." if found else "No selection yet."
    if progress.bound is not None:
        status += f" None can be better than {amount(progress.bound)}."
    return status + " A part of the solver is being compiled, off the clock." * progress.compiled
