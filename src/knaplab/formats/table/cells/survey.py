"""A glance at an XLSX file's XML, for what the workbook reader does not tell."""

import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import NamedTuple
from xml.etree import ElementTree

from knaplab.formats.decoding import check_bytes
from knaplab.formats.table.cells.grid import Area, check_grid
from knaplab.model.errors import InputError

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d+"[^>/]*>')
_LAST_ROW = re.compile(rb'(?s:.*) r="[A-Z]+(\d+)"[^>/]*>')
_FRACTION = re.compile(rb"<v>[-\d]*[.eE]")
_NUMBER_AS_TEXT = re.compile(rb"<t(?: [^>]*)?>[-+.\deE]+</t>")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_TICKED_SUM = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>]*><f[^>]*>\+?SUM(?:PRODUCT|IFS?)(\([^<]*)</f>'
)
_RANGE = re.compile(rb"(?<![!$A-Z])\$?([A-Z]{1,3})\$?(\d{1,7}):\$?([A-Z]{1,3})\$?(\d{1,7})")
_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"([^>]*)><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v>([^<]*)</v>)?'
)


class Survey(NamedTuple):
    # Where either of these two is false, a sheet need be parsed once less.
    fractions: bool
    numbers_as_text: bool
    merged: dict[str, list[Area]]  # for each sheet, as in `Grid`
    uncalculated: dict[str, list[tuple[int, int]]]
    sums: dict[str, list[tuple[int, int, Area]]]


UNKNOWN = Survey(True, True, {}, {}, {})


def damaged(source: str, error: Exception) -> InputError:
    cause = str(error).partition("\n")[0]
    return InputError(f"{source}: not a workbook, or a damaged or locked one ({cause})")


def survey(data: bytes, source: str) -> Survey:
    """Also refuses what is damaged, or would not fit in memory: sheets are loaded whole."""
    parts = _parts(data, source)
    try:
        sheets = _sheets(parts)
    except KeyError:  # another kind of workbook, or none
        return UNKNOWN
    except ElementTree.ParseError as error:
        raise damaged(source, error) from None
    for sheet in sheets.values():
        _check_extent(sheet, source)
    return Survey(
        any(b"<v>" not in sheet or _FRACTION.search(sheet) for sheet in sheets.values()),
        any(map(_has_number_as_text, parts.values())),
        {name: [_area(*span) for span in _MERGED.findall(sheet)] for name, sheet in sheets.items()},
        {name: _uncalculated(sheet, parts["xl/workbook.xml"]) for name, sheet in sheets.items()},
        {name: _sums(sheet) for name, sheet in sheets.items()},
    )


def _parts(data: bytes, source: str) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_bytes(sum(part.file_size for part in archive.infolist()), f"{source}, unpacked")
            return {name: archive.read(name) for name in archive.namelist()}
    except InputError:
        raise
    except _DAMAGE as error:
        raise damaged(source, error) from None


def _sheets(parts: dict[str, bytes]) -> dict[str, bytes]:
    """Each sheet's name and XML."""
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    paths = {link.get("Id"): PurePosixPath("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.attrib["name"]: parts[str(paths[link]).lstrip("/")]
        for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def _has_number_as_text(part: bytes) -> bool:
    return b't="str"' in part or b":t>" in part or bool(_NUMBER_AS_TEXT.search(part))


def _check_extent(sheet: bytes, source: str) -> None:
    if last := _LAST_ROW.match(sheet):
        columns = max(map(_column_number, set(_FAR_COLUMN.findall(sheet))), default=26)
        check_grid(int(last[1]), columns, source)


def _area(left: bytes, top: bytes, right: bytes, bottom: bytes) -> Area:
    return Area(_column_number(left) - 1, int(top) - 1, _column_number(right) - 1, int(bottom) - 1)


def _sums(sheet: bytes) -> list[tuple[int, int, Area]]:
    return [
        (_column_number(name) - 1, int(row) - 1, _area(*span))
        for name, row, arguments in (_TICKED_SUM.findall(sheet) if b"SUM" in sheet else ())
        for span in _RANGE.findall(arguments)
    ]


def _uncalculated(sheet: bytes, workbook: bytes) -> list[tuple[int, int]]:
    """Some libraries save no value with a formula; others save 0 and ask for a recalculation."""
    formulas = _FORMULA.findall(sheet) if b"</f>" in sheet else []
    zeros = b'fullCalcOnLoad="1"' in workbook and all(cell[3] == b"0" for cell in formulas)
    return [
        (_column_number(name) - 1, int(row) - 1)
        for name, row, attributes, value in formulas
        if zeros or not (value or b't="str"' in attributes)
    ]


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters[::-1]))
