"""A plain instance as the `Problem` that every solver takes: its groups become rows."""

import numpy as np

from knaplab.model.check import audit
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import MAX_TOTAL, NO_CAPACITY, UNLIMITED_COPIES, check_size
from knaplab.model.problem import Ints, Problem
from knaplab.model.reduction.columns import NothingFits, Reduction, check_totals, endless, lots


def reduce_plain(instance: Instance) -> Reduction:
    profits, weights, capacities = instance.scaled[:3]
    fixed = instance.required.astype(np.int64)
    if fixed.any() and audit(instance, fixed).faults:
        raise NothingFits
    limited = np.flatnonzero(capacities != NO_CAPACITY)
    if len(limited) < len(capacities):
        weights, capacities = weights[limited], capacities[limited]
    room = capacities - weights[:, instance.required].sum(axis=1)
    available = np.where((profits > 0) & ~instance.excluded, instance.quantities - fixed, 0)
    available[(weights > room[:, None]).any(axis=0)] = 0
    several = np.flatnonzero(available > 1)
    for row, left in zip(weights[:, several], room, strict=True):
        most = np.where(row > 0, left // np.maximum(row, 1), MAX_TOTAL)
        available[several] = np.minimum(available[several], most)
    rivals = _close_groups(instance, available)
    for item in np.flatnonzero((instance.quantities == UNLIMITED_COPIES) & (available > 0)):
        if not weights[:, item].any():
            raise endless(instance, int(item))
    origin, copies = _columns(available, rivals, instance.constraints)

    rows = np.flatnonzero(room > 0)  # a full resource has only weightless items left
    gains, uses = profits[origin], weights[rows].take(origin, axis=1)
    if len(several):
        check_totals(instance, origin, copies, limited)
        gains, uses = gains * copies, uses * copies
    limits = room[rows]
    if rivals:
        group_of = np.full(instance.items, -1)
        for group, members in enumerate(rivals):
            group_of[members] = group
        uses = np.vstack([uses, group_of[origin] == np.arange(len(rivals))[:, None]])
        limits = np.append(limits, np.ones(len(rivals), np.int64))
    problem = Problem(gains, np.ascontiguousarray(uses), limits)
    return Reduction(problem, origin, copies, fixed, int(profits @ fixed))


def _close_groups(instance: Instance, available: Ints) -> list[Ints]:
    """Shut out the rivals of required items; returns the groups that still hold a choice."""
    undecided = []
    for members in instance.group_members().values():
        if instance.required[members].any():
            available[members[~instance.required[members]]] = 0
        elif len(candidates := members[available[members] > 0]) > 1:
            undecided.append(candidates)
    return undecided


def _columns(available: Ints, rivals: list[Ints], constraints: int) -> tuple[Ints, Ints]:
    """Copies come in lots of 1, 2, 4, ...; inside a group, each count is an alternative."""
    if not rivals and available.max() <= 1:
        return (origin := np.flatnonzero(available)), np.ones(len(origin), np.int64)
    grouped = np.concatenate([np.empty(0, np.int64), *rivals])
    left = available.copy()
    left[grouped] = 0
    lot_items, lot_sizes = lots(left)
    try:
        check_size(len(lot_items) + sum(available[grouped].tolist()), constraints + len(rivals))
    except InputError as error:
        raise InputError(f"with its groups and quantities written out, {error}") from None
    origin = np.concatenate([np.repeat(grouped, available[grouped]), lot_items])
    copies = np.concatenate([*(np.arange(1, count + 1) for count in available[grouped]), lot_sizes])
    order = np.argsort(origin, kind="stable")
    return origin[order], copies[order]
