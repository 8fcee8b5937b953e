"""The one rule that gives every verdict. docs/studies.md states it."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from knaplab.analysis.claims.estimates import Figure, Observed, difference, figure, ideal_of, level
from knaplab.analysis.claims.intervals import Estimate
from knaplab.analysis.claims.margins import figure_margin, kind_of, least_margin
from knaplab.analysis.claims.spec import Claim

TAIL = 0.025  # at each end of an interval
FLOAT_SLACK = 1e-9
REFUTED = ("better", "worse", "differs")


class Judgement(NamedTuple):
    """All in the units of the published figure."""

    verdict: str
    ours: Estimate  # for an ordering, the difference
    margin: float
    repeat: Estimate | None = None  # for a figure: where the paper's experiment could land
    levels: tuple[float, float] | None = None  # for an ordering: its two sides


def judge(claim: Claim, sides: Sequence[Sequence[Observed]], tail: float = TAIL) -> Judgement:
    if claim.relation is None:
        return judge_figure(claim, figure(claim, sides[0], tail), ideal_of(sides[0]))
    return _judge_ordering(claim, sides, tail)


def overall(verdicts: Collection[str], refutations: Collection[str]) -> str:
    """A table holds if all its cells do. `refutations` are those that survive the allowance for
    the number of cells."""
    if refutations:
        return next(iter(refutations)) if len(set(refutations)) == 1 else "differs"
    return "reproduced" if set(verdicts) == {"reproduced"} else "inconclusive"


def judge_figure(claim: Claim, found: Figure, ideal: float) -> Judgement:
    published, scale = float(claim.published or 0), claim.scale
    ours, repeat = (estimate.times(scale) for estimate in found)
    margin = claim.margin or abs(scale) * figure_margin(
        kind_of(str(claim.measure)), published / scale, ideal, claim.rounding / abs(scale)
    )
    near, chance = margin + FLOAT_SLACK, min(claim.rounding, margin) + FLOAT_SLACK
    verdict = "inconclusive"
    if published - near <= ours.low and ours.high <= published + near:
        verdict = "reproduced"
    elif not (_touches(ours, published, near) or _touches(repeat, published, chance)):
        ahead = (ours.value > published) == (claim.direction == "higher")
        verdict = "differs" if claim.direction == "neither" else "better" if ahead else "worse"
    return Judgement(verdict, ours, margin, repeat)


def _touches(interval: Estimate, figure: float, reach: float) -> bool:
    return interval.low - reach <= figure <= interval.high + reach


def _judge_ordering(claim: Claim, sides: Sequence[Sequence[Observed]], tail: float) -> Judgement:
    first, scale = sides[0], claim.scale
    if claim.than_figure is None:
        ours = difference(claim, first, sides[1], tail).times(scale)
        levels = level(claim, first) * scale, level(claim, sides[1]) * scale
    else:  # the printed figure had its own luck, taken to be like ours
        repeat = figure(claim.model_copy(update={"random": True}), first, tail).repeat.times(scale)
        ours = Estimate(*(number - claim.than_figure for number in repeat))
        levels = repeat.value, claim.than_figure
    least = abs(scale) * least_margin(kind_of(str(claim.measure)), ideal_of(first))
    margin = claim.margin or abs(claim.published or 0) / 2 or least
    lead = ours.times(1 if claim.relation == "higher" else -1)
    verdict = "inconclusive"
    if lead.low > FLOAT_SLACK:
        verdict = "reproduced"
    elif lead.high < margin:
        verdict = "differs"
    return Judgement(verdict, ours, margin, levels=levels)
