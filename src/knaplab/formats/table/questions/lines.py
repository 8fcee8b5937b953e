"""Questions about the lines outside the items, and the cells beside limits and totals."""

import re
from collections.abc import Iterator

import numpy as np

from knaplab.formats.cells.error_values import has_error
from knaplab.formats.cells.grid import among, quoted
from knaplab.formats.cells.numerals import digits_of, is_number
from knaplab.formats.table.questions.texts import numbers_in, reads_as_limit, reads_as_rule
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.roles.limit_rows import is_blank
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.table import AS_RULE, LONGEST_LINE, Column, Table
from knaplab.formats.table.vocabulary import column_words, comparisons, sum_words, words
from knaplab.formats.table.vocabulary.reserved import names_a_sum
from knaplab.model.messages import Remedy
from knaplab.model.questions import Question

_FORMULA = "a formula that was never calculated"
_ASIDE = re.compile(r"[(\[,;].*| \w+ \D+$")  # what a label says beyond `Budget` or `Capacity 2`


class Lines:
    def __init__(self, table: Table, roles: Roles, directory: Directory, sums: list[float]):
        """A line may well repeat one of the columns' `sums`, or the number of items."""
        self._table, self._roles, self._directory = table, roles, directory
        self._sums = {_significant(f"{each:.12g}") for each in (0, len(table.rows), *sums)}
        self._titles = {
            words.folded(c.heading) for c in table.columns if c.filled[table.rows].any()
        }

    def questions(self, labels: Labels) -> Iterator[Question]:
        table, grid = self._table, self._table.grid
        outside = np.flatnonzero(grid.filled)
        outside = outside[~among(outside, np.append(table.rows, [*table.skipped, table.header]))]
        ignored = {column.index: column for column in table.all_named("ignore")}
        uncalculated = {row for _, row in grid.markup.uncalculated}
        for row in outside.tolist():
            cells = {
                index: cell
                for index, cell in enumerate(grid.row(row))
                if cell
                and (index, row) not in table.used
                and (index not in ignored or self._outlives(ignored[index], row))
            }
            if row in table.remarks:
                what = _FORMULA if row in uncalculated else self._as_item(row, cells)
                texts, title = list(cells.values()), row < table.rows[0]
                yield from self._about(grid.place(row), texts, grid.skip(row), what, title)
            else:
                yield from self._beside(row, cells, labels.texts[row])

    def _outlives(self, ignored: Column, row: int) -> bool:
        """A line over or under the table may happen to begin in a column that is left out."""
        line = row in self._table.remarks and bool(ignored.heading) and not ignored.numeric[row]
        return row < self._table.header or line

    def _as_item(self, row: int, cells: dict[int, str]) -> str:
        """Unlike a heading, an item whose numbers are missing has more than its name."""
        names, bare = self._roles.names, not any(c.index in cells for c in self._roles.amounts)
        named = names is not None and names.index in cells and len(cells) > 1
        return "a name without numbers" if named and bare and row > self._table.rows[0] else ""

    def about_column(self, column: Column, cells: list[str]) -> Iterator[Question]:
        """An empty column's title, or a block beside the table; or a line, if items run across."""
        grid, index = self._table.grid, column.index
        way = (
            grid.original.skip(index) if grid.original else column.give("ignore", "to leave it out")
        )
        what = _FORMULA * any(at == index for at, _ in grid.markup.uncalculated)
        place = f"{grid.source}, {grid.column_label(index)}"
        yield from self._about(place, cells, way, what, index < self._roles.profit.index)

    def _about(
        self, place: str, cells: list[str], way: Remedy, what: str, title: bool
    ) -> Iterator[Question]:
        """`what` is that which is already known to be in the line."""
        cells = [cell for cell in cells if cell]
        texts = [c for c in cells if not is_number(c) and words.folded(c) not in self._titles]
        label = "".join(texts[:1])
        uses = sum_words.USED.intersection(words.words_of(label)) and len(cells) > len(texts) + 1
        if names_a_sum(label) and (what or uses):
            cells, what = texts, ""  # what a spreadsheet's own solver has chosen
        said = comparisons.wording(label) if len(texts) > 1 else None
        linking = any(
            column_words.rule_of(text) in (*column_words.LINKS, column_words.EXCLUSIVE)
            for text in texts
        )
        worded = any(reads_as_rule(text) or reads_as_limit(text) for text in texts)
        ruling = worded or linking or bool(said and said.is_plain())
        if what := self._holds(cells, title) or "the words of a rule" * ruling or what:
            seen = f"{quoted(' | '.join(cells), LONGEST_LINE)} is not used, but holds {what}"
            yield Question("line", place, seen, (way, AS_RULE))

    def _holds(self, cells: list[str], title: bool = True) -> str:
        cells = [cell for cell in cells if words.folded(cell) not in self._titles]
        numbers = [
            n
            for cell in cells
            for n in ([cell] if is_number(cell) and cells[1:] else numbers_in(cell, title))
        ]
        label = "".join(cells[:1]).partition(":")[0]
        summary = sum_words.mentions_total(label) or words.title_key(label) == "count"
        summary &= not comparisons.wording(label)
        if any(not (summary and is_number(n) and _significant(n) in self._sums) for n in numbers):
            return "a number"
        texts = (cell for cell in cells if not is_number(cell))
        return "an item's name" * any(
            self._directory.items(t) or self._directory.mentioned(t) for t in texts
        )

    def _beside(self, row: int, cells: dict[int, str], label: str) -> Iterator[Question]:
        table, roles, limits = self._table, self._roles, row in self._roles.limit_rows
        limited = {
            column.index for column in roles.resources if limits and column not in roles.given
        }
        for index, cell in cells.items():
            labels = cell == label or not table.grid.present[:index, row].any()
            counts = not limits and (has_error(cell) or numbers_in(cell) == [str(len(table.rows))])
            if labels and limits and (aside := self._holds(_ASIDE.findall(cell))):
                seen = f"only its limits are used, but {quoted(cell, LONGEST_LINE)} holds {aside}"
                yield from table.about_cell("cell", (index, row), seen)
            if labels or counts or is_number(cell) or is_blank(cell) or comparisons.side_of(cell):
                continue
            narrows = {"per", "each"}.intersection(words.words_of(cell))  # a count, for instance
            what = "no number" if index in limited else self._holds([cell])
            if what := what or "the words of a rule" * bool(narrows):
                seen = f"{quoted(cell, LONGEST_LINE)} is not used, and holds {what}"
                yield from table.about_cell("cell", (index, row), seen)


def _significant(number: str) -> int:
    return int(str(digits_of(number)).rstrip("0") or 0)
