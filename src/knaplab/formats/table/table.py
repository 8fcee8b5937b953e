"""A grid whose header is known: its columns, its remaining rows, and the account of both."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from knaplab.formats.cells.grid import Grid, among, quoted
from knaplab.formats.cells.markup import Cell
from knaplab.formats.options import Options
from knaplab.formats.table.vocabulary import column_words, words
from knaplab.formats.table.vocabulary.reserved import is_reserved_title
from knaplab.model.errors import InputError, unknown
from knaplab.model.messages import Remedy, give
from knaplab.model.problem import Bools, Ints
from knaplab.model.questions import Question

MOST_ROWS_LISTED = 10
LONGEST_LINE = 160  # characters of a text that a question quotes
AS_RULE = give("rules", "RULE", "as well if it holds a rule")


@dataclass(eq=False)
class Column:
    grid: Grid
    index: int
    heading: str  # the header's cell, which may be empty or the same as another
    title: str  # what the user calls the column
    literal: bool  # written after an apostrophe, so that the title is no keyword

    @property
    def keywords(self) -> str:
        """The heading, as far as it may give the column a meaning."""
        return "" if self.literal else self.heading

    @cached_property
    def kind(self) -> str | None:
        if not self.heading and self.is_first:
            return column_words.IDENTIFIER  # the index of a saved frame, or names
        return column_words.kind_of(self.keywords)

    @property
    def is_first(self) -> bool:
        return not any(map(np.any, self.grid.present[: self.index]))

    @property
    def filled(self) -> Bools:
        return np.asarray(self.grid.present[self.index])

    @property
    def numeric(self) -> Bools:
        return np.asarray(self.grid.numeric[self.index])

    def cell(self, row: int) -> str:
        return self.grid.texts.text((self.index, row))

    def texts(self, rows: Ints) -> list[str]:
        return self.grid.texts[self.index, rows].to_list()

    def labels(self, rows: Ints) -> list[str]:
        """The texts of these rows, where a merged cell speaks for each row that it spans."""
        sources = np.arange(len(self.grid.numbers))
        for area in self.grid.markup.merged:
            if area.left == self.index:
                sources[area.top : area.bottom + 1] = area.top
        return self.texts(sources[rows])

    def nonzero(self, rows: Ints | int) -> Bools:
        return np.asarray(self.numeric[rows] & (self.grid.numerals.digits[self.index, rows] != 0))

    def mostly_numbers(self, rows: Ints) -> bool:
        numbers = np.count_nonzero(self.numeric[rows])
        return bool(numbers and 2 * numbers >= np.count_nonzero(self.filled[rows]))

    @property
    def name(self) -> str:
        return f"{self.grid.column_unit} {quoted(self.title)}"

    @property
    def where(self) -> str:
        return f"{self.grid.source}, {self.name}"

    def place(self, row: int) -> str:
        return f"{self.grid.place(row)}, {self.name}"

    def give(self, option: str, purpose: str = "") -> Remedy:
        amount = "=AMOUNT" * (option in ("capacities", "minimums"))
        return give(option, self.title + amount, purpose)

    @property
    def either_limit(self) -> tuple[Remedy, Remedy]:
        return self.give("capacities"), self.give("minimums")

    def error(self, cause: str, *remedies: Remedy | str, row: int | None = None) -> InputError:
        """About the column, or about its cell in a row, which is then quoted."""
        if row is None:
            return InputError(f"{self.where}: {cause}", *remedies)
        return InputError(f"{self.place(row)}: {quoted(self.cell(row))} {cause}", *remedies)


class Table:
    """Each step of reading takes columns from `unassigned`, or rows from `rows` and `above`."""

    def __init__(self, grid: Grid, header: int, options: Options) -> None:
        self.grid, self.header = grid, header
        self.options = options  # the user's, and later those that the table itself states
        filled = np.flatnonzero(grid.filled)
        self.above: Ints = filled[filled < header]
        self.rows: Ints = filled[filled > header]
        self.columns = _columns(grid, header)
        self.unassigned = list(self.columns)
        self.unused: list[Column] = []
        self.margins: list[Column] = []  # they hold limits, and perhaps more
        self.skipped: set[int] = set()  # the rows that the user leaves out
        self.remarks: set[int] = set()  # the rows that are neither items, limits nor sums
        self.used: set[Cell] = set()  # the cells that state a limit
        self.ignored_cells: set[str] = set()  # as in `cell c5`
        self.notes: list[str] = []
        self.questions: list[Question] = []
        self.exact = False  # whether it says that its long numbers are no floats

    def named(self, title: object, option: str) -> Column:
        """The column that a flag names: exactly, or else whatever the case, or else the unit."""
        for spelling in (str, words.folded, words.title_key):
            wanted = spelling(str(title))
            found = [column for column in self.columns if spelling(column.title) == wanted]
            if wanted and len(found) == 1:
                return found[0]
        choice = unknown(self.grid.column_unit, title, [column.title for column in self.columns])
        raise InputError(f"{self.grid.source}: {choice}", option=option)

    def all_named(self, option: str) -> list[Column]:
        """The columns that a flag names, whether it takes one or several."""
        given = getattr(self.options, option, None)
        titles = given if isinstance(given, list) else [] if given in (None, ()) else [given]
        return list(dict.fromkeys(self.named(title, option) for title in titles))

    def is_data(self, column: Column) -> bool:
        """Whether the user's rules account for a column."""
        return bool(self.options.rules and self.options.rules.covers(column))

    @property
    def has_profits(self) -> bool:
        """False if the user's rules state the aim, and the profit column only marks the items."""
        return not (self.options.rules and self.options.rules.own_aim)

    def take(self, column: Column) -> Column:
        if column not in self.unassigned:
            raise column.error("the options give this column two roles")
        self.unassigned.remove(column)
        return column

    def leave_out_column(self, column: Column, reason: str) -> None:
        self.unused.append(self.take(column))
        self.notes.append(f"Left out {column.name}: {reason}")

    def take_rows(self, rows: Sequence[int] | Ints) -> None:
        self.rows = self.rows[~among(self.rows, rows)]
        self.above = self.above[~among(self.above, rows)]

    def leave_out_rows(self, rows: Sequence[int] | Ints, reason: str) -> None:
        if not len(rows):
            return
        self.take_rows(rows)
        for row in rows[:MOST_ROWS_LISTED]:
            self.notes.append(f"Left out {describe(self.grid, row)}: {reason}")
        if (more := len(rows) - MOST_ROWS_LISTED) > 0:
            last = self.grid.label(rows[-1])
            self.notes.append(f"Left out {more:,} more, up to {last}: {reason}")

    def unused_texts(self, column: Column) -> list[str]:
        """A column's cell for each item, but for the limits and their labels in a margin."""
        texts = column.labels(self.rows)
        used = among(self.rows, [row for index, row in self.used if index == column.index])
        for at in np.flatnonzero(used | (column.numeric[self.rows] & (column in self.margins))):
            texts[at] = ""
        return texts

    def about_cell(self, kind: str, cell: Cell, seen: str) -> list[Question]:
        """A question, unless the user has dismissed it."""
        name = self.grid.cell_label(*cell)
        ways = give("ignore", name, "to pass over it"), AS_RULE
        asked = Question(kind, f"{self.grid.source}, {name}", seen, ways)
        return [] if words.folded(name) in self.ignored_cells else [asked]

    def about_items(self, kind: str, rows: Ints, seen: str) -> list[Question]:
        """One question for them all, but for those that the user has declared to be items."""
        grid, doubtful = self.grid, rows[~self.kept(rows)].tolist()
        named = ", ".join(describe(grid, row) for row in doubtful[:MOST_ROWS_LISTED])
        named += f" and {more:,} more" if (more := len(doubtful) - MOST_ROWS_LISTED) > 0 else ""
        ways = grid.skip(*doubtful), grid.keep(*doubtful)
        return [Question(kind, f"{grid.source}, {named}", seen, ways)] if doubtful else []

    def kept(self, rows: Ints) -> Bools:
        """Which of these the user has declared to be items."""
        return among(self.grid.numbers[rows], self.options.keep_rows)


def describe(grid: Grid, row: int) -> str:
    cells = [cell for cell in grid.row(row) if cell] or [""]
    opening = next((cell for cell in cells if any(map(str.isalpha, cell))), cells[0])
    return f"{grid.label(row)} ({quoted(opening)})"


def _columns(grid: Grid, header: int) -> list[Column]:
    headings = [" ".join(cell.split()) for cell in grid.row(header)]
    repeats = Counter(headings)
    columns = []
    for index, heading in enumerate(headings):
        if not grid.present[index, header:].any():
            continue
        literal = heading.startswith("'") and is_reserved_title(heading[1:])
        title = heading[literal:] or grid.column_label(index)
        if heading and repeats[heading] > 1:
            title += f" ({grid.column_label(index)})"
        columns.append(Column(grid, index, heading, title, literal))
    return columns
