"""One selection on one instance: its items, its use of resources, and what more would buy."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
import polars as pl

from knaplab.formats.result_facts import resource_uses
from knaplab.model.instance import Instance, user_counts
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.numbers import to_decimal, to_text
from knaplab.model.problem import NO_FLOOR, Ints
from knaplab.model.result import Result
from knaplab.model.statement import changed, keywords_of

Side = Literal["capacities", "minimums"]


def counts_of(run: dict[str, Any]) -> Ints:
    """The copies of each item that a row of the runs table chose."""
    return np.array(run["counts"] or run["selected"], np.int64)


def item_table(instance: Instance, counts: Ints) -> pl.DataFrame:
    """`weight` is the per cent of a limit that an item takes, averaged over the resources."""
    capacities = instance.scaled.capacities
    limits = np.where(capacities == NO_CAPACITY, instance.scaled_minimums, capacities)
    shares = instance.scaled.weights[limits > 0] / limits[limits > 0, None]
    copies = user_counts(instance, counts)
    columns = {
        "item": instance.item_names,
        "profit": instance.profits,
        "weight": 100 * shares.sum(axis=0) / max(len(shares), 1),
    }
    return pl.DataFrame(columns).head(len(copies)).with_columns(copies=pl.Series(copies))


def resource_table(instance: Instance, counts: Ints) -> pl.DataFrame:
    """Amounts are text, so that every digit is kept; `minimum` and `surplus` only if any is set."""
    uses = resource_uses(instance, counts)
    amounts = {
        "left" if part == "slack" else part: pl.Series(
            [None if use[part] is None else f"{use[part]:f}" for use in uses], dtype=pl.String
        )
        for part in (uses[0] if uses else ())
        if part not in ("name", "rule", "penalty")
    }

    def percent(use: dict[str, Any]) -> float | None:
        if None in (use["capacity"], use["used"]) or min(use["capacity"], use["used"]) < 0:
            return None
        return float(100 * use["used"] / use["capacity"]) if use["capacity"] else 0.0

    shares = pl.Series(map(percent, uses), dtype=pl.Float64)
    names = pl.Series([use["name"] for use in uses], dtype=pl.String)
    return pl.DataFrame({"resource": names, **amounts, "percent": shares})


def limits_of(instance: Instance) -> list[tuple[int, Side]]:
    """Each resource's row, once for each limit that it has."""
    sides: dict[Side, Any] = {
        "capacities": instance.scaled.capacities != NO_CAPACITY,
        "minimums": instance.scaled_minimums != NO_FLOOR,
    }
    return [
        (row, side) for row in range(instance.constraints) for side in sides if sides[side][row]
    ]


def with_more(
    instance: Instance, resource: int, percent: int, side: Side = "capacities"
) -> Instance:
    """The instance with a capacity raised or a minimum lowered, in units of its last digit."""
    upper = side == "capacities"
    limit = int((instance.scaled.capacities if upper else instance.scaled_minimums)[resource])
    limit += abs(limit) * percent // 100 * (1 if upper else -1)
    limits = keywords_of(instance)[side]
    limits[resource] = to_decimal(limit, instance.scaled.row_places[resource])
    return changed(instance, **{side: limits}, allow_negative=True)


def value_of_more(
    instance: Instance, base: Result, percent: int, solve: Callable[[Instance], Result]
) -> pl.DataFrame:
    """Solve again with each limit loosened in turn. `base` must have a selection.

    `gain` is over the base selection: more profit, or less cost. It is `proved` to be what the
    change buys only if both runs are optimal; `most` is its bound, if the solver gives one.
    """
    assert base.scaled_value is not None
    rows, places, sense = [], base.profit_places, -1 if instance.minimize else 1
    for resource, side in limits_of(instance):
        looser = with_more(instance, resource, percent, side)
        result = solve(looser)
        found, most = (
            None if total is None else sense * (total - base.scaled_value)
            for total in (result.scaled_value, result.scaled_bound)
        )
        gain = max(found or 0, 0)  # the base selection still fits
        rows.append(
            {
                "resource": instance.resource_names[resource],
                "side": "at most" if side == "capacities" else "at least",
                "capacity": f"{keywords_of(looser)[side][resource]:f}",
                "value": to_text(base.scaled_value + sense * gain, places),
                "gain": to_text(gain, places),
                "most": None if most is None else to_text(most, places),
                "proved": base.status == "optimal" and most == gain,
            }
        )
    return pl.DataFrame(rows, schema_overrides={"most": pl.String})
