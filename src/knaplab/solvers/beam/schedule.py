"""The search as a whole: resumable, within its budget, on one thread or several."""

import math
from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import ThreadpoolController

from knaplab.kernels.random import random_bits
from knaplab.kernels.record import BEST, BOUND, SPENT, STOPPED, TRACED, UNLIMITED
from knaplab.kit import Run, elapsed, improve, spent, tighten
from knaplab.model.problem import NOTHING, AnyProblem, with_rules
from knaplab.solvers import steps
from knaplab.solvers.beam.worker import BeamParameters, Worker
from knaplab.solvers.choices.columns import WORK_UNIT
from knaplab.solvers.choices.translation import Translation, translate
from knaplab.solvers.steps import Steps

WORK_PER_ITERATION = steps.WORK_PER_ITERATION // WORK_UNIT
# Threads share their best this often: by the clock, or by work if iterations are limited.
MEETING_SECONDS = 0.025
MEETING_WORK = 8_000_000
FREE_WORK = 30_000_000, 200  # the most for a first selection: this, and this for each number
_LIBRARIES = ThreadpoolController()


class _Pace:
    """How much work is left. Workers hold this, not the search, which is thus freed at once."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.work, self.seconds = 0, 0.0  # of one thread, so far

    def work_left(self) -> float:
        """For each thread. With an iteration limit the clock has no say."""
        run = self._run
        if run.iteration_limit < UNLIMITED:
            return float(run.iteration_limit - spent(run)) * WORK_PER_ITERATION / run.threads
        return (run.time_limit - elapsed(run)) * max(self.work, 1) / max(self.seconds, 1e-6)


class BeamSearch:
    """A `Searcher` on all of the run's threads."""

    def __init__(self, problem: AnyProblem, run: Run, params: BeamParameters | None = None) -> None:
        self._run, self._pace, params = run, _Pace(run), params or BeamParameters()
        self._workers = [
            Worker(params, int(random_bits(run.rng)), self._pace.work_left)
            for _ in range(run.threads)
        ]
        self._translating = translate(problem)
        self._translation: Translation | None = None
        self._jobs: list[Steps[None]] = []
        self._charged, self._paying = 0, False  # in iterations
        numbers = problem.weights.size + len(problem.profits)
        numbers += len(with_rules(problem).groups.members)
        self._free_work = FREE_WORK[0] + FREE_WORK[1] * numbers

    @property
    def states(self) -> int:
        """How many states the beams have expanded."""
        return sum(worker.searches.sweeper.states for worker in self._workers)

    def advance(self, seconds: float = math.inf, iterations: int = UNLIMITED) -> None:
        """Work for at most this much more, within the run's budget, or until its bound is met."""
        run, pace, lead = self._run, self._pace, self._workers[0]
        clock = elapsed(run)  # once a step: handing the run to a kernel takes microseconds
        origin, deadline = clock - pace.seconds, min(clock + seconds, run.time_limit)
        limit = min(spent(run) + iterations, run.iteration_limit)
        with _LIBRARIES.limit(limits=1), ThreadPoolExecutor(run.threads) as pool:
            while run.state[BEST] < run.state[BOUND] and not run.state[STOPPED]:
                if run.state[SPENT] >= limit or clock >= deadline:
                    break
                if self._translation is None:
                    self._translate()
                else:
                    self._hand_out_best(self._translation)
                    self._work(self._translation, pool, deadline, limit)
                self._charge(limit)
                if self._translation is not None:
                    self._report(self._translation)
                clock = elapsed(run)
                pace.work, pace.seconds = lead.work, clock - origin

    @property
    def _started(self) -> bool:
        """Whether there is a selection, or the cheap ways to one have failed."""
        lead = self._workers[0]
        return lead.started or lead.incumbent.found or lead.work > self._free_work

    def _translate(self) -> None:
        try:
            self._workers[0].work += next(self._translating)
        except StopIteration as finished:
            self._translation = finished.value
            if self._translation is None:
                tighten(self._run, NOTHING)

    def _work(
        self, translation: Translation, pool: ThreadPoolExecutor, deadline: float, limit: int
    ) -> None:
        joining = self._workers[len(self._jobs) : None if self._started else 1]
        self._jobs += [worker.steps(translation.columns, translation.margin) for worker in joining]
        if len(self._jobs) == 1:
            self._workers[0].work += next(self._jobs[0])
        else:
            self._work_in_parallel(pool, deadline, limit)

    def _work_in_parallel(self, pool: ThreadPoolExecutor, deadline: float, limit: int) -> None:
        run, quota = self._run, math.inf
        if limit < UNLIMITED:
            quota = min(MEETING_WORK, (limit - spent(run)) * WORK_PER_ITERATION / run.threads)
        else:
            deadline = min(deadline, elapsed(run) + MEETING_SECONDS)

        def work(worker: Worker, job: Steps[None]) -> None:
            end = worker.work + quota
            while worker.work < end and elapsed(run) < deadline:
                worker.work += next(job)

        list(pool.map(work, self._workers, self._jobs))

    def _hand_out_best(self, translation: Translation) -> None:
        run, value = self._run, int(self._run.state[BEST]) - translation.offset
        behind = [worker.incumbent for worker in self._workers if worker.incumbent.value < value]
        # A plain run starts at the empty selection, which is not worth handing out.
        if behind and run.state[TRACED]:
            selected = translation.to_columns(run.best)
            for incumbent in behind:
                incumbent.selected, incumbent.value = selected.copy(), value

    def _report(self, translation: Translation) -> None:
        run, offset = self._run, translation.offset
        for incumbent in (worker.incumbent for worker in self._workers):
            if incumbent.found and incumbent.value + offset > int(run.state[BEST]):
                improve(run, translation.to_problem(incumbent.selected))
            if incumbent.bound is not None:
                bound = NOTHING if incumbent.bound == NOTHING else incumbent.bound + offset
                if bound < int(run.state[BOUND]):
                    tighten(run, bound)

    def _charge(self, limit: int) -> None:
        """The first selection is free, so that any budget gets one if it is easy to find."""
        done = sum(worker.work for worker in self._workers) // WORK_PER_ITERATION
        if self._paying:
            state = self._run.state
            state[SPENT] += min(done - self._charged, limit - state[SPENT])
        self._charged, self._paying = done, self._started
