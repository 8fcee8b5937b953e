"""A result for people and programs to use: as CSV, XLSX or JSON."""

from collections import Counter
from collections.abc import Sequence
from decimal import ROUND_CEILING, Context, Decimal
from pathlib import Path
from typing import Any

import numpy as np

from knaplab.formats.exact_json import to_json
from knaplab.model.check import audit
from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.numbers import to_text
from knaplab.model.problem import NO_FLOOR, Ints
from knaplab.model.result import Result
from knaplab.model.statement import understood

KINDS = ("csv", "xlsx", "json")
Solved = tuple[Instance, Result]
_UPWARDS = Context(prec=3, rounding=ROUND_CEILING)  # a gap is a promise, so never understate it


def kind_of_export(path: Path) -> str:
    if (kind := path.suffix.lower().lstrip(".")) not in KINDS:
        raise InputError(f"{path}: the suffix must be .csv, .xlsx or .json")
    return kind


def export_results(solved: Sequence[Solved], kind: str) -> bytes:
    """A file with these results; `kind` is one of `KINDS`.

    An instance that comes several times has several selections, ranked in the order given.
    """
    if kind not in KINDS:
        raise InputError(unknown("export format", kind, KINDS))
    facts = [describe(*pair, rank) for pair, rank in zip(solved, _ranks(solved), strict=True)]
    if kind == "json":
        return "".join(f"{to_json(each)}\n" for each in facts).encode()
    # Imported here, as it needs Polars, which takes longer to load than a small table to solve.
    from knaplab.formats.export_tables import result_file

    return result_file(solved, facts, kind)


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
    }


def amounts_chosen(units: np.ndarray, places: int, result: Result) -> list[str]:
    """What each chosen item gives or uses, with all its copies."""
    chosen = result.selected
    pairs = zip(units[chosen].tolist(), result.counts[chosen].tolist(), strict=True)
    return [to_text(unit * copies, places) for unit, copies in pairs]


def _ranks(solved: Sequence[Solved]) -> list[int | None]:
    seen: Counter[int] = Counter()
    ranks: list[int | None] = []
    for instance, _ in solved:
        seen[id(instance)] += 1
        ranks.append(seen[id(instance)])
    return ranks if len(seen) < len(solved) else [None] * len(solved)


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
