"""Plain output. Names come from files, so they are never markup or control codes."""

import re
import sys
from collections.abc import Sequence

# Exit statuses
NO, BAD_INPUT, FAILED, UNKNOWN, INTERRUPTED = 1, 2, 3, 4, 130

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def show(line: str = "") -> None:
    print(_CONTROL.sub(" ", line))


def tell(message: str) -> None:
    """For the user and not for a pipe."""
    sys.stdout.flush()
    print("\n".join(_CONTROL.sub(" ", line) for line in message.split("\n")), file=sys.stderr)


def show_table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """Aligned, and unlike Rich's tables never cut to the terminal's width: digits would be lost."""
    rows = [[_CONTROL.sub(" ", cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [
            cell + gap if index < text_columns else gap + cell
            for index, (cell, gap) in enumerate(zip(row, gaps, strict=True))
        ]
        show("  " + "  ".join(cells).rstrip())


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
