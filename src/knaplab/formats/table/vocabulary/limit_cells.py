"""Limits as one cell states them: `8`, `>= 20`, `5..8` and `Budget: 100`."""

import re

from knaplab.formats.cells.numerals import is_number
from knaplab.formats.table.vocabulary import cell_words, words
from knaplab.formats.table.vocabulary.comparisons import (
    FIRM_WORDS,
    LEAST,
    MOST,
    OPEN,
    SYMBOL,
    sign_of,
)

_RANGE = re.compile(
    r"(?i)(?:between |from )?(.+?)\s*(?:\.\.+|…| to | and | bis | à | a |[-–])\s*(.+)"
)


def amounts_of(cell: str) -> list[tuple[str | None, str]]:
    """The limits in a cell such as `8`, `>= 20` or `5..8`: each one's side, if shown, and number.

    The number is empty for `unlimited`, and the list if the cell states no limit.
    """
    if is_number(cell):
        return [(None, cell)]
    if words.unaccented(cell) in (*cell_words.UNLIMITED, "none", "-inf"):
        return [(None, "")]
    for cut in (found.start() for found in re.finditer(r"[-+(0-9$€£]|(?<= )\S", cell[:40])):
        if (side := sign_of(cell[:cut])) and is_number(cell[cut:]):
            return [(side, cell[cut:])]
        if is_number(cell[:cut].rstrip()) and (side := FIRM_WORDS.get(words.folded(cell[cut:]))):
            minutes = words.folded(cell[cut:]) == "min"  # `60 min` may be an hour
            return [(OPEN if minutes else side, cell[:cut].rstrip())]
    for ending, side in (("+", LEAST), (" or more", LEAST), (" or less", MOST)):
        if cell.lower().endswith(ending) and is_number(number := cell[: -len(ending)]):
            return [(side, number)]
    found = _RANGE.fullmatch(cell) if len(cell) < 100 else None
    if found and is_number(found[1]) and is_number(found[2]):
        return [(LEAST, found[1]), (MOST, found[2])]
    return []


def split_statement(cell: str) -> tuple[str, str] | None:
    """`Budget: 100` or `cost <= 100` as a label and the rest."""
    if len(cell) > 200:
        return None
    if found := re.fullmatch(rf"(.*\w.*?)\s*:\s*(.+)|([^<>=]*\w[^<>=]*?)\s*((?:{SYMBOL}).+)", cell):
        return found[1] or found[3], found[2] or re.sub("^=(?![<>=])", "", found[4]).strip()
    return None
