"""An instance said back: as the keywords that make it, and in words."""

from typing import Any

import numpy as np

from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY, UNLIMITED_COPIES
from knaplab.model.numbers import Decimals, to_decimal, to_text
from knaplab.model.problem import NO_FLOOR, Bools, Ints
from knaplab.model.rules import AT_MOST_ONE, Range
from knaplab.model.wording import how_many, listed, plural

MOST_LIMITS_LISTED = 30


def keywords_of(instance: Instance) -> dict[str, Any]:
    """`Instance(**keywords_of(instance))` is the same instance, to the digit and with its names."""
    profits, weights, capacities, profit_places, row_places = instance.scaled

    def limits(units: Ints, absent: int) -> list[Any]:
        pairs = zip(units.tolist(), row_places, strict=True)
        return [None if unit == absent else to_decimal(unit, places) for unit, places in pairs]

    return {
        "profits": Decimals(profits, profit_places),
        "weights": list(map(Decimals, weights, row_places)),
        "capacities": limits(capacities, NO_CAPACITY),
        "minimums": limits(instance.scaled_minimums, NO_FLOOR),
        "name": instance.name,
        "item_names": instance.item_names,
        "resource_names": instance.resource_names,
        "allow_negative": has_negatives(instance),
        "minimize": instance.minimize,
        "required": instance.required,
        "excluded": instance.excluded,
        "quantities": instance.quantities,
        "groups": instance.groups,
        "per_group": dict(instance.per_group),
        "count": instance.count,
        "requires": instance.requires,
        "conflicts": instance.conflicts,
        "stated": instance.stated,
    }


def changed(instance: Instance, **keywords: Any) -> Instance:
    other = Instance(**(keywords_of(instance) | keywords))
    other.unread = instance.unread
    return other


def has_negatives(instance: Instance) -> bool:
    """Whether a weight or a limit is below 0."""
    minimums = instance.scaled_minimums[instance.scaled_minimums != NO_FLOOR]
    return any((part < 0).any() for part in (*instance.scaled[1:3], minimums))


def rules_beyond_plain(instance: Instance) -> str:
    """What makes an instance ruled, in a few words."""
    kinds = {
        "costs to minimise": instance.minimize,
        "minimums": (instance.scaled_minimums != NO_FLOOR).any(),
        "negative weights or limits": has_negatives(instance),
        "a total count": instance.count,
        "counts for groups": set(instance.per_group.values()) - {AT_MOST_ONE},
        "items in several groups": any(isinstance(cell, tuple) for cell in instance.groups or ()),
        "dependencies": len(instance.requires),
        "conflicts": len(instance.conflicts),
    }
    return " and ".join(kind for kind, present in kinds.items() if present)


def understood(instance: Instance) -> list[str]:
    """The objective, the limits and the rules, a line a kind; long lists are cut short."""
    if instance.stated:
        return list(instance.stated.lines)
    aim = "the least total cost" if instance.minimize else "the highest total profit"
    limits = [_limit(instance, row) for row in range(instance.constraints)]
    lines = [
        f"Objective: {aim}, from {plural(instance.items, 'item')}",
        f"Limits: {listed(limits, '; ', MOST_LIMITS_LISTED)}",
    ]
    if not instance.has_rules:
        return lines
    names = instance.item_names

    def named(marked: Bools) -> list[str]:
        return [f"'{names[item]}'" for item in np.flatnonzero(marked)]

    quantities = instance.quantities
    limited = np.flatnonzero((quantities > 1) & (quantities != UNLIMITED_COPIES))
    rules = {
        "In all": [how_many(instance.count)] if instance.count else [],
        "Required": named(instance.required),
        "Excluded": named(instance.excluded | (quantities == 0)),
        "Copies": [f"up to {quantities[item]:,} of '{names[item]}'" for item in limited],
        "Any number of copies": named(quantities == UNLIMITED_COPIES),
        "Dependencies": [f"'{names[a]}' only with '{names[b]}'" for a, b in instance.requires],
        "Conflicts": [f"'{names[a]}' not with '{names[b]}'" for a, b in instance.conflicts],
    }
    lines += _groups(instance)
    lines += [f"{kind}: {listed(parts)}" for kind, parts in rules.items() if parts]
    if (instance.count or instance.groups) and (quantities > 1).any():
        lines.append("Counts: an item counts once, however many copies are taken")
    return lines


def _limit(instance: Instance, row: int) -> str:
    name, places = instance.resource_names[row], instance.scaled.row_places[row]
    minimum, capacity = instance.scaled_minimums[row], instance.scaled.capacities[row]
    least, most = to_text(minimum, places), to_text(capacity, places)
    if capacity == NO_CAPACITY:
        return f"'{name}' has no limit" if minimum == NO_FLOOR else f"'{name}' at least {least}"
    if minimum == NO_FLOOR:
        return f"'{name}' at most {most}"
    if minimum == capacity:
        return f"'{name}' exactly {most}"
    return f"'{name}' at least {least} and at most {most}"


def _groups(instance: Instance) -> list[str]:
    alike: dict[Range, list[str]] = {}
    for label, allowed in instance.per_group.items():
        alike.setdefault(allowed, []).append(f"'{label}'")
    parts = [
        f"{how_many(allowed)} from {'each of ' * (len(labels) > 1)}{listed(labels)}"
        for allowed, labels in alike.items()
    ]
    return [f"Groups: {listed(parts, '; ')}"] if parts else []
