"""One look for every chart, and one colour for each solver."""

import math
import zlib
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import altair as alt

from knaplab.fingerprints.sources import PACKAGE
from knaplab.solving.registry import solver_files

Chart = Any  # any of Altair's top-level charts

# After Petroff's ten colours for colour-blind readers (arXiv:2107.02270), with the lightest
# and darkest moved towards the middle so that each shows on white and on near-black.
COLOURS = (
    *("#3f90da", "#f0a000", "#c8280a", "#94a4a2", "#9447c9"),
    *("#a96b59", "#e76300", "#b9ac70", "#717581", "#52bfc5"),
)
SHAPES = ("circle", "square", "diamond", "triangle-up", "triangle-down")
SLOTS = len(COLOURS) * len(SHAPES)
DASHES = ([1, 0], [7, 3], [2, 2], [9, 3, 2, 3], [4, 5], [13, 3], [1, 4], [6, 2, 1, 2, 1, 2])
INK = "currentColor"  # follows the page's theme; black in an exported file
GREY, BLUE, AMBER = "#8a909c", COLOURS[0], COLOURS[1]
FONT = "Helvetica, Arial, Liberation Sans, sans-serif"
WIDTH, ROW = 760, 22
LINEAR_RANGE = 20  # gaps within this factor of each other need no logarithmic axis


class Palette:
    """A solver's first setting has its colour in every study; its others get colours of their own.

    Shapes and dashes part the settings that must share a colour.
    """

    def __init__(self, solver_of: Mapping[str, str]) -> None:
        first = {solver: setting for setting, solver in reversed(list(solver_of.items()))}
        slots = {setting: _slot(solver) % SLOTS for solver, setting in first.items()}
        for setting, solver in solver_of.items():
            if setting not in slots:
                siblings = [slot for other, slot in slots.items() if solver_of[other] == solver]
                slots[setting] = _most_distinct(siblings, list(slots.values()))
        self._slots = {setting: slots[setting] for setting in solver_of}

    def colour(self, setting: str) -> str:
        return COLOURS[self._slots[setting] % len(COLOURS)]

    def shape(self, setting: str) -> str:
        return SHAPES[self._slots[setting] // len(COLOURS) % len(SHAPES)]

    def colours(self, settings: Sequence[str], legend: Any = None) -> alt.Color:
        scale = alt.Scale(domain=list(settings), range=[self.colour(s) for s in settings])
        return alt.Color("setting:N", scale=scale, legend=legend)

    def shapes(self, settings: Sequence[str]) -> alt.Shape:
        shapes = [self.shape(setting) for setting in settings]
        scale = alt.Scale(domain=list(settings), range=shapes)
        return alt.Shape("setting:N", scale=scale, legend=None)

    def dashes(self, settings: Sequence[str], legend: Any = None) -> alt.StrokeDash:
        """Each line its own, in the study's order, so that it also reads without colour."""
        shown = [setting for setting in self._slots if setting in settings]
        dashes = [DASHES[shown.index(setting) % len(DASHES)] for setting in settings]
        scale = alt.Scale(domain=list(settings), range=dashes)
        return alt.StrokeDash("setting:N", scale=scale, legend=legend)


def styled(chart: Chart) -> Chart:
    text = {"labelColor": INK, "titleColor": INK, "labelFontSize": 12, "titleFontSize": 12}
    lines = {"gridColor": GREY, "gridOpacity": 0.2, "domainColor": GREY, "tickColor": GREY}
    chart.config = {
        "font": FONT,
        "view": {"stroke": None},
        "axis": {**text, **lines, "labelLimit": 340, "titlePadding": 10, "titleFontWeight": 400},
        "axisBand": {"ticks": False, "domain": False, "labelPadding": 8},
        "legend": {**text, "labelLimit": 320, "titleFontWeight": 400, "titleLimit": 400},
        "header": {**text, "labelFontWeight": 600, "titleFontWeight": 400},
        "text": {"color": INK, "fontSize": 12},
    }
    return chart


def log_axis(values: Iterable[float | None], most_ticks: int = 8) -> dict[str, Any]:
    """A channel's `scale` and `axis`: logarithmic, with round ticks."""
    positive = [v for v in values if v is not None and 0 < v < math.inf] or [1.0]
    low = min(positive)
    high = max(*positive, 3 * low) * 1.1
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for digits in ((1, 2, 5), (1, 3), (1,)):
        round_numbers = (float(f"{digit}e{power}") for power in powers for digit in digits)
        ticks = [tick for tick in round_numbers if low / 1.1 <= tick <= high]
        if len(ticks) <= most_ticks:
            break
    scale = {"type": "log", "domain": [low / 1.1, high], "nice": False}
    return {"scale": scale, "axis": _ticks(ticks, most_ticks)}


def gap_axis(values: Iterable[float | None], most_ticks: int = 8) -> dict[str, Any]:
    """Like `log_axis`, but linear near zero, since gaps may be zero or even negative."""
    finite = [v for v in values if v is not None and math.isfinite(v)]
    sizes = [abs(v) for v in finite if v] or [1.0]
    if max(sizes) < LINEAR_RANGE * min(sizes):
        scale: dict[str, Any] = {"domain": [min([0.0, *finite]), max(sizes) * 1.05], "nice": False}
        return {"scale": scale, "axis": {"tickCount": most_ticks - 1, "format": ".6~g"}}
    high = math.ceil(math.log10(max(sizes)))
    low = min(max(math.floor(math.log10(min(sizes))), high - 4), high - 1)
    powers = [10.0**power for power in range(low, high + 1)]
    least, most = min([0.0, *finite]), max(sizes) * 1.2
    ticks = [-p for p in reversed(powers) if -p >= least] + [0, *(p for p in powers if p <= most)]
    scale = {"type": "symlog", "constant": powers[0] / 2, "domain": [least, most], "nice": False}
    return {"scale": scale, "axis": _ticks(ticks, most_ticks)}


def tooltips(**titles: str) -> list[alt.Tooltip]:
    """For fields that hold text."""
    return [alt.Tooltip(f"{field}:N", title=title) for field, title in titles.items()]


def _ticks(ticks: list[float], most: int) -> dict[str, Any]:
    label = "format(datum.value, abs(datum.value) >= 1e3 ? '~s' : '~g')"
    label = f"datum.value && abs(datum.value) < 1e-4 ? format(datum.value, '.0e') : {label}"
    return {"values": ticks[:: math.ceil(len(ticks) / most)], "labelExpr": label}


def _most_distinct(siblings: list[int], taken: list[int]) -> int:
    def sharing(slot: int, others: list[int]) -> int:
        return sum((slot - other) % len(COLOURS) == 0 for other in others)

    return min(range(SLOTS), key=lambda s: (sharing(s, siblings), s in taken, sharing(s, taken)))


def _slot(solver: str) -> int:
    """The same in every study: by place among the built-in solvers, or else by name."""
    built_in = _built_in()
    return built_in.index(solver) if solver in built_in else zlib.crc32(solver.encode())


@cache
def _built_in() -> list[str]:
    return [name for name, path in solver_files().items() if path.is_relative_to(PACKAGE)]
