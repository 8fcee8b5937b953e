"""What a page is made of. The app and the report draw the same blocks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import polars as pl

from knaplab.analysis.words import class_name
from knaplab.charts.style import Chart, Palette


class Column(NamedTuple):
    field: str
    heading: str
    show: Callable[[Any], str] | None = None  # for numbers; None for text
    look: Literal["", "solver", "class", "bar", "verdict", "prose"] = ""  # a bar: a percentage

    def text(self, value: Any) -> str:
        if self.look == "class":
            return class_name(value)
        return self.show(value) if self.show else "" if value is None else str(value)


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    caption: str
    frame: pl.DataFrame
    columns: Sequence[Column]
    palette: Palette | None = None
    folded: bool = False
    source: str = ""  # where its numbers come from, for an export that must stand alone


@dataclass(frozen=True, eq=False)
class Figure:
    title: str
    caption: str
    chart: Chart
    source: str = ""


class Card(NamedTuple):
    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]


@dataclass(frozen=True)
class Text:
    """Plain sentences: never read as Markdown or HTML."""

    lines: Sequence[str]
    tone: Literal["finding", "caution", "aside"] = "aside"
    folded_as: str = ""  # if given, the lines open from under this heading


Block = Table | Figure | Cards | Text


def citing(source: str, blocks: Iterable[Block]) -> list[Block]:
    return [replace(b, source=source) if isinstance(b, Table | Figure) else b for b in blocks]
