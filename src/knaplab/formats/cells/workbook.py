"""The cells of a workbook's sheets."""

from typing import Any, NamedTuple

import fastexcel
import numpy as np
import polars as pl

from knaplab.formats.cells.grid import Grid, check_grid
from knaplab.formats.cells.markup import Markup, Survey
from knaplab.formats.cells.series import texts_of
from knaplab.formats.cells.surveying import damaged, survey
from knaplab.model.errors import InputError, unknown
from knaplab.model.messages import give
from knaplab.model.numbers import FLOAT_DIGITS
from knaplab.model.problem import Bools


class Workbook(NamedTuple):
    grids: dict[str, Grid]  # of the sheet that is wanted and `Rules`, or else of all
    hidden: list[str]
    surveyed: bool  # whether the grids have their markup


def names_rules(sheet: str) -> bool:
    return sheet.strip().lower() == "rules"


def workbook_grids(data: bytes, source: str, wanted: str | None) -> Workbook:
    glance = survey(data, source)
    grids, hidden = {}, []
    try:
        for name, extent in glance.extents.items():  # a sheet is loaded whole
            check_grid(*extent, f"{source}, sheet '{name}'")
        book = fastexcel.read_excel(data)
        if wanted is not None and wanted not in book.sheet_names:
            raise InputError(f"{source}: {unknown('sheet', wanted, book.sheet_names)}")
        for name in (n for n in book.sheet_names if wanted in (None, n) or names_rules(n)):
            sheet = _load(book, name, "string")
            grids[name] = _grid(book, sheet, f"{source}, sheet '{name}'", glance)
            hidden += [name] * (wanted is None and sheet.visible != "visible")
    except BaseException as error:
        # Some damage makes the reader's Rust panic, and that exception cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if not (panic or isinstance(error, fastexcel.FastExcelError)):
            raise
        raise damaged(source, error) from None
    if len(hidden) == len(grids):
        raise InputError(f"{source}: the workbook has no visible sheet", give("sheet", "NAME"))
    return Workbook(grids, hidden, glance.sheets is not None)


def _load(book: fastexcel.ExcelReader, name: str, kind: Any) -> fastexcel.ExcelSheet:
    return book.load_sheet(name, header_row=None, skip_rows=0, dtypes=kind)


def _grid(
    book: fastexcel.ExcelReader, sheet: fastexcel.ExcelSheet, source: str, glance: Survey
) -> Grid:
    markup = (glance.sheets or {}).get(sheet.name, Markup())
    if not sheet.width:
        return Grid(source, texts_of([]), np.arange(0), markup=markup)
    batch, errors = sheet.to_arrow_with_errors()
    texts = pl.DataFrame(batch).get_columns()
    for error in errors.errors if errors else ():
        row, index = error.offset_position
        texts[index][row] = "#ERROR!"
    typed = [np.zeros(batch.num_rows, bool)] * len(texts)
    if glance.fractions:
        # As text, the reader rounds a number to nine decimals; as a float, it takes text for a
        # number. Only what is stored as a number (or a truth value) can be read as a boolean.
        floats = _load(book, sheet.name, "float").to_polars()
        stored = (
            _load(book, sheet.name, "boolean").to_polars() if glance.numbers_as_text else floats
        )
        for index, column in enumerate(texts):
            is_number = stored[:, index].is_not_null() & ~column.is_in(["true", "false"])
            is_number &= floats[:, index].is_finite()  # not the name `Infinity`
            typed[index] = is_number.fill_null(False).to_numpy()
            texts[index] = _with_numbers(column, floats[:, index], typed[index])
    # Empty columns on the left are put back, so that the others keep their letters.
    margin = sheet.selected_columns[0].absolute_index
    # A formula without a value may lie beyond the last cell that has one.
    width, height = np.max([(0, 0), *markup.uncalculated], axis=0) + 1
    spare, height = max(0, width - margin - len(texts)), max(height, batch.num_rows)
    empty = texts[0].clear(batch.num_rows)
    columns = [
        each.extend_constant(None, height - len(each))
        for each in [empty] * margin + texts + [empty] * spare
    ]
    numeric = np.pad(typed, [(margin, spare), (0, height - batch.num_rows)])
    return Grid(source, texts_of(columns), np.arange(1, height + 1), typed=numeric, markup=markup)


def _with_numbers(texts: pl.Series, floats: pl.Series, typed: Bools) -> pl.Series:
    """Numbers as a spreadsheet prints them in full: to 15 digits, so that =0.1+0.2 is 0.3."""
    printed = floats.cast(pl.String).str.strip_suffix(".0")
    long = ((printed.str.len_bytes() > FLOAT_DIGITS + 1) & (floats != floats.floor())).arg_true()
    if len(long):
        printed = printed.scatter(long, [f"{value:.{FLOAT_DIGITS}g}" for value in floats[long]])
    return printed.zip_with(pl.Series(typed), texts)
