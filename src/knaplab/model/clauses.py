"""An instance's rules one by one, so that any of them can be named, or left out."""

from collections.abc import Collection, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.numbers import to_text
from knaplab.model.problem import NO_FLOOR, Ints
from knaplab.model.stated import Limit
from knaplab.model.statement import changed
from knaplab.model.wording import how_many

Kind = Literal[
    "capacity", "minimum", "most", "least", "required", "excluded", "requires", "conflict", "rule"
]
TOTAL = None  # in place of a group's label: all the items
ALL_ITEMS = "(all items)"  # the group that stands for it, where not every variable is an item


class Clause(NamedTuple):
    """One side of one rule."""

    kind: Kind
    of: Any  # a row, a group's label, an item, a pair of items, or the position of a `Bundle`
    limit: int = 0


def clauses_of(instance: Instance) -> list[Clause]:
    """Rules in words come as they are stated, however many clauses each takes. Soft ones do not."""
    if not (stated := instance.stated):
        return _single_clauses(instance)
    bundled = {clause[:2] for bundle in stated.bundles for clause in bundle.clauses}
    bundled |= {(kind, row) for _, row in stated.excess for kind in ("capacity", "minimum")}
    rules = [Clause("rule", at) for at, bundle in enumerate(stated.bundles) if bundle.text]
    return [clause for clause in _single_clauses(instance) if clause[:2] not in bundled] + rules


def _unbundled(instance: Instance, clauses: Collection[Clause]) -> Iterator[Clause]:
    for clause in clauses:
        if not instance.stated or clause.kind != "rule":
            yield clause
            continue
        for kind, of, limit in instance.stated.bundles[clause.of].clauses:
            rows = {"capacity": instance.scaled.capacities, "minimum": instance.scaled_minimums}
            yield Clause(kind, of, int(rows[kind][of]) if kind in rows else limit)


def stated_limit(instance: Instance, clause: Clause) -> tuple[str, Limit] | None:
    """If the clause is a part of a limit in words: the part's name, and that limit."""
    if not (stated := instance.stated) or clause.kind == "rule":
        return None
    name = instance.resource_names[clause.of] if type(clause.of) is int else clause.of
    return (name, stated.limit_of[name]) if name in stated.limit_of else None


def _single_clauses(instance: Instance) -> list[Clause]:
    limits = zip(
        instance.scaled.capacities.tolist(), instance.scaled_minimums.tolist(), strict=True
    )
    clauses = []
    for row, (capacity, minimum) in enumerate(limits):
        clauses += [Clause("capacity", row, capacity)] * (capacity != NO_CAPACITY)
        clauses += [Clause("minimum", row, minimum)] * (minimum != NO_FLOOR)
    ranges: dict[Any, Any] = {TOTAL: instance.count or (0, None), **instance.per_group}
    for label, (least, most) in ranges.items():
        clauses += [Clause("most", label, most)] * (most is not None)
        clauses += [Clause("least", label, least)] * (least > 0)
    unavailable = instance.excluded | (instance.quantities == 0)
    clauses += [Clause("required", item) for item in np.flatnonzero(instance.required).tolist()]
    clauses += [Clause("excluded", item) for item in np.flatnonzero(unavailable).tolist()]
    clauses += [Clause("requires", tuple(pair)) for pair in instance.requires.tolist()]
    return clauses + [Clause("conflict", tuple(pair)) for pair in instance.conflicts.tolist()]


def in_words(instance: Instance, clause: Clause) -> str:
    kind, of, limit = clause
    if instance.stated and kind == "rule":
        return instance.stated.bundles[of].text
    if part := stated_limit(instance, clause):
        return part[0]
    if kind in ("capacity", "minimum"):
        amount = to_text(limit, instance.scaled.row_places[of])
        side = "at most" if kind == "capacity" else "at least"
        return f"'{instance.resource_names[of]}' {side} {amount}"
    if kind in ("most", "least"):
        count = how_many((0, limit) if kind == "most" else (limit, None))
        return f"{count} in all" if of in (TOTAL, ALL_ITEMS) else f"{count} from group '{of}'"
    names = instance.item_names
    if kind in ("required", "excluded"):
        sold_out = kind == "excluded" and not instance.excluded[of]
        return f"'{names[of]}' " + ("has a quantity of 0" if sold_out else f"is {kind}")
    return f"'{names[of[0]]}' {'only' if kind == 'requires' else 'not'} with '{names[of[1]]}'"


def holds(instance: Instance, clause: Clause, counts: Ints, loads: list[int]) -> bool:
    kind, of, limit = clause
    if kind == "rule":
        return all(holds(instance, each, counts, loads) for each in _unbundled(instance, [clause]))
    if kind in ("capacity", "minimum"):
        return loads[of] <= limit if kind == "capacity" else loads[of] >= limit
    if kind in ("most", "least"):
        chosen = tally(instance, of, counts)
        return chosen <= limit if kind == "most" else chosen >= limit
    if kind in ("required", "excluded"):
        return bool(counts[of]) == (kind == "required")
    return not (counts[of[0]] and bool(counts[of[1]]) == (kind == "conflict"))


def tally(instance: Instance, label: str | None, counts: Ints) -> int:
    """How many of a group's items are chosen."""
    if label is TOTAL:
        return int(np.count_nonzero(counts))
    cells = ((instance.groups or ())[item] for item in np.flatnonzero(counts))
    return sum(label in cell if isinstance(cell, tuple) else cell == label for cell in cells)


def keeping(instance: Instance, clauses: Collection[Clause], **changes: Any) -> Instance:
    """The same items under these clauses alone, with nothing to gain unless `changes` say so."""
    stated: dict[str, dict[Any, int]] = {}
    ties = [Clause("rule", 0)] * bool(instance.stated)
    for kind, of, limit in _unbundled(instance, [*ties, *clauses]):
        stated.setdefault(kind, {})[of] = limit

    def of_kind(kind: Kind) -> dict[Any, int]:
        return stated.get(kind, {})

    def row_limits(kind: Kind) -> list[str | None]:
        limits, rows = of_kind(kind), enumerate(instance.scaled.row_places)
        return [to_text(limits[row], places) if row in limits else None for row, places in rows]

    def marks(kind: Kind) -> Any:
        return np.isin(np.arange(instance.items), list(of_kind(kind)))

    least, most = of_kind("least"), of_kind("most")
    keywords: dict[str, Any] = {
        "profits": np.zeros(instance.items, np.int64),
        "allow_negative": True,
        "stated": None,
        "capacities": row_limits("capacity"),
        "minimums": row_limits("minimum"),
        "required": marks("required"),
        "excluded": marks("excluded"),
        "quantities": np.maximum(instance.quantities, 1),
        "per_group": {
            label: (least.get(label, 0), most.get(label)) for label in instance.per_group
        },
        "count": (least.get(TOTAL, 0), most.get(TOTAL)),
        "requires": list(of_kind("requires")),
        "conflicts": list(of_kind("conflict")),
    }
    return changed(instance, **(keywords | changes))
