"""What the general-purpose solvers share: the model they get, and how far they are believed."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from knaplab.kernels.run import BOUND, out_of_time
from knaplab.kit import Answer, Run, best_value, elapsed, improve, spend, spent, tighten
from knaplab.model.problem import (
    NOTHING,
    Bools,
    Groups,
    Problem,
    RuledProblem,
)
from knaplab.solvers.lp.model import LinearModel, linear_model, load_range, lowest_terms

# A peer may be wrong by a millionth of one coefficient, and by a billionth of a sum of them.
COEFFICIENT_PRECISION = 10**6
SUM_PRECISION = 10**9
FLOAT_BITS = 20  # larger coefficients are scaled down for the floating-point peers
SEEDS = 2**31 - 1


def has_small_weights(problem: RuledProblem) -> bool:
    """Whether, in lowest terms, a peer's tolerances are below a unit of each row."""
    return bool(np.abs(problem.weights).max(initial=0) < COEFFICIENT_PRECISION)


def float_model(problem: RuledProblem) -> tuple[LinearModel, int]:
    """The problem at a size that floats can handle, and what a unit of its objective is worth.

    A row whose tolerance could hide a unit is widened by that tolerance, so that the peer
    cannot lose a selection that fits exactly. Its bound then holds; its answer may not fit.
    """
    heaviest = np.abs(problem.weights).max(axis=1)
    play = heaviest // COEFFICIENT_PRECISION
    widened = problem._replace(capacities=problem.capacities + play, floors=problem.floors - play)
    scales = 2.0 ** np.maximum(np.frexp(heaviest)[1] - FLOAT_BITS, 0)
    scale = 2 ** max(int(np.abs(problem.profits).max()).bit_length() - FLOAT_BITS, 0)
    return linear_model(widened, scale, scales), scale


def repaired(problem: Problem, values: ArrayLike) -> Bools:
    """Round a peer's answer. If it overfills, drop the cheapest culprits and fill up again."""
    profits, weights, capacities = problem
    selected = np.asarray(values, float) > 0.5
    slack = capacities - weights @ selected
    if (slack >= 0).all():
        return selected
    by_profit = np.argsort(profits, kind="stable")
    for item in by_profit[selected[by_profit]]:
        if weights[slack < 0, item].any():
            selected[item] = False
            slack += weights[:, item]
    fitting = ~selected & (weights <= slack[:, None]).all(axis=0)
    for item in by_profit[fitting[by_profit]][::-1]:
        if (weights[:, item] <= slack).all():
            selected[item] = True
            slack -= weights[:, item]
    return selected


def with_covers(problem: RuledProblem, selected: Bools) -> RuledProblem:
    """For each row that `selected` breaks, a group: one of the items at fault must change sides."""
    loads, groups = problem.weights @ selected, problem.groups
    over, under = loads > problem.capacities, loads < problem.floors
    for row in (*problem.weights[over], *-problem.weights[under]):
        culprits = np.flatnonzero(np.where(selected, row > 0, row < 0))
        signs = np.sign(row[culprits])
        end, most = groups.starts[-1] + len(signs), (signs > 0).sum() - 1
        cover: tuple[Any, ...] = end, culprits, signs, -len(signs), most
        groups = Groups(*(np.append(old, new) for old, new in zip(groups, cover, strict=True)))
    return problem._replace(groups=groups)


class PeerRun:
    """Carries the calls of a peer into the run: its work, its answers and its bound."""

    def __init__(
        self, run: Run, library: str, seconds: float = math.inf, patience: float = math.inf
    ) -> None:
        """The peer must narrow the run's gap by a tenth in every `patience` seconds."""
        self.run, self._library, self._patience = run, library, patience
        self._mark = elapsed(run), float(run.state[BOUND]) - best_value(run)  # a time, and the gap
        self._deadline = min(run.time_limit, elapsed(run) + seconds)
        self.problem, self._unit = lowest_terms(run.problem)  # what the peer is to solve
        self._refused: Bools | None = None  # its last answer, if that broke a rule
        self._granted: int | None = None  # the bound that rests on its word
        # Load the kernels now: a peer's own clock would go on while they compile.
        spend(run, 0)
        tighten(run, int(load_range(run.problem.profits)[1]))
        best_value(run)
        out_of_time(run)
        improve(run._replace(state=run.state.copy()), run.best)  # on a copy: it may break a rule
        self._keep(run.best)
        self.allowance = run.iteration_limit - spent(run)
        self._counted = 0

    @property
    def trusts(self) -> str:
        """The library's name if the run's bound is the one that it gave."""
        return self._library if self._granted == self.run.state[BOUND] else ""

    def answer(self, **counters: int) -> Answer:
        return Answer(self.run.best, counters, trusts=self.trusts)

    def supervise(self, attempt: Callable[["PeerRun"], bool]) -> bool:
        """Call the peer; again, with covers, while it finishes on an answer that breaks a rule.

        `attempt` and this return whether the peer finished its search.
        """
        while not self.must_stop() and attempt(self):
            if self._refused is None or best_value(self.run) >= self.run.state[BOUND]:
                return True
            covered = with_covers(self.problem, self._refused)
            if covered.groups is self.problem.groups:
                break
            self.count(1)
            self.problem, self._refused = covered, None
            self.allowance, self._counted = self.allowance - self._counted, 0
        return False

    def seconds_left(self) -> float:
        return max(self._deadline - elapsed(self.run), 0.0)

    def must_stop(self) -> bool:
        return out_of_time(self.run) or self.allowance <= 0 or not self.seconds_left()

    def lags(self, bound: float) -> bool:
        """Whether the peer, whose bound is now this, has used up the patience."""
        (since, before), gap = self._mark, bound * self._unit - best_value(self.run)
        if gap < 0.9 * before or best_value(self.run) == NOTHING:
            self._mark = since, _ = elapsed(self.run), gap
        return elapsed(self.run) - since > self._patience

    def count(self, iterations: int) -> None:
        """Note how many iterations the peer has made in all."""
        fresh = max(min(int(iterations), self.allowance) - self._counted, 0)
        self._counted += fresh
        spend(self.run, fresh)

    def offer(self, values: ArrayLike) -> None:
        if isinstance(self.run.problem, Problem):
            improve(self.run, repaired(self.run.problem, values))
        else:
            selected = np.asarray(values, float) > 0.5
            self._refused = None if self._keep(selected) else selected

    def accept_bound(self, bound: float, scale: int) -> None:
        """Take the peer's final bound, with a margin wherever its tolerances could hide a unit."""
        if not math.isfinite(bound):
            return
        sizes = np.abs(self.problem.profits)
        margin = Fraction(int(sizes.max(initial=1)), COEFFICIENT_PRECISION)
        margin += Fraction(int(sizes.sum()), SUM_PRECISION)
        margin += not has_small_weights(self.problem)
        self._grant(math.floor(Fraction(bound) * scale + margin) * self._unit)

    def accept_infeasibility(self) -> None:
        """Like a proof of an optimum, it is not believed where a tolerance could hide a unit."""
        if has_small_weights(self.problem):
            self._grant(NOTHING)

    def _grant(self, bound: int) -> None:
        if best_value(self.run) <= bound < self.run.state[BOUND]:
            tighten(self.run, bound)
            self._granted = bound

    def _keep(self, selected: Bools) -> bool:
        if allowed := self.problem.allows(selected):
            improve(self.run, selected)
        return allowed
