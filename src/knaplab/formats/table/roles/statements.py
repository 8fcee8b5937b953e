"""Limits that are stated by a label and one amount, such as `Budget: 100`, wherever they stand."""

import re

import numpy as np

from knaplab.formats.table import comparisons, words
from knaplab.formats.table.cells.grid import quoted
from knaplab.formats.table.comparisons import LEAST, Wording
from knaplab.formats.table.roles.columns import identifies, is_ticked
from knaplab.formats.table.roles.counts import Counts
from knaplab.formats.table.roles.roles import Limit, Roles, Stated
from knaplab.formats.table.table import Column, Table

MOST_IN_A_MARGIN = 30
_YEAR = re.compile("20[1-5][0-9]")
_UNWORDED = Wording(None, False, [], False, False)


class Statements:
    """Collects each column's limits."""

    def __init__(self, table: Table, roles: Roles) -> None:
        self.table, self.roles = table, roles
        self.stated: dict[Column, list[Stated]] = {}
        self.unplaced: list[tuple[str, Stated]] = []
        self.by_index = {column.index: column for column in table.columns}
        self.counts = Counts(table, roles)
        self.items = items = table.rows[roles.profit.numeric[table.rows]]
        self.numbers = [c for c in table.columns if c.mostly_numbers(items) or c is roles.profit]
        open_to_limits = {*table.unassigned, *roles.given} - {roles.profit}
        self.resources = [
            column
            for column in self.numbers
            if column in open_to_limits and (column in roles.given or self._may_be_resource(column))
        ]
        self.title_words = frozenset(
            word for column in self.numbers for word in words.words_of(column.title)
        )

    def _may_be_resource(self, column: Column) -> bool:
        dense = 2 * column.filled[self.items].sum() > len(self.items)
        constant = bool(comparisons.wording(column.keywords)) and self._is_constant(column)
        return dense and not (constant or identifies(column) or is_ticked(column, self.items))

    def _is_constant(self, column: Column) -> bool:
        rows = self.items[column.filled[self.items]]
        return len(set(column.texts(rows[:2]))) == 1 and len(set(column.texts(rows))) == 1

    def entries(
        self, said: Wording | None, cell: str, at: tuple[int, int], source: str, skip_flag: str
    ) -> list[Stated]:
        """What a cell states under a label."""
        grid, said = self.table.grid, said or _UNWORDED
        typed = bool(grid.typed is not None and grid.typed[at] and grid.numeric[at])
        column = self.by_index.get(at[0])
        place = column.place(at[1]) if column else grid.place(at[1])
        return [
            Stated(
                Limit(text, typed, place),
                side or said.side,
                bool(side) or said.firm,
                source,
                skip_flag,
            )
            for side, text in comparisons.amounts_of(cell)
        ]

    def add(self, column: Column, entries: list[Stated]) -> None:
        if entries:
            self.stated.setdefault(column, []).extend(entries)

    def mentioned(self, label: str) -> Column | None:
        """The column whose title a label has in it; of `cost` and `labour cost`, the longer."""
        said = set(words.words_of(label))
        titles = {c: set(words.title_key(c.title).split()) for c in self.numbers}
        found = [column for column, title in titles.items() if title and title <= said]
        found = [
            c
            for c in found
            if c in self.resources or c is self.roles.profit or c in self.table.unused
        ]
        longest = [c for c in found if all(titles[other] <= titles[c] for other in found)]
        return longest[0] if len(longest) == 1 else None

    def place(self, label: str, entries: list[Stated], under: Column | None = None) -> None:
        """Give a limit to the count, or to the one column that its label can mean."""
        column = None if self.counts.is_explicit(label) else self.mentioned(label)
        if not column and self.counts.is_count(label):
            self.counts.read(label, entries)
            return
        said, first = comparisons.wording(label), entries[0]
        elsewhere = self.stated or self.roles.given or "year" in words.words_of(label)
        if not column and not first.firm and _YEAR.fullmatch(first.limit.text) and elsewhere:
            self.table.notes.append(f"Left out {first.source}: it states a year")
            return
        if column and not self._says_no_more(label, said, column):
            column = None
        elif not column and said and said.is_plain():
            column = self._meant(label, said, under)
        if column:
            self.add(column, entries)
        else:
            self.unplaced += [(label, entry) for entry in entries]

    def _says_no_more(self, label: str, said: Wording | None, column: Column) -> bool:
        """Unlike `cost + hours` and `cost of IT projects`."""
        known = {*words.words_of(column.title), *words.SUMS, *words.USED}
        rest = said or _UNWORDED._replace(rest=words.title_key(label).split())
        sums = any(sign in label and sign not in column.title for sign in "+*/")
        return not sums and rest.is_plain(known) and set(filter(str.isdigit, rest.rest)) <= known

    def _meant(self, label: str, said: Wording, under: Column | None) -> Column | None:
        profit = self.roles.profit
        if not words.COSTS.isdisjoint(words.words_of(label)):
            costs = [
                column
                for column in (*self.resources, profit)
                if not words.COSTS.isdisjoint(words.words_of(column.title))
            ]
            if len(costs) == 1:
                return costs[0]
        if not self.resources:
            return profit
        # Under the profits, a least may be theirs; and so may a most, if they are costs.
        may_be_profit = under is profit and (said.side == LEAST or self.table.options.minimize)
        return self.resources[0] if len(self.resources) == 1 and not may_be_profit else None

    def read_margins(self) -> None:
        """A column with the limit for a title, or a list of labels and limits beside the table."""
        table = self.table
        rows = np.append(table.header, table.rows)
        for column in list(table.unassigned):
            if column in self.stated or column in self.resources or identifies(column):
                continue
            cells = rows[column.numeric[rows]]
            if len(cells) > 1 and cells[0] != table.header and self._is_constant(column):
                cells = cells[:1] if self._is_sole_limit(column) else cells
            if not 0 < len(cells) <= MOST_IN_A_MARGIN:
                continue
            labels = [self._margin_label(column, row, len(cells)) for row in cells.tolist()]
            if not all(labels):
                continue
            for row, label in zip(cells.tolist(), labels, strict=True):
                source = (
                    f"{column.name}"
                    if label == column.heading
                    else f"{quoted(label)} in {table.grid.label(row)}"
                )
                at, said = (column.index, row), comparisons.wording(label)
                self.place(
                    label, self.entries(said, column.cell(row), at, source, column.flag("ignore"))
                )
            table.take(column)

    def _is_sole_limit(self, column: Column) -> bool:
        """The same in every row, `Capacity` is one limit; but `Max` may be each item's copies."""
        said = set(words.words_of(column.heading)) - {"available", "availability"}
        meant = self.mentioned(column.heading) or said & (comparisons.SUPPLIES | comparisons.LIMITS)
        return bool(meant)

    def _margin_label(self, column: Column, row: int, count: int) -> str:
        """From the title and the cell to the left; empty if neither speaks of a limit."""
        table = self.table
        left = next((c for c in table.unassigned if c.index == column.index - 1), None)
        beside = left.cell(row) if left and not left.numeric[row] else ""
        heading = "" if column.numeric[table.header] else column.keywords
        if beside and (
            self.mentioned(beside) or self.counts.is_count(beside) or self._is_limit(beside)
        ):
            label = beside if comparisons.wording(beside) else f"{heading} {beside}".strip()
            return label if self._is_limit(label) or self.counts.is_count(label) else ""
        first = count == 1 and row == table.rows[0]
        bare = not self._is_sole_limit(column) and (self.stated or self.roles.given)
        if first and (self.counts.is_count(heading) or (self._is_limit(heading) and not bare)):
            return heading
        above = column.cell(row - 1) if row - 1 > table.header else ""
        return above if self._is_limit(above) else ""

    def _is_limit(self, label: str) -> bool:
        said = comparisons.wording(label)
        return bool(said and said.is_plain(self.title_words))
