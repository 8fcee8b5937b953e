"""A linear model in exact numbers: what an LP or MPS file says."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

Exact = int | Decimal  # an int wherever it is whole, which is much quicker
Terms = dict[int, Exact]  # by the variable's position, without zeros


class Row(NamedTuple):
    name: str
    terms: Terms
    least: Exact | None = None
    most: Exact | None = None

    def times(self, factor: Exact) -> "Row":
        if factor == 1:
            return self
        least, most = (None if x is None else whole(x * factor) for x in (self.least, self.most))
        terms = {column: whole(value * factor) for column, value in self.terms.items()}
        return Row(self.name, terms, *((least, most) if factor > 0 else (most, least)))


class Variable(NamedTuple):
    name: str
    least: Exact | None = 0
    most: Exact | None = 1
    integer: bool = True


class Model(NamedTuple):
    variables: list[Variable]
    objective: Terms
    rows: list[Row]
    minimize: bool
    constant: Exact = 0


def whole(number: Exact) -> Exact:
    return int(number) if number == int(number) else number


def size(number: Exact) -> Exact:
    return -number if number < 0 else number


def places_of(numbers: Iterable[Exact]) -> int:
    """The decimal places that the finest of them needs."""
    decimals = (number.normalize() for number in numbers if isinstance(number, Decimal))
    return max([0, *(-int(number.as_tuple().exponent) for number in decimals)])
