"""What makes a text that is not used worth a question."""

import re
import unicodedata

from knaplab.formats.cells.error_values import has_error
from knaplab.formats.table.vocabulary import (
    cell_words,
    column_words,
    comparisons,
    title_limits,
    words,
)

_DAY, _YEAR = r"(?:[0-2]?\d|3[01])", r"(?:199|20[0-5])\d"
_DATE_OR_TIME = re.compile(
    rf"(?<!\d)(?:\d{{4}}|{_DAY})([-/.]){_DAY}\1\d{{2,4}}(?:T[\d:.Z]+)?|"
    rf"\b(?:[01]?\d|2[0-3]):[0-5]\d(?::\d\d)?\b|{_YEAR}[年년] ?\d\d?[月월] ?(?:{_DAY}[日일])?|"
    rf"\b{_DAY}(?:\.|st|nd|rd|th)? (?:[^\W\d]{{3,12}}\.?|(\w\w) [^\W\d]+ \2) {_YEAR}\b|"
    rf"\b[^\W\d]{{3,9}} {_DAY}, {_YEAR}\b|\b[A-Z]{{2}} ?[1-5]\d[-–/][1-5]\d\b|"
    # A year, unless it stands where an amount would.
    r"(?<![:=<>≤≥$€£\d.,])(?<![:=<>≤≥$€£] )20[1-5]\d(?: ?[-–/] ?(?:20)?\d\d)?(?![.,]?\d| ?[$€£])"
)
# Not the digits of `FY27`, `v2.1`, `€000`, `(1000 h)` or `in $1,000s`, but those of `max3`.
_NUMBER = re.compile(
    r"(?:(?<=[A-Za-z][a-z]{2}|[A-Z]{3})|(?<![A-Za-z\d]))(?<!\d[.,])"
    r"(?!000|1[,.]?000s|(?<=\()1[,.]?000 )"
    r"\d++(?:[.,]\d+)*+|\b(?:two|three|four|five|six|zwei|drei|deux|trois)\b"
)


def numbers_in(text: str, title: bool = False) -> list[str]:
    """But for dates and years. A title may also have a `5-year`, or a numeral such as 一 in a word.

    An error stands for a number.
    """
    rest = _DATE_OR_TIME.sub(" ", text)
    if title:
        rest = re.sub(r"\d+-(?=[^\W\d])", "", rest)
    numerals = [
        c for c in rest if c.isalpha() and 0 < unicodedata.numeric(c, 0) < 100 and not title
    ]
    return [text] if has_error(text) else _NUMBER.findall(rest) + numerals


def reads_as_rule(text: str) -> bool:
    """Whether it has the words that are obeyed in a column of rules, such as `Cancelled`."""
    said = words.words_of(text)
    opens = (cell_words.STATUSES - {"not"}).intersection(said[:1]) or said[:2] == ["do", "not"]
    if opens or cell_words.calls_off(text):
        return True
    phrases = (" ".join(said[at : at + n]) for n in (2, 3) for at in range(len(said) - n + 1))
    grouping = {column_words.GROUP, column_words.EXCLUSIVE}.intersection(
        map(column_words.rule_of, phrases)
    )
    return bool(grouping) or words.unaccented(text) in set(cell_words.UNLIMITED) - {"any"}


def reads_as_limit(text: str) -> bool:
    """Whether it has the words that are obeyed in a row of limits. `Max` alone may be a name."""
    said = comparisons.wording(text) if words.words_of(text)[-1:] != ["min"] else None
    firm = said and said.firm and (said.rest or said.side != comparisons.MOST)
    sign = comparisons.sign_of(text) and not text[0].isalpha()
    return bool(firm or sign or title_limits.title_counts(text) or comparisons.minimizes(text))
