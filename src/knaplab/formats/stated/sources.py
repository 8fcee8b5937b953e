"""Where rules in words come from: texts, files, and a workbook's sheet `Rules`."""

import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from knaplab.formats.cells.grid import Grid
from knaplab.formats.decoding import decode, is_workbook, read_bytes
from knaplab.formats.stated.rule_set import RuleSet
from knaplab.language.parsing import Line, parse, parse_line
from knaplab.model.errors import InputError
from knaplab.model.messages import Remedy
from knaplab.model.questions import Question

_BREAK = re.compile(r"\r\n|[\n\r\u2028\u2029]")
_GOES_ON = re.compile(r"(?i)else\s+[0-9.]|per\s+(\[|\S+(\s+(split|else)\b|$))")
# Enough to tell a rule with a mistake from prose.
_LIKE_A_RULE = re.compile(
    r"""(?ix) \b(sum|count|average)\(.*\).*[<>=≤≥] | ^(then\s+)?m\w+\s+-?(sum|count)\s*\(
    | ^(choose|never)\s+(where\b.*([<>=]|\bin\s*\(|\bempty\b)|["“”„])
    | ^["“”„].*["“”]\s+(needs|excludes)\b"""
)


def rules_given(given: Any) -> RuleSet | None:
    """From a text, the path of a file, or a list of these."""
    lines: list[Line] = []
    texts = 0
    for source in given if isinstance(given, list | tuple) else [given]:
        if isinstance(source, PathLike):
            lines += _lines_in(Path(source))
        elif not isinstance(source, str):
            raise InputError(f"rules: expected a text, a Path or a list of them, not {source!r}")
        elif re.fullmatch(r"[^\n\"()#]+\.(rules|txt)", source):
            raise InputError(f"rule '{source}' is the name of a file: give --rules, or a Path")
        else:
            for text in _BREAK.split(source):
                lines.append(Line(f"rule {(texts := texts + 1)}", text))
    return RuleSet(rules) if (rules := parse(lines)) else None


def _lines_in(path: Path) -> list[Line]:
    if is_workbook(data := read_bytes(path)):
        raise InputError(
            f"{path}: expected a text file; a sheet 'Rules' is read with its own table"
        )
    texts = _BREAK.split(decode(data, str(path), None)[0])
    lines = [Line(f"{path}, line {number}", text) for number, text in enumerate(texts, 1)]
    if all(line.text.strip()[:1] in ("", "#") for line in lines):
        raise InputError(f"{path}: the file holds no rule")
    return lines


def with_sheet(grid: Grid, given: Any) -> tuple[RuleSet, list[str]] | None:
    """A sheet's rules before those given, and notes on the rest of it; None if it holds none."""
    rows = {row: grid.row(row) for row in grid.filled.nonzero()[0].tolist()}
    found = [
        index
        for cells in rows.values()
        for index, cell in enumerate(cells)
        if _is_rule(cell) or (cell and index == _first(cells) and _parses(" ".join(cells)))
    ]
    if not found:
        return None
    for index, row in sorted(cell for cell in grid.faults if cell[0] >= found[0]):
        fault, place = grid.fault(index, row), f"{grid.source}, {grid.cell_label(index, row)}"
        raise InputError(f"{place}: {fault.cause}", *fault.remedies)
    lines: list[Line] = []
    notes = [f"Rules: {grid.source}"]
    for row, cells in rows.items():
        heads = not lines and cells[found[0]].rstrip(":").lower() in ("rule", "rules")
        for cell, is_rule in () if heads else _cells(cells, found[0]):
            if is_rule:
                lines += [Line(grid.place(row), text) for text in _BREAK.split(cell)]
            else:
                notes.append(f"Left out '{cell[:60]}' in {grid.place(row)}: beside the rules")
    rules, markup = parse(lines), grid.markup
    looks = dict.fromkeys(markup.hidden_rows, "hidden")
    looks |= {row: "struck out" for index, row in markup.struck if index == found[0]}
    places = {rule.line.place for rule in rules}
    ways = (Remedy(None, (), "put # before the rule to drop it, or else show it plainly"),)
    asked = (
        Question(looks[row], grid.place(row), f"{looks[row]}, but obeyed", ways)
        for row in rows
        if row in looks and grid.place(row) in places
    )
    return RuleSet([*rules, *(given.rules if given else ())], tuple(asked)), notes


def _cells(cells: list[str], column: int) -> Iterator[tuple[str, bool]]:
    """Each with whether it is a rule. A rule may also be spread over the cells of its row."""
    whole = " ".join(filter(None, cells[column:]))
    if _parses(whole) or any(map(_GOES_ON.match, cells[column + 1 :])):
        cells = [*cells[:column], whole]
    for index, cell in enumerate(cells):
        if cell:
            yield cell, index == column or cell.startswith("#") or _is_rule(cell)


def _first(cells: list[str]) -> int:
    return next(index for index, cell in enumerate(cells) if cell)


def _is_rule(cell: str) -> bool:
    return bool(_LIKE_A_RULE.search(cell[:500])) or _parses(cell)


def _parses(text: str) -> bool:
    """`Budget = 300` is grammatical, but without an amount it is no rule."""
    if not re.search(
        r"(?i)(sum|count|average)\s*\(|\b(choose|never|needs|excludes|assign)\b", text
    ):
        return False
    try:
        return parse_line(Line("", text)).kind != "blank"
    except InputError:
        return False
