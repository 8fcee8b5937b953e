"""The proof from start to end, in steps between which it can pause."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import NOTHING, Problem, RuledProblem, Run, tighten
from knaplab.model.problem import AnyProblem, Floats, with_rules
from knaplab.solvers.exact.checkpoint import FRESH, Checkpoint
from knaplab.solvers.exact.dp.expanding_core import ExpandingCore
from knaplab.solvers.exact.ledger import WORK_PER_ITERATION, Ledger, Steps, advance, charge, proved
from knaplab.solvers.exact.one_pass import Pass
from knaplab.solvers.exact.passes import Passes
from knaplab.solvers.exact.presolve.cores import Cores, PlainCores
from knaplab.solvers.exact.presolve.reduction import Reduced, simplify
from knaplab.solvers.exact.root import (
    SAMPLE,
    SAMPLE_WORK,
    Relaxation,
    greedy,
    price_out,
    sampled_prices,
)
from knaplab.solvers.exact.ruled_root import RuledRoot, simplify_rules
from knaplab.solvers.local.neighbourhood_search import Scout
from knaplab.solvers.lp.lagrangian import Root
from knaplab.solvers.lp.model import group_rows, load_range

FEW_ITEMS = 12  # so few are enumerated, which needs no compiled search


def presolved(problem: AnyProblem) -> Reduced:
    return simplify(problem) if isinstance(problem, Problem) else simplify_rules(problem)


class Prover:
    """Lowers the run's bound until it meets the best value. Others may raise that meanwhile.

    It carries on from `saved`, whose selection and bound the run must already have.
    """

    def __init__(self, problem: AnyProblem, run: Run, saved: Checkpoint = FRESH) -> None:
        tighten(run, int(load_range(problem.profits)[1]))
        reduced = presolved(problem)
        self._problem, self._run, self.ledger = reduced.problem, run, Ledger(run, reduced)
        self._steps = self._prove()
        self._is_part, self._prepared = bool(saved.lineage), saved.prepared
        self._cores: Cores | None = None
        self._ruled_root: RuledRoot | None = None
        self._pricing_work = 100_000 + 5 * problem.weights.size + 100 * len(problem.profits)
        self.wants_help = False  # whether a better selection from elsewhere would be of use
        self.stalled = False  # whether it has done all that it can
        self.counters = Counter(nodes=0, passes=0, states=0)
        self.passes = Passes(self.ledger, self.counters, saved)
        charge(run, next(self._steps))  # however small the budget: a selection and a bound

    @property
    def scout(self) -> Scout | None:
        """On a problem with rules, a search for selections that uses the prices found here."""
        return self._ruled_root.scout if self._ruled_root else None

    @property
    def relaxed(self) -> bool:
        return self._cores is not None

    @property
    def part_finished(self) -> bool:
        return self._is_part and self.stalled

    def advance(self, seconds: float = math.inf, iterations: int = UNLIMITED) -> None:
        self.stalled = not advance(self._steps, self._run, seconds, iterations)

    def close(self) -> None:
        """Free the threads and the memory."""
        self._steps.close()

    def forecast(self) -> float:
        """Roughly how many more iterations the proof needs; infinite if that is unknown."""
        return self.passes.forecast() / WORK_PER_ITERATION

    def noted_in(self, checkpoint: Checkpoint) -> Checkpoint:
        return replace(self.passes.noted_in(checkpoint), prepared=self._prepared)

    def last_pass(self) -> Pass | None:
        """Skip to the pass that ends the proof. None if the proof ends before it."""
        while not (self.passes.in_last or self.relaxed or self.stalled or proved(self._run)):
            self.advance(iterations=1)
        return None if proved(self._run) else self.passes.skip_to_last(self._cores)

    def _prove(self) -> Steps:
        if self._is_part:
            yield from self.passes.finish_part()
            return
        done = 0
        for work in self._prepare():  # a restart repeats these steps, but does not pay twice
            done += work
            new, self._prepared = max(done - self._prepared, 0), max(done, self._prepared)
            yield new
        if self._cores:
            yield from self.passes.steps(self._cores)

    def _prepare(self) -> Steps:
        if len(self._problem.profits) <= FEW_ITEMS:
            yield from self._enumerate()
        ruled = isinstance(self._problem, RuledProblem)
        yield from self._prepare_ruled() if ruled else self._prepare_plain()

    def _prepare_ruled(self) -> Steps:
        self._ruled_root = RuledRoot(self._problem, self.ledger)
        self.wants_help = True
        yield from self._ruled_root.steps()
        self._cores = self.scout.cores if self.scout else None

    def _prepare_plain(self) -> Steps:
        problem, ledger = self._problem, self.ledger
        if len(problem.capacities) == 1 and not self.passes.begun:
            yield from ExpandingCore(problem, ledger, self.counters).steps()
        if len(problem.profits) > 5 * SAMPLE:
            self._use_prices(sampled_prices(problem))
            yield SAMPLE_WORK + self._pricing_work
        relaxation = Relaxation(problem)
        yield from self._relax(relaxation)
        fractions = relaxation.fractions
        root = self._use_prices(relaxation.prices, fractions)
        del relaxation  # it holds a copy of the weights
        self.wants_help = True
        yield self._pricing_work
        self._cores = PlainCores(problem, root, fractions)

    def _enumerate(self) -> Steps:
        profits, weights, capacities, floors, groups = with_rules(self._problem)
        counted = group_rows(groups, np.ones(len(groups.least), np.bool_), len(profits))
        rules = (*counted, *weights), (*groups.least, *floors), (*groups.most, *capacities)
        subsets = np.arange(2 ** len(profits))[:, None] >> np.arange(len(profits)) & 1
        for row, least, most in zip(*rules, strict=True):
            loads = subsets @ row
            subsets = subsets[(least <= loads) & (loads <= most)]
        if len(subsets):
            self.ledger.offer(subsets[np.argmax(subsets @ profits)] == 1)
        self.ledger.rule_out_above(NOTHING)
        yield 2 ** len(profits) * weights.size

    def _relax(self, relaxation: Relaxation) -> Steps:
        """A long solve reports as it goes, and lets others search meanwhile."""
        work = relaxation.pivot_work
        report_at = 1 if len(self._problem.profits) <= 5 * SAMPLE else 27
        for pivots, _ in enumerate(relaxation.pivots(), 1):
            if pivots < report_at:
                yield work
                continue
            self._use_prices(relaxation.prices)
            self.wants_help = pivots * work > 2 * 10**8
            report_at *= 3
            yield work + self._pricing_work

    def _use_prices(self, prices: Floats, fractions: Floats | float = 0.0) -> Root:
        root = price_out(self._problem, prices)
        self.ledger.offer(greedy(self._problem, root, fractions))
        self.ledger.rule_out_above(root.bound)
        return root
