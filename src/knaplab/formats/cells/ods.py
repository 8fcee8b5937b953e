"""The markup of an ODS file's sheets."""

import io
from collections.abc import Mapping
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from knaplab.formats.cells.markup import PARSED_WHOLE, Area, Cell, Markup, Survey

CONTENT = "content.xml"
MOST_REPEATS = 16_384  # the rows and columns that pad a sheet to its edge are written as repeats
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_MARKS = {f"{_TABLE}{key}" for key in ("formula", "number-rows-spanned", "number-columns-spanned")}


def survey(parts: Mapping[str, bytes]) -> Survey:
    if CONTENT not in parts:  # XLSB, or no workbook
        return Survey(None, {})
    xmls = parts.get("styles.xml", b""), parts[CONTENT]
    if len(parts[CONTENT]) > PARSED_WHOLE and not any(map(_may_have_markup, xmls)):
        return Survey({}, {})
    sheets: dict[str, _Sheet] = {}
    struck: set[str] = set()
    sheet = _Sheet(struck)
    for part in filter(None, xmls):
        for _, element in iterparse(io.BytesIO(part)):
            if element.tag == f"{_TABLE}table-row":
                sheet.read_row(element)
                element.clear()
            elif element.tag == f"{_TABLE}table-column":
                sheet.read_column(element)
            elif element.tag == f"{_TABLE}shapes":
                sheet.read_comments(element, (0, 0))
            elif element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")], sheet = sheet, _Sheet(struck)
            elif element.tag == f"{_STYLE}style" and _strikes(element, struck):
                struck.add(element.attrib[f"{_STYLE}name"])
    markups = {name: sheet.markup for name, sheet in sheets.items()}
    return Survey(markups, {name: sheet.extent for name, sheet in sheets.items()})


def _may_have_markup(xml: bytes) -> bool:
    unstruck = xml.count(b'through-style="none"') + xml.count(b'through-type="none"')
    signs = (b"-spanned=", b":visibility=", b":annotation", b"<draw:", b":formula=")
    return xml.count(b"text-line-through-") > unstruck or any(sign in xml for sign in signs)


def _strikes(style: Element, struck: set[str]) -> bool:
    keys = [f"{_STYLE}text-line-through-{part}" for part in ("style", "type")]
    lines = {each.get(key) for each in style for key in keys} - {None}
    return "none" not in lines if lines else style.get(f"{_STYLE}parent-style-name") in struck


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _span(start: int, count: int) -> range:
    return range(start, start + min(count, MOST_REPEATS))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


class _Sheet:
    def __init__(self, struck_styles: set[str]) -> None:
        self.markup, self.extent = Markup(), (0, 0)
        self._struck, self._row = struck_styles, 0
        self._column_styles: list[str | None] = []

    def read_column(self, element: Element) -> None:
        columns = _span(len(self._column_styles), _count(element, "columns-repeated"))
        self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * len(columns)
        self.markup.hidden_columns += columns if _is_hidden(element) else ()

    def read_row(self, element: Element) -> None:
        height, column = _count(element, "rows-repeated"), 0
        rows, self._row = _span(self._row, height), self._row + height
        self.markup.hidden_rows += rows if _is_hidden(element) else ()
        for cell in element:
            width = _count(cell, "columns-repeated")
            if len(cell) or f"{_OFFICE}value-type" in cell.attrib:
                self.extent = self._row, max(self.extent[1], column + width)
            if self._struck or any(map(len, cell)) or not _MARKS.isdisjoint(cell.attrib):
                self._read_cell(cell, _span(column, width), rows)
            column += width

    def read_comments(self, owner: Element, cell: Cell) -> None:
        """A text box counts as one."""
        lines = owner.iterfind(f"*//{_TEXT}p")
        if text := " ".join("".join(line.itertext()) for line in lines).strip():
            self.markup.comments[cell] = text

    def _read_cell(self, cell: Element, columns: range, rows: range) -> None:
        markup, first = self.markup, (columns[0], rows[0])
        wide, high = _count(cell, "columns-spanned"), _count(cell, "rows-spanned")
        if wide * high > 1:
            markup.merged.append(Area(*first, columns[0] + wide - 1, rows[0] + high - 1))
        if formula := cell.get(f"{_TABLE}formula"):
            markup.note_formula(
                first, formula, bool(len(cell)) or f"{_OFFICE}value-type" in cell.attrib
            )
        self.read_comments(cell, first)
        if self._struck and len(cell):
            own = cell.get(f"{_TABLE}style-name")
            spans = {span.get(f"{_TEXT}style-name") for span in cell.iter(f"{_TEXT}span")}
            usual = self._column_styles[columns.start : columns.stop]
            if not self._struck.isdisjoint({*spans, *([own] if own else usual)}):
                markup.struck += product(columns[:1], rows)
