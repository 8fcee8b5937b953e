"""Verdicts in plain words."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from knaplab.analysis.claims.margins import kind_of
from knaplab.analysis.claims.rule import FLOAT_SLACK, REFUTED, Judgement
from knaplab.analysis.claims.spec import Claim
from knaplab.model.figures import amount, number
from knaplab.model.wording import listing, plural

VERDICTS = ("reproduced", "better", "worse", "differs", "inconclusive", "not testable", "not run")
MOST_LISTED = 4
# By outcome: how an answer opens, and how it speaks of some of a table's cells.
_PHRASES = {
    "reproduced": ("Yes", "it holds"),
    "better": ("Ours is better than published", "ours is better"),
    "worse": ("No, ours is worse", "ours is worse"),
    "differs": ("No, ours differs", "ours differs"),
    "small": ("No, any lead is too small to count", "any lead is too small"),
    "reversed": ("No, it is the other way round", "it is the other way round"),
    "inconclusive": ("We cannot tell", "we cannot tell"),
}
Row = Mapping[str, Any]


def counted(verdicts: Iterable[str]) -> dict[str, int]:
    counts = Counter(verdicts)
    return {verdict: counts[verdict] for verdict in (*VERDICTS, *counts) if verdict in counts}


def tally(verdicts: Iterable[str]) -> str:
    parts = [
        f"{found} {'differ' if verdict == 'differs' and found > 1 else verdict}"
        for verdict, found in counted(verdicts).items()
    ]
    return listing(parts, len(parts))


def rounded(value: float | None, margin: float | None = None) -> str:
    """To the digits that matter beside the margin; with none, to four."""
    if value is None or not math.isfinite(value) or value == 0:
        return amount(value)
    places = 3 - math.floor(math.log10(abs(value)))
    places = 1 - math.floor(math.log10(margin)) if margin else max(places, 1)
    return amount(round(value, max(places, 0)) + 0.0) if places < 12 else number(value)


def with_interval(value: float, low: float | None, high: float | None, margin: float | None) -> str:
    shown, start, end = (rounded(figure, margin) for figure in (value, low, high))
    if low == high:
        return shown
    if start == end:  # or it would pass for a point
        width = float(high or 0) - float(low or 0)
        shown, start, end = (rounded(figure, width * 2) for figure in (value, low, high))
    return f"{shown} ({start} to {end})"


def answer(claim: Claim, found: Judgement) -> str:
    """The answer in one sentence, and then what it rests on."""
    outcome = _outcome(claim, found.verdict, found.ours.low, found.ours.high)
    body = _figure(claim, found) if claim.relation is None else _ordering(claim, found)
    return f"{_PHRASES[outcome][0]}: {body}"


def plain_answer(said: str) -> str:
    """An answer without what it rests on."""
    return said.partition(". ")[0].removesuffix(".") + "."


def table_answer(verdict: str, cells: Sequence[tuple[str, Claim, Row]]) -> str:
    """From each cell's name, its claim and its row of the claims table."""
    names: dict[str, list[str]] = {}
    judged = [cell for cell in cells if cell[2].get("reproduced") is not None]
    for name, claim, row in judged:
        names.setdefault(_outcome(claim, row["verdict"], row["low"], row["high"]), []).append(name)
    figures = _figures([cell[1:] for cell in judged])
    if len(names) == 1 and verdict == judged[0][2]["verdict"]:
        said = _PHRASES[next(iter(names))][0] + (f": {figures}." if figures else ".")
    else:
        parts = [
            f"{phrases[1]} for {listing(names[outcome], MOST_LISTED)}"
            for outcome, phrases in _PHRASES.items()
            if outcome in names
        ]
        said = f"{_mixed_opening(verdict, names)}: {'; '.join(parts)}."
        said += f" {figures[0].upper()}{figures[1:]}." if figures else ""
    verdicts = [row["verdict"] for *_, row in cells]
    if verdict == "inconclusive" and set(verdicts) & set(REFUTED):
        said += " Among several, one may differ from the paper by chance."
    noun = "comparison" if all(claim.relation for _, claim, _ in cells) else "figure"
    return f"{said} Of {plural(len(cells), noun)}: {tally(verdicts)}."


def _mixed_opening(verdict: str, outcomes: Collection[str]) -> str:
    if verdict == "better":
        return "Better than published in places"
    if "reproduced" in outcomes:
        return "In part"
    return "No" if verdict in REFUTED else "Not settled"


def _outcome(claim: Claim, verdict: str, low: float, high: float) -> str:
    """The verdict, with the two ways in which an ordering fails told apart."""
    if verdict != "differs" or claim.relation is None:
        return verdict
    return "reversed" if (high if claim.relation == "higher" else -low) < -FLOAT_SLACK else "small"


def _figures(cells: Sequence[tuple[Claim, Row]]) -> str:
    """Ours and the paper's, if they are few and of one kind."""
    kinds = {(claim.measure, claim.scale, claim.relation) for claim, _ in cells}
    if len(kinds) > 1 or len(cells) > MOST_LISTED:
        return ""
    claim, rows = cells[0][0], [row for _, row in cells]
    sign = -1 if claim.relation == "lower" else 1
    ours = listing([rounded(sign * row["reproduced"], resolution(row)) for row in rows])
    said = f"{'our leads are' if claim.relation else 'we get'} {ours}"
    said += _unit(claim, lead=bool(claim.relation))
    if any(row["published"] is None for row in rows):
        return said
    return f"{said}, where the paper has {listing([amount(sign * r['published']) for r in rows])}"


def resolution(row: Row) -> float | None:
    """The size beside which a row's digits matter."""
    width = row["high"] - row["low"]
    if width == 0:
        return None
    ordering = row["kind"] == "ordering" and math.isfinite(width)
    return width / 4 if ordering else row["margin"]


def _figure(claim: Claim, found: Judgement) -> str:
    ours, margin, published = found.ours, found.margin, float(claim.published or 0)
    said = f"we get {rounded(ours.value, margin)}{_unit(claim)}, where the paper has "
    said += f"{amount(claim.published)}."
    if found.verdict == "inconclusive" and found.repeat is not None:
        _, low, high = found.repeat
        if abs(ours.value - published) > margin and low <= published <= high:
            said += f" An experiment of the paper's size gives {rounded(low, margin)} to "
            said += f"{rounded(high, margin)} by luck alone."
        else:
            said += " More runs may settle it."
    if ours.low == ours.high:
        return f"{said} The margin is {rounded(margin, margin)}."
    interval = with_interval(*ours, margin).partition("(")[2].removesuffix(")")
    return f"{said} Our interval is {interval}, and the margin {rounded(margin, margin)}."


def _ordering(claim: Claim, found: Judgement) -> str:
    lead = found.ours.times(1 if claim.relation == "higher" else -1)
    width = lead.high - lead.low
    fine = width / 4 if math.isfinite(width) else found.margin
    first, second = (rounded(level, fine) for level in found.levels or ())
    said = f"we get {first} against {second}{_unit(claim)}."
    said += f" The lead is {with_interval(*lead, fine)}"
    said += f", and the paper's {amount(abs(claim.published))}." if claim.published else "."
    if found.verdict == "differs" and lead.high >= -FLOAT_SLACK:
        said += f" It is below the margin of {rounded(found.margin, found.margin)}."
    return said


def _unit(claim: Claim, lead: bool = False) -> str:
    kind, per_cent = kind_of(str(claim.measure)), " points" if lead else " %"
    if kind == "rate" and claim.scale != 1:
        return per_cent if claim.scale == 100 else f" of {amount(claim.scale)}"
    return per_cent if kind == "gap" and claim.scale == 1 else ""
