"""The three layouts of problems in which exactly one option of each group is chosen."""

import re
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from knaplab.formats.benchmark.layouts import Record, stated_optimum
from knaplab.formats.benchmark.tokens import Tokens, without_comments
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance

LAYOUT = "multiple-choice"
_DASH = re.compile(r"(?<=[0-9])-(?=[0-9])")
_PROSE = re.compile(r"^ *[^\W\d_]{3}", re.MULTILINE)
_EXACT = re.compile(r"Exact +Solution\s+(?:[0-9]+\s+)*([0-9]+\.[0-9]+)\s*$", re.IGNORECASE)

Spans = list[range]  # of each group's rows


def with_spaces(text: str) -> str:
    """Two of the layouts separate their numbers with dashes."""
    return _DASH.sub(" ", text) if "-" in text else text


def opens_as_multiple_choice(opening: str) -> bool:
    """Whether the first lines are a header, the capacities, and a group's first option."""
    lines = [line.split() for line in with_spaces(without_comments(opening)).split("\n")]
    lines = [words for words in lines if words][:5]
    widths = list(map(len, lines))
    if widths[:2] == [1, 1] and lines[1][0].isdecimal():
        rows = int(lines[1][0][:9])
        return widths[2:] == [rows, 1, rows + 1]
    if widths[:1] == [3] and lines[0][2].isdecimal():
        rows = int(lines[0][2][:9])
        numbered = widths[1:4] == [rows, 1, rows + 1] and lines[2] == ["1"]
        return numbered or (widths[1:3] == [rows, rows + 1] and set(widths[2:]) == {rows + 1})
    return False


def read_multiple_choice(text: str, source: str) -> Record:
    text = without_comments(text)
    prose = _PROSE.search(text)  # Khan's files end with remarks on their solutions
    tokens = Tokens(with_spaces(text[: prose.start()] if prose else text), source)
    tokens.check_numbers()
    capacities, spans = _structure(tokens)
    instance = _instance(tokens, capacities, spans)
    stated = _EXACT.search(text, prose.start()) if prose else None
    optimum = stated_optimum(Decimal(stated[1]), instance, source) if stated else None
    return Record(instance, optimum, LAYOUT)


def _structure(tokens: Tokens) -> tuple[range, Spans]:
    """The first lines say which layout it is; if they are wrapped anyhow, the counts do."""
    widths = tokens.widths[:3].tolist()
    layouts: list[Callable[[Tokens], tuple[range, Spans]]] = [_numbered, _equal_groups, _sized]
    if not tokens.evenly_wrapped() and len(widths) == 3:
        if widths[:2] == [1, 1]:
            layouts = [_sized]
        elif widths[0] == 3 and widths[1] == tokens.number(2):
            layouts = [_numbered if widths[2] == 1 else _equal_groups]
    errors = []
    for layout in layouts:
        try:
            return layout(tokens)
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _numbered(tokens: Tokens) -> tuple[range, Spans]:
    """Khan's: `groups options m`, the capacities, and each group under its number."""
    capacities, spans = _equal_groups(tokens, heading=1)
    for number, span in enumerate(spans, 1):
        if tokens.word(span.start - 1) != str(number):
            raise InputError(
                f"{tokens.place(span.start - 1)}: expected the number of group {number}, "
                f"found {tokens.word(span.start - 1)}"
            )
    return capacities, spans


def _equal_groups(tokens: Tokens, heading: int = 0) -> tuple[range, Spans]:
    """Mansini and Zanotti's is the same without a heading for each group."""
    groups, options = tokens.count(0, "number of groups"), tokens.count(1, "number of options")
    rows = tokens.count(2, "number of constraints")
    tokens.check_size(0, groups * options, rows)
    step = heading + options * (rows + 1)
    _check_end(tokens, 3 + rows + groups * step, f"{groups:,} groups of {options:,}", rows)
    starts = range(3 + rows, len(tokens), step)
    return range(3, 3 + rows), [range(start + heading, start + step) for start in starts]


def _sized(tokens: Tokens) -> tuple[range, Spans]:
    """Shojaei et al.'s: `groups`, `m`, the capacities, and each group under its size."""
    groups, rows = tokens.count(0, "number of groups"), tokens.count(1, "number of constraints")
    spans, end = [], 2 + rows
    lined = tokens.widths[:3].tolist() == [1, 1, rows]
    for number in range(1, groups + 1):
        options = tokens.count(end, f"size of group {number}")
        if lined and not tokens.breaks_at(end, end + 1):
            raise InputError(
                f"{tokens.place(end)}: expected the size of group {number} on a line of its own; "
                "some numbers before it are missing, or extra"
            )
        spans.append(range(end + 1, end := end + 1 + options * (rows + 1)))
    _check_end(tokens, end, f"{groups:,} groups", rows)
    return range(2, 2 + rows), spans


def _check_end(tokens: Tokens, end: int, groups: str, rows: int) -> None:
    if end != len(tokens):
        raise InputError(
            f"{tokens.place(end)}: expected {end:,} numbers, found {len(tokens):,} (the instance "
            f"has {groups} and {rows:,} constraints in the {LAYOUT} layout)"
        )


def _instance(tokens: Tokens, capacities: range, spans: Spans) -> Instance:
    step = len(capacities) + 1
    firsts = np.concatenate([np.arange(span.start, span.stop, step) for span in spans])
    tokens.check_size(0, len(firsts), len(capacities))
    if (tokens.widths == step).sum() * 2 > len(firsts) and not tokens.evenly_wrapped():
        _check_lines(tokens, firsts.tolist(), step)
    sizes = [len(span) // step for span in spans]
    options = [(group, k) for group, size in enumerate(sizes, 1) for k in range(1, size + 1)]
    return tokens.stated(
        0,
        tokens.numbers(firsts),
        [tokens.amounts("weight", firsts + row) for row in range(1, step)],
        tokens.limits(capacities),
        item_names=[f"g{group}_{option}" for group, option in options],
        groups=[f"g{group}" for group, _ in options],
        per_group=1,
    )


def _check_lines(tokens: Tokens, firsts: list[int], step: int) -> None:
    """In a file with a line an option, a short line and a long one must not cancel out."""
    if not tokens.breaks_at(*(first + step for first in firsts)):
        first = next(first for first in firsts if not tokens.breaks_at(first + step))
        raise InputError(f"{tokens.place(first)}: expected a profit and {step - 1} weights")
