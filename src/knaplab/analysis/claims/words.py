"""Verdicts in plain words."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from knaplab.analysis.claims.margins import kind_of
from knaplab.analysis.claims.rule import FLOAT_SLACK, REFUTED, Judgement
from knaplab.analysis.claims.spec import Claim
from knaplab.model.figures import amount, number
from knaplab.model.wording import listing, plural

VERDICTS = ("reproduced", "better", "worse", "differs", "inconclusive", "not testable", "not run")
MOST_LISTED = 4
_OUTCOMES = {"reversed": "reversed", "differs": "absent or too small", "inconclusive": "undecided"}
_OPENINGS = {
    "reproduced": "Yes.",
    "better": "No, ours is better.",
    "worse": "No, ours is worse.",
    "differs": "Not as published.",
    "inconclusive": "Undecided.",
}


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
    body = _figure(claim, found) if claim.relation is None else _ordering(claim, found)
    return f"{_OPENINGS[found.verdict]} {body}"


def table_answer(verdict: str, cells: Sequence[tuple[Claim, Mapping[str, Any]]]) -> str:
    """From each cell's claim and its row of the claims table."""
    verdicts = [row["verdict"] for _, row in cells]
    partly = verdict in REFUTED and 2 * verdicts.count("reproduced") >= len(verdicts)
    said = "Only in part." if partly else _OPENINGS[verdict]
    if all(claim.relation for claim, _ in cells):
        said += f" {_outcomes(cells)}"
    else:
        said += f" Of {plural(len(cells), 'figure')}: {tally(verdicts)}."
    if verdict == "inconclusive" and set(verdicts) & set(REFUTED):
        said += " Among so many, those that fail may do so by chance."
    judged = [(claim, row) for claim, row in cells if row.get("reproduced") is not None]
    kinds = {(claim.measure, claim.scale, claim.relation) for claim, _ in judged}
    if len(kinds) > 1 or len(judged) > MOST_LISTED:
        return said
    claim = judged[0][0]
    sign = -1 if claim.relation == "lower" else 1
    ours = [rounded(sign * row["reproduced"], resolution(row)) for _, row in judged]
    said += f" {'Our leads are' if claim.relation else 'We get'} {listing(ours, MOST_LISTED)}"
    said += _unit(claim, lead=bool(claim.relation))
    if any(row["published"] is None for _, row in judged):
        return f"{said}."
    published = [amount(sign * row["published"]) for _, row in judged]
    return f"{said}; the paper has {listing(published, MOST_LISTED)}."


def _outcomes(cells: Sequence[tuple[Claim, Mapping[str, Any]]]) -> str:
    found = Counter(
        "reversed" if _is_reversed(claim, row) else row["verdict"] for claim, row in cells
    )
    ran = found["reproduced"] + sum(found[outcome] for outcome in _OUTCOMES)
    parts = [f"The lead is shown in {found['reproduced']} of {plural(ran, 'comparison')}"]
    parts += [f"{words} in {found[key]}" for key, words in _OUTCOMES.items() if found[key]]
    return listing(parts) + f" ({len(cells) - ran} more not run)" * (ran < len(cells)) + "."


def _is_reversed(claim: Claim, row: Mapping[str, Any]) -> bool:
    if row["verdict"] != "differs":
        return False
    return bool((row["high"] if claim.relation == "higher" else -row["low"]) < -FLOAT_SLACK)


def resolution(row: Mapping[str, Any]) -> float | None:
    """The size beside which a row's digits matter."""
    width = row["high"] - row["low"]
    if width == 0:
        return None
    ordering = row["kind"] == "ordering" and math.isfinite(width)
    return width / 4 if ordering else row["margin"]


def _figure(claim: Claim, found: Judgement) -> str:
    margin, published = found.margin, float(claim.published or 0)
    said = (
        f"We get {with_interval(*found.ours, margin)}{_unit(claim)}; the paper has "
        f"{amount(claim.published)}, and the margin is {rounded(margin, margin)}."
    )
    if found.verdict != "inconclusive" or found.repeat is None:
        return said
    _, low, high = found.repeat
    if abs(found.ours.value - published) > margin and low <= published <= high:
        return (
            f"{said} An experiment of the paper's size gives {rounded(low, margin)} to "
            f"{rounded(high, margin)} by luck alone."
        )
    return f"{said} More runs may settle it."


def _ordering(claim: Claim, found: Judgement) -> str:
    lead = found.ours.times(1 if claim.relation == "higher" else -1)
    width = lead.high - lead.low
    fine = width / 4 if math.isfinite(width) else found.margin
    first, second = (rounded(level, fine) for level in found.levels or ())
    said = f"We get {first} against {second}{_unit(claim)}, a lead of {with_interval(*lead, fine)}"
    said += f"; the paper's is {amount(abs(claim.published))}." if claim.published else "."
    if found.verdict != "differs":
        return said
    if lead.high < -FLOAT_SLACK:
        return f"{said} The order is the reverse."
    return f"{said} Any lead is below the margin of {rounded(found.margin, found.margin)}."


def _unit(claim: Claim, lead: bool = False) -> str:
    kind, per_cent = kind_of(str(claim.measure)), " points" if lead else " %"
    if kind == "rate" and claim.scale != 1:
        return per_cent if claim.scale == 100 else f" of {amount(claim.scale)}"
    return per_cent if kind == "gap" and claim.scale == 1 else ""
