"""The Effort page."""

from knaplab.charts.sections import effort
from widgets import draw
from widgets.scores import EFFORTS, compared
from widgets.sidebar import Choice


def page(choice: Choice) -> None:
    draw.title("Effort", "How long does it take to reach the best value?")
    comparison = compared(choice)
    unit = draw.switch("Count effort in", EFFORTS, "effort")
    draw.blocks(effort.blocks(comparison, unit), comparison)
