"""Questions about what stands outside the items, and about how their rows are marked."""

from collections.abc import Iterator

import numpy as np

from knaplab.formats.table import comparisons, words
from knaplab.formats.table.cells.grid import among, quoted
from knaplab.formats.table.cells.numerals import digits_of, is_number
from knaplab.formats.table.questions.texts import numbers_in, reads_as_limit, reads_as_rule
from knaplab.formats.table.reserved import names_a_sum
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.roles.limit_rows import is_blank
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.table import Column, Table, describe
from knaplab.model.messages import Remedy, give
from knaplab.model.problem import Bools
from knaplab.model.questions import Question
from knaplab.model.wording import listed

LONGEST_LINE = 160


def _as_rule(*ways: Remedy) -> tuple[Remedy, ...]:
    return *ways, give("rules", "RULE", "with that to state a rule that it holds")


class Lines:
    """Lines that are left out, and cells that stand beside limits and totals."""

    def __init__(
        self, table: Table, roles: Roles, labels: Labels, directory: Directory, totals: set[int]
    ) -> None:
        """`totals` has the digits of each column's sum, which a line may well repeat."""
        self._table, self._roles, self._directory = table, roles, directory
        self._labels, self._harmless = labels, {0, *totals}

    def _holds(self, cells: list[str]) -> str:
        numbers = [n for cell in cells for n in ([cell] if is_number(cell) else numbers_in(cell))]
        label = cells[0].partition(":")[0]
        sums = (
            names_a_sum(label) or words.mentions_total(label) or words.title_key(label) == "count"
        )
        if any(not (sums and is_number(n) and significant(n) in self._harmless) for n in numbers):
            return "a number"
        texts = [cell for cell in cells if not is_number(cell)]
        named = any(self._directory.items(t) or self._directory.mentioned(t) for t in texts)
        return "an item's name" * named

    def _about(
        self, place: str, cells: list[str], way: Remedy, what: str = ""
    ) -> Iterator[Question]:
        headings = {column.heading for column in self._table.columns}
        texts = [cell for cell in cells if cell not in headings]
        linking = any(words.rule_of(text) in (*words.LINKS, words.EXCLUSIVE) for text in texts)
        ruling = linking or any(reads_as_rule(text) or reads_as_limit(text) for text in texts)
        if what := what or (texts and self._holds(texts)) or "the words of a rule" * ruling:
            line = quoted(" | ".join(cells), LONGEST_LINE)
            yield Question("line", place, f"{line} is not used, but holds {what}", _as_rule(way))

    def questions(self) -> Iterator[Question]:
        table, grid = self._table, self._table.grid
        outside = np.flatnonzero(grid.filled > 0)
        outside = outside[
            ~among(outside, [*table.skipped, table.header]) & ~among(outside, table.rows)
        ]
        ignored = {column.index for column in table.all_named("ignore")}
        uncalculated = {row for _, row in grid.markup.uncalculated}
        for row in outside.tolist():
            cells = {
                index: cell
                for index, cell in enumerate(grid.row(row))
                if cell
                and (index, row) not in table.used
                and not (index in ignored and row > table.header)
            }
            if row not in table.remarks:
                yield from self._beside(row, cells)
            elif texts := list(cells.values()):
                formula = row in uncalculated and not names_a_sum(texts[0])
                what = "a formula that was never calculated" * formula
                yield from self._about(grid.place(row), texts, grid.skip(row), what)

    def about_heading(self, column: Column, cells: list[str]) -> Iterator[Question]:
        """With nothing under it; or, where items run across, a line above or below them."""
        grid, way = self._table.grid, column.give("ignore", "to leave it out")
        if grid.original:
            way = grid.original.skip(column.index)
        what = "formulas that were never calculated" * any(
            index == column.index for index, _ in grid.markup.uncalculated
        )
        yield from self._about(
            f"{grid.source}, {grid.column_label(column.index)}", cells, way, what
        )

    def _beside(self, row: int, cells: dict[int, str]) -> Iterator[Question]:
        table, roles = self._table, self._roles
        headings = {words.folded(column.heading) for column in table.columns}
        limited = {column.index for column in roles.resources if column not in roles.given}
        for index, cell in cells.items():
            if is_number(cell) or is_blank(cell) or words.folded(cell) in headings:
                continue
            if cell == self._labels.texts[row] or comparisons.side_of(cell) or index == min(cells):
                continue
            what = "no number" if row in roles.limit_rows and index in limited else ""
            counted = numbers_in(cell) == [str(len(table.rows))] and row not in roles.limit_rows
            if not counted and (what := what or self._holds([cell])):
                seen = f"{quoted(cell, LONGEST_LINE)} is not used, and holds {what}"
                yield from about_cell(table, "cell", index, row, seen)


def significant(number: str) -> int:
    return int(str(digits_of(number)).rstrip("0") or 0)


def about_cell(table: Table, kind: str, index: int, row: int, seen: str) -> Iterator[Question]:
    if words.folded(name := table.grid.cell_label(index, row)) not in table.ignored_cells:
        ways = _as_rule(give("ignore", name, "to pass over it"))
        yield Question(kind, f"{table.grid.source}, {name}", seen, ways)


def about_markup(table: Table, roles: Roles, decided: Bools) -> Iterator[Question]:
    """`decided` are the items that are required or excluded, however they look."""
    grid, markup = table.grid, table.grid.markup
    ignored = {column.index for column in table.all_named("ignore")}
    used = {c.index: c for c in (*roles.amounts, *roles.rules, roles.names) if c}
    struck = [cell for cell in markup.struck if cell[0] in used or cell in table.used]
    items = (
        table.rows[~decided & ~table.kept(table.rows)]
        if struck or markup.hidden_rows
        else table.rows[:0]
    )
    for kind, marked in (
        ("struck out", [row for _, row in struck]),
        ("hidden", markup.hidden_rows),
    ):
        if rows := items[among(items, marked)].tolist():
            place = listed([describe(grid, row) for row in rows[:8]] + [""] * len(rows[8:]))
            ways = grid.skip(*rows), grid.keep(*rows, purpose="if it may be chosen")
            yield Question(kind, f"{grid.source}, {place}", f"{kind}, but read as an item", ways)
        hidden = {cell for cell in table.used if cell[1] in marked} if kind == "hidden" else struck
        titles = {(index, table.header) for index in used}
        for index, row in sorted((table.used | titles).intersection(hidden)):
            yield from about_cell(table, kind, index, row, f"{kind}, but obeyed")
    for (index, row), text in markup.comments.items():
        turned_away = grid.original and not (index < grid.width and grid.present[index].any())
        if text.strip() and not (row in table.skipped or index in ignored or turned_away):
            seen = f"its comment {quoted(text, LONGEST_LINE)} is not used"
            yield from about_cell(table, "comment", index, row, seen)
    numbers = {column.index for column in (*roles.amounts, *roles.with_rule(words.QUANTITY))}
    for left, top, _, bottom in markup.merged:
        if left in numbers and top < bottom and among(table.rows, [top, bottom]).sum() == 2:
            seen = "merged over several items, but its number counts for the first only"
            yield from about_cell(table, "cell", left, top, seen)
