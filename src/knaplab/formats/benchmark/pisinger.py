"""The one-constraint layouts: an item a line."""

import re
from decimal import Decimal

import numpy as np

from knaplab.formats.benchmark.layouts import Record, stated_optimum
from knaplab.formats.benchmark.tokens import Tokens
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.numbers import to_decimal, to_text

CSV_HEADER = re.compile(
    r"\s*(\S[^\n]*)\n\s*n +(\S+) *\n\s*c +(\S+) *\n\s*z +(\S+) *(?:\n\s*time +\S+ *)?$",
    re.IGNORECASE | re.MULTILINE,
)
_RULER = re.compile(r"^ *-{3,} *$", re.MULTILINE)


def read_plain(tokens: Tokens) -> Record:
    """`items capacity`, then `profit weight` for each item, and perhaps a selection."""
    items = tokens.count(0, "number of items")
    tokens.check_size(0, items, 1)
    end = 2 + 2 * items
    if len(tokens) not in (end, end + items):
        raise InputError(
            f"{tokens.place(end)}: expected {2 * items:,} numbers after the header, or "
            f"{3 * items:,} with a selection; found {max(len(tokens) - 2, 0):,} (the instance "
            f"has {items:,} items in the pisinger layout)"
        )
    if items > 2 and tokens.widths[-2:].tolist() == [items, items]:
        check_pairs(tokens)  # a line of profits and a line of weights, in an unknown order
    instance = tokens.instance(0, range(2, end, 2), [range(3, end, 2)], range(1, 2))
    if len(tokens) == end:
        return Record(instance, None, "pisinger")
    value = _selection_value(tokens, range(end, end + items), instance)
    return Record(instance, value if value > 0 else None, "pisinger")


def check_pairs(tokens: Tokens) -> None:
    """Refuse an item's line with a number too few or too many, even if the total holds."""
    header = 1 if tokens.widths[0] == 2 else 2
    lines = tokens.widths[header : header + tokens.count(0, "number of items")]
    _check_widths(tokens, lines, 2, 2, "profit and weight")


def read_jooken(tokens: Tokens) -> Record:
    """`items`, then `number profit weight` for each item, then the capacity."""
    items = tokens.count(0, "number of items")
    tokens.check_size(0, items, 1)
    end = 1 + 3 * items
    if tokens.widths[:2].tolist() == [1, 3]:
        _check_widths(tokens, tokens.widths[1:-1], 1, 3, "number, profit and weight")
    if len(tokens) != end + 1:
        raise InputError(
            f"{tokens.place(end)}: expected {end:,} numbers after the header, found "
            f"{len(tokens) - 1:,} (the instance has {items:,} items in the jooken layout)"
        )
    _check_numbering(tokens, range(1, end, 3), first=0 if tokens.number(1) == 0 else 1)
    instance = tokens.instance(0, range(2, end, 3), [range(3, end, 3)], range(end, end + 1))
    return Record(instance, None, "jooken")


def without_cell_marks(text: str) -> str:
    """Undo what a spreadsheet adds on saving: quotes, semicolons and empty cells."""
    lines = text.replace('"', "").replace(";", ",").split("\n")
    return "\n".join(line.rstrip(", ") for line in lines)


def read_csv(text: str, source: str) -> list[Record]:
    """Pisinger's own files: named instances with `n`, `c` and `z`, between rows of dashes."""
    records, line = [], 1
    for block in _RULER.split(without_cell_marks(text)):
        if block.strip():
            records.append(_read_block(block, source, line))
        line += block.count("\n")
    if not records:
        raise InputError(f"{source}: there is no instance in the file")
    return records


def _read_block(block: str, source: str, line: int) -> Record:
    def line_at(offset: int) -> int:
        return line + block.count("\n", 0, offset)

    if not (header := CSV_HEADER.match(block)):
        raise InputError(
            f"{source}, line {line_at(len(block) - len(block.lstrip()))}: expected a name, and "
            "then the lines 'n ITEMS', 'c CAPACITY' and 'z OPTIMUM'"
        )
    tokens = Tokens(_numbers_only(block, header), source, line_at(header.start(2)))
    if tokens.widths[:3].tolist() != [1, 1, 1]:
        raise InputError(f"{tokens.place(0)}: expected a number each after 'n', 'c' and 'z'")
    indices, profits, weights, marks = (range(3 + k, len(tokens), 4) for k in range(4))
    _check_rows(tokens, indices)
    instance = tokens.instance(0, profits, [weights], range(1, 2))
    instance.name = header[1].strip()
    optimum = stated_optimum(tokens.number(2), instance, tokens.place(2))
    value = _selection_value(tokens, marks, instance)
    if value and optimum and value != optimum:
        raise InputError(
            f"{tokens.place(2)}: z is {optimum}, but the marked items are worth {value}"
        )
    return Record(instance, optimum, "pisinger-csv")


def _numbers_only(block: str, header: re.Match[str]) -> str:
    """A block from its `n` on, line for line, without its labels, running time and commas."""
    fields = re.sub(r"(?im)^ *[ncz] ", "", block[header.start(2) : header.end(4)])
    skipped = "\n" * block.count("\n", header.end(4), header.end())
    return fields + skipped + block[header.end() :].replace(",", " ")


def _check_rows(tokens: Tokens, at: range) -> None:
    items, lines = tokens.count(0, "number of items"), tokens.widths[3:]
    tokens.check_size(0, items, 1)
    _check_widths(tokens, lines, at.start, 4, "index, profit, weight, and 0 or 1")
    if len(lines) != items:
        place = tokens.place(at.start + 4 * items)
        raise InputError(f"{place}: expected {items:,} items, found {len(lines):,}")
    _check_numbering(tokens, at, first=1)


def _check_numbering(tokens: Tokens, at: range, first: int) -> None:
    indices = tokens.numbers(at)
    if (wrong := indices.units / 10.0**indices.places != first + np.arange(len(at))).any():
        row = int(wrong.argmax())
        raise InputError(
            f"{tokens.place(at[row])}: expected item {row + first}, found {tokens.word(at[row])}"
        )


def _check_widths(tokens: Tokens, lines: np.ndarray, start: int, width: int, what: str) -> None:
    if (wrong := lines != width).any():
        row = int(wrong.argmax())
        raise InputError(
            f"{tokens.place(start + width * row)}: expected {width} numbers ({what}), "
            f"found {lines[row]}"
        )


def _selection_value(tokens: Tokens, at: range, instance: Instance) -> Decimal:
    marks = tokens.numbers(at)
    chosen = marks.units == 10 ** min(marks.places, 18)
    if (wrong := ~chosen & (marks.units != 0)).any():
        index = at[int(wrong.argmax())]
        raise InputError(
            f"{tokens.place(index)}: expected 0 or 1 in the selection, found {tokens.word(index)}"
        )
    profits, weights, capacities, profit_places, (places,) = instance.scaled
    if (load := weights[0, chosen].sum()) > capacities[0]:
        raise InputError(
            f"{tokens.place(at.start)}: the file's selection weighs {to_text(load, places)}, "
            f"over its capacity of {to_text(capacities[0], places)}"
        )
    return to_decimal(profits[chosen].sum(), profit_places)
