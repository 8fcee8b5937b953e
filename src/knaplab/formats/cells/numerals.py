"""Numbers as people write them, read exactly.

Texts that differ only in their digits, such as `$1,200.50` and `$3,999.99`, have one form. Each
form is parsed once, and the digits of all cells are gathered in bulk.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from knaplab.formats.cells.texts import Texts
from knaplab.model.problem import Bools, Ints

MARK_NAMES = {".": "point", ",": "comma"}
LONGEST = 64  # bytes; no longer text is a number
BULK_DIGITS = 18  # as many as always fit 64 bits
_CHUNK = 1 << 15  # cells, few enough to stay in the cache
_LOOKALIKES = str.maketrans(
    {chr(0xFF00 + code - 0x20): chr(code) for code in b"0123456789.,-+$%"}
    | dict.fromkeys("\xa0\u2007\u2009\u202f", " ")
    | dict.fromkeys("−–—", "-")
    | {"’": "'"}
)
_CURRENCY = (
    r"(?:[A-Z]{0,2}[$¢-¥֏؋৲৳૱௹฿៛₠-⃀﷼﹩￠￡￥￦]|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|"
    r"PLN|CZK|HUF|BRL|MXN|ZAR|[Kk]r\.?|Fr\.?|Rs\.?|zł|Kč|Ft)"
)
_UNIT = rf"(?:{_CURRENCY}|%|h|hrs?|hours|days|weeks|kg|lbs?|t|m²|m³|kWh|GB|FTE)"
_SAME_UNIT = {"EUR": "€", "USD": "$", "US$": "$", "GBP": "£", "hr": "h", "hrs": "h", "hours": "h"}
_NUMBER = re.compile(
    rf"'?(?:(?P<before>{_CURRENCY}) *)?(?P<sign>[-+(]?)(?:(?P<after>{_CURRENCY}) *)?"
    r"(?:(?P<body>(?:[0-9][0-9.,' ]*|[.,][0-9]*)?[0-9])(?:[eE](?P<exponent>[-+]?[0-9]{1,4}))?)?"
    rf"(?: *(?P<unit>{_UNIT}))?(?P<closed>\))?"
)


def _body(mark: str) -> re.Pattern[str]:
    """Digits with this decimal mark, and perhaps the other between their thousands."""
    other = "," if mark == "." else "."
    lakhs = "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if mark == "." else ""
    grouped = rf"[1-9][0-9]{{0,2}}([{other} '])[0-9]{{3}}(?:\1[0-9]{{3}})*{lakhs}"
    return re.compile(f"(?:[0-9]*[{mark}])?[0-9]+|(?:{grouped})(?:[{mark}][0-9]+)?")


_BODIES = {mark: _body(mark) for mark in MARK_NAMES}


class Form(NamedTuple):
    """How a number is written."""

    marks: str = ""  # the decimal marks with which it can be read; none if it is no number
    mark: str = ""  # the last point or comma in it
    places: int = 0  # the digits after that
    sign: int = 1
    exponent: int = 0  # how many digits its exponent has, with the exponent's sign
    unit: str = ""
    typed: bool = False  # stored as a number: its point is a decimal point, whatever texts use
    dash: bool = False  # how accountants write zero
    bulk: bool = True  # whether the digits gathered in bulk are right

    @property
    def doubtful(self) -> bool:
        """True of 1.234, whose value depends on the decimal mark."""
        return len(self.marks) == 2 and bool(self.mark) and not self.typed

    def places_with(self, mark: str) -> int:
        return self.places if self.typed or self.mark == mark else 0


NO_NUMBER = Form()


@lru_cache(4096)
def form_of(text: str, typed: bool = False) -> Form:
    found = _NUMBER.fullmatch(text.translate(_LOOKALIKES)) if len(text) <= LONGEST else None
    if not found or (found["before"] and found["after"]):
        return NO_NUMBER
    body, exponent = found["body"], found["exponent"] or ""
    if not body or (found["sign"] == "(") != bool(found["closed"]):
        return Form(dash=not body and found["sign"] == "-")
    marks = "".join(mark for mark, pattern in _BODIES.items() if pattern.fullmatch(body))
    if exponent:  # which no number with a thousands mark has
        marks = "".join(mark for mark in marks if body.replace(mark, "").isdigit())
    if not marks:
        return NO_NUMBER
    last = max(body.rfind("."), body.rfind(","))
    unit = ((found["before"] or found["after"] or "") + (found["unit"] or "")).replace(".", "")
    digits = _digits(body + exponent)
    return Form(
        marks=".," if typed else marks,
        mark=body[last] if last >= 0 else "",
        places=len(body) - last - 1 if last >= 0 else 0,
        sign=-1 if found["sign"] in ("-", "(") else 1,
        exponent=len(exponent.lstrip("+-")) * (-1 if "-" in exponent else 1),
        unit=_SAME_UNIT.get(unit, unit),
        typed=typed,
        bulk=len(digits.lstrip("0")) <= BULK_DIGITS and digits == _digits(text),
    )


def is_number(text: str) -> bool:
    return bool(form_of(text).marks)


def digits_of(text: str) -> int:
    """All of a number's digits, the exponent's too, as one whole number."""
    return int(_digits(text.translate(_LOOKALIKES)) or 0)


def _digits(text: str) -> str:
    return re.sub("[^0-9]", "", text)


class Numerals(NamedTuple):
    """The forms and digits of an array of texts."""

    forms: list[Form]
    kinds: Ints  # each text's position in `forms`
    digits: Ints

    def each(self, feature: Callable[[Form], Any]) -> Any:
        return np.array([feature(form) for form in self.forms])[self.kinds]

    def at(self, where: Any) -> "Numerals":
        return Numerals(self.forms, self.kinds[where], self.digits[where])

    def in_use(self) -> list[Form]:
        return [self.forms[kind] for kind in np.flatnonzero(np.bincount(self.kinds)).tolist()]

    def followed_by(self, texts: list[tuple[str, bool]]) -> "Numerals":
        """With more texts, each with whether it is stored as a number."""
        forms = [form_of(*text) for text in texts]
        digits = [digits_of(text) % 10**BULK_DIGITS for text, _ in texts]
        kinds = np.append(self.kinds, np.arange(len(texts)) + len(self.forms))
        return Numerals(self.forms + forms, kinds, np.append(self.digits, np.array(digits, int)))


_BYTES = np.arange(256, dtype=np.int64)
_IS_DIGIT = (ord("0") <= _BYTES) & (ord("9") >= _BYTES)
_SCALE = np.where(_IS_DIGIT, 10, 1)
_VALUE = np.where(_IS_DIGIT, _BYTES - ord("0"), 0)
_CLASS = 2 * np.where(_IS_DIGIT, ord("0"), _BYTES)
_MIXER = 0x2545F4914F6CDD1D


def scan(texts: Texts, typed: Bools | None) -> Numerals:
    flat = texts.reshaped(-1)
    kinds: Any = np.zeros(len(flat.starts), np.int32)
    digits = np.zeros(len(kinds), np.int64)
    stored = np.zeros(len(kinds), bool) if typed is None else typed.ravel()
    forms, known = {NO_NUMBER: 0}, {}
    for first in range(0, len(kinds), _CHUNK):
        lengths = flat.ends[first : first + _CHUNK] - flat.starts[first : first + _CHUNK]
        cells = first + np.flatnonzero((lengths > 0) & (lengths <= LONGEST))
        shapes, digits[cells] = _shapes_and_digits(flat[cells], stored[cells])
        ordered = np.sort(shapes)
        distinct = np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])
        which, examples = np.searchsorted(distinct, shapes), np.empty(len(distinct), np.int64)
        examples[which] = cells
        for shape, at in zip(distinct.tolist(), examples.tolist(), strict=True):
            if shape not in known:
                form = form_of(flat.text(at), bool(stored[at]))
                known[shape] = forms.setdefault(form, len(forms))
        kinds[cells] = np.array([known[shape] for shape in distinct.tolist()], int)[which]
    return Numerals([*forms], kinds.reshape(texts.starts.shape), digits.reshape(texts.starts.shape))


def _shapes_and_digits(texts: Texts, typed: Bools) -> tuple[Ints, Ints]:
    """A hash of each text in which all digits but leading zeros are alike; and those digits."""
    lengths = texts.ends - texts.starts
    order = np.argsort(lengths.astype(np.uint8), kind="stable")
    starts, buffer = texts.starts[order].astype(np.int64), np.frombuffer(texts.data, np.uint8)
    shapes, digits = 1 + typed[order].astype(np.int64), np.zeros(len(order), np.int64)
    wordy = np.zeros(len(order), np.uint8)
    for position, ended in enumerate(np.cumsum(np.bincount(lengths))[:-1].tolist()):
        byte = buffer[position:].take(starts[ended:]).astype(np.intp)
        shape, number = shapes[ended:], digits[ended:]
        number *= _SCALE.take(byte)
        number += _VALUE.take(byte)
        shape *= _MIXER
        shape += _CLASS.take(byte) + (number == 0)
        wordy[ended:] += _WORDY.take(byte)
    shapes[wordy > 0] = 0  # names would otherwise have as many shapes as there are names
    restored = np.empty_like(order)
    restored[order] = np.arange(len(order))
    return shapes[restored], digits[restored]


# The small letters that occur in no number, currency or unit.
_WORDY = np.array([97 <= byte <= 122 and chr(byte) not in _UNIT + "e" for byte in range(256)], "u1")
