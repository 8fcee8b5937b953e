"""How a problem's 0-1 columns stand for copies of an instance's items."""

from typing import Any, NamedTuple

import numpy as np

from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import MAX_TOTAL
from knaplab.model.numbers import too_large
from knaplab.model.problem import Bools, Ints


class NothingFits(Exception):
    """The reduction has proved that no selection keeps all the rules."""


class Reduction(NamedTuple):
    """Choosing the problem's column `k` takes `copies[k]` more of item `origin[k]`."""

    problem: Any  # a Problem or a RuledProblem, but maybe with no item
    origin: Ints
    copies: Ints
    fixed: Ints  # copies taken whatever the solver says
    fixed_value: int  # their profit, or cost
    sense: int = 1  # -1 if the problem's profits are negated costs

    def counts(self, selected: Bools) -> Ints:
        counts = self.fixed.copy()
        np.add.at(counts, self.origin[selected], self.copies[selected])
        return counts

    def worth(self, value: int) -> int:
        """A value or bound of the problem, as the instance's profit or cost."""
        return self.fixed_value + self.sense * int(value)


def lots(left: Ints, binary: bool = False) -> tuple[Ints, Ints]:
    """Items and sizes of lots of 1, 2, 4, ... that make each count up to `left`.

    The last lot is what remains, or with `binary` a power of two as well.
    """
    left = left.copy()
    origins, sizes, lot = [np.empty(0, np.int64)], [np.empty(0, np.int64)], 1
    while len(items := np.flatnonzero(left > 0)):
        origins.append(items)
        sizes.append(np.full(len(items), lot) if binary else np.minimum(left[items], lot))
        left[items] -= sizes[-1]
        lot *= 2
    return np.concatenate(origins), np.concatenate(sizes)


def exact_product(weights: Ints, counts: Ints) -> Any:
    """`weights @ counts` in Python's integers; one copy of each item cannot overflow int64."""
    several = np.flatnonzero(counts > 1)
    total = np.asarray(weights @ (counts == 1)).astype(object)
    return total + weights[..., several].astype(object) @ counts[several].astype(object)


def check_totals(instance: Instance, origin: Ints, copies: Ints, rows: Ints) -> None:
    profits, weights, _, profit_places, row_places = instance.scaled
    counts = np.zeros(instance.items, np.int64)
    np.add.at(counts, origin, copies)
    named = [(instance.resource_names[row], weights[row], row_places[row]) for row in rows]
    for name, numbers, places in [("profit", profits, profit_places), *named]:
        if exact_product(np.abs(numbers), counts) >= MAX_TOTAL:
            raise too_large(f"'{name}' times the quantities", places)


def endless(instance: Instance, item: int) -> InputError:
    name = instance.item_names[item]
    return InputError(f"no limit bounds the copies of '{name}'; give it a quantity")
