"""The relaxation of the whole problem: its prices, their bound, and a first selection.

Whatever finds the prices only proposes them; `dual_bound` judges them.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from knaplab.kit import elapsed
from knaplab.model.problem import NOTHING, Floats, Problem, RuledProblem
from knaplab.solvers.choices.columns import WORK_UNIT
from knaplab.solvers.choices.translation import Translation, translate
from knaplab.solvers.exact.presolve.cores import PlainCores, RuledCores
from knaplab.solvers.exact.presolve.links import FREE, links_of, propagate
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.local.rounding import greedy_fill, round_and_repair
from knaplab.solvers.lp.ascent import Ascent
from knaplab.solvers.lp.dual_simplex import SAMPLE, SAMPLE_WORK, DualSimplex, sampled_prices
from knaplab.solvers.lp.lagrangian import DualBound, dual_bound
from knaplab.solvers.lp.relaxation import LARGEST_SIMPLEX, QUICK_SIMPLEX, Simplex, simplex_size
from knaplab.solvers.steps import Steps

FIRST_TRIALS = 10
SIMPLEX_STEP = 30_000_000  # work between pauses
LONG_SOLVE = 2 * 10**8  # work after which others may search meanwhile


class PlainRoot:
    def __init__(self, problem: Problem, view: RunView) -> None:
        self._problem, self._view = problem, view
        self.cores: PlainCores | None = None  # at the end
        self.wants_help = False  # whether a better selection from elsewhere would be of use

    def steps(self) -> Steps[None]:
        """A long solve reports as it goes."""
        problem, report_at = self._problem, 1
        pricing_work = 100_000 + 5 * problem.weights.size + 100 * len(problem.profits)
        if len(problem.profits) > 5 * SAMPLE:
            self._use(sampled_prices(problem))
            report_at = 27
            yield SAMPLE_WORK + pricing_work
        simplex = DualSimplex(problem)
        for pivots, _ in enumerate(simplex.pivots(), 1):
            if reports := pivots == report_at:
                self._use(simplex.prices)
                self.wants_help, report_at = pivots * simplex.pivot_work > LONG_SOLVE, 3 * pivots
            yield simplex.pivot_work + reports * pricing_work
        fractions = simplex.fractions
        self.cores = PlainCores(problem, self._use(simplex.prices, fractions), fractions)
        self.wants_help = True
        yield pricing_work

    def _use(self, prices: Floats, fractions: Floats | float = 0.0) -> DualBound:
        root = dual_bound(self._problem, prices)
        self._view.offer(greedy_fill(self._problem, root.gains, fractions))
        self._view.rule_out_above(root.bound)
        return root


class RuledRoot:
    wants_help = True

    def __init__(self, problem: RuledProblem, view: RunView) -> None:
        self._problem, self._view, self._links = problem, view, links_of(problem)
        self.cores: RuledCores | None = None  # at the best prices so far
        self._translation: Translation | None = None

    def steps(self) -> Steps[None]:
        """The first step gives a bound and tries for a selection."""
        problem, size = self._problem, simplex_size(self._problem)
        if not propagate(problem, self._links, np.full(len(problem.profits), FREE, np.int8)):
            self._view.rule_out_above(NOTHING)
            yield 0
        if size > QUICK_SIMPLEX:
            yield from self._ascend(briefly=size <= LARGEST_SIMPLEX)
        if size <= LARGEST_SIMPLEX:
            yield from self._pivot()
        self._translation = None  # it holds a copy of the weights

    def _ascend(self, briefly: bool) -> Steps[None]:
        ascent = Ascent(self._problem)
        trials, count = ascent.trials(), FIRST_TRIALS
        first = sum(ascent.work for _ in itertools.islice(trials, count))
        yield first + sum(self._use(ascent.prices, ascent.fractions))
        while not briefly and (yield from _some(trials, count := 3 * count, ascent.work)):
            yield from self._use(ascent.prices, ascent.fractions)

    def _pivot(self) -> Steps[None]:
        problem, simplex, run = self._problem, Simplex(self._problem), self._view.run
        entries = int(np.count_nonzero(problem.weights)) + 5 * len(problem.groups.members)
        work = 20_000 + 2 * entries + 20 * len(problem.capacities)
        while not simplex.finished:
            relaxation = simplex.run(run.time_limit - elapsed(run), max(SIMPLEX_STEP // work, 20))
            spent = work * (relaxation.pivots + 30)
            if relaxation.refuted:
                self._view.rule_out_above(NOTHING)
            elif simplex.finished or not self.cores:
                spent += sum(self._use(relaxation.prices, relaxation.fractions))
            yield spent

    def _use(self, prices: Floats, fractions: Floats) -> Steps[None]:
        root = dual_bound(self._problem, prices)
        self._view.rule_out_above(root.bound)
        cores = RuledCores(self._problem, self._links, root, fractions)
        if not self.cores or root.bound <= self.cores.root.bound:
            self.cores = cores
        if root.bound > self._view.best:
            yield from (WORK_UNIT * work for work in self._round(root.gains, fractions))
        yield cores.work

    def _round(self, gains: Floats, fractions: Floats) -> Steps[None]:
        self._translation = self._translation or (yield from translate(self._problem))
        if self._translation:
            yield from round_and_repair(self._translation, gains, fractions, self._view.run)


def _some(trials: Iterator[None], count: int, work: int) -> Steps[bool]:
    """Make up to `count` trials; returns whether there was any."""
    made = False
    for _ in itertools.islice(trials, count):
        made = True
        yield work
    return made
