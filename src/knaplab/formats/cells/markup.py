"""How a sheet's cells are merged, calculated, struck out, hidden and commented on."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

PARSED_WHOLE = 200_000  # bytes of XML; a larger part is first searched for signs of markup
Cell = tuple[int, int]  # its column and its row, from 0
_REFERENCE = re.compile(r"([A-Z]{1,3})\$?([0-9]{1,7})")
_TICKED_SUM = re.compile(r"(?:of:)?[=+]*SUM(?:PRODUCT|IFS?)\(")
_RANGE = re.compile(r"(?<![!$A-Z])\$?[A-Z]{1,3}\$?[0-9]{1,7}:\.?\$?[A-Z]{1,3}\$?[0-9]{1,7}")


class Area(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def at(cls, reference: str) -> "Area":
        """From `B2:C5` or `B2`."""
        corners = [
            (sum((ord(c) - 64) * 26**at for at, c in enumerate(name[::-1])) - 1, int(row) - 1)
            for name, row in _REFERENCE.findall(reference)
        ]
        return cls(*corners[0], *corners[-1])


@dataclass
class Markup:
    merged: list[Area] = field(default_factory=list)
    uncalculated: list[Cell] = field(default_factory=list)  # formulas saved without their value
    sums: list[tuple[Cell, Area]] = field(default_factory=list)  # of an area's ticked cells
    struck: list[Cell] = field(default_factory=list)
    comments: dict[Cell, str] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)

    def note_formula(self, cell: Cell, formula: str, calculated: bool) -> None:
        if not calculated:
            self.uncalculated.append(cell)
        if _TICKED_SUM.match(formula):
            self.sums += [(cell, Area.at(span)) for span in _RANGE.findall(formula)]

    def turned(self) -> "Markup":
        return self._with_cells(lambda cell: cell[::-1], self.hidden_columns, self.hidden_rows)

    def moved(self, to: Callable[[int], int]) -> "Markup":
        """With its rows in other places."""
        rows = list(map(to, self.hidden_rows))
        return self._with_cells(lambda cell: (cell[0], to(cell[1])), rows, self.hidden_columns)

    def _with_cells(self, to: Callable[[Cell], Cell], *hidden: list[int]) -> "Markup":
        def area_to(area: Area) -> Area:
            return Area(*to(area[:2]), *to(area[2:]))

        return Markup(
            list(map(area_to, self.merged)),
            list(map(to, self.uncalculated)),
            [(to(cell), area_to(area)) for cell, area in self.sums],
            list(map(to, self.struck)),
            {to(cell): text for cell, text in self.comments.items()},
            *hidden,
        )


class Survey(NamedTuple):
    sheets: dict[str, Markup] | None  # None if the markup cannot be read
    extents: dict[str, tuple[int, int]]  # rows and columns, where a small file can claim many
    # Where either of these two is false, a sheet's values need be parsed once less.
    fractions: bool = True
    numbers_as_text: bool = True
