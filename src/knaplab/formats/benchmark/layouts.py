"""The layouts' names, and what reading one yields."""

from decimal import Decimal
from typing import NamedTuple

from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.model.numbers import exact_total, to_decimal

LAYOUTS: tuple[str, ...] = ("orlib", "orlib-single", "mknap2", "sac94", "gk", "pisinger")
LAYOUTS += ("pisinger-csv", "jooken", "multidemand", "multiple-choice")


class Record(NamedTuple):
    instance: Instance
    optimum: Decimal | None  # as the file states it, which is no proof
    layout: str


def check_layout(layout: str) -> None:
    if layout not in LAYOUTS:
        raise InputError(unknown("benchmark layout", layout, LAYOUTS))


def stated_optimum(value: Decimal, instance: Instance, place: str) -> Decimal | None:
    """Files write 0 for an unknown optimum; one that no selection reaches shows damage."""
    profits = instance.scaled.profits
    most = to_decimal(exact_total(profits[profits > 0]), instance.scaled.profit_places)
    if not 0 <= value <= most:
        raise InputError(
            f"{place}: the stated optimum {value} is impossible, as the profits add up to {most}"
        )
    return value or None
