"""Writing cells to CSV, TSV and XLSX, so that names stay text and numbers stay exact."""

import io
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import count
from typing import Any, NamedTuple

import polars as pl

from knaplab.formats.table.vocabulary.words import FORMULA
from knaplab.model.errors import InputError
from knaplab.model.numbers import FLOAT_DIGITS

XLSX_ROWS, XLSX_CHARACTERS, XLSX_TITLE = 1_048_576, 32_767, 31
WIDEST_COLUMN = 50


class Cells(NamedTuple):
    """A column. Its cells are text, or null; in a numeric one they are numbers or `unlimited`."""

    title: str
    texts: pl.Series
    numeric: bool = False


def text_cells(title: str, texts: Any) -> Cells:
    return Cells(title, pl.Series(texts, dtype=pl.String))


def number_cells(title: str, texts: Any) -> Cells:
    return Cells(title, pl.Series(texts, dtype=pl.String), numeric=True)


def decimal_texts(units: Any, places: int) -> pl.Series:
    """`model.numbers.to_text` for a whole column."""
    whole = pl.Series(units, dtype=pl.Int64)
    if not places:
        return whole.cast(pl.String)
    digits = whole.abs().cast(pl.String).str.zfill(places + 1)
    texts = digits.str.head(-places) + "." + digits.str.tail(places)
    texts = texts.str.strip_chars_end("0").str.strip_suffix(".")
    return ("-" + texts).zip_with(whole < 0, texts)


def to_delimited(columns: Sequence[Cells], separator: str = ",") -> bytes:
    def harmless(texts: pl.Series) -> pl.Series:
        formula = texts.str.contains(FORMULA) & ~texts.str.starts_with("'")
        return ("'" + texts).zip_with(formula.fill_null(False), texts)

    titles = harmless(pl.Series([column.title for column in columns]))
    table = pl.DataFrame(
        {
            str(index): titles[index : index + 1].append(texts if numeric else harmless(texts))
            for index, (_, texts, numeric) in enumerate(columns)
        }
    )
    text = table.write_csv(separator=separator, include_header=False)
    # Without the byte-order mark, Excel garbles every accent.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def to_workbook(sheets: Sequence[tuple[str, Sequence[Cells]]]) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        styles = {"title": book.add_format({"bold": True}), "plain": book.add_format()}
        taken = {"history"}  # Excel keeps this name for its list of changes
        for name, columns in sheets:
            sheet = book.add_worksheet(_sheet_name(name, taken))
            sheet.freeze_panes(1, 0)
            for index, column in enumerate(columns):
                _write_column(sheet, index, column, styles)
    return stream.getvalue()


def _sheet_name(name: str, taken: set[str]) -> str:
    stem = chosen = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", name)[:XLSX_TITLE] or "instance"
    suffixes = (f" ({number})" for number in count(2))
    while chosen.lower() in taken:
        suffix = next(suffixes)
        chosen = stem[: XLSX_TITLE - len(suffix)] + suffix
    taken.add(chosen.lower())
    return chosen


def _write_column(sheet: Any, index: int, column: Cells, styles: Mapping[str, Any]) -> None:
    longest = max(len(column.title), column.texts.str.len_chars().to_frame().max().item() or 0)
    if len(column.texts) >= XLSX_ROWS or longest > XLSX_CHARACTERS:
        raise InputError(
            f"a sheet holds at most {XLSX_ROWS:,} rows, and {XLSX_CHARACTERS:,} characters in a "
            "cell; write CSV instead"
        )
    sheet.set_column(index, index, min(longest, WIDEST_COLUMN) + 3)
    _write_text(sheet, 0, index, column.title, styles["title"])
    for row, text in enumerate(column.texts, 1):
        if text is None:
            continue
        if (
            column.numeric
            and text[-1].isdigit()
            and len(Decimal(text).as_tuple().digits) <= FLOAT_DIGITS
        ):
            sheet.write_number(row, index, float(text))
        else:  # also a number that a spreadsheet would round
            _write_text(sheet, row, index, text, styles["plain"])


def _write_text(sheet: Any, row: int, index: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its XML
        sheet.write_rich_string(row, index, text[0], style, text[1:], style)
    else:
        sheet.write_string(row, index, text, style)
