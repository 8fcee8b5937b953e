"""The relaxation of a plain problem with any number of items, in steps."""

import itertools
from collections.abc import Iterator

import numpy as np

from knaplab.model.problem import Floats, Ints, Problem

TOLERANCE = 1e-9
SAMPLE, SAMPLE_WORK = 1000, 10_000_000


class DualSimplex:
    """A dual simplex with long steps, whose prices give a bound after any number of pivots.

    It takes a few pivots for each row however many items there are. Unlike a library's solver
    it can pause between them, and `einsum` keeps it on one thread.
    """

    def __init__(self, problem: Problem) -> None:
        profits, weights, capacities = problem
        rows, self._items = weights.shape
        self._scales = 1.0 / np.maximum(weights.max(axis=1), 1)
        self._weights = weights * self._scales[:, None]
        # Items come first, then slacks. The nudges break ties.
        nudges = 1 + 1e-12 * (np.arange(self._items) * 618 % 1021)
        self._gains = np.r_[profits * nudges, np.zeros(rows)]
        # The way in which each variable is free to move; zero if it is basic.
        self._moves = np.r_[-np.ones(self._items), np.zeros(rows)]
        self._basis = self._items + np.arange(rows)
        self._inverse = np.eye(rows)
        self.pivot_work = 60_000 + rows * (self._items + 2 * rows) + 30 * self._items
        self._room = (capacities - weights.sum(axis=1)) * self._scales

    @property
    def prices(self) -> Floats:
        prices = -self._gains[self._items :] * self._scales
        return np.where((prices > 0) & (prices < 1e30), prices, 0.0)

    @property
    def fractions(self) -> Floats:
        fractions = (self._moves < 0).astype(float)
        fractions[self._basis] = np.nan_to_num(self._values()).clip(0, 1)
        return fractions[: self._items]

    def pivots(self) -> Iterator[None]:
        for _ in range(200 + 50 * len(self._basis)):
            values = self._values()
            excess = np.maximum(-values, np.where(self._basis < self._items, values - 1, 0))
            if not excess.max() > TOLERANCE:
                return
            lengths = np.einsum("ij,ij->i", self._inverse, self._inverse)
            row = int(np.argmax(np.where(excess > TOLERANCE, excess**2 / lengths, 0)))
            if not self._pivot(row, 1 if values[row] > 0 else -1, excess[row]):
                return
            yield

    def _values(self) -> Floats:
        return np.einsum("ij,j->i", self._inverse, self._room)

    def _pivot(self, row: int, sign: int, excess: float) -> bool:
        items, moves = self._items, self._moves
        entries = np.r_[np.einsum("i,ij->j", self._inverse[row], self._weights), self._inverse[row]]
        passed = self._long_step(sign * entries * moves, excess)
        if not len(passed):
            return False
        flipped, entering, leaving = passed[:-1], passed[-1], self._basis[row]
        self._room -= np.einsum("ij,j->i", self._weights[:, flipped], moves[flipped])
        moves[flipped] *= -1
        self._gains -= self._gains[entering] / entries[entering] * entries
        if entering < items:
            column = np.einsum("ij,j->i", self._inverse, self._weights[:, entering].copy())
            self._room += self._weights[:, entering] * (moves[entering] < 0)
        else:
            column = self._inverse[:, entering - items].copy()
        if sign > 0:
            self._room -= self._weights[:, leaving]
        moves[entering], moves[leaving], self._basis[row] = 0, -sign, entering
        new_row = self._inverse[row] / column[row]
        touched = np.flatnonzero(column)
        self._inverse[touched] -= column[touched, None] * new_row
        self._inverse[row] = new_row
        return True

    def _long_step(self, effects: Floats, excess: float) -> Ints:
        """The cheapest variables that together remove the excess, in order of cost."""
        useful = np.flatnonzero(effects > TOLERANCE)
        ratios = np.abs(self._gains[useful]) / effects[useful]
        count = 256
        while True:  # sort no more of them than it takes
            limit = np.partition(ratios, count)[count] if count < len(ratios) else np.inf
            near = np.flatnonzero(ratios <= limit)
            ordered = useful[near[np.argsort(ratios[near], kind="stable")]]
            reach = np.where(ordered < self._items, effects[ordered], np.inf).cumsum()
            last = int(np.searchsorted(reach, excess))
            if last < len(ordered) or count >= len(ratios):
                return ordered[: last + 1]
            count *= 8


def sampled_prices(problem: Problem) -> Floats:
    """Nearly the relaxation's prices, at a fixed cost, from a sample of the items."""
    profits, weights, capacities = problem
    items = np.random.default_rng(0).choice(len(profits), SAMPLE, replace=False)
    sample = weights.take(items, axis=1)
    room = capacities / weights.sum(axis=1) * sample.sum(axis=1)
    simplex = DualSimplex(Problem(profits[items], sample, room.astype(np.int64)))
    for _ in itertools.islice(simplex.pivots(), SAMPLE_WORK // simplex.pivot_work + 1):
        pass
    return simplex.prices
