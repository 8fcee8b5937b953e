"""Multipliers u for the surrogate constraint `uAx <= ub` (section 6.1)."""

from collections.abc import Callable

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Problem, Run, elapsed, exhausted, kernel
from knaplab.model.problem import Bools, Floats
from knaplab.solvers.lp.relaxation import relax
from knaplab.solvers.papers.procedure import procedure

SUBGRADIENT_STEPS = 200
FIRST_STEP, STEP_DECAY = 0.3, 0.97
BISECTIONS = 30
BACKTRACKS = 500
TIME_SHARE = 0.25


def structural(problem: Problem, run: Run) -> Floats:
    """The share of each row's total weight that does not fit."""
    totals = problem.weights.sum(axis=1)
    return np.maximum(totals - problem.capacities, 0) / np.maximum(totals, 1)


def lp_duals(problem: Problem, run: Run) -> Floats:
    prices = relax(problem, _seconds_left(run)).prices
    return prices if prices.any() else structural(problem, run)


def surrogate_dual(problem: Problem, run: Run) -> Floats:
    """The multiplier with the lowest surrogate bound found."""
    dual = _Dual(problem, run)
    if len(problem.capacities) == 2:
        _dichotomy(dual)
    elif len(problem.capacities) > 2:
        _quasi_subgradient(dual)
    return dual.best / problem.capacities


MULTIPLIERS: dict[str, Callable[[Problem, Run], Floats]] = {
    "surrogate": surrogate_dual,
    "structural": structural,
    "lp": lp_duals,
}


def _seconds_left(run: Run) -> float:
    """A run bounded by time alone keeps most of it for the search."""
    share = TIME_SHARE if run.iteration_limit == UNLIMITED else 1
    return share * run.time_limit - elapsed(run)


class _Dual:
    """The surrogate dual, on rows divided by their capacities."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.run = run
        self.profits = problem.profits.astype(float)
        self.rows = problem.weights / problem.capacities[:, None]
        self.best, self.bound = np.ones(len(self.rows)), np.inf

    def excess(self, u: Floats) -> Floats | None:
        """`Ax - b` at the best x under u; None if that x is feasible or the time is up."""
        if exhausted(self.run) or _seconds_left(self.run) <= 0:
            return None
        costs = u @ self.rows
        order = np.argsort(costs / self.profits, kind="stable")
        taken = np.zeros(len(order), np.bool_)
        bound, taken[order] = knapsack(self.profits[order], costs[order], u.sum(), BACKTRACKS)
        if bound <= self.bound:
            self.best, self.bound = u, bound
        excess = self.rows @ taken - 1
        return excess if excess.max() > 0 else None


def _dichotomy(dual: _Dual) -> None:
    """Only more weight on the row that x violates can cut x off."""
    low, high = 0.0, 1.0
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        if (excess := dual.excess(np.array([middle, 1 - middle]))) is None:
            return
        low, high = (middle, high) if excess[0] > 0 else (low, middle)


def _quasi_subgradient(dual: _Dual) -> None:
    u = np.ones(len(dual.rows))
    for step in range(SUBGRADIENT_STEPS):
        u = u / np.sqrt(u @ u)
        if (excess := dual.excess(u)) is None:
            return
        # Neither the length of u nor a push below zero changes the surrogate constraint.
        direction = excess - (excess @ u) * u
        direction[(u == 0) & (direction < 0)] = 0
        if (length := np.sqrt(direction @ direction)) == 0:
            return
        u = np.maximum(u + FIRST_STEP * STEP_DECAY**step / length * direction, 0)


@kernel
def knapsack(profits: Floats, costs: Floats, room: float, backtracks: int) -> tuple[float, Bools]:
    """Branch and bound on items sorted best first: an upper bound, and the best selection found.

    The bound is the optimum if the search ends within `backtracks`, and else the linear one.
    """
    items = len(profits)
    taken, best = np.zeros(items, np.bool_), np.zeros(items, np.bool_)
    value, most, item = 0.0, 0.0, 0
    linear = _linear_bound(profits, costs, item, room)
    for _ in range(backtracks):
        while item < items and value + _linear_bound(profits, costs, item, room) >= most + 1:
            while item < items and costs[item] <= room:
                taken[item], value, room = True, value + profits[item], room - costs[item]
                item += 1
            while item < items and costs[item] > room:
                item += 1
        if value > most:
            most = value
            for place in range(items):
                best[place] = taken[place]
        item -= 1
        while item >= 0 and not taken[item]:
            item -= 1
        if item < 0:
            return most, best
        taken[item], value, room = False, value - profits[item], room + costs[item]
        item += 1
    return linear, best


@procedure
def _linear_bound(profits: Floats, costs: Floats, first: int, room: float) -> float:
    value = 0.0
    for item in range(first, len(profits)):
        if costs[item] > max(room, 0.0):
            return value + profits[item] * room / costs[item]
        value, room = value + profits[item], room - costs[item]
    return value
