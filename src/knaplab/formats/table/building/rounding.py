"""Putting a column on one decimal grid: exactly if it can be, and otherwise on the safe side.

Only floats with all their digits are ever rounded, and only if the column's sum would not fit.
"""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.building.amounts import Written
from knaplab.formats.table.table import Column
from knaplab.model.limits import MAX_PLACES, MAX_TOTAL
from knaplab.model.numbers import FLOAT_DIGITS, Decimals, to_decimal, too_large
from knaplab.model.problem import Floats

ROOM = MAX_TOTAL // 4  # for a rounded column's sum, with all copies
NOISE = 10**4  # a float's noise is at least this much finer than the decimals that were meant
MANY_COPIES = 10**6  # taken for the copies of an item that nothing is known to limit


class Row(NamedTuple):
    """A resource, ready for an instance."""

    weights: Decimals
    most: Decimal | None
    least: Decimal | None
    note: str = ""


class _Exact(NamedTuple):
    """In Python's own integers, on the finest grid that any of them needs."""

    units: Any
    limits: list[int | None]
    places: int

    @classmethod
    def of(cls, numbers: Written, limits: list[Decimal | None]) -> "_Exact":
        places = max(0, int(numbers.places.max()), *map(_places, limits))
        units = numbers.digits.astype(object) * _powers(places - numbers.places)
        scaled = [None if each is None else int(Fraction(each) * 10**places) for each in limits]
        common, spare = math.gcd(*units, *filter(None, scaled)), 0
        while spare < places and common % 10 ** (spare + 1) == 0:
            spare += 1
        return cls(units // 10**spare, [s and s // 10**spare for s in scaled], places - spare)

    def size(self, copies: Any = 1) -> int:
        return int(max([(abs(self.units) * copies).sum(), *map(abs, filter(None, self.limits))]))

    def fits(self, copies: Any) -> bool:
        return self.size(copies) < MAX_TOTAL and self.places <= MAX_PLACES

    def finest_places(self, copies: Any, where: str) -> int:
        size, places = self.size(copies), min(self.places, MAX_PLACES)
        while places >= 0 and size >= ROOM * 10 ** (self.places - places):
            places -= 1
        if places < 0:
            raise too_large(where, 0)
        return places

    def row(self, note: str = "") -> Row:
        most, least = (None if s is None else to_decimal(s, self.places) for s in self.limits)
        return Row(Decimals(self.units.astype(np.int64), self.places), most, least, note)


def _places(limit: Decimal | None) -> int:
    return 0 if limit is None else -int(limit.as_tuple().exponent)


def _powers(exponents: Any) -> Any:
    return np.array([10**power for power in range(int(exponents.max()) + 1)], object)[exponents]


def _nearest(units: Any, step: Any) -> Any:
    return (2 * units + step) // (2 * step)


def _small(numbers: Written, limits: list[Decimal | None], copies: Floats) -> Decimals | None:
    """The usual case, in 64 bits."""
    places = max(0, int(numbers.places.max()))
    finest = max([places, *map(_places, limits)])
    size = max(
        [float(np.abs(numbers.floats()) @ copies), *(abs(float(each or 0)) for each in limits)]
    )
    if finest > 18 or size * 10.0**finest >= MAX_TOTAL // 2:
        return None
    shifts = np.where(numbers.digits == 0, 0, places - numbers.places)
    return Decimals(numbers.digits.astype(np.int64) * (10**shifts if shifts.any() else 1), places)


def _needs_rounding(
    column: Column, numbers: Written, limits: list[Decimal | None], exact: _Exact, copies: Floats
) -> bool:
    long = [each for each in limits if each and len(each.as_tuple().digits) >= FLOAT_DIGITS - 1]
    if exact.places and (numbers.are_floats().any() or any(_places(each) > 0 for each in long)):
        return not exact.fits(_whole(copies) if copies.max() <= MANY_COPIES else 1)
    if not exact.fits(1):
        raise too_large(column.where, exact.places)
    return False


def _whole(copies: Floats) -> Any:
    return np.array([max(1, int(each)) for each in copies.tolist()], object)


def profits(column: Column, numbers: Written, copies: Floats) -> tuple[Decimals, str]:
    """Rounded to the nearest, as no limit depends on them."""
    copies = np.where(np.isinf(copies), MANY_COPIES, np.maximum(copies, 1))
    if (small := _small(numbers, [], copies)) is not None:
        return small, ""
    exact = _Exact.of(numbers, [None, None])
    if not _needs_rounding(column, numbers, [], exact, copies):
        return exact.row().weights, ""
    lengths = np.array([len(str(abs(units))) for units in exact.units])
    steps = _powers(np.maximum(lengths - FLOAT_DIGITS, 0))
    places = exact.finest_places(_whole(copies), column.where)
    units = _nearest(_nearest(exact.units, steps) * steps, 10 ** (exact.places - places))
    rounded = Decimals(units.astype(np.int64), places).shortest()
    return rounded, (
        f"Rounded {quoted(column.title)} to the nearest, at {FLOAT_DIGITS} digits and at most "
        f"{rounded.places} decimals: in full, its numbers are too long to add up exactly"
    )


def resource(
    column: Column, numbers: Written, most: Decimal | None, least: Decimal | None, copies: Floats
) -> Row:
    """A selection that keeps the limits of the result keeps those that are written."""
    summed = np.where(np.isinf(copies), MANY_COPIES, np.maximum(copies, 1))
    if least is None and numbers.digits.min() >= 0:  # no load is ever added up beyond the capacity
        summed = np.ones(len(copies))
    if (small := _small(numbers, [most, least], summed)) is not None:
        return Row(small, most, least)
    exact = _Exact.of(numbers, [most, least])
    if not _needs_rounding(column, numbers, [most, least], exact, summed):
        return exact.row()
    counts = _whole(np.minimum(copies, MAX_TOTAL))
    places = exact.finest_places(_whole(np.where(np.isinf(copies), summed, copies)), column.where)
    title = quoted(column.title)
    if same := _with_noise_enlarged(exact, places, counts):
        return same.row(
            f"Rounded {title} to {same.places} decimals, in such a way that just the same "
            "selections keep its limits as with all its digits"
        )
    safe = _on_the_safe_side(exact, places, counts)
    upper, lower = safe.limits
    if upper is not None and lower is not None and lower > upper and (most or 0) >= (least or 0):
        raise column.error(
            "its numbers have too many digits to add up exactly, and no rounding is safe for an "
            "exact amount",
            f"round them to {min(places, 6)} decimals or so",
            column.give("minimums", "below the capacity, to allow a range"),
        )
    return safe.row(
        f"Rounded {title} to {places} decimals, on the safe side: every selection keeps its limits "
        f"as written, but one that comes within 1e-{places} an item of them may be missed"
    )


def _with_noise_enlarged(exact: _Exact, places: int, copies: Any) -> _Exact | None:
    """For short decimals with a float's noise on them, such as 0.30000000000000004.

    If all the noise together is less than one step of the short decimals, it only ever decides
    ties. It decides them in the same way when it is scaled up, to where the grid can hold it.
    """
    numbers = np.append(exact.units, np.array([each or 0 for each in exact.limits], object))
    counts = np.append(copies, np.ones(2, object))
    for short in range(places):
        step = 10 ** (exact.places - short)
        if abs(numbers[0] - _nearest(numbers[0], step) * step) * NOISE >= step:
            continue
        meant = _nearest(numbers, step)
        noise = numbers - meant * step
        noise //= math.gcd(*noise) or 1
        total, written = (abs(noise) * counts).sum(), (abs(numbers - meant * step) * counts).sum()
        if written * NOISE < step and total * NOISE < 10 ** (places - short):
            units = meant * 10 ** (places - short) + noise
            limits = [
                None if each is None else int(new)
                for each, new in zip(exact.limits, units[-2:], strict=True)
            ]
            return _Exact(units[:-2], limits, places)
    return None


def _on_the_safe_side(exact: _Exact, places: int, copies: Any) -> _Exact:
    step, (most, least) = 10 ** (exact.places - places), exact.limits
    if least is None:
        units = -(-exact.units // step)
    else:
        units = exact.units // step if most is None else _nearest(exact.units, step)
    # With both limits, no direction is safe for the weights, so the limits make up for them.
    errors = (exact.units - units * step) * copies
    upper = None if most is None else (most - errors[errors > 0].sum()) // step
    lower = None if least is None else -((errors[errors < 0].sum() - least) // step)
    if least is None and most is not None and upper is not None and exact.units.min() >= 0:
        # Keep the two exact fits that are likely: all items together, and one alone.
        if (exact.units * copies).sum() <= most:
            upper = max(upper, (units * copies).sum())
        elif upper > 0:
            alone = (exact.units <= most) & (2 * exact.units > most)
            units = np.where(alone, np.minimum(units, upper), units)
    if most is None and least is not None and exact.units.min() >= 0:
        total, smallest = (
            (exact.units * copies).sum(),
            exact.units[exact.units > 0].min(initial=least),
        )
        if total - smallest < least <= total and units[exact.units > 0].all():  # it takes them all
            lower = (units * copies).sum()
    return _Exact(units, [upper, lower], places)
