"""The Gaps page."""

from knaplab.charts.sections import gaps
from widgets import draw
from widgets.scores import compared
from widgets.sidebar import Choice


def page(choice: Choice) -> None:
    draw.title("Gaps", "How far from the best does each solver end, and how reliably?")
    comparison = compared(choice)
    draw.blocks(gaps.blocks(comparison), comparison)
