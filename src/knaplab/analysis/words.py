"""A study's classes, shares, p-values and budgets in words."""

from collections.abc import Sequence

from knaplab.model.figures import MISSING, amount, number

KO_CLASSES = {
    "UC": "uncorrelated",
    "WC": "weakly correlated",
    "MC": "moderately correlated",
    "SC": "strongly correlated",
    "EC": "extremely correlated",
}
REFERENCES = {
    "optimal": "optimum",
    "best-known": "best known value",
    "best-seen": "best value seen",
}
PROVERS = {"published": "published", "ours": "ours", "both": "both published and ours"}


def class_name(label: str) -> str:
    return f"{KO_CLASSES[label]} ({label})" if label in KO_CLASSES else label


def share(percent: float | None) -> str:
    """A percentage that is 0 or 100 only when it truly is."""
    if percent is None:
        return MISSING
    if 0 < percent < 0.1:
        return "<0.1"
    return ">99.9" if 99.9 < percent < 100 else f"{percent:.1f}".removesuffix(".0")


def p_value(p: float | None) -> str:
    return "< 0.001" if p is not None and p < 0.001 else number(p)


def p_equals(p: float) -> str:
    return f"p {p_value(p)}" if p < 0.001 else f"p = {p_value(p)}"


def budget(*spans: Sequence[float | None]) -> str:
    """From the least and greatest time limit, iteration limit and thread count."""
    parts = [
        f"{amount(low)}{'' if low == high else f' to {amount(high)}'} {unit}"
        for (low, high), unit in zip(spans, ("s", "iterations", "threads"), strict=True)
        if low is not None and (unit, high) != ("threads", 1)
    ]
    return ", ".join(parts) or "its own"


def proof_credit(proved_by: Sequence[str | None]) -> str:
    """Whose the proofs are, as a further sentence."""
    tally = [f"{proved_by.count(by):,} {words}" for by, words in PROVERS.items() if by in proved_by]
    return f" Proofs of the optima: {', '.join(tally)}." * bool(tally)
