"""What a result says, as plain data with exact decimals."""

from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

import numpy as np

from knaplab.model.check import audit
from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.numbers import to_text
from knaplab.model.problem import NO_FLOOR, Ints
from knaplab.model.result import Result
from knaplab.model.statement import understood

Solved = tuple[Instance, Result]
_UPWARDS = Context(prec=3, rounding=ROUND_CEILING)  # a gap is a promise, so never understate it


def describe(instance: Instance, result: Result, rank: int | None = None) -> dict[str, Any]:
    """A result as plain data, with exact decimals: the object of `knaplab solve --json`.

    `rank` is its place, from 1, among several selections of the instance.
    """
    places, chosen = instance.scaled.profit_places, np.flatnonzero(result.counts)
    return {
        "instance": instance.name,
        **({} if rank is None else {"rank": rank}),
        "status": result.status,
        "value": _exact(result.scaled_value, places),
        "bound": _exact(result.scaled_bound, places),
        "gap_percent": _gap_percent(result),
        "items": [instance.item_names[item] for item in chosen.tolist()],
        "copies": result.counts[chosen].tolist(),
        "resources": [] if result.scaled_value is None else resource_uses(instance, result.counts),
        "seconds": Decimal(f"{result.seconds:.3f}"),
        "iterations": result.iterations,
        "reason": result.reason or None,
        "proof": result.proof or None,
        "minimize": instance.minimize,
        "problem": understood(instance),
        "questions": [asked.as_data() for asked in result.questions],
        "unused_columns": list(instance.unread.columns),
    }


def amounts_chosen(units: np.ndarray, places: int, result: Result) -> list[str]:
    """What each chosen item gives or uses, with all its copies."""
    chosen = result.selected
    pairs = zip(units[chosen].tolist(), result.counts[chosen].tolist(), strict=True)
    return [to_text(unit * copies, places) for unit, copies in pairs]


def resource_uses(instance: Instance, counts: Ints) -> list[dict[str, Any]]:
    capacities, minimums = instance.scaled.capacities.tolist(), instance.scaled_minimums.tolist()
    has_minimums = set(minimums) != {NO_FLOOR}
    uses = []
    for row, load in enumerate(audit(instance, counts).loads):
        most, least, places = capacities[row], minimums[row], instance.scaled.row_places[row]
        amounts: dict[str, int | None] = {"used": load, "capacity": None, "slack": None}
        if most != NO_CAPACITY:
            amounts |= {"capacity": most, "slack": most - load}
        if has_minimums:
            amounts |= {"minimum": None, "surplus": None}
        if least != NO_FLOOR:
            amounts |= {"minimum": least, "surplus": load - least}
        exact = {part: _exact(units, places) for part, units in amounts.items()}
        uses.append({"name": instance.resource_names[row], **exact})
    return uses


def _exact(units: int | None, places: int) -> Decimal | None:
    return None if units is None else Decimal(to_text(units, places))


def _gap_percent(result: Result) -> Decimal | None:
    value, bound = result.scaled_value, result.scaled_bound
    if value is None or bound is None or (bound <= 0 and bound != value):
        return None
    return _UPWARDS.divide(100 * abs(bound - value), bound) if bound != value else Decimal(0)
