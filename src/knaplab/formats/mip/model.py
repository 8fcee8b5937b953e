"""A linear model in exact numbers: what an LP or MPS file says."""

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
