"""A model's rows as an instance holds them: dense, and on one decimal grid."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

import numpy as np

from knaplab.formats.mip.model import Exact, Row, Terms, places_of, size, whole
from knaplab.model.errors import InputError
from knaplab.model.limits import MAX_PLACES, MAX_TOTAL
from knaplab.model.numbers import Decimals, to_decimals

_WIDE = Context(prec=100)


def as_vector(terms: Terms, items: int, where: str) -> Decimals:
    values = to_decimals(list(terms.values()) or [0], where, lambda _: where)
    units = np.zeros(items, np.int64)
    units[list(terms)] = values.units
    return Decimals(units, values.places)


def within_grid(row: Row, notes: list[str]) -> Row:
    """The row, or if its digits are too many, one that lets no further selection through."""
    numbers = [*row.terms.values(), *filter(None, (row.least, row.most))]
    written = places_of(numbers)
    total = max(sum(map(size, row.terms.values())), size(row.least or 0), size(row.most or 0))
    if not written or (written <= MAX_PLACES and total * 10**written < MAX_TOTAL):
        return row
    places = min(written - 1, MAX_PLACES)
    while places > 0 and total * 10**places + len(numbers) >= MAX_TOTAL:
        places -= 1
    if row.least is not None and row.most is not None:
        raise InputError(
            f"'{row.name}' has two limits, and numbers of too many digits to hold exactly; "
            f"round them to {places} decimals"
        )

    def rounded(number: Exact, rounding: str) -> Exact:
        return whole(Decimal(number).quantize(Decimal(1).scaleb(-places), rounding, _WIDE))

    rounding, how = ROUND_HALF_EVEN, "to the nearest"
    if row.most is not None:
        rounding, how = ROUND_CEILING, "upwards, and its limit downwards"
    elif row.least is not None:
        rounding, how = ROUND_FLOOR, "downwards, and its limit upwards"
    notes.append(f"Rounded '{row.name}' to {places} decimals: {how}")
    return Row(
        row.name,
        {column: rounded(value, rounding) for column, value in row.terms.items()},
        None if row.least is None else rounded(row.least, ROUND_CEILING),
        None if row.most is None else rounded(row.most, ROUND_FLOOR),
    )
