"""The Overview page."""

from knaplab.charts.sections import overview
from widgets import draw
from widgets.scores import compared
from widgets.sidebar import Choice


def page(choice: Choice) -> None:
    about = choice.study.provenance.description or "Who wins, by how much, and at what cost?"
    draw.title(choice.study.title, about)
    comparison = compared(choice)
    draw.blocks(overview.blocks(comparison), comparison)
