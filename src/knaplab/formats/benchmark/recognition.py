"""Telling the layouts apart by content.

The count of numbers is not enough: `orlib-single` and `sac94` need the same, and a file cut
short can have the count of another layout. So the line breaks decide wherever they can.
"""

from knaplab.formats.benchmark.matrices import (
    GK_TITLE,
    PROBLEM,
    SHAPES,
    instance_starts,
    lacks_optimum,
)
from knaplab.formats.benchmark.multiple_choice import opens_as_multiple_choice, with_spaces
from knaplab.formats.benchmark.pisinger import CSV_HEADER, check_pairs, without_cell_marks
from knaplab.formats.benchmark.tokens import NUMBER, Tokens, tidy, without_comments
from knaplab.model.errors import InputError
from knaplab.model.messages import give

OPENING = 20_000  # characters enough to recognise a file by


def looks_like_benchmark(text: str) -> bool:
    """Whether a text is meant as a benchmark file, damaged or not, and not as a table."""
    opening = tidy(text[:OPENING])
    return bool(titled_layout(opening)) or _opens_with_numbers(opening) or _is_dashed(opening)


def is_multiple_choice(text: str) -> bool:
    opening = text[:OPENING]
    if _is_dashed(opening):
        return True
    if not opens_as_multiple_choice(opening):
        return False
    tokens = Tokens(text, "")  # a small instance's lines can have these lengths by chance
    return not (_count_fits(tokens, "orlib-single") and _follows_lines(tokens, "orlib-single"))


def titled_layout(text: str) -> str | None:
    """The layout of a file that names its instances."""
    opening = text[:OPENING]
    if CSV_HEADER.match(without_cell_marks(opening)):
        return "pisinger-csv"
    for title in PROBLEM.finditer(opening):
        if _opens_with_numbers(opening[title.end() :].lstrip("+ \n")):
            return "mknap2"
    if (name := GK_TITLE.match(opening)) and _opens_with_numbers(opening[name.end() :]):
        return "gk"
    return None


def numeric_layout(tokens: Tokens) -> str:
    """The layout of a file of numbers alone; for a damaged file, the one it was meant to have."""
    opening = tokens.widths[:3].tolist()
    if opening[:2] == [1, 3]:
        return "jooken" if _numbers_its_items(tokens) else "orlib"
    if opening[0] == 3 and not _wrapped_at_three(tokens):
        return "orlib-single"
    if opening == [1, 1, 2] and _mostly_pairs(tokens):
        check_pairs(tokens)
        return "pisinger"
    if opening[0] == 2:
        return _after_two_numbers(tokens)
    layouts = ("orlib", "orlib-single", "sac94", "pisinger", "multidemand")
    fitting = [layout for layout in layouts if _count_fits(tokens, layout)]
    if opening[:2] == [1, 2] and fitting in ([], ["multidemand"]):
        return "multidemand"
    if fitting == ["orlib"] or (not fitting and tokens.widths[0] == 1):
        return "orlib"
    raise _undecided(tokens, fitting)


def _after_two_numbers(tokens: Tokens) -> str:
    if _count_fits(tokens, "sac94") and _follows_lines(tokens, "sac94"):
        if _follows_lines(tokens, "orlib-single") and tokens.widths[-1] > 1:
            raise _undecided(tokens, ["orlib-single", "sac94"])
        return "sac94"
    if lacks_optimum(tokens, 0) and not _count_fits(tokens, "pisinger"):
        if _has_rows_before_capacities(tokens):
            raise _undecided(tokens, ["sac94"])
        return "sac94"
    if _mostly_pairs(tokens) or _count_fits(tokens, "pisinger"):
        check_pairs(tokens)
        return "pisinger"
    if _count_fits(tokens, "sac94"):
        if tokens.widths[-1] == 1 and not _follows_lines(tokens, "orlib-single"):
            return "sac94"
        raise _undecided(tokens, ["orlib-single", "sac94"])
    return "sac94"


def _has_rows_before_capacities(tokens: Tokens) -> bool:
    """Whether the lines also fit `n m`, profits, weights and capacities, in as many numbers."""
    constraints, items = SHAPES["sac94"].size(tokens, 0)  # the other way round
    return tokens.breaks_at(*range(2, 3 + items * (constraints + 1), items))


def _numbers_its_items(tokens: Tokens) -> bool:
    """Whether the lines after the first start with 0, or with 1 and 2, as no `orlib` file's do."""
    if tokens.word(1) == "0":
        return True
    return tokens.word(1) == "1" and tokens.widths[2:3].tolist() == [3] and tokens.word(4) == "2"


def _is_dashed(opening: str) -> bool:
    lines = [line for line in without_comments(opening).split("\n") if line.strip()][:5]
    plain = with_spaces(first := "\n".join(lines))
    return plain != first and _opens_with_numbers(plain) and opens_as_multiple_choice(plain)


def _wrapped_at_three(tokens: Tokens) -> bool:
    """Whether a first line of three numbers may be chance, and no header."""
    unclear = tokens.evenly_wrapped() and not _follows_lines(tokens, "orlib-single")
    return unclear and _count_fits(tokens, "sac94")


def _opens_with_numbers(text: str) -> bool:
    lines = [words for line in without_comments(text).split("\n") if (words := line.split())]
    return bool(lines) and all(NUMBER.fullmatch(word) for line in lines[:2] for word in line[:20])


def _mostly_pairs(tokens: Tokens) -> bool:
    lines = tokens.widths[1 : 1 + tokens.count(0, "first number")]
    return 2 * int((lines == 2).sum()) > len(lines)


def _count_fits(tokens: Tokens, layout: str) -> bool:
    try:
        if layout in ("orlib", "multidemand"):
            return bool(instance_starts(tokens, layout))
        if layout == "pisinger":
            items = tokens.count(0, "number of items")
            return len(tokens) - 2 in (2 * items, 3 * items)
        return SHAPES[layout].end(0, *SHAPES[layout].size(tokens, 0)) == len(tokens)
    except InputError:
        return False


def _follows_lines(tokens: Tokens, layout: str) -> bool:
    try:
        return SHAPES[layout].follows_lines(tokens, 0, *SHAPES[layout].size(tokens, 0))
    except InputError:
        return False


def _undecided(tokens: Tokens, fitting: list[str]) -> InputError:
    if not fitting:
        return InputError(
            f"{tokens.place(0)}: a first line of {tokens.widths[0]:,} numbers, and {len(tokens):,} "
            "in all, fit no benchmark layout",
            give("format", "NAME", "to see what that layout expects"),
            "give it a header row if it is a table",
        )
    return InputError(
        f"{tokens.source}: the {len(tokens):,} numbers fit the layout {' or '.join(fitting)}, "
        "but the line breaks do not settle it",
        *(give("format", layout) for layout in fitting),
    )
