"""Rows of sums, which are not items: of all the items, of a section, or of the ticked ones."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from knaplab.formats.cells.grid import among, quoted
from knaplab.formats.cells.numerals import form_of
from knaplab.formats.table.roles.columns import identifies, sample
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.table import Table
from knaplab.formats.table.vocabulary import cell_words, column_words, sum_words, words
from knaplab.formats.table.vocabulary.reserved import SUM_WORDS, names_a_sum
from knaplab.model.errors import InputError
from knaplab.model.problem import Bools, Floats

ROUNDING = 0.002  # how far a sum may be from the sum of the rounded numbers above it, at most
STALE = 0.25  # a row called "IT total" that is this near the sum may be one that is out of date
FEWEST_SUMMED = 3  # with fewer, a row that equals their sum is as likely a coincidence
NOISE = 1e-13  # of floating-point sums


class Totals:
    """Label and numbers must agree that a row is a sum, or the user is asked.

    `values` has a row for each column of amounts, `steps` the last decimal place of each, and
    `limits` its maximum or else minimum.
    """

    def __init__(
        self,
        table: Table,
        roles: Roles,
        labels: Labels,
        values: Floats,
        steps: Floats,
        limits: Floats,
    ) -> None:
        self._table, self._roles, self._values = table, roles, values
        self._steps, self._limits = steps, limits
        rows = self._rows = table.rows
        self._texts, self._free = labels.texts, labels.free[rows]
        self._filled = np.array([column.filled[rows] for column in roles.amounts])
        titles = frozenset(word for c in roles.amounts for word in words.words_of(c.title))
        worded = np.flatnonzero(labels.worded[rows] & self._free).tolist()
        worded = [worded[at] for at in words.mentioning(list(map(self._label, worded)), SUM_WORDS)]

        def labelled(test: Callable[[str], bool]) -> Bools:
            found = np.zeros(len(rows), bool)
            found[[at for at in worded if test(self._label(at))]] = True
            return found

        self._declared = labelled(sum_words.is_total)
        self._summing = labelled(lambda label: names_a_sum(label, titles))
        self._mentioned = labelled(sum_words.mentions_total)
        self._statistics = labelled(lambda label: words.title_key(label) in sum_words.STATISTICS)
        unnamed = ~np.fromiter(map(bool, labels.texts), bool, len(labels.texts))[rows]
        self._unnamed = self._free & unnamed
        self._hinted = labelled(sum_words.may_be_total) | (self._unnamed & (unnamed.mean() < 0.5))

    def _label(self, at: int) -> str:
        return self._texts[self._rows[at]]

    def find(self) -> Bools:
        ticked = self._of_the_ticked()
        known = self._declared | ticked
        totals = known.copy()
        if (doubtful := (self._declared | self._hinted | self._summing) & ~ticked).any():
            sums = _Sums(self._values, known, self._limits)
            for at in np.flatnonzero(doubtful).tolist():
                totals[at] |= self._is_sum(sums, at)
        self._check_statistics(totals)
        if not totals.any():
            for end in outer_sums(self._values):
                data, row = filter(self._table.is_data, self._table.unused), self._rows[end]
                if self._free[end] and not any(c.filled[row] > c.numeric[row] for c in data):
                    side = "above" if end else "below"
                    raise self._undecided(end, f"equals the sum of all the rows {side} it")
        return totals

    def _is_sum(self, sums: "_Sums", at: int) -> bool:
        row, whole = self._values[:, at], self._filled[:, at].all()
        likely = self._mentioned[at] or not whole or self._ticks  # or else `Actual` is an item
        named = self._declared[at] or bool(self._summing[at] and likely)
        fewest = 1 if self._declared[at] or self._mentioned[at] else 2
        candidates = sums.candidates(at)
        equal = any(count >= fewest and self._equals(at, each, count) for each, count in candidates)
        if equal and (self._declared[at] or self._hinted[at]):
            sums.close(at)
            return True
        near = any(
            count >= 2 and (np.abs(row - total) <= STALE * np.abs(total))[self._filled[:, at]].all()
            for total, count in candidates[:2]
        )
        if row.any() and (named or (near and self._hinted[at])):
            raise self._undecided(at, "is not the sum of the rows that it follows")
        return bool(named)

    def _equals(self, at: int, sums: Floats, count: int) -> bool:
        row = self._values[:, at]
        tolerance = np.minimum(self._steps * (count + 1) / 2, ROUNDING * np.abs(sums)) + self._noise
        return bool(row.any() and (np.abs(row - sums) <= tolerance)[self._filled[:, at]].all())

    @cached_property
    def _noise(self) -> Floats:
        return np.asarray(NOISE * np.abs(self._values).sum(axis=1))

    def _of_the_ticked(self) -> Bools:
        """What a selection uses and leaves, as a sheet for a spreadsheet's solver shows them."""
        rows, amounts = self._rows, {column.index for column in self._roles.amounts}
        formulas = [
            row
            for (index, row), area in self._table.grid.markup.sums
            if index in amounts and area.left == area.right == index and area.top < area.bottom
        ]
        found = among(rows, formulas) & self._free
        suspect = self._declared | self._summing | self._hinted
        if self._roles.sign_row is not None:  # what a sign compares with the limit
            before = rows == rows[rows < self._roles.sign_row].max(initial=-1)
            found |= before & self._free & (self._summing | suspect & ~self._filled[0])
        ends = among(np.arange(len(rows)), [0, len(rows) - 2, len(rows) - 1]) & self._free
        for ticks, shown in self._ticks:
            used = self._values @ np.where(suspect | found, 0, ticks)
            for at in np.flatnonzero((suspect | ends) & ~found).tolist():
                sums = used if suspect[at] else used - ticks[at] * self._values[:, at]
                if self._summing[at] and not sum_words.LEFT.isdisjoint(
                    words.words_of(self._label(at))
                ):
                    found[at] = self._equals(at, self._limits - sums, len(rows))
                elif self._equals(at, sums, int(ticks.sum())):
                    alone = not shown[at] and (shown | suspect).sum() == len(rows) - (
                        not suspect[at]
                    )
                    found[at] = suspect[at] or (alone and self._unnamed[at])
                    if not found[at] and (alone or np.count_nonzero(ticks) - bool(ticks[at]) > 1):
                        raise self._undecided(at, "equals the sum of the ticked rows")
        return found

    @cached_property
    def _ticks(self) -> list[tuple[Floats, Bools]]:
        """Of each unused column that may hold a choice: the copies, and which cells are filled."""
        found, rows = [], self._rows
        for column in self._table.unused:
            chosen = column_words.is_decision(column.keywords)
            if not chosen and self._table.is_data(column):
                continue
            cells = set(sample(column, rows))
            others = [cell for cell in cells if cell_words.answer(cell) is None]
            if not cells or identifies(column) or len(others) > 10:
                continue
            if chosen or len(others) <= 1:
                texts = column.texts(rows)
                copies = {text: _copies(text) for text in set(texts)}
                found.append((np.array([copies[text] for text in texts]), column.filled[rows]))
        return found

    def _check_statistics(self, totals: Bools) -> None:
        """`Max` may be somebody's name, unless the row holds each column's maximum."""
        items = ~self._statistics & ~totals
        if not self._statistics.any() or items.sum() < FEWEST_SUMMED:
            return
        extremes = [
            measure(self._values[:, items], axis=1).tolist() for measure in (np.min, np.max)
        ]
        for at in np.flatnonzero(self._statistics).tolist():
            if (
                words.title_key(self._label(at)) == "count"
                or self._values[:, at].tolist() in extremes
            ):
                raise self._undecided(at, "looks like a summary of the other rows")

    def _undecided(self, at: int, cause: str) -> InputError:
        grid, row = self._table.grid, self._rows[at]
        unit = "column" if grid.original else "row"
        label = f"the {unit} {quoted(self._label(at))}" if self._label(at) else f"this {unit}"
        return InputError(f"{grid.place(row)}: {label} {cause}", grid.skip(row), grid.keep(row))


def _copies(cell: str) -> float:
    form = form_of(cell)
    if form.marks and not form.unit and cell.replace(".", "", 1).isdecimal():
        return float(cell)
    return float(bool(cell_words.answer(cell)))


def outer_sums(values: Floats, noise: float = NOISE) -> list[int]:
    """Which of the first and last item look like the others' total, whatever they are called."""
    sums, tolerance = values.sum(axis=1), noise * np.abs(values).sum(axis=1)
    return [
        end
        for end in (0, values.shape[1] - 1)
        if np.count_nonzero(values[0]) - bool(values[0, end]) >= FEWEST_SUMMED
        and (np.abs(sums - 2 * values[:, end]) <= tolerance).all()
    ]


class _Sums:
    """The sums that a row may be: of those since the last total, all above it, and all others."""

    def __init__(self, values: Floats, known: Bools, limits: Floats) -> None:
        self._values, self._known = values, known
        self._items = np.where(known, 0, values)
        self._all = self._items.sum(axis=1)
        # A sum over the whole column takes in the capacity and any other total too.
        self._column = values.sum(axis=1) + limits
        self._others = int((~known).sum())
        self._earlier, self._earlier_count = np.zeros(len(values)), 0
        self._block, self._block_count = np.zeros(len(values)), 0
        self._next = 0

    def candidates(self, at: int) -> list[tuple[Floats, int]]:
        """Each with the number of rows in it. The rows are to be asked about in order."""
        self._block = self._block + self._items[:, self._next : at].sum(axis=1)
        self._block_count += at - self._next
        self._next = at
        others = self._others - (not self._known[at])
        return [
            (self._block, self._block_count),
            (self._earlier + self._block, self._earlier_count + self._block_count),
            (self._all - self._items[:, at], others),
            (self._column - self._values[:, at], others),
        ]

    def close(self, at: int) -> None:
        """The row last asked about is a total."""
        self._all = self._all - self._items[:, at]
        self._earlier, self._earlier_count = (
            self._earlier + self._block,
            self._earlier_count + self._block_count,
        )
        self._block, self._block_count, self._next = np.zeros_like(self._block), 0, at + 1
