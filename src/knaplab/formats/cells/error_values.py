"""A spreadsheet's error values, known by their shape, as each language has its own."""

import re

import numpy as np

from knaplab.formats.cells.markup import Cell
from knaplab.formats.cells.texts import Texts

# `#REF!`, `#¿NOMBRE?`, `#N/A`, `#DIV/0!`, `Err:502`, and the `####` of a narrow column.
_SURE = r"#[¡¿]?[^\W\d][\w/]*[!?]|#[^\W\d]+[/_][^\W\d]+|#{3,}|Err ?:[57]\d\d"
_CERTAIN = re.compile(rf"(?<![\w#])(?:{_SURE})(?![\w#])")
# `#NV` and `Fehler:502`, which could be labels if their column had others like them.
_LIKELY = re.compile(r"#[^\W\d]{2,}|[^\W\d]+ ?:[57]\d\d")


def has_error(text: str) -> bool:
    """Also within a text, as in `Budget: #REF!`."""
    last = text.rpartition(" ")[2]
    return bool(_CERTAIN.search(text)) or (last[:1] == "#" and is_error(last))


def is_error(text: str) -> bool:
    found = _CERTAIN.fullmatch(text) or _LIKELY.fullmatch(text)
    return bool(found) and (text[0] != "#" or text == text.upper())


def error_cells(texts: Texts) -> list[Cell]:
    found: list[Cell] = []
    buffer = np.frombuffer(texts.data, np.uint8)
    for index in range(len(texts.starts) if b"#" in texts.data or b":" in texts.data else 0):
        column = texts[index]
        opening, colon = (buffer.take(at, mode="clip") for at in (column.starts, column.ends - 4))
        rows = np.flatnonzero((opening == ord("#")) | (colon == ord(":")))
        cells = column[rows].to_list()
        alike = [text for text in set(cells) if is_error(text)]
        errors = {text for text in alike if _CERTAIN.fullmatch(text)}
        errors.update(alike if len(alike) - len(errors) == 1 else ())
        found += [
            (index, row) for row, text in zip(rows.tolist(), cells, strict=True) if text in errors
        ]
    return found
