"""From the floats that HiGHS returns, back to the numbers that the file spells."""

import math
import re
from decimal import Context, Decimal
from itertools import count

from knaplab.formats.mip.model import Exact, places_of, whole
from knaplab.model.errors import InputError
from knaplab.model.numbers import FLOAT_DIGITS

INFINITE = 1e20  # as all MIP solvers have it
DROPPED = 1e-12  # the least that HiGHS can be told to keep of a coefficient
_NUMBER = re.compile(r"(?<![^\s:<>=+*-])(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?")
_FORTRAN = re.compile(r"(?<=\s)([+-]?[0-9]*\.?[0-9]*[0-9.])[dD]([+-]?[0-9]{1,3})(?=[ \t]*$)", re.M)


class Spellings:
    """A number that a float would change, or HiGHS drop, travels as a stand-in that survives."""

    def __init__(self, text: str, kind: str, *, literal: bool) -> None:
        """Unless `literal`, a float printed to 16 digits or more means its shortest spelling."""
        text = _FORTRAN.sub(r"\1e\2", text) if kind == "mps" else text
        self._exact: dict[float, Exact] = {0.0: 0, 1.0: 1}
        self.shortened: dict[str, str] = {}
        self.originals: dict[str, str] = {}  # by stand-in, for names that look like numbers
        fragile = {}
        for word in sorted(set(_NUMBER.findall(text))):
            number, value = Decimal(word), float(word)
            if value >= INFINITE:
                continue
            if not literal and _is_printed_float(number, value):
                self.shortened[word] = repr(value)
                number = Decimal(repr(value))
            if number and (value <= DROPPED or Decimal(repr(value)) != number):
                fragile[word] = whole(number)
            else:
                self._exact[value] = whole(number)
        self._grid = None if fragile else _common_grid(list(self._exact.values()))
        spare = (value for k in count(1) if (value := math.pi * 1000 + k / 7) not in self._exact)
        stand_ins = {}
        for (word, exact), value in zip(fragile.items(), spare, strict=False):
            self._exact[value], stand_ins[word] = exact, repr(value)
            self.originals[repr(value)] = word
        self.text = _NUMBER.sub(lambda m: stand_ins.get(m[0], m[0]), text) if fragile else text

    def written(self, value: float) -> Exact | None:
        """The number that was read as this float, if the file has one."""
        number = self._exact.get(abs(value))
        return number if number is None or value >= 0 else -number

    def number(self, value: float, where: str) -> Exact:
        if (number := self.written(value)) is not None:
            return number
        if not abs(value) < INFINITE:
            raise InputError(f"{where}: {value} is too large a coefficient")
        if self._grid is None:
            raise InputError(
                f"{where}: a sum of numbers this long would be rounded; write each variable, "
                "and the constant, once"
            )
        return whole(round(Decimal(value), self._grid).normalize())

    def limit(self, value: float, where: str) -> Exact | None:
        return None if abs(value) >= INFINITE else self.number(value, where)


def _is_printed_float(number: Decimal, value: float) -> bool:
    """Whether these are a float's own digits, as in 0.10000000000000001."""
    if number == int(number) or Decimal(repr(value)) == number:
        return False
    digits = len(number.as_tuple().digits)
    return Context(prec=digits).create_decimal(Decimal(value)) == number


def _common_grid(numbers: list[Exact]) -> int | None:
    """The decimal places of any sum of these numbers, if floats are sure to keep them."""
    places = places_of(numbers)
    return places if max(numbers) * 10**places < 10 ** (FLOAT_DIGITS - 1) else None
