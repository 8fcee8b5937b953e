"""What a result says, as plain data with exact decimals."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from knaplab.model.check import audit, later_values
from knaplab.model.instance import Instance, table_rows
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.numbers import to_text
from knaplab.model.problem import NO_FLOOR, Ints
from knaplab.model.result import Result
from knaplab.model.stated import Limit
from knaplab.model.statement import understood

Solved = tuple[Instance, Result]
_UPWARDS = Context(prec=3, rounding=ROUND_CEILING)  # a gap is a promise, so never understate it
_ALL_DIGITS = Context(prec=1000)
AVERAGE_PLACES = 6
_AT_MOST, _AT_LEAST = ("capacity", "slack"), ("minimum", "surplus")


def describe(instance: Instance, result: Result, rank: int | None = None) -> dict[str, Any]:
    """A result as plain data, with exact decimals: the object of `knaplab solve --json`.

    `rank` is its place, from 1, among several selections of the instance.
    """
    places, found = instance.scaled.profit_places, result.scaled_value is not None
    aims = [(result.scaled_value, places), *later_values(instance, result.counts)] * found
    _, names, copies, assigned = instance.picks(result.counts)
    return {
        "instance": instance.name,
        **({} if rank is None else {"rank": rank}),
        "status": result.status,
        "value": _exact(result.scaled_value, places),
        "aims": [_exact(*aim) for aim in aims],
        "bound": _exact(result.scaled_bound, places),
        "gap_percent": _gap_percent(result),
        "items": names,
        "copies": copies,
        **({"assigned": assigned} if assigned else {}),
        "resources": resource_uses(instance, result.counts) if found else [],
        "seconds": Decimal(f"{result.seconds:.3f}"),
        "iterations": result.iterations,
        "reason": result.reason or None,
        "proof": result.proof or None,
        "minimize": instance.minimize,
        "problem": understood(instance),
        "questions": [asked.as_data() for asked in result.questions],
        "unused_columns": list(instance.unread.columns),
    }


def amounts_chosen(instance: Instance, units: np.ndarray, places: int, counts: Ints) -> list[str]:
    """What each chosen item gives or uses, with all its copies."""
    chosen = np.flatnonzero(counts[: len(instance.stated.origin)] if instance.stated else counts)
    owners = instance.stated.stands_for[chosen] if instance.stated else chosen
    totals = dict.fromkeys(sorted(owners.tolist()), 0)
    for owner, at in zip(owners.tolist(), chosen.tolist(), strict=True):
        totals[owner] += int(units[at]) * int(counts[at])
    return [format(_decimal(Fraction(total, 10**places)), "f") for total in totals.values()]


def resource_uses(instance: Instance, counts: Ints) -> list[dict[str, Any]]:
    """The table's resources; then each part of each limit in words, which has its `rule`."""
    capacities, minimums = instance.scaled.capacities.tolist(), instance.scaled_minimums.tolist()
    stated, uses = instance.stated, []
    for row, load in enumerate(audit(instance, counts).loads[: table_rows(instance)]):
        step = 10 ** instance.scaled.row_places[row]
        least = None if minimums[row] == NO_FLOOR else Fraction(minimums[row], step)
        most = None if capacities[row] == NO_CAPACITY else Fraction(capacities[row], step)
        uses.append(_use(instance.resource_names[row], Fraction(load, step), least, most))
    for limit in stated.limits if stated else ():
        uses += _uses_of(limit, counts)
    if all(use["minimum"] is None for use in uses):
        return [{key: use[key] for key in use if key not in _AT_LEAST} for use in uses]
    return uses


def _uses_of(limit: Limit, counts: Ints) -> Iterator[dict[str, Any]]:
    for name, (left, right) in zip(limit.names(), limit.sides(counts), strict=True):
        least, most = (None if limit.sign == other else right for other in ("<=", ">="))
        use = _use(name, left, least, most) | {"rule": limit.text}
        if limit.price and left is not None:
            missed = {"<=": left - right, ">=": right - left, "=": abs(left - right)}[limit.sign]
            use["penalty"] = _decimal(max(missed, Fraction(0)) * Fraction(limit.price))
        yield use


def _use(
    name: str, used: Fraction | None, least: Fraction | None, most: Fraction | None
) -> dict[str, Any]:
    slack = None if most is None or used is None else most - used
    surplus = None if least is None or used is None else used - least
    keys, amounts = ("used", *_AT_MOST, *_AT_LEAST), (used, most, slack, least, surplus)
    exact = [None if amount is None else _decimal(amount) for amount in amounts]
    return {"name": name, **dict(zip(keys, exact, strict=True))}


def _decimal(number: Fraction) -> Decimal:
    """Exact, but for an average whose decimals never end."""
    if pow(10, _ALL_DIGITS.prec, number.denominator):
        number = round(number, AVERAGE_PLACES)
    return Decimal(f"{_ALL_DIGITS.divide(number.numerator, number.denominator):f}")


def _exact(units: int | None, places: int) -> Decimal | None:
    return None if units is None else Decimal(to_text(units, places))


def _gap_percent(result: Result) -> Decimal | None:
    value, bound = result.scaled_value, result.scaled_bound
    if value is None or bound is None or (bound <= 0 and bound != value):
        return None
    return _UPWARDS.divide(100 * abs(bound - value), bound) if bound != value else Decimal(0)
