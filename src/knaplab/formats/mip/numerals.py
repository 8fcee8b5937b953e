"""The numbers that an LP or MPS file spells, exactly."""

import re
from decimal import Context, Decimal

from knaplab.formats.mip.model import Exact, whole
from knaplab.model.errors import InputError

INFINITY = Decimal("Infinity")
INFINITE_FROM = 10**20  # as all MIP solvers have it
EXACT_DIGITS = 5000  # enough for any sum of products of two numbers that are read
_NUMBER = re.compile(
    r"(?ai)[+-]?(?:(?:\d{1,400}(?:\.\d{0,400})?|\.\d{1,400})(?:[ed][+-]?0*\d{1,3})?|inf|infinity)"
)


class Numerals(dict[str, Exact]):
    """Gives the number for a word. Files repeat few words many times, so each is read once."""

    def __init__(self, *, literal: bool) -> None:
        """Unless `literal`, a float printed to 16 digits or more means its shortest spelling."""
        self._literal = literal
        self.shortened: dict[str, str] = {}

    def __missing__(self, word: str) -> Exact:
        if not _NUMBER.fullmatch(word):
            raise InputError(f"expected a number, found '{word[:40]}'")
        number = Decimal(word.lower().replace("d", "e"))  # Fortran's exponent
        if abs(number) >= INFINITE_FROM:
            return INFINITY.copy_sign(number)
        if not self._literal and _is_printed_float(number):
            self.shortened[word] = repr(float(number))
            number = Decimal(self.shortened[word])
        self[word] = exact = whole(number)
        return exact

    def coefficient(self, word: str) -> Exact:
        number = self[word]
        if word not in self:  # only finite numbers are kept
            raise InputError(f"{word[:40]} is too large a coefficient")
        return number


def finite_limits(name: str, least: Exact, most: Exact) -> tuple[Exact | None, Exact | None]:
    """The limits of a row or a variable, with None for no limit."""
    if least == INFINITY or most == -INFINITY:
        raise InputError(f"the limit of '{name}' is infinite, and can never be met")
    return None if least == -INFINITY else whole(least), None if most == INFINITY else whole(most)


def _is_printed_float(number: Decimal) -> bool:
    """Whether these are a float's own digits, as in 0.10000000000000001."""
    value = float(number)
    if number == int(number) or Decimal(repr(value)) == number:
        return False
    return Context(prec=len(number.as_tuple().digits)).create_decimal(Decimal(value)) == number
