"""A text as a stream of numbers that remembers their lines."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np

from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import check_size
from knaplab.model.numbers import FLOAT_DIGITS, Decimals, to_decimal, to_decimals
from knaplab.model.problem import Ints

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?")
INT_DIGITS = 18  # every whole number this short fits an int64
_COMMENT = re.compile(r"(?://|#)[^\n]*")
_SPACES = "\t\v\f\x1a\xa0\ufeff"  # \x1a ends a DOS file
_DIGITS = b"0123456789 \n"


def tidy(text: str) -> str:
    """The same lines, with one kind of line end and one kind of space."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    for space in _SPACES:
        text = text.replace(space, " ")
    return text


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text) if "#" in text or "//" in text else text


class Tokens:
    """The words of a tidy text, found at once and turned into numbers a range at a time."""

    def __init__(self, text: str, source: str, first_line: int = 1) -> None:
        self.source = source
        self._first_line = first_line
        self._data = without_comments(text).encode(errors="replace") + b"\n"
        self._codes = codes = np.frombuffer(self._data, np.uint8)
        in_word = (codes != ord(" ")) & (codes != ord("\n"))
        edges = np.flatnonzero(np.diff(in_word, prepend=False, append=False))
        self._starts, self._ends = edges[0::2], edges[1::2]
        self._newlines = np.flatnonzero(codes == ord("\n"))
        widths = np.diff(np.searchsorted(self._starts, self._newlines), prepend=0)
        self.widths: Ints = widths[widths > 0]  # words on each line that is not blank
        self._breaks = np.cumsum(self.widths)

    def __len__(self) -> int:
        return len(self._starts)

    def word(self, index: int) -> str:
        return self._data[self._starts[index] : self._ends[index]].decode()

    def line(self, index: int) -> int:
        """The line of a word; beyond the end, the last line with words."""
        offset = self._starts[min(index, len(self) - 1)] if len(self) else 0
        return self._first_line + int(np.searchsorted(self._newlines, offset))

    def place(self, index: int) -> str:
        return f"{self.source}, line {self.line(index)}"

    def breaks_at(self, *counts: int) -> bool:
        """Whether a line ends after each of these counts of words."""
        if max(counts) > len(self):
            return False
        return bool((self._breaks[np.searchsorted(self._breaks, counts)] == counts).all())

    def line_ends(self, start: int, stop: int) -> tuple[int, ...]:
        """After how many of these words each line among them ends."""
        first, last = np.searchsorted(self._breaks, [start, stop], "right")
        return tuple((self._breaks[first:last] - start).tolist())

    def evenly_wrapped(self) -> bool:
        """Whether lines end after a fixed count of words, and so say nothing of their meaning."""
        full = self.widths[:-1]
        return not len(full) or bool((full == full[0]).all() and self.widths[-1] <= full[0])

    def count(self, index: int, what: str) -> int:
        """A whole number from 1 up, such as the number of items."""
        if index >= len(self):
            raise InputError(f"{self.place(index)}: the {what} is missing")
        number = self.number(index)
        if number < 1 or number != int(number):
            raise InputError(
                f"{self.place(index)}: the {what} must be a whole number from 1 up, not {number}"
            )
        return int(number)

    def check_size(self, index: int, items: int, constraints: int) -> None:
        try:
            check_size(items, constraints)
        except InputError as error:
            raise InputError(f"{self.place(index)}: {error}") from None

    def check_numbers(self) -> None:
        """Name the first word that is no number: it explains more than a wrong count does."""
        if strange := self._data.translate(None, _DIGITS + b".+-eE"):
            self._checked(int(np.searchsorted(self._ends, self._data.index(strange[0]), "right")))

    def number(self, index: int) -> Decimal:
        numbers = self.numbers(range(index, index + 1))
        return to_decimal(numbers.units[0], numbers.places)

    def numbers(self, at: range | Ints) -> Decimals:
        """The words at these places, which ascend."""
        part = slice(at.start, at.stop, at.step) if isinstance(at, range) else at
        starts, ends = self._starts[part], self._ends[part]
        adjacent = at[-1] - at[0] == len(at) - 1
        chunk = self._data[starts[0] : ends[-1]] if adjacent else self._gather(starts, ends)
        longest = (ends - starts).max()
        others = chunk.translate(None, _DIGITS)
        if not others and longest <= INT_DIGITS:
            return Decimals(np.fromstring(chunk, np.int64, sep=" "))
        short = longest <= FLOAT_DIGITS and not others.translate(None, b".+-")
        if short:
            with suppress(ValueError):  # the slow way names the word
                floats = np.fromiter(map(float, chunk.split()), np.float64, len(at))
                return to_decimals(floats, self.place(at[0]), lambda k: self.place(at[k]))
        # Long numbers go through Decimal, which is slow, so each distinct word is read once.
        first: dict[bytes, int] = {}
        firsts = [first.setdefault(word, k) for word, k in zip(chunk.split(), at, strict=True)]
        distinct = list(first.values())
        words = [self._checked(index) for index in distinct]
        exact = to_decimals(words, self.place(at[0]), lambda k: self.place(distinct[k]))
        return Decimals(exact.units[np.searchsorted(distinct, firsts)], exact.places)

    def instance(
        self, header: int, profits: range, weights: list[range], capacities: range
    ) -> Instance:
        """The instance whose numbers stand at these places."""
        gains = self.numbers(profits)
        rows = [self.amounts("weight", row) for row in weights]
        return self.stated(header, gains, rows, self.limits(capacities))

    def stated(self, header: int, *numbers: Any, **rules: Any) -> Instance:
        """`Instance(*numbers, **rules)`, whose faults are those of the header's line."""
        try:
            return Instance(*numbers, **rules)
        except InputError as error:
            raise InputError(f"{self.place(header)}: {error}") from None

    def limits(self, at: range) -> list[Decimal]:
        limits = [self.amounts("capacity", range(index, index + 1)) for index in at]
        return [to_decimal(limit.units[0], limit.places) for limit in limits]

    def amounts(self, what: str, at: range | Ints) -> Decimals:
        numbers = self.numbers(at)
        if (negative := numbers.units < 0).any():
            index = at[int(negative.argmax())]
            raise InputError(f"{self.place(index)}: the {what} {self.word(index)} is negative")
        return numbers

    def _gather(self, starts: Ints, ends: Ints) -> bytes:
        """Scattered words, each with the space that follows it."""
        lengths = ends + 1 - starts
        offsets = np.repeat(ends + 1 - np.cumsum(lengths), lengths)
        return self._codes[offsets + np.arange(len(offsets))].tobytes()

    def _checked(self, index: int) -> str:
        word = self.word(index)
        if not NUMBER.fullmatch(word):
            hint = " (write a decimal point, and spaces between numbers)" if "," in word else ""
            raise InputError(f"{self.place(index)}: {word[:30]!r} is not a number{hint}")
        return word
