"""The numbers in the columns of profits, weights and quantities, exactly as they are written."""

from collections.abc import Callable
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from knaplab.formats.cells.grid import quoted
from knaplab.formats.cells.numerals import MARK_NAMES, Numerals, digits_of, form_of, scan
from knaplab.formats.cells.texts import Texts
from knaplab.formats.table.roles.roles import Limit, Roles
from knaplab.formats.table.table import Column, Table
from knaplab.model.errors import InputError
from knaplab.model.limits import MAX_PLACES, MAX_TOTAL
from knaplab.model.messages import Message, Remedy, give
from knaplab.model.numbers import FLOAT_DIGITS, to_decimal, to_decimals, too_large
from knaplab.model.problem import Bools, Floats, Ints

FLOAT_LIKE = 10 ** (FLOAT_DIGITS - 2)  # no person writes as many digits
FLOAT_PLACES = 340  # the smallest float has fewer


class Written(NamedTuple):
    """The numbers `digits / 10**places`, each with places of its own."""

    digits: Any  # of 64 bits, or Python's own where some need more
    places: Ints

    def at(self, where: Any) -> "Written":
        return Written(self.digits[where], self.places[where])

    def floats(self) -> Floats:
        if not self.places.any():
            return np.asarray(self.digits.astype(float))
        return np.asarray(self.digits.astype(float) / 10.0 ** np.clip(self.places, -200, 300))

    def decimal(self, at: int) -> Decimal:
        return Decimal(f"{self.digits[at]}e{-self.places[at]}")

    def are_floats(self) -> Bools:
        """Which have as many digits as only a computer writes."""
        return np.asarray((abs(self.digits) >= FLOAT_LIKE) & (self.places > 0), bool)


class Style(NamedTuple):
    """How a column's numbers are written."""

    mark: str | None  # None if they are whole, and nothing shows the decimal mark
    unit: str


class Numbers:
    """Cells that are each a number, a dash or empty; the last two count as zero."""

    def __init__(
        self, cells: Numerals, where: str, text: Callable[[int], str], place: Callable[[int], str]
    ) -> None:
        self._cells, self._where, self._text, self._place = cells, where, text, place
        self._forms = [form for form in cells.in_use() if form.marks]

    @cached_property
    def shown_marks(self) -> set[str]:
        """The decimal marks that some cell cannot be read without."""
        shown = {form.marks for form in self._forms if len(form.marks) == 1}
        # Prices in dollars and pounds are not written with three decimals after a comma.
        priced = any(f.doubtful and f.mark == "," and f.unit in ("$", "£") for f in self._forms)
        return shown | ({"."} if priced else set())

    @property
    def needs_mark(self) -> bool:
        return any(form.doubtful for form in self._forms)

    @property
    def in_euros(self) -> bool:
        """Whether a cell is like 1.425 €, which is hardly a price with three decimals."""
        return any(form.doubtful and form.mark == "." and form.unit == "€" for form in self._forms)

    def mark_from_sizes(self) -> str | None:
        """Beside 300 and 950, 1.400 has a thousands point: no format pads some numbers only."""
        cells = self._cells
        marks = set(MARK_NAMES) - {form.mark for form in self._forms if form.doubtful}
        padded = (cells.digits[cells.each(lambda form: form.doubtful)] % 10 == 0).any()
        whole = cells.each(lambda f: bool(f.marks) and not (f.mark or f.unit or f.sign < 0))
        hundreds = 100 <= cells.digits[whole].max(initial=0) < 1000
        return marks.pop() if marks and padded and hundreds else None

    def ambiguous(self) -> InputError:
        return self._error(
            self._cells.each(lambda form: form.doubtful),
            "is ambiguous, as its mark may set off thousands or decimals",
            *(give("decimal", name) for name in MARK_NAMES.values()),
        )

    def unit(self) -> str:
        """The one currency or unit that the cells show, if any."""
        found = sorted({form.unit for form in self._forms} - {""})
        if len(found) > 1:
            raise InputError(
                f"{self._where}: the numbers are in different units ({', '.join(found)}); "
                "convert them to one"
            )
        if found == ["%"]:
            bare = self._cells.each(lambda form: bool(form.marks) and not form.unit)
            if self._cells.digits[bare].any():
                raise InputError(f"{self._where}: some numbers are percentages and some are not")
        return found[0] if found else ""

    def read(self, mark: str) -> Written:
        cells, forms = self._cells, self._forms
        if any(mark not in form.marks for form in forms):
            wrong = cells.each(lambda form: bool(form.marks) and mark not in form.marks)
            raise self._error(wrong, f"is not a number with a decimal {MARK_NAMES[mark]}")
        digits = cells.digits * cells.each(lambda form: bool(form.marks))
        places = cells.each(lambda form: form.places_with(mark))
        if not all(form.bulk for form in forms):
            digits = digits.astype(object)
            for at in np.flatnonzero(cells.each(lambda form: not form.bulk)).tolist():
                digits[at] = digits_of(self._text(at))
        if any(form.exponent for form in forms):
            exponents = cells.each(lambda form: form.exponent)
            scale = 10 ** np.abs(exponents)
            places = places - np.sign(exponents) * (digits % scale).astype(np.int64)
            digits = digits // scale
        if any(form.sign < 0 for form in forms):
            digits = digits * cells.each(lambda form: form.sign)
        numbers = Written(digits, np.where(digits == 0, 0, places))
        self._check_range(numbers)
        return numbers

    def _check_range(self, numbers: Written) -> None:
        for at in np.flatnonzero(np.abs(numbers.floats()) >= MAX_TOTAL * (1 - 1e-9)).tolist():
            if abs(numbers.decimal(at)) >= MAX_TOTAL:
                raise too_large(self._place(at), 0)
        for at in np.flatnonzero(numbers.places > MAX_PLACES).tolist():
            digits = str(abs(numbers.digits[at])).rstrip("0")
            places = numbers.places[at] - len(str(abs(numbers.digits[at]))) + len(digits)
            if places > (FLOAT_PLACES if len(digits) >= FLOAT_DIGITS - 1 else MAX_PLACES):
                raise self._error(
                    np.arange(at + 1) == at, f"is over the limit of {MAX_PLACES} decimals"
                )

    def _error(self, among: Bools, cause: str, *remedies: Remedy) -> InputError:
        at = int(np.argmax(among))
        return InputError(f"{self._place(at)}: {quoted(self._text(at))} {cause}", *remedies)


def read_amounts(
    table: Table, cells: dict[Column, tuple[Ints, list[Limit]]], unchecked: list[Column]
) -> tuple[dict[Column, Written], dict[Column, Style]]:
    """Each column's numbers in the given rows, then its limits, which are written alike.

    In the `unchecked` columns, a cell that is no number comes as 0.
    """
    numbers = {c: _numbers(table, c, *parts, c not in unchecked) for c, parts in cells.items()}
    shown = set().union(*(each.shown_marks for each in numbers.values()))
    marks = {column: _mark(table, column, each, shown) for column, each in numbers.items()}
    if "," in marks.values() and (shown or table.options.decimal):
        table.notes.append("Numbers: decimal commas")
    written = {column: each.read(marks[column]) for column, each in numbers.items()}
    styles = {}
    for column, mark in marks.items():
        known = shown or table.options.decimal or written[column].places.any() or mark == ","
        styles[column] = Style(mark if known else None, numbers[column].unit())
    return written, styles


def _numbers(table: Table, column: Column, rows: Ints, limits: list[Limit], check: bool) -> Numbers:
    grid = table.grid
    cells = grid.numerals.at((column.index, rows))
    if check and (others := column.filled[rows] & ~column.numeric[rows]).any():
        for row in rows[others & ~cells.each(lambda form: form.dash)][:1]:
            raise column.error("is not a number", "correct it", grid.skip(row), row=row)
        table.notes.append(f"Dashes in {quoted(column.title)} count as 0")
    return Numbers(
        cells.followed_by([(limit.text, limit.typed) for limit in limits]),
        column.where,
        lambda at: column.cell(rows[at]) if at < len(rows) else limits[at - len(rows)].text,
        lambda at: column.place(rows[at]) if at < len(rows) else limits[at - len(rows)].place,
    )


def _mark(table: Table, column: Column, numbers: Numbers, in_table: set[str]) -> str:
    """The decimal mark: the user's, the column's, the other columns', or the kind of file's."""
    if table.options.decimal:
        return table.options.decimal
    if numbers.shown_marks:
        return max(numbers.shown_marks)  # of two, the point; a cell with a comma is then refused
    usual = max(in_table) if len(in_table) == 1 else None if in_table else table.grid.decimal
    if not numbers.needs_mark:
        return usual or "."
    if not in_table and numbers.in_euros:
        usual = None
    likely = numbers.mark_from_sizes()
    marks = {mark for mark in (usual, likely) if mark}
    if len(marks) != 1:
        raise numbers.ambiguous()
    if likely and not usual:
        other = MARK_NAMES["," if likely == "." else "."]
        note = f"Numbers: a {other} in {quoted(column.title)} sets off thousands"
        table.notes.append(Message(note, give("decimal", other, "if not")))
    return marks.pop()


def read_limit(option: str, resource: str, amount: object, column: Style, signed: bool) -> Decimal:
    try:
        return read_amount(resource, amount, column, signed)
    except InputError as error:
        raise InputError(error.message.cause, *error.message.remedies, option=option) from None


def read_amount(where: str, amount: object, column: Style, allow_negative: bool) -> Decimal:
    """A limit that the user gives apart from the file."""
    if isinstance(amount, str):
        number = _read_text(where, amount.strip(), column)
    else:
        exact = to_decimals([amount], where, lambda _: where)
        number = to_decimal(exact.units[0], exact.places)
    if number < 0 and not allow_negative:
        raise negative(where, amount)
    return number


def _read_text(where: str, text: str, column: Style) -> Decimal:
    if not form_of(text).marks:
        raise InputError(f"{where}: {quoted(text)} is not a plain number")
    numbers = Numbers(scan(Texts.of([text]), None), where, lambda _: text, lambda _: where)
    if (unit := numbers.unit()) and unit != column.unit and (column.unit or unit == "%"):
        raise InputError(
            f"{where}: {quoted(text)} is not in the column's unit "
            f"({column.unit or 'plain numbers; a workbook stores 20% as 0.2'})"
        )
    if numbers.needs_mark and (column.mark == "," or (not column.mark and "." in text)):
        raise InputError(
            f"{where}: {quoted(text)} is ambiguous, as its mark may set off thousands; "
            "leave out the thousands mark, or add a zero to the decimals"
        )
    return numbers.read(min(numbers.shown_marks, default=".")).decimal(0)


def negative(place: str, text: object) -> InputError:
    return InputError(
        f"{place}: {text} is negative", give("allow_negative", None, "if that is meant")
    )


def check_complete(table: Table, roles: Roles) -> None:
    """An empty cell may mean none or unknown, and only the user can say which."""
    grid, rows = table.grid, table.rows
    columns = [column for column in roles.amounts if column not in roles.data]
    gaps = [(empty, column) for column in columns if len(empty := rows[~column.filled[rows]])]
    if not gaps:
        return
    unprofitable = gaps[0][1] is roles.profit and table.has_profits
    if table.options.blank_as_zero and not unprofitable:
        table.notes.append(f"Empty cells count as 0: {sum(len(empty) for empty, _ in gaps):,}")
        return
    empty, column = gaps[0] if unprofitable else min(gaps, key=lambda gap: gap[0][0])
    remedy = (
        f"label the {grid.unit} 'capacity' or 'minimum' if it holds limits"
        if unprofitable
        else give("blank_as_zero", None, "if empty cells mean 0")
    )
    missing = f"{column.place(empty[0])}: the number is missing"
    raise InputError(missing, "fill it in", remedy, grid.skip(empty[0]))
