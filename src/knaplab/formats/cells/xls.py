"""The markup of an XLS file's sheets. That format does not show which formulas were calculated."""

import io
from typing import Any

import xlrd

from knaplab.formats.cells.markup import Area, Markup, Survey


def survey(data: bytes) -> Survey:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception:  # of any kind, for a damaged file; reading the values names the damage
        return Survey(None, {})
    return Survey({sheet.name: _markup(book, sheet) for sheet in book.sheets()}, {})


def _markup(book: Any, sheet: Any) -> Markup:
    fonts = {font.font_index for font in book.font_list if font.struck_out}
    styles = {style.xf_index for style in book.xf_list if style.font_index in fonts}
    runs = sheet.rich_text_runlist_map
    return Markup(
        merged=[
            Area(left, top, right - 1, end - 1) for top, end, left, right in sheet.merged_cells
        ],
        struck=[
            (column, row)
            for row in range(sheet.nrows if fonts else 0)
            for column, cell in enumerate(sheet.row(row))
            if cell.xf_index in styles
            or any(font in fonts for _, font in runs.get((row, column), ()))
        ],
        comments={place[::-1]: note.text for place, note in sheet.cell_note_map.items()},
        hidden_rows=[row for row, info in sheet.rowinfo_map.items() if info.hidden],
        hidden_columns=[column for column, info in sheet.colinfo_map.items() if info.hidden],
    )
