"""Counts, times and lists in words."""

from collections.abc import Sequence

from knaplab.model.rules import Range

MOST_LISTED = 8
TIME_UNITS = {"years": 365.25 * 86400, "days": 86400, "hours": 3600, "minutes": 60}


def plural(number: int, noun: str) -> str:
    ending = "es" if noun.endswith("s") else "s"
    return f"{number:,} {noun}{ending * (number != 1)}"


def rough_time(seconds: float) -> str:
    """To two digits, in the largest unit of which there are at least two."""
    unit = next((name for name, length in TIME_UNITS.items() if seconds >= 2 * length), "s")
    rounded = float(f"{seconds / TIME_UNITS.get(unit, 1):.2g}")
    return f"{rounded:,.9g} {unit}"


def how_many(allowed: Range) -> str:
    least, most = allowed
    if most is None:
        return f"at least {plural(least, 'item')}" if least else "any number of items"
    if least == most:
        return f"exactly {plural(most, 'item')}"
    return f"{least:,} to {plural(most, 'item')}" if least else f"at most {plural(most, 'item')}"


def listed(parts: Sequence[str], separator: str = ", ", most: int = MOST_LISTED) -> str:
    more = f"{separator}and {len(parts) - most:,} more" if len(parts) > most else ""
    return separator.join(parts[:most]) + more


def listing(names: Sequence[str], most: int = 4) -> str:
    """'a, b and c', or 'a, b and 7 more'."""
    shown = list(names) if len(names) <= most + 1 else [*names[:most], f"{len(names) - most} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)
