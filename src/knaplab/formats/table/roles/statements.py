"""Limits that are stated by a label and one amount, such as `Budget: 100`, wherever they stand."""

import re

from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.roles.columns import identifies, is_ticked
from knaplab.formats.table.roles.counts import Counts
from knaplab.formats.table.roles.roles import Labels, Limit, Roles, Stated
from knaplab.formats.table.table import AS_RULE, Column, Table
from knaplab.formats.table.vocabulary import (
    column_words,
    comparisons,
    limit_cells,
    sum_words,
    title_limits,
    words,
)
from knaplab.formats.table.vocabulary.comparisons import LEAST, MOST, OPEN, Wording
from knaplab.model.messages import Remedy
from knaplab.model.questions import Question

_YEAR = re.compile("20[1-5][0-9]")
_UNWORDED = Wording(None, False, [], False, False)


class Statements:
    """Collects each column's limits."""

    def __init__(self, table: Table, roles: Roles, labels: Labels) -> None:
        self.table, self.roles, self.labels = table, roles, labels
        self._comments: dict[int, list[str]] = {}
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
        self.titles = {words.folded(column.title) for column in self.resources}
        self.title_words = frozenset(
            word for column in self.numbers for word in words.words_of(column.title)
        )

    def _may_be_resource(self, column: Column) -> bool:
        dense = 2 * column.filled[self.items].sum() > len(self.items)
        limited = column.numeric[self.table.rows].sum() > column.numeric[self.items].sum()
        mark = title_limits.title_mark(column.keywords)
        limited |= bool(mark and mark.amount)
        constant = not limited and comparisons.wording(column.keywords) and self.is_constant(column)
        return dense and not (constant or identifies(column) or is_ticked(column, self.items))

    def is_constant(self, column: Column) -> bool:
        rows = self.items[column.nonzero(self.items)]
        return len(set(column.texts(rows[:2]))) == 1 and len(set(column.texts(rows))) == 1

    def entries(
        self, said: Wording | None, cell: str, at: tuple[int, int], source: str, skip: Remedy
    ) -> list[Stated]:
        """What a cell states under a label."""
        grid, said = self.table.grid, said or _UNWORDED
        typed = bool(grid.typed is not None and grid.typed[at] and grid.numeric[at])
        column = self.by_index.get(at[0])
        place = column.place(at[1]) if column else grid.place(at[1])
        amounts = limit_cells.amounts_of(cell)
        self.table.used.update([at] if amounts else ())
        return [
            Stated(
                Limit(text, typed, place),
                side or said.side,
                bool(side) or said.firm,
                source,
                (skip,),
            )
            for side, text in amounts
        ]

    def in_row(self, row: int, index: int, cell: str, label: str = "") -> list[Stated]:
        label = label or self.labels.texts[row]
        source = self.table.grid.label(row) + f" ({quoted(label)})" * bool(label)
        said = self._in_view_of_comments(row, comparisons.wording(label))
        return self.entries(said, cell, (index, row), source, self.table.grid.skip(row))

    def _in_view_of_comments(self, row: int, said: Wording | None) -> Wording | None:
        """Beside its limits, a row may have a sign or a remark that says what they are."""
        if row not in self._comments:
            numbers = {column.index for column in self.numbers}
            self._comments[row] = [
                cell
                for at, cell in enumerate(self.table.grid.row(row))
                if cell
                and at not in numbers
                and cell != self.labels.texts[row]
                and not limit_cells.amounts_of(cell)
            ]
        for cell in self._comments[row]:
            comment = comparisons.wording(cell)
            if (
                comment
                and comment.firm
                and cell != "min"
                and comment.side != ((said and said.side) or MOST)
            ):
                obeyed = comparisons.sign_of(cell) and not (said and said.firm)
                return comment._replace(side=comment.side if obeyed else OPEN)
        return said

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
        if setting := self._setting(label, first, column):
            seen = f"{quoted(label)} is taken for {setting}, and limits nothing"
            ways = *first.skip, AS_RULE
            self.table.questions.append(Question("line", first.limit.place, seen, ways))
            return
        if column and not self._says_no_more(label, said, column):
            column = None
        elif not column and said and said.is_plain():
            column = self._meant(label, said, under)
        if column:
            self.add(column, entries)
        else:
            self.unplaced += [(label, entry) for entry in entries]

    def _setting(self, label: str, entry: Stated, named: Column | None) -> str:
        """`Budget | 2027` and `Minimum rate of return | 10%` limit nothing."""
        said = words.words_of(label)
        if "rate" in said and not named:
            return "a rate"
        elsewhere = not named and (self.stated or self.roles.given)
        dated = (elsewhere or said[-1:] == ["year"]) and not entry.firm
        return "a year" if dated and _YEAR.fullmatch(entry.limit.text) else ""

    def _says_no_more(self, label: str, said: Wording | None, column: Column) -> bool:
        """Unlike `cost + hours` and `cost of IT projects`."""
        known = {*words.words_of(column.title), *sum_words.SUMS, *sum_words.USED}
        rest = said or _UNWORDED._replace(rest=words.title_key(label).split())
        sums = any(sign in label and sign not in column.title for sign in "+*/")
        return not sums and rest.is_plain(known) and set(filter(str.isdigit, rest.rest)) <= known

    def _meant(self, label: str, said: Wording, under: Column | None) -> Column | None:
        profit = self.roles.profit
        if not column_words.COSTS.isdisjoint(words.words_of(label)):
            costs = [
                column
                for column in (*self.resources, profit)
                if not column_words.COSTS.isdisjoint(words.words_of(column.title))
            ]
            if len(costs) == 1:
                return costs[0]
        if not self.resources:
            return profit
        # Under the profits, a least may be theirs; and so may a most, if they are costs.
        may_be_profit = under is profit and (said.side == LEAST or self.table.options.minimize)
        return self.resources[0] if len(self.resources) == 1 and not may_be_profit else None
