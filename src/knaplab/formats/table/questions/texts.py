"""What makes a text that is not used worth a question."""

import re

from knaplab.formats.cells.error_values import has_error
from knaplab.formats.table.vocabulary import (
    cell_words,
    column_words,
    comparisons,
    title_limits,
    words,
)

_DATE_OR_TIME = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}(?:T[\d:.Z]+)?|\b\d\d?:\d\d(?::\d\d)?\b|"
    r"(?:\b\d\d?(?:\.|st|nd|rd|th)? [^\W\d]{3,9}\.?|\b[^\W\d]{3,9} \d\d?,) 20[1-5]\d\b|"
    # A year, unless it stands where an amount would.
    r"(?<![:=<>≤≥$€£\d.,])(?<![:=<>≤≥$€£] )20[1-5]\d(?: ?[-–/] ?(?:20)?\d\d)?(?![.,]?\d| ?[$€£])"
)
# Not the digits of `FY27`, `v2.1`, `5-year`, `€000` or `in $1,000s`. Chinese and
# Japanese set no spaces around a number.
_NUMBER = re.compile(
    r"(?<![A-Za-z\d])(?<!\d[.,])(?!000|1[,.]?000s)\d++(?:[.,]\d+)*+(?!-[^\W\d])|"
    r"\b(?:two|three|four|five|six|zwei|drei|deux|trois)\b"
)


def numbers_in(text: str) -> list[str]:
    """But for dates and years, which any title may have. An error stands for a number."""
    return [text] if has_error(text) else _NUMBER.findall(_DATE_OR_TIME.sub(" ", text))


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
