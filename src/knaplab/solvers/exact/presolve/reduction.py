"""Making a problem smaller, in exact integers, without losing its optimum.

Here, as in the tree, weights and capacities may have any sign, and profits may be zero.
"""

from typing import Any, NamedTuple

import numpy as np

from knaplab.model.problem import Bools, Ints, Problem
from knaplab.solvers.lp.model import load_range

LARGE = 2**30  # from here up, it pays to look for a number that the others nearly divide by


class Scale(NamedTuple):
    """Shrinks numbers whose totals all have the form `k * step + rest` with `rest < span`.

    They become `k * span + rest`, which keeps the order of any two totals. With a span of one
    this is division by a common divisor; otherwise it rescues near-ties from rounding.
    """

    step: int
    span: int

    def shrink(self, numbers: Any) -> Any:
        """For a number or an array: the largest small total that stands for at most as much."""
        steps, rests = divmod(numbers, self.step)
        return steps * self.span + np.minimum(rests, self.span - 1)

    def restore(self, number: int) -> int:
        return number // self.span * self.step + number % self.span


class Reduced(NamedTuple):
    """A smaller problem, and the way back to its parent."""

    problem: Any  # of either form; it may have no items
    scale: Scale  # of the profits
    offset: int  # the profit of the items taken
    taken: Bools  # the parent's items that are chosen if no column is
    members: Ints  # the parent's items that change sides, column by column
    copies: Ints  # how many for each column
    parent: "Reduced | None" = None  # if the parent is itself reduced; `offset` includes its own

    def expand(self, selected: Bools) -> Bools:
        chosen = self.taken.copy()
        chosen[self.members[np.repeat(selected, self.copies)]] ^= True
        return self.parent.expand(chosen) if self.parent else chosen

    def inside(self, whole: "Reduced") -> "Reduced":
        """The way back to the parent of `whole`, whose problem is the first of this line."""
        parent = self.parent.inside(whole) if self.parent else whole
        return self._replace(offset=self.offset + whole.offset, parent=parent)

    def inner(self, value: int) -> int:
        """The largest value here that is worth at most `value` in the parent."""
        return int(self.scale.shrink(value - self.offset))

    def outer(self, value: int) -> int:
        return self.offset + self.scale.restore(value)


def simplify(problem: Problem) -> Reduced:
    """Drop the rows that never bind, take the items that burden no other, shrink the numbers."""
    profits, weights, capacities = problem
    binding = load_range(weights)[1] > capacities
    if not binding.all():
        weights, capacities = weights[binding], capacities[binding]
    taken = weights.max(axis=0, initial=0) == 0
    members = np.flatnonzero(~taken)
    if taken.any():
        weights, capacities = weights.take(members, axis=1), capacities - weights @ taken
    sizes = np.abs(weights) if weights.min(initial=0) < 0 else weights
    scale, *scales = (_scale_of(numbers) for numbers in (profits[members], *sizes))
    if any(row.step > 1 for row in scales):
        # Above its least load, a row is a sum of magnitudes.
        rooms = capacities - load_range(weights)[0]
        weights = np.sign(weights) * np.array(list(map(Scale.shrink, scales, sizes)))
        capacities = np.array(list(map(Scale.shrink, scales, rooms))) + load_range(weights)[0]
    rest, offset = Problem(scale.shrink(profits[members]), weights, capacities), profits @ taken
    return Reduced(rest, scale, int(offset), taken, members, np.ones(len(members), np.int64))


def restrict(problem: Problem, taken: Bools, free: Bools) -> Reduced | None:
    """What is left once all but the `free` items are decided; None if nothing can then fit."""
    profits, weights, capacities = problem
    room, items = capacities - weights @ taken, np.flatnonzero(free)
    weights = weights.take(items, axis=1)
    while ((most_room := room - load_range(weights)[0]) >= 0).all():
        if (fitting := (weights <= most_room[:, None]).all(axis=0)).all():
            break
        items, weights = items[fitting], weights.compress(fitting, axis=1)
    else:
        return None
    rest = simplify(Problem(profits[items], weights, room))
    taken = taken.copy()
    taken[items[rest.taken]] = True
    return rest._replace(offset=int(profits @ taken), taken=taken, members=items[rest.members])


def merge_twins(reduced: Reduced) -> Reduced:
    """Replace identical items by lots of 1, 2, 4, ..., from which any number can be made up."""
    profits, weights, capacities = reduced.problem
    # A hash brings twins together. Neighbours are then compared in full.
    mixers = np.random.default_rng(0).integers(2**63, size=len(capacities))
    order = np.argsort(mixers @ weights + profits, kind="stable")
    columns = np.vstack([profits, weights]).take(order, axis=1)
    starts = np.flatnonzero(np.r_[True, (columns[:, 1:] != columns[:, :-1]).any(axis=0)])
    if len(starts) >= len(order):
        return reduced
    sizes, kinds = np.diff(starts, append=len(order)), columns[1:, starts]
    most_room = capacities - load_range(weights)[0]
    fitting = np.where(kinds > 0, most_room[:, None] // np.maximum(kinds, 1), len(order))
    usable = np.minimum(sizes, fitting.min(axis=0))
    rank = np.arange(len(order)) - np.repeat(starts, sizes)
    kept = rank < np.repeat(usable, sizes)
    order, rank = order[kept], rank[kept]
    firsts = np.flatnonzero(rank & (rank + 1) == 0)  # ranks 0, 1, 3, 7, ... begin a lot
    copies, items = np.diff(firsts, append=len(order)), order[firsts]
    lots = Problem(profits[items] * copies, weights.take(items, axis=1) * copies, capacities)
    return reduced._replace(problem=lots, members=reduced.members[order], copies=copies)


def _scale_of(numbers: Ints) -> Scale:
    # A few numbers nearly always rule a divisor out, which spares a slow pass.
    if np.gcd.reduce(numbers[:64]) != 1 and (divisor := int(np.gcd.reduce(numbers))) > 1:
        return Scale(divisor, 1)
    if (largest := int(numbers.max(initial=0))) >= LARGE:
        step = int(numbers[numbers >= largest >> 10].min())
        if (span := int((numbers % step).sum()) + 1) < step:
            return Scale(step, span)
    return Scale(1, 1)
