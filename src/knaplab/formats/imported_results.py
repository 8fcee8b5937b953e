"""A CSV or Parquet table of results made elsewhere: a row a run."""

import csv
import io
import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from knaplab.formats.decoding import decode, read_bytes
from knaplab.model.errors import InputError

# Each field's columns; the first that is filled counts. They include those of our own runs table.
_COLUMNS = {
    "instance": ("instance",),
    "solver": ("setting", "solver"),
    "value": ("exact_value", "value"),
    "selection": ("counts", "selection", "selected"),
    **{name: (name,) for name in ("status", "seed", "cpu", "time_limit")},
    **{f"{u}{end}": (f"{u}{end}",) for u in ("seconds", "iterations") for end in ("", "_to_best")},
}
_KNOWN = {column for columns in _COLUMNS.values() for column in columns}
_FOUND_NOTHING = ("unknown", "infeasible")
_BLANKS = ("", "na", "n/a", "nan", "null", "-")
_NUMBER = re.compile(r"[+-]?(\d{1,30}\.?\d{0,40}|\.\d{1,40})([eE][+-]?\d{1,2})?")
_WORDS = {"true": "1", "false": "0"}


class Row(NamedTuple):
    where: str
    instance: str
    solver: str | None
    value: Decimal | None
    selection: str | None  # as written; `copies` reads it
    seed: int | None
    efforts: dict[str, Any]  # by the columns of the runs table


class ResultsTable(NamedTuple):
    rows: list[Row]
    unused_columns: list[str]


def read_results(path: Path) -> ResultsTable:
    data = read_bytes(path)
    lines = _parquet_lines(data, path) if data.startswith(b"PAR1") else _csv_lines(data, path)
    _, header = next(lines, ("", []))
    names = [re.sub(r"[\s-]+", "_", name.strip().lower()) for name in header]
    given = {field for field, columns in _COLUMNS.items() if set(columns) & set(names)}
    if "instance" not in given or not given & {"value", "selection"}:
        raise InputError(
            f"{path}: needs the column 'instance', and 'value' or 'selection', "
            f"but has {', '.join(map(repr, header[:20])) or 'none'}"
        )
    if twice := [name for name in names if name in _KNOWN and names.count(name) > 1]:
        raise InputError(f"{path}: the column '{twice[0]}' is there twice")
    rows = []
    for where, cells in lines:
        if any(cell.strip() for cell in cells[len(names) :]) or len(cells) < len(names):
            raise InputError(f"{where}: {len(cells)} cells, but the header has {len(names)}")
        rows.append(_row(where, {n: cell.strip() for n, cell in zip(names, cells, strict=False)}))
    if not rows:
        raise InputError(f"{path}: there is no row below the header")
    return ResultsTable(rows, [name for name in names if name and name not in _KNOWN])


def copies(row: Row, items: int) -> list[int]:
    """From `0110`, `0 1 1 0` or `[false, true, true, false]`."""
    words = [_WORDS.get(w, w) for w in re.findall(r"[^\s,;\[\]()]+", (row.selection or "").lower())]
    if len(words) == 1 < items:
        words = list(words[0])
    if len(words) != items:
        raise InputError(
            f"{row.where}: a selection needs a 0 or 1 for each of the {items} items of "
            f"{row.instance}, but this has {len(words)} entries"
        )
    if strange := [word for word in set(words) if not re.fullmatch(r"\d{1,18}(\.0*)?", word)]:
        raise InputError(f"{row.where}: the selection holds '{min(strange)[:20]}', not 0 or 1")
    return [int(word.partition(".")[0]) for word in words]


def _row(where: str, cells: dict[str, str]) -> Row:
    def text(field: str) -> str | None:
        blanks = ("",) if field in ("instance", "solver") else _BLANKS
        filled = (cells.get(column, "") for column in _COLUMNS[field])
        return next((cell for cell in filled if cell.lower() not in blanks), None)

    def number(field: str, whole: bool = False) -> Any:
        if (cell := text(field)) is None:
            return None
        if not _NUMBER.fullmatch(cell):
            raise InputError(f"{where}: {field} '{cell[:40]}' is not a number such as 1234.5")
        amount = Decimal(cell)
        if field == "value":
            return amount
        if not 0 <= amount < 2**63 or (whole and amount % 1):
            kind = "a whole number" if whole else "a number"
            raise InputError(f"{where}: {field} must be {kind} from 0 on, not {cell}")
        return int(amount) if whole else float(amount)

    if not (instance := text("instance")):
        raise InputError(f"{where}: no instance is named")
    value, selection = number("value"), text("selection")
    if value is None and (text("status") or "").lower() in _FOUND_NOTHING:
        selection = None
    elif value is None and selection is None:
        raise InputError(
            f"{where}: neither a value nor a selection; delete the row, or give it the status "
            "'unknown' if the run found nothing"
        )
    efforts = {
        **{field: number(field) for field in ("seconds", "seconds_to_best", "time_limit")},
        **{field: number(field, whole=True) for field in ("iterations", "iterations_to_best")},
        "cpu": text("cpu"),
    }
    return Row(where, instance, text("solver"), value, selection, number("seed", True), efforts)


def _csv_lines(data: bytes, path: Path) -> Iterator[tuple[str, list[str]]]:
    text = decode(data, str(path))[0]
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield f"{path}, line {reader.line_num}", cells
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None


def _parquet_lines(data: bytes, path: Path) -> Iterator[tuple[str, list[str]]]:
    import polars as pl

    try:
        table = pl.read_parquet(data)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise InputError(f"{path}: damaged ({error})") from None
    yield str(path), table.columns
    for count, cells in enumerate(table.iter_rows(), 1):
        yield f"{path}, row {count}", ["" if cell is None else str(cell) for cell in cells]
