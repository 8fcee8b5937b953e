"""What counts as the same figure, for each kind of measure. docs/studies.md gives the reasons."""

from typing import Literal

Kind = Literal["rate", "gap", "value", "correlation", "amount"]

SHARE = 0.2  # of a figure's distance from the ideal
RATE_MOST, RATE_LEAST = 0.1, 0.01
GAP_LEAST = 0.01  # per cent: what MIP solvers call optimal
UNSEEN_GAP, BLIND_GAP = 1.0, 5.0  # per cent
BLIND_FACTOR = 10


def kind_of(measure: str) -> Kind:
    if measure == "hit" or measure.startswith(("above_", "equal_", "below_")):
        return "rate"
    if measure.endswith("gap_percent"):
        return "gap"
    if measure.endswith("correlation"):
        return "correlation"
    return "value" if measure == "value" else "amount"


def figure_margin(kind: Kind, figure: float, ideal: float, rounding: float) -> float:
    """In the measure's own units, as are the arguments."""
    if kind == "rate":
        return min(RATE_MOST, max(min(figure, 1 - figure) / 2, RATE_LEAST, rounding))
    distance = abs(figure - ideal)
    if kind == "correlation":
        distance = min(abs(figure), 1 - abs(figure))
    return max(SHARE * distance, least_margin(kind, ideal), rounding)


def least_margin(kind: Kind, ideal: float) -> float:
    return RATE_LEAST if kind == "rate" else GAP_LEAST * _one_per_cent(kind, ideal)


def least_reach(kind: Kind, ideal: float) -> float:
    """How far off an unseen outcome may lie, however close together the runs are."""
    return UNSEEN_GAP * _one_per_cent(kind, ideal)


def blind_reach(kind: Kind, mean: float, ideal: float) -> float:
    """How far off an unseen outcome may lie, when the runs vary too little to tell."""
    if kind in ("rate", "correlation"):
        return 1.0
    return max(BLIND_FACTOR * abs(mean - ideal), BLIND_GAP * _one_per_cent(kind, ideal)) or 1.0


def _one_per_cent(kind: Kind, ideal: float) -> float:
    """Of the optimum, for the measures of a solution's quality."""
    return {"gap": 1.0, "value": abs(ideal) / 100}.get(kind, 0.0)
