"""Tables for tests, saved by other libraries than those that knaplab reads them with."""

import csv
import io
from pathlib import Path

import openpyxl

from knaplab.formats.reading import read_file

INPUTS = Path(__file__).parent / "inputs"


def project_rows():
    """The rows of projects.csv, with numbers as ints and empty cells as None."""
    lines = (INPUTS / "projects.csv").read_text("utf-8").splitlines()
    return [[int(c) if c.isdigit() else c or None for c in row] for row in csv.reader(lines)]


def as_csv(rows, separator=",", encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in (sheets or {"Plan": rows}).items():
        sheet = book.create_sheet(name)
        for row in cells:
            sheet.append(row)
    return saved(book)


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def understood(data, strict=True, **options):
    """The one instance in a file's text or bytes, and the notes on it as one text."""
    data = data.encode() if isinstance(data, str) else data
    (instance,), notes = read_file("plan", data, strict=strict, **options)
    return instance, "\n".join(notes)
