"""Splitting CSV and TSV text into cells."""

import csv
import io
import re
from itertools import islice

import numpy as np

from knaplab.formats.cells.grid import Grid, check_grid
from knaplab.formats.cells.numerals import scan
from knaplab.formats.cells.texts import Texts, offset_type
from knaplab.model.errors import InputError
from knaplab.model.problem import Ints

SEPARATORS = "\t;,|"  # of two that fit equally well, the earlier is less likely an accident
SAMPLE_LINES, SAMPLE_CHARACTERS = 200, 1_000_000
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,| ]*\n', re.IGNORECASE)
_QUOTED = r'"[^"]*(?:""[^"]*)*"'
_QUOTE, _LINE_END = b'"\n'

Split = tuple[Texts, Ints, Ints]  # all cells in order, and each row's line number and width


def delimited_grid(text: str, source: str, separator: str | None = None) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    check_grid(text.count("\n"), 1, source)
    separator = separator or _find_separator(text)
    check_grid(1, text.count(separator) // (text.count("\n") + 1), source)
    cells, numbers, widths = _split_regular(text, separator) or _split(text, separator, source)
    check_grid(len(widths), int(widths.max()), source)
    # Where commas part the cells, 1.234 has a decimal point, unless other cells show otherwise.
    decimal = "." if separator == "," else None
    texts = _by_column(cells.trimmed(), widths)
    return Grid(source, texts, numbers, "line", widths=widths, decimal=decimal)


def _by_column(cells: Texts, widths: Ints) -> Texts:
    exists = np.arange(widths.max()) < widths[:, None]
    starts, ends = np.zeros((2, *exists.shape[::-1]), cells.starts.dtype)
    starts.T[exists], ends.T[exists] = cells.starts, cells.ends
    return Texts(cells.data, starts, ends)


def _find_separator(text: str) -> str:
    """The one that sets numbers apart on the most lines."""
    lines = list(islice(filter(str.strip, text[:SAMPLE_CHARACTERS].split("\n")), SAMPLE_LINES))

    def fit(separator: str) -> tuple[int, int, int]:
        cell = re.compile(f" *({_QUOTED}|[^{separator}]+)")
        rows = [cell.findall(line) for line in lines if separator in line]
        cells = Texts.of(cell.strip('"') for row in rows for cell in row).trimmed()
        owners = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
        found = owners[scan(cells, None).each(lambda form: bool(form.marks))]
        return len(set(found.tolist())), len(found), len(rows)

    seen = [separator for separator in SEPARATORS if any(separator in line for line in lines)]
    return max(seen, key=fit) if len(seen) > 1 else (seen or SEPARATORS)[0]


def _split_regular(text: str, separator: str) -> Split | None:
    """The fast way, for a text whose quotation marks all stand where they should."""
    data = (text if text.endswith("\n") else text + "\n").encode()
    buffer = np.frombuffer(data, np.uint8)
    is_break = (buffer == ord(separator)) | (buffer == _LINE_END)
    inner_lines = np.empty(0, np.int64)
    if b'"' in data:
        is_quote = buffer == _QUOTE
        quotes, edge = np.flatnonzero(is_quote), is_break | is_quote
        opening, closing = quotes[::2], quotes[1::2]
        if len(quotes) % 2 or not (edge[opening - 1].all() and edge[closing + 1].all()):
            return None
        is_break &= ~np.logical_xor.accumulate(is_quote)
        kept = ~is_quote
        kept[closing[is_quote[closing + 1]]] = True  # a doubled mark stands for one
        buffer, is_break = buffer[kept], is_break[kept]
        data, inner_lines = buffer.tobytes(), np.flatnonzero((buffer == _LINE_END) & ~is_break)
    ends = np.flatnonzero(is_break).astype(offset_type(data))
    starts = np.concatenate([np.zeros(1, ends.dtype), ends[:-1] + 1])
    last_cells = np.flatnonzero(buffer[ends] == _LINE_END)
    widths = np.diff(last_cells, prepend=-1)
    lines_within = np.searchsorted(inner_lines, starts[last_cells - widths + 1])
    return Texts(data, starts, ends), np.arange(1, len(widths) + 1) + lines_within, widths


def _split(text: str, separator: str, source: str) -> Split:
    """Also reads spaces around quotation marks, and a mark inside a name."""
    padded = re.compile(f"(?<![^{separator}\\n]) *({_QUOTED}) *(?![^{separator}\\n])")
    reader = csv.reader(io.StringIO(padded.sub(r"\1", text)), delimiter=separator, strict=True)
    cells, widths, starts = [], [], [1]
    try:
        for row in reader:
            cells += row
            widths.append(len(row))
            starts.append(reader.line_num + 1)
    except csv.Error:
        raise InputError(
            f"{source}, line {starts[-1]}: a cell opens with a quotation mark, but does not end "
            "with one"
        ) from None
    return Texts.of(cells), np.array(starts[:-1]), np.array(widths, np.int64)
