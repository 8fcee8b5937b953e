"""The one place where a selection is checked against its instance, in exact integers."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from knaplab.model.instance import Instance, later_aims
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.numbers import to_text
from knaplab.model.problem import NO_FLOOR, Bools, Ints
from knaplab.model.rules import AT_MOST_ONE, Range
from knaplab.model.wording import how_many


class Audit(NamedTuple):
    """Value and loads on the instance's integer grid, and each rule that is broken."""

    value: int
    loads: list[int]
    faults: list[str]


def audit(instance: Instance, counts: Ints) -> Audit:
    """Check `counts`, the number of copies chosen of each item."""
    profits, weights = instance.scaled[:2]
    # An instance's totals fit in int64 for one copy of each item; further copies may not.
    single = (counts == 1).astype(np.int64)
    several = np.flatnonzero(counts > 1)
    copies = counts[several].astype(object)
    value = int(profits @ single) + int(profits[several].astype(object) @ copies)
    loads = (weights @ single).tolist()
    if len(several):
        loads = (weights[:, several].astype(object) @ copies + loads).tolist()
    faults = [*_broken_limits(instance, loads), *_broken_marks(instance, counts)]
    return Audit(value, loads, faults + _broken_counts(instance, counts > 0))


def with_least_excess(instance: Instance, counts: Ints) -> Ints:
    """The same choice of items, paying no more than it must for missing the soft limits."""
    if not (instance.stated and instance.stated.excess):
        return counts
    counts = counts.copy()
    counts[[variable for variable, _ in instance.stated.excess]] = 0
    loads = audit(instance, counts).loads
    for variable, row in instance.stated.excess:
        step = int(instance.scaled.weights[row, variable])
        limits = instance.scaled.capacities if step < 0 else instance.scaled_minimums
        counts[variable] = max(0, -((loads[row] - int(limits[row])) // step))
    return counts


def later_values(instance: Instance, counts: Ints) -> list[tuple[int, int]]:
    """The units and places of each aim after the first."""
    chosen = np.flatnonzero(counts)
    return [
        (int(aim.units[chosen].astype(object) @ counts[chosen].astype(object)), aim.places)
        for *_, aim in later_aims(instance)
    ]


def _broken_limits(instance: Instance, loads: list[int]) -> Iterator[str]:
    limits = zip(
        instance.scaled_minimums.tolist(), instance.scaled.capacities.tolist(), strict=True
    )
    for row, (load, (minimum, capacity)) in enumerate(zip(loads, limits, strict=True)):
        text = partial(to_text, places=instance.scaled.row_places[row])
        name = instance.resource_names[row]
        if capacity != NO_CAPACITY and load > capacity:
            yield f"'{name}' needs {text(load)} but its capacity is {text(capacity)}"
        if minimum != NO_FLOOR and load < minimum:
            yield f"'{name}' comes to {text(load)} but its minimum is {text(minimum)}"


def _broken_marks(instance: Instance, counts: Ints) -> Iterator[str]:
    for j in np.flatnonzero((counts < 0) | (counts > instance.quantities)):
        name = instance.item_names[j]
        yield f"{counts[j]} of '{name}' chosen but {instance.quantities[j]} available"
    for j in np.flatnonzero(instance.required & (counts == 0)):
        yield f"'{instance.item_names[j]}' is required but not chosen"
    for j in np.flatnonzero(instance.excluded & (counts != 0)):
        yield f"'{instance.item_names[j]}' is excluded but chosen"


def _broken_counts(instance: Instance, chosen: Bools) -> list[str]:
    faults = []
    if instance.groups:
        groups, labels = instance.counted_groups, list(instance.per_group)
        tallies = groups.tallies(chosen)
        broken = ((tallies < groups.least) | (tallies > groups.most))[: len(labels)]
        for group in np.flatnonzero(broken):
            label = labels[group]
            faults.append(
                f"group '{label}' {_broken_range(tallies[group], instance.per_group[label])}"
            )
    if instance.count and not _within(total := int(chosen.sum()), instance.count):
        faults.append(f"the count {_broken_range(total, instance.count)}")
    needs, rivals = instance.requires, instance.conflicts
    if not len(needs) and not len(rivals):
        return faults
    for a, b in needs[chosen[needs[:, 0]] & ~chosen[needs[:, 1]]]:
        names = instance.item_names
        faults.append(f"'{names[a]}' is chosen without '{names[b]}', which it requires")
    for a, b in rivals[chosen[rivals].all(axis=1)]:
        names = instance.item_names
        faults.append(f"'{names[a]}' and '{names[b]}' conflict, but both are chosen")
    return faults


def _within(tally: int, allowed: Range) -> bool:
    least, most = allowed
    return least <= tally and (most is None or tally <= most)


def _broken_range(tally: int, allowed: Range) -> str:
    wanted = "one item" if allowed == AT_MOST_ONE else how_many(allowed)
    return f"{'needs' if tally < allowed[0] else 'allows'} {wanted}, not {tally}"
