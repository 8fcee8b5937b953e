"""A table's cells, before any meaning is given to them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from knaplab.formats.cells.error_values import error_cells, has_error, is_error
from knaplab.formats.cells.markup import Cell, Markup
from knaplab.formats.cells.numerals import Numerals, scan
from knaplab.formats.cells.texts import Texts
from knaplab.model.errors import InputError
from knaplab.model.limits import MAX_CELLS, MAX_ITEMS
from knaplab.model.messages import Message, Remedy
from knaplab.model.problem import Bools, Ints

# A grid may be somewhat larger than its instance: it has titles, notes and names too.
MAX_ROWS = MAX_ITEMS + 10_000
MAX_COLUMNS = 16_384
MAX_GRID = 2 * MAX_CELLS


@dataclass(frozen=True, eq=False)
class Grid:
    """Its arrays are indexed by column, then by row."""

    source: str
    texts: Texts  # trimmed
    numbers: Ints  # of each row, as the user sees it
    unit: str = "row"
    typed: Bools | None = None  # the cells stored as numbers
    widths: Ints | None = None  # in a text file, how many cells each line has
    decimal: str | None = None  # the decimal mark to assume where the cells show none
    markup: Markup = field(default_factory=Markup)
    reported: bool = True  # whether the user sees the account of what was left out
    original: "Grid | None" = None  # the grid whose columns are this one's rows

    @property
    def width(self) -> int:
        return len(self.texts.starts)

    @cached_property
    def numerals(self) -> Numerals:
        return scan(self.texts, self.typed)

    @cached_property
    def present(self) -> Bools:
        return self.texts.ends > self.texts.starts

    @cached_property
    def numeric(self) -> Bools:
        return np.asarray(self.numerals.each(lambda form: bool(form.marks)))

    @cached_property
    def filled(self) -> Ints:
        """How many cells of each row hold something."""
        return np.asarray(self.present.sum(axis=0))

    @cached_property
    def faults(self) -> set[Cell]:
        """The error values and the formulas that were never calculated."""
        return {*error_cells(self.texts), *self.markup.uncalculated}

    def fault(self, index: int, row: int, label: str = "") -> Message:
        cell, whose = self.texts.text((index, row)), f" for {quoted(label)}" * bool(label)
        if has_error(cell) or is_error(cell):
            return Message(
                f"{quoted(cell)}{whose * (label != cell)} is an error value", "correct it"
            )
        calculate = "open the workbook in a spreadsheet program, recalculate it and save it"
        return Message(f"the formula{whose} has never been calculated", calculate)

    def row(self, row: int) -> list[str]:
        return self.texts[:, row].to_list()

    def previous(self, row: int) -> int | None:
        """The nearest row above that is not empty."""
        return next((at for at in range(row - 1, -1, -1) if self.filled[at]), None)

    def turned(self, without: Sequence[int]) -> "Grid":
        """With rows and columns exchanged, and the rows of these numbers emptied."""
        starts = self.texts.starts.T.copy()
        ends = np.where(among(self.numbers, without)[:, None], starts, self.texts.ends.T)
        return replace(
            self,
            texts=Texts(self.texts.data, starts, ends),
            numbers=np.arange(1, self.width + 1),
            unit="column",
            typed=None if self.typed is None else self.typed.T,
            widths=None,
            markup=self.markup.turned(),
            original=self,
        )

    def with_last_row_first(self) -> "Grid":
        order = np.roll(np.arange(np.flatnonzero(self.filled)[-1] + 1), 1)
        typed = None if self.typed is None else self.typed[:, order]
        markup = self.markup.moved(lambda row: (row + 1) % len(order) if row < len(order) else row)
        return replace(
            self,
            texts=self.texts[:, order],
            numbers=self.numbers[order],
            typed=typed,
            markup=markup,
        )

    def number(self, row: int) -> str:
        return letters(int(self.numbers[row]) - 1) if self.original else str(self.numbers[row])

    def label(self, row: int) -> str:
        return f"{self.unit} {self.number(row)}"

    @property
    def column_unit(self) -> str:
        return "row" if self.original else "column"

    def column_label(self, index: int) -> str:
        return self.original.label(index) if self.original else f"column {letters(index)}"

    def cell_label(self, index: int, row: int) -> str:
        if self.original:
            return self.original.cell_label(
                self.numbers[row] - 1 if row < len(self.numbers) else row, index
            )
        return f"cell {letters(index)}{self.numbers[row] if row < len(self.numbers) else row + 1}"

    def place(self, row: int) -> str:
        return f"{self.source}, {self.label(row)}"

    def skip(self, *rows: int, purpose: str = "to leave it out") -> Remedy:
        if self.original:
            return Remedy("ignore", [self.label(row) for row in rows], purpose)
        return Remedy("skip_rows", self.numbers[list(rows)].tolist(), purpose)

    def keep(self, *rows: int, purpose: str = "if it is an item") -> Remedy:
        return Remedy("keep_rows", self.numbers[list(rows)].tolist(), purpose)


def among(values: Ints, wanted: Sequence[int] | Ints) -> Bools:
    """As `np.isin`, which takes longer to load than a small table takes to read."""
    ordered = np.sort(wanted)
    return np.searchsorted(ordered, values, "right") > np.searchsorted(ordered, values)


def check_grid(rows: int, columns: int, source: str) -> None:
    """Refuse a table that is too large, before its cells are split."""
    for count, most, what, limit in (
        (rows, MAX_ROWS, "rows", f"{MAX_ITEMS:,} items"),
        (columns, MAX_COLUMNS, "columns", f"{MAX_COLUMNS:,} columns"),
        (rows * columns, MAX_GRID, "cells", f"{MAX_GRID:,} in a table, the empty ones included"),
    ):
        if count > most:
            raise InputError(f"{source}: {count:,} {what} are over the limit of {limit}")


def letters(index: int) -> str:
    """A column's name in a spreadsheet: A, B, ..., AA."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def quoted(text: object, longest: int = 60) -> str:
    words = " ".join(str(text).split())
    return f"'{words}'" if len(words) <= longest else f"'{words[: longest - 3]}...'"
