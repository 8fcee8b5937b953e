"""Branch and bound in passes, each with a lower cutoff, until one reaches the best selection."""

import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace

import numpy as np

from knaplab.kit import elapsed
from knaplab.solvers.exact.checkpoint import Checkpoint
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.presolve.cores import Cores, TooLargeError
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.exact.sampling import count_nodes
from knaplab.solvers.steps import Steps

OVERDUE, LEAST_OVERDUE = 4, 20_000_000  # times the forecast, and work
MOST_CELLS = 2**22  # a larger tableau is of no use within any limit
MOST_SAMPLED_CELLS = 2**17
SAMPLING_SHARE, UNSAMPLED_WORK = 0.015, 2e9  # a shorter proof would end before a sample
# Beyond LONG_PASS work, the last pass spends this share on lowering the bound, by steps of at least
# BOUNDING_STEP of the gap.
LONG_PASS, BOUNDING_SHARE, BOUNDING_STEP = 2e10, 0.03, 0.015


class Passes:
    def __init__(self, view: RunView, counters: Counter[str], saved: Checkpoint) -> None:
        self._view, self._counters = view, counters
        self._cutoffs, self.outlook = saved.cutoffs, replace(saved.outlook)
        self._current = saved.current.copy() if saved.current else None
        self._cores: Cores | None = None
        self._pool = ThreadPoolExecutor(view.run.threads)  # it starts threads only on demand
        self._saved_forecast = saved.work_left
        self._saved_work = saved.current.work if saved.current else 0
        self._samples = self._sample(np.random.default_rng([view.run.seed, saved.nodes]))
        self._sampling_credit = 0.0
        self.sampling_share = SAMPLING_SHARE
        self.overdue = False  # whether the pass under way has belied its forecast

    @property
    def begun(self) -> bool:
        return bool(self._current or self._cutoffs.depth)

    @property
    def in_last(self) -> bool:
        """Whether the pass under way ends the proof."""
        return self._current is not None and self._current.cutoff <= self._view.best

    def forecast(self) -> float:
        """Roughly how much more work the proof needs."""
        current, outlook = self._current, self.outlook
        done = current.work if current else 0
        if self.in_last and outlook.samples:
            return max(outlook.likely_left, done / 200)
        if not self._cores:
            since = done - self._saved_work
            return max(self._saved_forecast - since, since / 4)
        top = self._cores.root.bound
        last = outlook.left if outlook.samples else self._cutoffs.forecast(top - self._view.best)
        if not current:
            return last
        this = max(self._cutoffs.forecast(top - current.cutoff) - done, done / 2)
        return max(last - done, done / 4) if self.in_last else min(this, last) + max(last, done)

    def noted_in(self, checkpoint: Checkpoint) -> Checkpoint:
        return replace(
            checkpoint,
            cutoffs=self._cutoffs,
            current=self._current.copy() if self._current else None,
            outlook=replace(self.outlook),
            work_left=self.forecast(),
        )

    def steps(self, cores: Cores) -> Steps[None]:
        """Ends with a proof, unless the tableau would be too large."""
        self._cores, view, top = cores, self._view, cores.root.bound
        with self._pool, suppress(TooLargeError):
            while True:
                if self._current:
                    cutoff = self._current.cutoff
                else:
                    depth = self._cutoffs.next_depth(cores.first_depth, top - view.best)
                    cutoff = min(top - depth, view.bound - 1)
                    self._current = self._open(cores, cutoff)
                if self._current:
                    yield from self._finish(cores, self._current)
                work = self._current.work if self._current else 0
                self._cutoffs, self._current = self._cutoffs.after(top - cutoff, work), None
                self._close(cutoff)
                yield cores.work

    def finish_part(self) -> Steps[None]:
        """Search the open nodes. They are not all, so the bound stays."""
        with self._pool:
            if self._current:
                yield from self._search(self._current)
        yield 0

    def skip_to_last(self, cores: Cores | None) -> TreePass | None:
        """None if that settles the problem. Raises TooLargeError."""
        if not self.in_last:
            if cores is None:
                raise TooLargeError
            self._current = self._open(cores, self._view.best)
            if self._current is None:
                self._close(self._view.best)
        return self._current

    def _open(self, cores: Cores, cutoff: int, most_cells: float = math.inf) -> TreePass | None:
        """None if plainly nothing is worth more than `cutoff`."""
        core = cores.above(cutoff, min(most_cells, MOST_CELLS if self._view.limited else math.inf))
        return TreePass.over(core, cutoff, self._view) if core else None

    def _close(self, cutoff: int) -> None:
        self._view.rule_out_above(cutoff)
        self._counters["passes"] += 1

    def _finish(self, cores: Cores, search: TreePass) -> Steps[None]:
        expected = self._cutoffs.forecast(cores.root.bound - search.cutoff)
        overdue = max(OVERDUE * expected if expected < math.inf else 0, LEAST_OVERDUE)
        while 0 < overdue < search.work:  # after a restart
            overdue *= 2
        bounded_at = search.work
        for work in self._search(search):
            self._view.rule_out_above(search.bound)
            self.overdue = search.work > OVERDUE * expected and not self.outlook.samples
            yield work
            allowance = BOUNDING_SHARE * (search.work - bounded_at)
            if (
                search.work > LONG_PASS
                and (cutoff := self._affordable(cores, allowance)) is not None
            ):
                yield from self._lower_bound(search, cutoff, 2 * allowance)
                bounded_at = search.work
            if search.work > overdue:
                overdue = 2 * search.work
                yield from self._bisect(cores, search.cutoff, search.work // 10)

    def _search(self, search: TreePass) -> Steps[None]:
        """The steps of the pass under way, and between them those of the forecast."""
        run, counters = self._view.run, self._counters
        steps = search.steps(self._view, self._pool, counters)
        while True:
            began, nodes = elapsed(run), counters["nodes"]
            if (work := next(steps, None)) is None:
                return
            seconds = (elapsed(run) - began) * run.threads
            self.outlook.note_pace(work, counters["nodes"] - nodes, seconds)
            if self.in_last:
                self.outlook.note_progress(work)
            yield work
            if self.outlook.work > UNSAMPLED_WORK or self.sampling_share > SAMPLING_SHARE:
                self._sampling_credit += work * self.sampling_share / run.threads
            while self._sampling_credit > 0:
                work = next(self._samples)
                self._sampling_credit -= work
                yield work

    def _sample(self, rng: np.random.Generator) -> Steps[None]:
        """Estimate the last pass again and again, whether or not it has begun."""
        while True:
            best, last = self._view.best, self._current if self.in_last else None
            if not last and self._cores:
                with suppress(TooLargeError):
                    last = self._open(self._cores, best, MOST_SAMPLED_CELLS)
            if last and last.core.reduced.problem.weights.size <= MOST_SAMPLED_CELLS:
                before = last.work
                nodes = yield from count_nodes(last, self._view, rng)
                done = self._current.work - before if self._current and self.in_last else 0
                self.outlook.note_sample(nodes, done, best)
            yield self._cores.work if self._cores else 1_000_000

    def _affordable(self, cores: Cores, work: float) -> int | None:
        """A cutoff well below the bound, if the rest of the last pass allows one for `work`."""
        if not (self.in_last and self._cutoffs.rate and 0 < work < self.forecast() < math.inf):
            return None
        top, goal = cores.root.bound, cores.root.bound - self._view.best
        cutoff = top - int(self._cutoffs.costing(work / self.forecast(), goal))
        return cutoff if cutoff < self._view.bound - BOUNDING_STEP * goal else None

    def _lower_bound(self, search: TreePass, cutoff: int, allowance: float) -> Steps[None]:
        """Search the open nodes above a higher cutoff, which then is the bound."""
        easier = TreePass(search.core, max(cutoff, search.cutoff), search.open_nodes())
        for work in easier.steps(self._view, self._pool, self._counters):
            yield work
            if easier.work > allowance:
                return
        self._view.rule_out_above(easier.cutoff)

    def _bisect(self, cores: Cores, cutoff: int, allowance: int) -> Steps[None]:
        """A pass has proved far harder than foretold: meanwhile, lower the bound by easier ones."""
        view = self._view
        while allowance > 0 and (cutoff := max(cutoff, view.best)) < view.bound - 1:
            middle = (cutoff + view.bound) // 2
            limit, allowance = allowance // 2, allowance - cores.work
            with closing(self._search_above(cores, middle)) as search:
                for work in search:
                    allowance -= work
                    yield work
                    if allowance < limit:
                        cutoff = middle
                        break
            yield cores.work

    def _search_above(self, cores: Cores, cutoff: int) -> Steps[None]:
        if search := self._open(cores, cutoff):
            yield from search.steps(self._view, self._pool, self._counters)
        self._close(cutoff)
