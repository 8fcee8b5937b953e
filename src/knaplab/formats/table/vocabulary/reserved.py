"""Names and titles that could be taken for more. An apostrophe before one says that it is not."""

import re

from knaplab.formats.cells.error_values import is_error
from knaplab.formats.table.vocabulary import (
    column_words,
    comparisons,
    sum_words,
    title_limits,
    words,
)

SUM_WORDS = words.spaced("ergebnis all overall").union(
    sum_words.SUMS, sum_words.AVERAGES, sum_words.STATISTICS, sum_words.USED, sum_words.LEFT
)
# No label without one of these words makes a row with a profit anything but an item.
ROW_WORDS = comparisons.VOCABULARY | SUM_WORDS
_OF_A_SUM = (
    comparisons.FILLERS | sum_words.SUMS | sum_words.USED | sum_words.LEFT | comparisons.SUPPLIES
)
_OF_A_SUM |= words.spaced("items projects selection portfolio function npv profit benefit score")


def is_formula(text: str) -> bool:
    return bool(re.match(words.FORMULA, text))


def names_a_sum(label: str, titles: frozenset[str] = frozenset()) -> bool:
    """True of `Total selected` and `Hours used`, but not of `Total rewrite` or `Used car`."""
    said = set(words.title_key(label).split())
    return (
        bool(said & (sum_words.SUMS | sum_words.USED | sum_words.LEFT))
        and said <= _OF_A_SUM | titles
    )


def is_reserved_name(name: str) -> bool:
    said, limit = set(words.words_of(name)), comparisons.wording(name)
    return bool(
        is_formula(name)
        or is_error(name)
        or sum_words.is_total(name)
        or sum_words.may_be_total(name)
        or words.title_key(name) in sum_words.STATISTICS
        or said & (comparisons.SUPPLIES | comparisons.LIMITS | sum_words.USED | sum_words.LEFT)
        or (limit and (limit.opens or limit.closes or limit.is_plain()))
    )


def is_reserved_title(title: str) -> bool:
    title = title.lstrip("'")
    return bool(
        column_words.kind_of(title)
        or column_words.rule_of(title)
        or column_words.profit_rank(title)
        or column_words.may_identify(title)
        or column_words.is_ordinal(title)
        or column_words.is_decision(title)
        or title_limits.title_mark(title)
        or is_formula(title)
    )
