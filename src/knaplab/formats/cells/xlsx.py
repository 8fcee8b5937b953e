"""The markup of an XLSX file's sheets."""

import io
import posixpath
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, fromstring, iterparse

from knaplab.formats.cells.markup import PARSED_WHOLE, Area, Cell, Markup, Survey

WORKBOOK = "xl/workbook.xml"
_ON = ("1", "true")


def survey(parts: Mapping[str, bytes]) -> Survey:
    book, links = _Workbook(parts), _links(parts, WORKBOOK)
    paths = {
        sheet.attrib["name"]: links[link][1]
        for sheet in book.root.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }
    sheets = {name: _Sheet(book, path) for name, path in paths.items()}
    return Survey(
        {name: sheet.markup for name, sheet in sheets.items()},
        {name: sheet.extent for name, sheet in sheets.items()},
        any(_may_have_fractions(parts[path]) for path in paths.values()),
        any(map(_may_have_numbers_as_text, parts.values())),
    )


def _may_have_fractions(xml: bytes) -> bool:
    bare = xml.translate(bytes.maketrans(b"eE", b".."), b"-0123456789")
    return b"<v>." in bare or b"<v>" not in bare


def _may_have_numbers_as_text(xml: bytes) -> bool:
    if b't="str"' in xml or b":t>" in xml:
        return True
    return b"</t>" in xml and b"></t>" in xml.translate(None, b"-+.0123456789eE")


def _links(parts: Mapping[str, bytes], path: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that a part refers to."""
    folder, name = posixpath.split(path)
    return {
        link.attrib["Id"]: (
            posixpath.basename(link.get("Type", "")),
            posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/"),
        )
        for link in fromstring(parts.get(f"{folder}/_rels/{name}.rels", b"<none/>"))
    }


def _strikes(element: Element) -> bool:
    return any(each.get("val", "1") in _ON for each in element.iterfind(".//{*}strike"))


class _Workbook:
    """What its sheets share."""

    def __init__(self, parts: Mapping[str, bytes]) -> None:
        self.parts, self.root = parts, fromstring(parts[WORKBOOK])
        # A library that cannot calculate saves 0 with each formula, and asks for a recalculation.
        settings = self.root.iterfind("{*}calcPr")
        self.stale = any(each.get("fullCalcOnLoad") in _ON for each in settings)
        styles, strings = map(self._with_strikes, ("styles", "sharedStrings"))
        fonts = self._struck(styles.findall("{*}fonts/{*}font"))
        formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        self.struck_styles = {str(at) for at, each in formats if each.get("fontId") in fonts}
        self.struck_strings = self._struck(strings.findall("{*}si"))

    def _with_strikes(self, kind: str) -> Element:
        xml = self.parts.get(dict(_links(self.parts, WORKBOOK).values()).get(kind, ""), b"")
        return fromstring(xml if b"strike" in xml else b"<none/>")

    @staticmethod
    def _struck(elements: list[Element]) -> set[str]:
        return {str(at) for at, each in enumerate(elements) if _strikes(each)}

    def abridged(self, xml: bytes) -> bytes:
        """A large sheet without the rows that cannot have markup, as parsing all takes long."""
        if len(xml) < PARSED_WHOLE or b'<row r="' not in xml or len(self.struck_strings) > 100:
            return xml
        signs = [b"SUMPRODUCT", b"SUMIF", b'hidden="1', b'hidden="t', b' ht="0"', b"<strike"]
        signs += [f' s="{style}"'.encode() for style in self.struck_styles]
        signs += [f"<v>{string}</v>".encode() for string in self.struck_strings]
        signs = [sign for sign in signs if sign in xml]
        rows = xml.split(b"</row>")
        kept = {at for sign in signs for at, row in enumerate(rows) if sign in row}
        if b"<f" in xml:
            kept |= {at for at, row in enumerate(rows) if self._may_lack_a_value(row)}
        # The extent is that of the last row, and of any with a column beyond Z.
        filled = (at for at in reversed(range(len(rows))) if b"</c>" in rows[at])
        kept |= {0, next(filled, 0), len(rows) - 1}
        widest = max(range(len(rows)), key=lambda at: _last_column(rows[at]))
        return b"</row>".join(rows[at] for at in sorted({*kept, widest}))

    def _may_lack_a_value(self, row: bytes) -> bool:
        formulas, values = row.count(b"<f"), row.count(b"</f><v>") + row.count(b"/><v>")
        doubtful = b"<v></v>" in row or (self.stale and b"<v>0</v>" in row)
        return formulas > values or (formulas > 0 and doubtful)


def _last_column(row: bytes) -> tuple[int, bytes]:
    at = row.rfind(b' r="', 0, max(row.rfind(b"</c>"), 0)) + 4
    name = row[at : at + 12].partition(b'"')[0].rstrip(b"0123456789") if at > 3 else b""
    return len(name), name


class _Sheet:
    def __init__(self, book: _Workbook, path: str) -> None:
        self._book, self.markup, self.extent = book, Markup(), (0, 0)
        markup, row = self.markup, -1
        for _, element in iterparse(io.BytesIO(book.abridged(book.parts[path]))):
            tag = element.tag.rpartition("}")[2]
            if tag == "row":
                row = int(element.get("r", row + 2)) - 1
                markup.hidden_rows += [row] * (
                    element.get("hidden") in _ON or element.get("ht") == "0"
                )
                self._read_row(element, row)
                element.clear()
            elif tag == "col" and element.get("hidden") in _ON:
                last = min(int(element.attrib["max"]), 16_384)
                markup.hidden_columns += range(int(element.attrib["min"]) - 1, last)
            elif tag == "mergeCell":
                markup.merged.append(Area.at(element.attrib["ref"]))
        markup.comments = dict(_comments(book.parts, path))

    def _read_row(self, cells: Element, row: int) -> None:
        book, space = self._book, cells.tag.removesuffix("row")
        filled = [at for at, cell in enumerate(cells) if len(cell)]

        def place(at: int) -> Cell:
            named = next((n for n in range(at, -1, -1) if cells[n].get("r")), None)
            return at if named is None else Area.at(cells[named].attrib["r"]).left + at - named, row

        for at in filled:
            cell = cells[at]
            value, kind = cell.findtext(f"{space}v"), cell.get("t")
            if (formula := cell.findtext(f"{space}f")) is not None:
                saved = bool(value) or kind == "inlineStr" or (kind == "str" and value is not None)
                self.markup.note_formula(
                    place(at), formula, saved and not (book.stale and value == "0")
                )
            if (
                cell.get("s", "0") in book.struck_styles
                or (kind == "s" and value in book.struck_strings)
                or (kind == "inlineStr" and _strikes(cell))
            ):
                self.markup.struck.append(place(at))
        if filled:
            self.extent = (
                max(self.extent[0], row + 1),
                max(self.extent[1], place(filled[-1])[0] + 1),
            )


def _comments(parts: Mapping[str, bytes], sheet: str) -> Iterator[tuple[Cell, str]]:
    """A threaded comment comes last, and replaces the notice that stands in for it.

    A text box counts as a comment on the cell at its corner.
    """
    for kind, path in sorted(_links(parts, sheet).values()):
        if kind in ("comments", "threadedComment") and path in parts:
            for comment in fromstring(parts[path]).iterfind(".//*[@ref]"):
                if not comment.get("parentId"):
                    yield Area.at(comment.attrib["ref"])[:2], "".join(comment.itertext())
        for box in fromstring(parts[path]) if kind == "drawing" and path in parts else ():
            if text := " ".join("".join(line.itertext()) for line in box.iterfind(".//{*}p")):
                column, row = (int(box.findtext(f"{{*}}from/{{*}}{a}", 0)) for a in ("col", "row"))
                yield (column, row), text
