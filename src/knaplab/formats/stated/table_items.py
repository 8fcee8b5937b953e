"""A table's items, as the language asks for them."""

from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from knaplab.formats.cells.grid import among, quoted
from knaplab.formats.table.building import rounding
from knaplab.formats.table.building.amounts import Written, read_amounts
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import words
from knaplab.language.exact import Exact
from knaplab.language.items import Bounds
from knaplab.model.errors import InputError
from knaplab.model.numbers import Decimals
from knaplab.model.problem import Bools, Floats


def answers_to(title: str, wanted: str) -> int:
    """3 if it is the very title, 2 whatever the case, 1 without its unit, and otherwise 0."""
    folded = words.folded(wanted)
    matches = (title == wanted, words.folded(title) == folded, words.title_key(title) == folded)
    return 3 - matches.index(True) if any(matches) else 0


class TableItems:
    """See `language.items.Items`."""

    def __init__(
        self, table: Table, directory: Directory, columns: list[Column], summed: list[Column]
    ) -> None:
        self._table, self._columns, self._summed = table, {c.title: c for c in columns}, summed
        self.titles, self.notes = list(self._columns), table.notes
        self.items_called, self.names_and_ids = directory.items, directory.choices
        self._called: dict[str, list[str]] = {}
        self._numbers: dict[Column, tuple[Exact, Bools]] = {}

    def columns_called(self, title: str) -> list[str]:
        if title not in self._called:
            ranks = {each: answers_to(each, title) for each in self.titles}
            best = max(1, *ranks.values())
            self._called[title] = [each for each, rank in ranks.items() if rank == best]
        return self._called[title]

    def place(self, title: str | None, item: int) -> str:
        row = self._table.rows[item]
        return self._table.grid.label(row) if title is None else self._columns[title].place(row)

    def texts(self, title: str) -> list[str]:
        return self._columns[title].labels(self._table.rows)

    def broken(self, title: str) -> Bools:
        index, table = self._columns[title].index, self._table
        return among(table.rows, [row for at, row in table.grid.faults if at == index])

    def numbers(self, title: str) -> tuple[Exact, Bools]:
        if (column := self._columns[title]) not in self._numbers:
            # Together, as one column may show the decimal mark of another.
            columns, notes = list(dict.fromkeys([column, *self._summed])), len(self.notes)
            cells: Any = {each: (self._table.rows, []) for each in columns}
            written, styles = read_amounts(self._table, cells, columns)
            self.notes[notes:] = [n for n in self.notes[notes:] if n not in self.notes[:notes]]
            for each in (each for each in columns if each not in self._numbers):
                self._numbers[each] = self._exact(each, written[each], styles[each].unit == "%")
        return self._numbers[column]

    def _exact(self, column: Column, written: Written, percent: bool) -> tuple[Exact, Bools]:
        rows, places = self._table.rows, max(0, int(written.places.max()))
        shifts = places - written.places
        powers = np.array([10**power for power in range(shifts.max() + 1)], object)
        powers = powers.astype(np.int64) if shifts.max() < 18 else powers
        units = (Exact(written.digits) * Exact(powers[shifts])).units
        dashes = column.grid.numerals.at((column.index, rows)).each(lambda form: form.dash)
        blanks = ~column.filled[rows] & self._table.options.blank_as_zero
        for said, note in (
            (percent, "Percentages in {} count as hundredths: 20% is 0.2"),
            (dashes.any(), "Dashes in {} count as 0"),
            (blanks.any(), "Empty cells in {} count as 0"),
        ):
            if said and (note := note.format(quoted(column.title))) not in self.notes:
                self.notes.append(note)
        readable = (column.numeric[rows] | dashes | blanks) & ~self.broken(column.title)
        return Exact(units, places + 2 * percent), readable

    def as_aim(self, name: str, numbers: Exact, copies: Floats | None) -> Decimals:
        copies = np.full(len(numbers.units), np.inf) if copies is None else copies
        profits, note = rounding.profits(_as_column(name), _written(numbers), copies)
        self.notes += [note] * bool(note)
        return profits

    def as_row(
        self, name: str, numbers: Exact, bounds: Bounds, copies: Floats
    ) -> tuple[Decimals, Bounds]:
        if not len(copies):
            return Decimals(np.empty(0, np.int64)), bounds
        least, most = (bound if bound is None else _shortest(bound) for bound in bounds)
        row = rounding.resource(_as_column(name), _written(numbers), most, least, copies)
        self.notes += [row.note] * bool(row.note)
        return row.weights, (row.least, row.most)


def _written(numbers: Exact) -> Written:
    return Written(numbers.units, np.full(len(numbers.units), numbers.places))


def _shortest(number: Decimal) -> Decimal:
    text = f"{number:f}"
    return Decimal(text.rstrip("0") if "." in text else text)


class _Amount(NamedTuple):
    """Stands for a column in what `rounding` has to say."""

    title: str
    where: str

    def error(self, cause: str, *_: Any) -> InputError:
        return InputError(cause, "round them in the table, or allow a range with <= and >=")

    def give(self, *_: Any) -> None:
        return None


def _as_column(name: str) -> Any:
    return _Amount(name, quoted(name))
