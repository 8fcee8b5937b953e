"""The fewest and the most copies of each item that a best selection can hold."""

import math
from typing import Any, NamedTuple

import numpy as np

from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY, UNLIMITED_COPIES
from knaplab.model.problem import NO_FLOOR, Groups, Ints
from knaplab.model.reduction.columns import NothingFits, endless, exact_product

MOST_ROUNDS = 8  # solvers find the rest


class Copies(NamedTuple):
    fewest: Ints
    most: Ints

    def extreme(self, weights: Ints, direction: int) -> Any:
        """The highest (1) or the lowest (-1) load of a row: an integer, or infinite."""
        counts = np.where(weights * direction > 0, self.most, self.fewest)
        if (counts == UNLIMITED_COPIES).any():
            return direction * math.inf
        return int(exact_product(weights, counts))

    def tallies(self, groups: Groups) -> tuple[Ints, Ints]:
        """The lowest and the highest that each group can come to."""
        sure = groups.tallies(self.fewest > 0)
        undecided = ((self.fewest == 0) & (self.most > 0))[groups.members]
        owners, size = groups.owners, len(groups.least)
        down = np.bincount(owners[undecided & (groups.signs < 0)], minlength=size)
        up = np.bincount(owners[undecided & (groups.signs > 0)], minlength=size)
        return sure - down, sure + up


def narrow(instance: Instance, spare: int = 0) -> Copies:
    """The bounds keep the best `spare + 1` selections, or others as good."""
    copies = Copies(
        instance.required.astype(np.int64), np.where(instance.excluded, 0, instance.quantities)
    )
    weights, capacities = instance.scaled[1:3]
    minimums = instance.scaled_minimums
    sides = [(weights[i], int(capacities[i])) for i in np.flatnonzero(capacities != NO_CAPACITY)]
    sides += [(-weights[i], -int(minimums[i])) for i in np.flatnonzero(minimums != NO_FLOOR)]
    if (minimums > capacities).any() or (copies.fewest > copies.most).any():
        raise NothingFits
    for _ in range(MOST_ROUNDS):
        before = np.concatenate(copies)
        for row, limit in sides:
            _keep_within(copies, row, limit)
        _follow_groups(copies, instance.counted_groups)
        _drop_useless(copies, instance, sides, spare)
        if np.array_equal(before, np.concatenate(copies)):
            break
    for item in np.flatnonzero(copies.most == UNLIMITED_COPIES):
        raise endless(instance, int(item))
    return copies


def _keep_within(copies: Copies, row: Ints, limit: int) -> None:
    room = limit - copies.extreme(row, -1)
    if room < 0:
        raise NothingFits
    if room < math.inf:
        users = np.flatnonzero(row > 0)
        copies.most[users] = np.minimum(
            copies.most[users], _more(copies.fewest[users], room, row[users])
        )


def _follow_groups(copies: Copies, groups: Groups) -> None:
    """A group at one of its limits decides all its undecided members."""
    lowest, highest = copies.tallies(groups)
    if (lowest > groups.most).any() or (highest < groups.least).any():
        raise NothingFits
    undecided = ((copies.fewest == 0) & (copies.most > 0))[groups.members]
    full, short = (lowest == groups.most)[groups.owners], (highest == groups.least)[groups.owners]
    adds = groups.signs > 0
    copies.most[groups.members[undecided & np.where(adds, full, short)]] = 0
    copies.fewest[groups.members[undecided & np.where(adds, short, full)]] = 1
    if (copies.fewest > copies.most).any():
        raise NothingFits


def _drop_useless(
    copies: Copies, instance: Instance, sides: list[tuple[Ints, int]], spare: int
) -> None:
    """Of an item that gains nothing, no more is needed than satisfies each rule that it helps."""
    profits, groups = instance.scaled.profits, instance.counted_groups
    useless = profits >= 0 if instance.minimize else profits <= 0
    if not useless.any():
        return
    needed = copies.fewest.copy()
    lowest, highest = copies.tallies(groups)
    wants_more = (lowest < groups.least)[groups.owners]
    wants_less = (highest > groups.most)[groups.owners]
    needed[groups.members[np.where(groups.signs > 0, wants_more, wants_less)]] = 1
    for row, limit in sides:
        helpers = np.flatnonzero(useless & (row < 0))
        excess = copies.extreme(row, 1) - limit if len(helpers) else 0
        if excess == math.inf:
            needed[helpers] = UNLIMITED_COPIES
        elif excess > 0:
            enough = _more(copies.fewest[helpers] + 1, excess - 1, -row[helpers])
            needed[helpers] = np.maximum(needed[helpers], enough)
    copies.most[useless] = np.minimum(copies.most, needed + spare)[useless]


def _more(copies: Ints, room: int, weights: Ints) -> Ints:
    """`copies + room // weights`, where a count beyond any total means unlimited."""
    divisors = weights if room < UNLIMITED_COPIES else weights.astype(object)
    return np.minimum(copies + room // divisors, UNLIMITED_COPIES).astype(np.int64)
