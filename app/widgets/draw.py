"""Blocks on the screen. Text goes through escaped HTML, never through Streamlit's Markdown."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import streamlit as st

from knaplab.analysis.comparison import Comparison
from knaplab.analysis.findings import source
from knaplab.analysis.results import Study
from knaplab.charts import export, markup
from knaplab.charts.blocks import Block, Cards, Figure, Table, Text, citing
from knaplab.charts.grids import KEEPS_WIDTH

T = TypeVar("T")


def asset(name: str) -> str:
    return (Path(__file__).parents[1] / "assets" / name).read_text(encoding="utf-8")


def stylesheet(hide_filters: bool) -> None:
    hidden = ".st-key-filters { display: none; }" * hide_filters
    st.html(f"<style>{markup.stylesheet()}{asset('app.css')}{hidden}</style>")


def title(text: str, subtitle: str) -> None:
    st.html(markup.html("title", text, subtitle))


def heading(text: str, caption: str = "") -> None:
    st.html(markup.html("heading", text, caption))


def caution(message: str) -> None:
    blocks([Text(message.splitlines(), "caution")])


def blocks(content: Iterable[Block], about: Comparison | Study | None = None) -> None:
    """Downloads name `about` as their source."""
    for block in citing(source(about), content) if about else content:
        if isinstance(block, Figure):
            _figure(block)
        elif isinstance(block, Table):
            _table(block)
        else:
            st.html(markup.html("cards" if isinstance(block, Cards) else "text", block))


def switch(label: str, options: Mapping[str, T], key: str) -> T:
    """A row of buttons whose choice is kept in the URL. The first is the default."""
    names = list(options)
    chosen = st.segmented_control(
        label, names, default=names[0], required=True, key=key, bind="query-params"
    )
    return options[chosen or names[0]]


def downloads(name: str, files: Mapping[str, tuple[str, Callable[[], Any]]]) -> None:
    """A button for each label, suffix and content; the content is made only on a click."""
    stem = export.file_stem(name)
    row = st.container(horizontal=True, horizontal_alignment="right", key=f"files-{stem}")
    for label, (suffix, content) in files.items():
        row.download_button(
            label,
            content,
            f"{stem}.{suffix}",
            key=f"{stem}-{suffix}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )


def _figure(figure: Figure) -> None:
    heading(figure.title, figure.caption)
    spec = {**export.to_spec(figure.chart), "background": "transparent"}
    if "facet" in spec or spec.pop("usermeta", None) == KEEPS_WIDTH:
        spec["autosize"] = {"type": "pad"}
        st.vega_lite_chart(spec=spec, theme=None, width="content", alt=figure.title)
    else:
        spec["autosize"] = {"type": "fit-x", "contains": "padding"}
        st.vega_lite_chart(spec=spec, theme=None, width="stretch", alt=figure.title)
    files = {
        "SVG": ("svg", lambda: export.to_svg(export.captioned(figure))),
        "PNG": ("png", lambda: export.to_png(export.captioned(figure))),
    }
    downloads(figure.title, files)


def _table(table: Table) -> None:
    heading(table.title, table.caption)
    st.html(markup.html("table", table))
    csv, latex = partial(export.to_csv, table), partial(export.to_latex, table)
    downloads(table.title, {"CSV": ("csv", csv), "LaTeX": ("tex", latex)})
