"""Names and titles that could be taken for more. An apostrophe before one says that it is not."""

import re

from knaplab.formats.table import comparisons, words
from knaplab.formats.table.cells.error_values import is_error

SUM_WORDS = words.spaced("ergebnis all overall").union(
    words.SUMS, words.AVERAGES, words.STATISTICS, words.USED, words.LEFT
)
# No label without one of these words makes a row with a profit anything but an item.
ROW_WORDS = comparisons.VOCABULARY | SUM_WORDS
_OF_A_SUM = comparisons.FILLERS | words.SUMS | words.USED | words.LEFT | comparisons.SUPPLIES
_OF_A_SUM |= words.spaced("items projects selection portfolio function npv profit benefit score")


def is_formula(text: str) -> bool:
    return bool(re.match(words.FORMULA, text))


def names_a_sum(label: str, titles: frozenset[str] = frozenset()) -> bool:
    """True of `Total selected` and `Hours used`, but not of `Total rewrite` or `Used car`."""
    said = set(words.title_key(label).split())
    return bool(said & (words.SUMS | words.USED | words.LEFT)) and said <= _OF_A_SUM | titles


def is_reserved_name(name: str) -> bool:
    said, limit = set(words.words_of(name)), comparisons.wording(name)
    return bool(
        is_formula(name)
        or is_error(name)
        or words.is_total(name)
        or words.may_be_total(name)
        or words.title_key(name) in words.STATISTICS
        or said & (comparisons.SUPPLIES | comparisons.LIMITS | words.USED | words.LEFT)
        or (limit and (limit.opens or limit.closes or limit.is_plain()))
    )


def is_reserved_title(title: str) -> bool:
    title = title.lstrip("'")
    return bool(
        words.kind_of(title)
        or words.rule_of(title)
        or words.profit_rank(title)
        or words.may_identify(title)
        or words.is_ordinal(title)
        or words.is_decision(title)
        or comparisons.title_mark(title)
        or is_formula(title)
    )
