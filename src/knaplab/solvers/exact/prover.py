"""The proof from start to end, in steps between which it can pause."""

import math
from collections import Counter

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import NOTHING, Problem, RuledProblem, Run, tighten
from knaplab.model.problem import AnyProblem, Floats, with_rules
from knaplab.solvers.exact.cores import PlainCores
from knaplab.solvers.exact.expanding_core import ExpandingCore
from knaplab.solvers.exact.ledger import WORK_PER_ITERATION, Ledger, Steps, advance, charge
from knaplab.solvers.exact.passes import Passes
from knaplab.solvers.exact.presolve import simplify
from knaplab.solvers.exact.root import (
    SAMPLE,
    SAMPLE_WORK,
    Relaxation,
    greedy,
    price_out,
    sampled_prices,
)
from knaplab.solvers.exact.ruled_root import RuledRoot, simplify_rules
from knaplab.solvers.exact.scout import Scout
from knaplab.solvers.lagrangian import Root
from knaplab.solvers.linear import group_rows, load_range

FEW_ITEMS = 12  # so few are enumerated, which needs no compiled search


class Prover:
    """Lowers the run's bound until it meets the best value. Others may raise that meanwhile."""

    def __init__(self, problem: AnyProblem, run: Run) -> None:
        tighten(run, int(load_range(problem.profits)[1]))
        reduced = simplify(problem) if isinstance(problem, Problem) else simplify_rules(problem)
        self._problem, self._run, self._ledger = reduced.problem, run, Ledger(run, reduced)
        self._steps = self._prove()
        self._passes: Passes | None = None
        self._ruled_root: RuledRoot | None = None
        self._pricing_work = 100_000 + 5 * problem.weights.size + 100 * len(problem.profits)
        self.wants_help = False  # whether a better selection from elsewhere would be of use
        self.stalled = False  # whether it has done all that it can
        self.counters = Counter(nodes=0, passes=0, states=0)
        charge(run, next(self._steps))  # however small the budget: a selection and a bound

    @property
    def scout(self) -> Scout | None:
        """On a problem with rules, a search for selections that uses the prices found here."""
        return self._ruled_root.scout if self._ruled_root else None

    @property
    def relaxed(self) -> bool:
        return self._passes is not None

    def advance(self, seconds: float = math.inf, iterations: int = UNLIMITED) -> None:
        self.stalled = not advance(self._steps, self._run, seconds, iterations)

    def close(self) -> None:
        """Free the threads and the memory."""
        self._steps.close()

    def forecast(self) -> float:
        """Roughly how many more iterations the proof needs; infinite if that is unknown."""
        return self._passes.forecast() / WORK_PER_ITERATION if self._passes else math.inf

    def _prove(self) -> Steps:
        if len(self._problem.profits) <= FEW_ITEMS:
            yield from self._enumerate()
        ruled = isinstance(self._problem, RuledProblem)
        yield from self._prove_ruled() if ruled else self._prove_plain()

    def _prove_ruled(self) -> Steps:
        self._ruled_root = RuledRoot(self._problem, self._ledger)
        self.wants_help = True
        yield from self._ruled_root.steps()
        if self.scout:
            self._passes = Passes(self.scout.cores, self._ledger, self.counters)
            yield from self._passes.steps()

    def _prove_plain(self) -> Steps:
        problem, ledger = self._problem, self._ledger
        if len(problem.capacities) == 1:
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
        self._passes = Passes(PlainCores(problem, root, fractions), ledger, self.counters)
        yield from self._passes.steps()

    def _enumerate(self) -> Steps:
        profits, weights, capacities, floors, groups = with_rules(self._problem)
        counted = group_rows(groups, np.ones(len(groups.least), np.bool_), len(profits))
        rules = (*counted, *weights), (*groups.least, *floors), (*groups.most, *capacities)
        subsets = np.arange(2 ** len(profits))[:, None] >> np.arange(len(profits)) & 1
        for row, least, most in zip(*rules, strict=True):
            loads = subsets @ row
            subsets = subsets[(least <= loads) & (loads <= most)]
        if len(subsets):
            self._ledger.offer(subsets[np.argmax(subsets @ profits)] == 1)
        self._ledger.rule_out_above(NOTHING)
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
        self._ledger.offer(greedy(self._problem, root, fractions))
        self._ledger.rule_out_above(root.bound)
        return root
