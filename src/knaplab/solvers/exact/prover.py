"""The proof from start to end, in steps between which it can pause."""

from collections import Counter
from dataclasses import replace

import numpy as np

from knaplab.kit import NOTHING, Problem, Run, tighten
from knaplab.model.problem import AnyProblem, with_rules
from knaplab.solvers.exact.checkpoint import FRESH, Checkpoint
from knaplab.solvers.exact.dp.expanding_core import ExpandingCore
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.passes import Passes
from knaplab.solvers.exact.presolve.cores import Cores
from knaplab.solvers.exact.presolve.reduction import Reduced, simplify
from knaplab.solvers.exact.presolve.rules import simplify_rules
from knaplab.solvers.exact.root import PlainRoot, RuledRoot
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.lp.model import group_rows, load_range
from knaplab.solvers.steps import WORK_PER_ITERATION, Stepper, Steps, proved

FEW_ITEMS = 12  # so few are enumerated, which needs no compiled search


def presolved(problem: AnyProblem) -> Reduced:
    return simplify(problem) if isinstance(problem, Problem) else simplify_rules(problem)


class Prover(Stepper):
    """Lowers the run's bound until it meets the best value. Others may raise that meanwhile.

    It carries on from `saved`, whose selection and bound the run must already have.
    """

    def __init__(self, problem: AnyProblem, run: Run, saved: Checkpoint = FRESH) -> None:
        super().__init__(self._prove(), run)
        tighten(run, int(load_range(problem.profits)[1]))
        reduced = presolved(problem)
        self._problem, self.view = reduced.problem, RunView(run, reduced)
        self._plain = isinstance(problem, Problem)
        self.root = (PlainRoot if self._plain else RuledRoot)(self._problem, self.view)
        self._is_part, self._prepared = bool(saved.lineage), saved.prepared
        self._cores: Cores | None = None
        self.counters = Counter(nodes=0, passes=0, states=0)
        self.passes = Passes(self.view, self.counters, saved)
        self.step()  # however small the budget: a selection and a bound

    @property
    def relaxed(self) -> bool:
        """Whether it has got past the relaxation of the whole problem."""
        return self._cores is not None

    @property
    def wants_help(self) -> bool:
        return self.root.wants_help and not self._is_part

    @property
    def part_finished(self) -> bool:
        return self._is_part and self.stalled

    def forecast(self) -> float:
        """Roughly how many more iterations the proof needs; infinite if that is unknown."""
        return self.passes.forecast() / WORK_PER_ITERATION

    def noted_in(self, checkpoint: Checkpoint) -> Checkpoint:
        return replace(self.passes.noted_in(checkpoint), prepared=self._prepared)

    def last_pass(self) -> TreePass | None:
        """Skip to the pass that ends the proof. None if the proof ends before it."""
        while not (self.passes.in_last or self.relaxed or self.stalled or proved(self._run)):
            self.advance(iterations=1)
        return None if proved(self._run) else self.passes.skip_to_last(self._cores)

    def _prove(self) -> Steps[None]:
        if self._is_part:
            yield from self.passes.finish_part()
            return
        done = 0
        for work in self._prepare():  # a restart repeats these steps, but does not pay twice
            done += work
            new, self._prepared = max(done - self._prepared, 0), max(done, self._prepared)
            yield new
        if cores := self.root.cores:
            self._cores = cores
            yield from self.passes.steps(cores)

    def _prepare(self) -> Steps[None]:
        problem = self._problem
        if len(problem.profits) <= FEW_ITEMS:
            yield from self._enumerate()
        if self._plain and len(problem.capacities) == 1 and not self.passes.begun:
            yield from ExpandingCore(problem, self.view, self.counters).steps()
        yield from self.root.steps()

    def _enumerate(self) -> Steps[None]:
        profits, weights, capacities, floors, groups = with_rules(self._problem)
        counted = group_rows(groups, np.ones(len(groups.least), np.bool_), len(profits))
        rules = (*counted, *weights), (*groups.least, *floors), (*groups.most, *capacities)
        subsets = np.arange(2 ** len(profits))[:, None] >> np.arange(len(profits)) & 1
        for row, least, most in zip(*rules, strict=True):
            loads = subsets @ row
            subsets = subsets[(least <= loads) & (loads <= most)]
        if len(subsets):
            self.view.offer(subsets[np.argmax(subsets @ profits)] == 1)
        self.view.rule_out_above(NOTHING)
        yield 2 ** len(profits) * weights.size
