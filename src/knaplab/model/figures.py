"""Numbers and times as a reader wants to see them."""

import math
from decimal import Decimal

MISSING = "–"


def number(value: float | None) -> str:
    """Three significant digits; only zero is ever shown as 0."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞"
    text = f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.3g}"
    return text.replace("e-0", "e-").replace("-", "−")


def amount(value: float | Decimal | str | None) -> str:
    """Every digit, with thousands marked."""
    if value is None or not math.isfinite(float(value)):
        return number(None if value is None else float(value))
    text = f"{Decimal(str(value)):,f}".replace("-", "−")
    return text.rstrip("0").removesuffix(".") if "." in text else text


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "an unstated time"
    if 0 < seconds < 1e-3:
        return f"{number(seconds * 1e6)} µs"
    return f"{number(seconds * 1e3)} ms" if 0 < seconds < 1 else f"{number(seconds)} s"
