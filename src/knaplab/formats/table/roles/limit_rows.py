"""The rows that state limits, or the signs that go with them, above the header or below it."""

import re

import numpy as np

from knaplab.formats.cells.grid import among, quoted
from knaplab.formats.cells.numerals import form_of
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.roles.rows import check_widths
from knaplab.formats.table.roles.sentences import read_sentence
from knaplab.formats.table.roles.statements import Statements
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import comparisons, limit_cells, words
from knaplab.formats.table.vocabulary.comparisons import EXACTLY, LEAST, MOST, OPEN, Wording
from knaplab.formats.table.vocabulary.reserved import names_a_sum
from knaplab.model.errors import InputError

_FOR_SIGNS = words.listed("sense, sign, type, direction, relation, operator, constraint type")
_LETTERS = {"L": "<=", "G": ">=", "E": "="}
MOST_AT_AN_END = 50  # rows that may be limits, before the first item or after the last
_FOR_CAPACITY = comparisons.SUPPLIES | comparisons.LIMITS


def is_blank(cell: str) -> bool:
    return form_of(cell).dash or cell.lower() in ("", "n/a", "na", "nan", "none", "null")


class LimitRows:
    """A row of limits has such a label and no profit: an item may be called `Budget tool`."""

    def __init__(self, table: Table, roles: Roles, labels: Labels, statements: Statements) -> None:
        self.table, self.roles, self.labels, self.statements = table, roles, labels, statements
        self.grid = table.grid
        self.signs: dict[Column, str] = {}  # the cells of the row of signs
        rows, profit = table.rows, roles.profit
        odd = ~profit.numeric[rows]
        for column in statements.numbers if table.has_profits else ():
            if (
                column not in roles.rules
                and (texts := (column.filled & ~column.numeric)[rows]).any()
            ):
                odd |= texts & ~self.grid.numerals.at((column.index, rows)).each(lambda f: f.dash)
        for at in range(len(rows))[-MOST_AT_AN_END:]:  # a list of limits under the table
            incomplete = self.grid.filled[rows[at]] < len(statements.numbers) + 1
            odd[at] |= incomplete and words.folded(labels.texts[rows[at]]) in statements.titles
        ordinary = ~odd & ~labels.worded[rows]
        ordinary[np.flatnonzero(~odd)[MOST_AT_AN_END:-MOST_AT_AN_END]] = True
        ends: list[int] = rows[ordinary][[0, -1]].tolist() if ordinary.any() else [0, 0]
        self._first, self._last = ends
        inner = (self._first < rows) & (rows < self._last) & profit.nonzero(rows)
        candidates = np.append(rows[(odd | labels.worded[rows]) & ~inner], table.above)
        self._candidates: list[int] = candidates[labels.free[candidates]].tolist()
        self._named_alike: list[int] = rows[(labels.worded & labels.free)[rows] & inner].tolist()
        self._taken: list[int] = []

    def read(self) -> None:
        rows = self._candidates
        self._taken = [
            row for row in rows if self._is_outside(row) and read_sentence(self.statements, row)
        ]
        self.table.take_rows(self._taken)
        check_widths(self.table)
        left = {*self.table.above.tolist(), *self.table.rows[among(self.table.rows, rows)].tolist()}
        rows = [row for row in rows if row in left]
        for row in rows:
            self._read_signs(row)
        undecided = [row for row in rows if row != self.roles.sign_row and not self._read(row)]
        for row in sorted(
            undecided, key=lambda row: comparisons.side_of(self.labels.texts[row]) == LEAST
        ):
            self._read_with_profit(row)
        if MOST not in self._sides():
            texts = [self.labels.texts[row] for row in self._named_alike]
            for at in words.mentioning(texts, _FOR_CAPACITY):
                self._read_with_profit(self._named_alike[at])
        self.table.take_rows(self._taken)

    def _sides(self) -> set[str]:
        return {entry.side or MOST for each in self.statements.stated.values() for entry in each}

    def _is_outside(self, row: int) -> bool:
        return not self._first < row < self._last

    def _read_signs(self, row: int) -> None:
        numbers = [c for c in self.statements.numbers if c is not self.roles.names]
        if any(column.numeric[row] for column in numbers):
            return
        cells = {column: cell for column in numbers if not is_blank(cell := column.cell(row))}
        if words.title_key(self.labels.texts[row]) in _FOR_SIGNS:  # where `G` is no gram
            cells = {column: _LETTERS.get(cell, cell) for column, cell in cells.items()}
        aim = cells.pop(self.roles.profit, "")
        if comparisons.sign_of(aim) or comparisons.minimizes(aim):
            cells[self.roles.profit] = aim
        signs = [
            comparisons.side_of(cell) or comparisons.minimizes(cell) for cell in cells.values()
        ]
        if not cells or not all(signs):
            return
        # Above the header, `Budget` may head some columns, and `Max` may be the author.
        label = self.labels.texts[row]
        titled = label in cells.values() or words.title_key(label) in _FOR_SIGNS
        signs_only = titled and any(map(comparisons.sign_of, cells.values()))
        if row < self.table.header and not (
            signs_only or comparisons.has_symbol("".join(cells.values()))
        ):
            return
        if self.roles.sign_row is not None:
            raise InputError(
                f"{self.grid.source}: both {self.grid.label(self.roles.sign_row)} and "
                f"{self.grid.label(row)} hold signs",
                self.grid.skip(row),
            )
        self.roles.sign_row, self.signs = row, cells
        self._taken.append(row)

    def _cells(self, row: int) -> dict[int, str]:
        """The cells that may state a limit, by their columns' positions."""
        cells, label = {}, self.labels.texts[row]
        for index in np.flatnonzero(self.grid.present[:, row]).tolist():
            cell, column = self.grid.texts.text((index, row)), self.statements.by_index.get(index)
            may_be_worded = column in self.statements.numbers and column not in self.roles.rules
            worded = may_be_worded or (row < self.table.header and cell != label)
            if self.grid.numeric[index, row] or (worded and limit_cells.amounts_of(cell)):
                cells[index] = cell
        return cells

    def _read(self, row: int) -> bool:
        """Take the row if it plainly states limits."""
        label, cells = self.labels.texts[row], self._cells(row)
        if not cells:
            return False
        said, profit = comparisons.wording(label), self.roles.profit
        plain = bool(said and said.is_plain(self.statements.title_words))
        signed = any(side for cell in cells.values() for side, _ in limit_cells.amounts_of(cell))
        signed &= not any(self.grid.numeric[index, row] for index in cells)
        signed &= any(re.search("[<>=≤≥a-zA-Z]", cell) for cell in cells.values())  # unlike `1-2`
        after_signs = self.roles.sign_row is not None and not names_a_sum(label)
        after_signs = after_signs and self.grid.previous(row) == self.roles.sign_row
        outside = self._is_outside(row)
        counts = self.statements.counts.is_count(label) and len(cells) == 1
        worded = plain or (
            outside and (counts or signed or bool(said and (said.opens or said.closes)))
        )
        if captions := self._captions(row, cells) if worded else None:
            return self._take(row, cells, captions)
        if row < self.table.header:
            return worded and self._take_above(row, cells)
        if is_blank(profit.cell(row)):
            terms = words.words_of(label)
            usual = said and (_FOR_CAPACITY.intersection(terms) or label[:3].lower() == "max")
            return bool(worded or usual or (after_signs and outside)) and self._take(row, cells)
        if profit.index not in cells:  # "Speed limit signs", whose profit is "TBD", is an item
            return plain and not any(map(str.isdigit, profit.cell(row))) and self._take(row, cells)
        return outside and self._limits_the_profit(row, cells, said) and self._take(row, cells)

    def _limits_the_profit(self, row: int, cells: dict[int, str], said: Wording | None) -> bool:
        """Whether a cell among the profits is a limit: `Budget | 100`, or one with a sign."""
        label, profit = self.labels.texts[row], self.roles.profit
        given = self.roles.given.get(profit, {})
        if not profit.numeric[row]:
            return any(side for side, _ in limit_cells.amounts_of(cells[profit.index]))
        if len(cells) == 1 and self.statements.resources:  # no item, as it has no weight
            plain = said and (said.is_plain(self.statements.title_words) or said.opens)
            return bool(plain) or self.statements.counts.is_count(label)
        if not said or not (len(cells) == 1 or given or profit in self.signs):
            return False
        if said.is_plain() and cells[profit.index] in map(str, given.values()):
            return True
        # Beside one column of numbers, `Max` may as well be a customer.
        a_name = len(cells) == 1 and words.title_key(label) in ("max", "min")
        return not a_name and comparisons.is_unmistakable(label, self.statements.title_words)

    def _captions(self, row: int, cells: dict[int, str]) -> dict[int, Column] | None:
        """Limits set apart from the table may have their own titles, in their own order."""
        above = self.grid.previous(row)
        while above in self.roles.limit_rows or (
            above is not None and above == self.roles.sign_row
        ):
            above = self.grid.previous(above)
        if above is None or above == self.table.header:
            return None
        titled = {words.folded(column.heading): column for column in self.table.columns}
        titles = {index: self.grid.texts.text((index, above)) for index in cells}
        if not all(title and words.folded(title) in titled for title in titles.values()):
            return None
        self._taken.append(above)
        return {index: titled[words.folded(title)] for index, title in titles.items()}

    def _take_above(self, row: int, cells: dict[int, str]) -> bool:
        between = self.grid.present[min(cells) : max(cells), row].sum() >= len(cells)
        profit = self.roles.profit
        astray = any(index not in self.statements.by_index for index in cells)
        if len(cells) > 1 and (
            between or astray or (profit.nonzero(row) and profit not in self.roles.given)
        ):
            entries = [
                entry
                for at, cell in cells.items()
                for entry in self.statements.in_row(row, at, cell)
            ]
            self.statements.unplaced += [(self.labels.texts[row], entry) for entry in entries]
            self._taken.append(row)
            return True
        return self._take(row, cells)

    def _take(
        self, row: int, cells: dict[int, str], titled: dict[int, Column] | None = None
    ) -> bool:
        statements, label, profit = self.statements, self.labels.texts[row], self.roles.profit
        self._taken.append(row)
        padded = profit.numeric[row] and not profit.nonzero(row)
        alone = statements.counts.is_count(label) or (profit.index, row) in self.grid.faults
        if padded and not titled and not (alone and len(cells) == 1):
            cells = {index: cell for index, cell in cells.items() if index != profit.index}
        if len(cells) == 1 and not titled:
            ((index, cell),) = cells.items()
            under, named = statements.by_index.get(index), statements.mentioned(label)
            beside_label = index > 0 and self.grid.texts.text((index - 1, row)) == label
            loose = (
                under in (None, profit)
                or row < self.table.header
                or not under.filled[statements.items].any()
            )
            renamed = named not in (None, under) and not comparisons.wording(named.title)
            counts = (
                not named and statements.counts.is_count(label) and under not in self.table.unused
            )
            if under is None or counts or renamed or (beside_label and loose):
                statements.place(label, self.statements.in_row(row, index, cell), under)
                return True
        self.roles.limit_rows.append(row)
        for index, cell in cells.items():
            statements.add(
                (titled or statements.by_index)[index], self.statements.in_row(row, index, cell)
            )
        return True

    def _read_with_profit(self, row: int) -> None:
        """A row with the label of a limit, and a number among the profits, may be either."""
        label, profit = self.labels.texts[row], self.roles.profit
        said = comparisons.wording(label)
        if row < self.table.header or not profit.numeric[row]:
            return
        if not said or not said.is_plain(self.statements.title_words):
            return
        sides, zero, outside = self._sides(), not profit.nonzero(row), self._is_outside(row)
        sure = comparisons.is_unmistakable(label, self.statements.title_words)
        limit_rows = self.roles.limit_rows
        if label == "Min" and limit_rows:  # somebody's name, unless it stands beside `Max`
            sure = any(self.labels.texts[other][:3] == "Max" for other in limit_rows)
        # Some fill a row's empty cells with 0, and then do so in every row.
        filled = zero and (profit.numeric[limit_rows].any() or not (sides or self.roles.given))
        if said.side in (LEAST, EXACTLY):
            wanted = outside and (sure or filled)
        elif sure and _FOR_CAPACITY.intersection(words.words_of(label)):
            wanted, filled = MOST not in sides, zero
        elif len(self.statements.numbers) == 1:
            wanted = outside and (sure or said.side == OPEN)
        else:
            wanted = outside and MOST not in sides and bool(filled or (sure and sides))
        if not wanted and said.side == OPEN and outside and not any(map(str.isdigit, label)):
            # `Target` may be a shop, but hardly one without a profit, or under the limits.
            wanted, filled = zero or any(self._last < other < row for other in limit_rows), False
        if not wanted:
            return
        if filled:
            self._take(row, self._cells(row))
            return
        raise InputError(
            f"{profit.place(row)}: the row {quoted(label)} has a profit",
            "leave that cell empty if it holds limits",
            profit.give(
                "minimums" if said.side == LEAST else "capacities", "to limit the profit too"
            ),
            self.grid.keep(row),
            self.grid.skip(row, purpose="if it is neither"),
        )
