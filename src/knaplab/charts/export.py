"""Tables as CSV and LaTeX, charts as SVG and PNG."""

import re
import textwrap
from typing import Any

import altair as alt
import polars as pl
import vl_convert

from knaplab.charts.blocks import Figure, Table
from knaplab.charts.style import FONT, Chart
from knaplab.formats.sheets import Cells, to_delimited

PNG_SCALE = 3
LETTERS_A_LINE = 110
_LATEX = str.maketrans(
    {
        **{char: f"\\{char}" for char in "&%$#_{}"},
        **{char: f"{{{char}}}" for char in "[]*"},  # after \\ these would start an argument
        **{char: f"${char}$" for char in "<>|"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "−": "$-$",
        "–": "--",
        "’": "'",
        "∞": r"$\infty$",
        "×": r"$\times$",
        "÷": r"$\div$",
        "±": r"$\pm$",
        "≤": r"$\le$",
        "≥": r"$\ge$",
        "µ": r"$\mu$",
        "\n": " ",
    }
)


def file_stem(title: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", title.lower()).strip("-") or "knaplab"


def to_csv(table: Table) -> str:
    """Every row, with the numbers unrounded, and no name that a spreadsheet would compute."""
    columns = [
        Cells(column.heading, table.frame[column.field].cast(pl.String), bool(column.show))
        for column in table.columns
    ]
    if table.source:  # as columns, which any reader of CSV takes, where a comment line would not
        about = {"Table": f"{table.title}. {table.caption}".strip(), "Source": table.source}
        rows = table.frame.height
        columns += [
            Cells(key, pl.Series([text] * rows, dtype=pl.String), False)
            for key, text in about.items()
        ]
    return to_delimited(columns).decode("utf-8-sig")


def to_latex(table: Table) -> str:
    """A `tabular` for the booktabs package, with the numbers as they are shown."""

    def line(cells: list[str]) -> str:
        return " & ".join(cell.translate(_LATEX) for cell in cells) + r" \\"

    columns = table.columns
    alignment = "".join("r" if column.show else "l" for column in columns)
    rows = [
        line([column.text(row[column.field]) for column in columns])
        for row in table.frame.iter_rows(named=True)
    ]
    head = [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", line([c.heading for c in columns])]
    notes = [
        rf"\multicolumn{{{len(columns)}}}{{l}}{{\footnotesize {text.translate(_LATEX)}}} \\"
        for text in _wrapped(f"{table.title}. {table.caption}", table.source)
        if table.source
    ]
    return "\n".join([*head, r"\midrule", *rows, r"\bottomrule", *notes, r"\end{tabular}", ""])


def captioned(figure: Figure) -> Chart:
    """The chart under its title, caption and source."""
    inner = figure.chart.copy(deep=False)
    inner.config = alt.Undefined  # only the outermost chart may have one
    title = alt.Title(
        figure.title,
        subtitle=_wrapped(figure.caption, figure.source),
        anchor="start",
        font=FONT,
        subtitleFont=FONT,
        offset=14,
    )
    return alt.VConcatChart(vconcat=[inner], title=title, config=figure.chart.config)


def _wrapped(*paragraphs: str) -> list[str]:
    return [line for text in paragraphs for line in textwrap.wrap(text, LETTERS_A_LINE)]


def to_spec(chart: Chart) -> dict[str, Any]:
    """The chart as Vega-Lite. Checking it against the schema would take longer than drawing."""
    alt.data_transformers.disable_max_rows()
    return chart.to_dict(validate=False)


def to_svg(chart: Chart) -> str:
    return vl_convert.vegalite_to_svg(_on_white(chart), allowed_base_urls=[])


def to_png(chart: Chart) -> bytes:
    return vl_convert.vegalite_to_png(_on_white(chart), scale=PNG_SCALE, allowed_base_urls=[])


def _on_white(chart: Chart) -> dict[str, Any]:
    return {**to_spec(chart), "background": "white", "padding": 12}
