"""What the pages that show all the chosen solvers side by side have in common."""

from knaplab.analysis.comparison import Comparison
from knaplab.analysis.curves import Effort
from knaplab.charts.sections.context import context, study_context
from knaplab.model.errors import InputError
from widgets import draw
from widgets.sidebar import Choice
from widgets.studies import comparison_of

EFFORTS: dict[str, Effort] = {"Time": "seconds", "Iterations": "iterations"}


def compared(choice: Choice) -> Comparison:
    """The comparison, with its scope and cautions drawn."""
    try:
        comparison = comparison_of(*choice)
    except InputError:
        draw.blocks(study_context(choice.study))  # a failed job may be the reason
        raise
    draw.blocks(context(comparison))
    return comparison
