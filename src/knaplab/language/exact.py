"""Arithmetic on arrays of decimals that never rounds and never wraps around."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce
from operator import add, mul
from typing import Any

import numpy as np

from knaplab.language.parsing import Node, kind_of
from knaplab.model.limits import MAX_TOTAL
from knaplab.model.problem import Ints

LARGEST = 10**300  # past it, arithmetic gives up with an OverflowError


@dataclass(frozen=True)
class Exact:
    """The numbers `units / 10**places`. An array of one stands for any length."""

    units: Any  # of 64 bits, or Python's own integers where those may not do
    places: int = 0

    @classmethod
    def of(cls, literal: str) -> "Exact":
        """From digits such as `2.5` or `30%`."""
        whole, _, decimals = literal.rstrip("%").strip().partition(".")
        if len(digits := whole + decimals) > len(str(LARGEST)):
            raise OverflowError
        places = len(decimals) + 2 * literal.endswith("%")
        return cls(np.array([int(digits)], _kind(int(digits))), places)

    @property
    def size(self) -> int:
        return max(1, int(np.abs(self.units).max(initial=0)))

    def on(self, places: int) -> Any:
        """The units on a grid at least as fine, with room for a sum of two."""
        factor = 10 ** (places - self.places)
        return self.units.astype(_kind(self.size * factor), copy=False) * factor

    def __add__(self, other: "Exact") -> "Exact":
        places = max(self.places, other.places)
        return Exact(self.on(places) + other.on(places), places)

    def __neg__(self) -> "Exact":
        return Exact(-self.units, self.places)

    def __mul__(self, other: "Exact") -> "Exact":
        kind = _kind(self.size * other.size)
        return Exact(self.units.astype(kind) * other.units.astype(kind), self.places + other.places)

    def __getitem__(self, at: Ints) -> "Exact":
        single = len(self.units) == 1
        return Exact(np.repeat(self.units, len(at)) if single else self.units[at], self.places)

    def followed_by(self, other: "Exact") -> "Exact":
        places = max(self.places, other.places)
        return Exact(np.append(self.on(places), other.on(places)), places)

    def added_up(self, owners: Ints, count: int) -> "Exact":
        sums = np.zeros(count, _kind(self.size * len(owners)))
        np.add.at(sums, owners, self.units.astype(sums.dtype))
        return Exact(sums, self.places)

    def decimal(self, at: int) -> Decimal:
        return Decimal(f"{self.units[at]}e-{self.places}")


ZERO, ONE = Exact(np.zeros(1, np.int64)), Exact(np.ones(1, np.int64))


def _kind(size: int) -> Any:
    if size > LARGEST:
        raise OverflowError
    return np.int64 if size < MAX_TOTAL else object


def evaluated(node: Node, operand: Callable[[Node], Any]) -> Any:
    """An expression's value, given that of each number, column and amount in it."""
    kind = kind_of(node)
    if kind == "multiplication":
        return reduce(mul, (evaluated(factor, operand) for factor in node.children))
    if kind not in ("addition", "signed"):
        return operand(node)
    parts = ["+"] * (kind == "addition") + node.children
    terms = zip(parts[::2], (evaluated(term, operand) for term in parts[1::2]), strict=True)
    return reduce(add, (term if sign == "+" else -term for sign, term in terms))
