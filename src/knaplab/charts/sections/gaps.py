"""How far from the best do the solvers end?"""

from knaplab.analysis.comparison import Comparison
from knaplab.analysis.curves import gap_profile, gap_quantiles
from knaplab.charts.blocks import Block, Column, Figure, Table
from knaplab.charts.columns import SOLVER
from knaplab.charts.grids import boxes
from knaplab.charts.lines import Axis, curves, panel_note
from knaplab.charts.style import Palette
from knaplab.model.figures import number

_HEADINGS = {
    "mean": "Mean",
    "least": "Least",
    "lower": "Lower quartile",
    "median": "Median",
    "upper": "Upper quartile",
    "most": "Greatest",
}


def blocks(comparison: Comparison) -> list[Block]:
    palette, settings = Palette(comparison.study.solver_of), comparison.settings
    quantiles, gap = gap_quantiles(comparison), f"Gap to the {comparison.baseline}"
    behind = Axis("Gap beyond the best solver’s (percentage points)", "gap")
    within = Axis("Instances (%)", "share")
    columns = [Column(name, f"{heading} (%)", number) for name, heading in _HEADINGS.items()]
    return [
        Figure(
            gap,
            "Over the instances, with seeds averaged. The box holds the middle half and the line "
            "the full range; the stroke is the median and the diamond the mean.",
            boxes(quantiles, palette, f"{gap} (%)"),
        ),
        Figure(
            "Performance profile",
            "On how many instances a solver ends within a given distance of the best one there. "
            "At 0 it is best or tied; higher is better." + panel_note(settings),
            curves(gap_profile(comparison), settings, palette, behind, within),
        ),
        Table("Gaps in figures", f"{gap}.", quantiles, [SOLVER, *columns], palette),
    ]
