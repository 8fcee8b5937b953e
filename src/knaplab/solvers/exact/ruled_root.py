"""The relaxation of a whole problem with rules: its prices, their bound, and a first selection."""

import itertools
from collections.abc import Generator, Iterator

import numpy as np

from knaplab.kit import elapsed
from knaplab.model.problem import NOTHING, Bools, Floats, Groups, RuledProblem
from knaplab.solvers.exact.ledger import Ledger, Steps
from knaplab.solvers.exact.presolve.cores import RuledCores
from knaplab.solvers.exact.presolve.links import FREE, links_of, propagate
from knaplab.solvers.exact.presolve.reduction import Reduced, Scale
from knaplab.solvers.local.neighbourhood_search import Scout
from knaplab.solvers.local.repair import round_and_mend
from knaplab.solvers.lp.ascent import Ascent
from knaplab.solvers.lp.lagrangian import price_rules
from knaplab.solvers.lp.model import clipped, group_rows, lowest_terms
from knaplab.solvers.lp.relaxation import LARGEST_SIMPLEX, QUICK_SIMPLEX, Simplex, simplex_size

FIRST_TRIALS = 10
WIDE, MOST_WIDE = 0.2, 20  # a group of this share of the items is better priced as a row
SIMPLEX_STEP = 30_000_000  # work between pauses


def simplify_rules(problem: RuledProblem) -> Reduced:
    """In lowest terms, with each counting rule as a row if it is wide and else as a group.

    The items stay as they are.
    """
    rest, unit = lowest_terms(problem)
    items = len(rest.profits)
    widest = max(WIDE * items, 32)
    counting = np.abs(rest.weights).max(axis=1) <= 1
    if (narrow := counting & (np.count_nonzero(rest.weights, axis=1) <= widest)).any():
        rest = clipped(_rows_to_groups(rest, narrow))
    if (wide := np.diff(rest.groups.starts) > widest).any():
        rest = clipped(_groups_to_rows(rest, wide & (wide.cumsum() <= MOST_WIDE)))
    nothing = np.zeros(items, np.bool_)
    return Reduced(rest, Scale(unit, 1), 0, nothing, np.arange(items), np.ones(items, np.int64))


def _rows_to_groups(problem: RuledProblem, which: Bools) -> RuledProblem:
    profits, weights, capacities, floors, groups = problem
    owners, members = np.nonzero(rows := weights[which])
    ends = groups.starts[-1] + np.count_nonzero(rows, axis=1).cumsum()
    more = ends, members, rows[owners, members], floors[which], capacities[which]
    groups = Groups(*map(np.append, groups, more))
    return RuledProblem(profits, weights[~which], capacities[~which], floors[~which], groups)


def _groups_to_rows(problem: RuledProblem, which: Bools) -> RuledProblem:
    profits, weights, capacities, floors, groups = problem
    starts, members, signs, least, most = groups
    kept = ~which[groups.owners]
    starts = np.r_[0, np.diff(starts)[~which].cumsum()]
    return RuledProblem(
        profits,
        np.vstack([weights, group_rows(groups, which, len(profits))]),
        np.r_[capacities, most[which]],
        np.r_[floors, least[which]],
        Groups(starts, members[kept], signs[kept], least[~which], most[~which]),
    )


class RuledRoot:
    """HiGHS's simplex method and the ascent only propose prices; `price_rules` judges them."""

    def __init__(self, problem: RuledProblem, ledger: Ledger) -> None:
        self._problem, self._ledger, self._links = problem, ledger, links_of(problem)
        self.scout: Scout | None = None  # once there are prices; it holds the best so far

    def steps(self) -> Steps:
        """The first step gives a bound and tries for a selection."""
        problem, size = self._problem, simplex_size(self._problem)
        if not propagate(problem, self._links, np.full(len(problem.profits), FREE, np.int8)):
            self._ledger.rule_out_above(NOTHING)
            yield 0
        if size > QUICK_SIMPLEX:
            yield from self._ascend(briefly=size <= LARGEST_SIMPLEX)
        if size <= LARGEST_SIMPLEX:
            yield from self._pivot()

    def _ascend(self, briefly: bool) -> Steps:
        ascent = Ascent(self._problem)
        trials, count = ascent.trials(), FIRST_TRIALS
        first = sum(ascent.work for _ in itertools.islice(trials, count))
        yield first + sum(self._use(ascent.prices, ascent.fractions))
        while not briefly and (yield from _some(trials, count := 3 * count, ascent.work)):
            yield from self._use(ascent.prices, ascent.fractions)

    def _pivot(self) -> Steps:
        problem, simplex, run = self._problem, Simplex(self._problem), self._ledger.run
        entries = int(np.count_nonzero(problem.weights)) + 5 * len(problem.groups.members)
        work = 20_000 + 2 * entries + 20 * len(problem.capacities)
        while not simplex.finished:
            relaxation = simplex.run(run.time_limit - elapsed(run), max(SIMPLEX_STEP // work, 20))
            if relaxation.refuted:
                self._ledger.rule_out_above(NOTHING)
            spent = work * (relaxation.pivots + 30)
            if not relaxation.refuted and (simplex.finished or not self.scout):
                spent += sum(self._use(relaxation.prices, relaxation.fractions))
            yield spent

    def _use(self, prices: Floats, fractions: Floats) -> Steps:
        root = price_rules(self._problem, prices)
        self._ledger.rule_out_above(root.bound)
        cores = RuledCores(self._problem, self._links, root, fractions)
        self.scout = self.scout or Scout(cores, self._ledger)
        if root.bound <= self.scout.cores.root.bound:
            self.scout.cores = cores
        if root.bound > self._ledger.best:
            yield from round_and_mend(cores, self._ledger)
        yield cores.work


def _some(trials: Iterator[None], count: int, work: int) -> Generator[int, None, bool]:
    """Make up to `count` trials; returns whether there was any."""
    made = False
    for _ in itertools.islice(trials, count):
        made = True
        yield work
    return made
