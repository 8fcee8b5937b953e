"""Every rule, as signed rows and counted groups over 0-1 columns."""

from collections.abc import Iterator, Sequence

import numpy as np

from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY, check_size
from knaplab.model.problem import NO_FLOOR, Bools, Groups, Ints, RuledProblem
from knaplab.model.reduction.columns import (
    NothingFits,
    Reduction,
    check_totals,
    exact_product,
    lots,
)
from knaplab.model.reduction.narrowing import Copies, narrow

Row = tuple[Ints, int, int]  # weights, capacity and floor
Tally = tuple[Sequence[int], Sequence[int], int, int]  # a group's members, signs, least and most


def reduce_ruled(instance: Instance, other_than: Sequence[Ints] = ()) -> Reduction:
    """`other_than` holds selections, as copies of each item, that the problem rules out."""
    copies = narrow(instance, spare=len(other_than))
    groups = _undecided_groups(instance.counted_groups, copies)
    left = copies.most - copies.fewest
    # A group sees only whether an item is chosen, so its first copy is a column of its own.
    gated = np.zeros(instance.items, np.bool_)
    gated[groups.members] = True
    # In binary digits each count has one spelling, so that one row can rule it out.
    lot_items, lot_sizes = lots(left - gated, binary=bool(other_than))
    origin = np.concatenate([np.flatnonzero(gated), lot_items])
    order = np.argsort(origin, kind="stable")
    origin = origin[order]
    sizes = np.concatenate([np.ones(gated.sum(), np.int64), lot_sizes])[order]
    first = np.searchsorted(origin, np.arange(instance.items + 1))
    try:
        check_size(len(origin), instance.constraints + len(other_than))
    except InputError as error:
        raise InputError(f"with its quantities written out, {error}") from None

    limits = list(_binding_limits(instance, copies))
    if (left > 1).any():
        check_totals(instance, origin, sizes, np.array([row for row, *_ in limits], np.int64))
    rows = [
        _signed_row(instance.scaled.weights[row, origin] * sizes, least, most)
        for row, least, most in limits
    ]
    groups, counts = _counts_as_rows(groups._replace(members=first[groups.members]), len(origin))
    groups = _with(groups, list(_ties_between_lots(first, gated, left - gated, bool(other_than))))
    # Paying more for a soft limit makes no other selection.
    chosen = len(instance.stated.origin) if instance.stated else instance.items
    for earlier in other_than:
        if ((copies.fewest <= earlier) & (earlier <= copies.most))[:chosen].all():
            selected = _spelling(earlier - copies.fewest, origin, sizes, first, gated)
            signs = np.where(selected, 1, -1) * (origin < chosen)
            rows.append((signs, int((signs > 0).sum()) - 1, NO_FLOOR))
    rows += counts
    sense = -1 if instance.minimize else 1
    problem = RuledProblem(
        profits=sense * instance.scaled.profits[origin] * sizes,
        weights=np.array([row for row, _, _ in rows], np.int64).reshape(len(rows), len(origin)),
        capacities=np.array([capacity for _, capacity, _ in rows], np.int64),
        floors=np.array([floor for _, _, floor in rows], np.int64),
        groups=groups,
    )
    fixed_value = int(exact_product(instance.scaled.profits, copies.fewest))
    return Reduction(problem, origin, sizes, copies.fewest, fixed_value, sense)


def _undecided_groups(groups: Groups, copies: Copies) -> Groups:
    """The groups that can still be broken, over their undecided members."""
    lowest, highest = copies.tallies(groups)
    if (lowest > groups.most).any() or (highest < groups.least).any():
        raise NothingFits
    live = (lowest < groups.least) | (highest > groups.most)
    kept = live[groups.owners] & ((copies.fewest == 0) & (copies.most > 0))[groups.members]
    sure = groups.tallies(copies.fewest > 0)
    least, most = np.maximum(groups.least, lowest), np.minimum(groups.most, highest)
    return _part(groups._replace(least=least - sure, most=most - sure), live, kept)


def _part(groups: Groups, live: Bools, kept: Bools) -> Groups:
    sizes = np.bincount(groups.owners[kept], minlength=len(live))[live]
    starts = np.concatenate([[0], np.cumsum(sizes)])
    members, signs = groups.members[kept], groups.signs[kept]
    return Groups(starts, members, signs, groups.least[live], groups.most[live])


def _binding_limits(
    instance: Instance, copies: Copies
) -> Iterator[tuple[int, int | None, int | None]]:
    """Each row that can still be broken, with what is left of its minimum and its capacity."""
    for row, weights in enumerate(instance.scaled.weights):
        minimum, capacity = int(instance.scaled_minimums[row]), int(instance.scaled.capacities[row])
        lowest, highest = copies.extreme(weights, -1), copies.extreme(weights, 1)
        least = lowest if minimum == NO_FLOOR else max(minimum, lowest)
        most = highest if capacity == NO_CAPACITY else min(capacity, highest)
        if least > most:
            raise NothingFits
        if (least, most) != (lowest, highest):
            sure = int(exact_product(weights, copies.fewest))
            yield (
                row,
                None if least == lowest else least - sure,
                None if most == highest else most - sure,
            )


def _signed_row(weights: Ints, least: int | None, most: int | None) -> Row:
    if most is not None:
        return weights, most, NO_FLOOR if least is None else least
    assert least is not None
    return -weights, -least, NO_FLOOR


def _counts_as_rows(groups: Groups, columns: int) -> tuple[Groups, list[Row]]:
    """A count of all the columns is as dense as any resource."""
    dense = (np.diff(groups.starts) == columns) & (columns > 2)
    rows = []
    for group in np.flatnonzero(dense):
        span = slice(groups.starts[group], groups.starts[group + 1])
        weights = np.empty(columns, np.int64)
        weights[groups.members[span]] = groups.signs[span]
        least, most = int(groups.least[group]), int(groups.most[group])
        rows.append(_signed_row(weights, least or None, None if most == columns else most))
    return _part(groups, ~dense, ~dense[groups.owners]), rows


def _ties_between_lots(first: Ints, gated: Bools, rest: Ints, binary: bool) -> Iterator[Tally]:
    for item in np.flatnonzero(np.diff(first) > 1):
        columns = range(first[item] + gated[item], first[item + 1])
        if gated[item]:
            yield from (((lot, first[item]), (1, -1), -1, 0) for lot in columns)
        if binary:
            # A number exceeds `rest` if it has a digit that `rest` lacks, and all its higher ones.
            ones: list[int] = []
            for digit, lot in reversed(list(enumerate(columns))):
                if rest[item] >> digit & 1:
                    ones.append(lot)
                else:
                    yield [lot, *ones], [1] * (len(ones) + 1), 0, len(ones)


def _with(groups: Groups, further: list[Tally]) -> Groups:
    if not further:
        return groups
    members, signs, least, most = zip(*further, strict=True)
    return Groups(
        np.append(groups.starts, groups.starts[-1] + np.cumsum(list(map(len, members)))),
        np.concatenate([groups.members, *members]),
        np.concatenate([groups.signs, *signs]),
        np.append(groups.least, least),
        np.append(groups.most, most),
    )


def _spelling(extra: Ints, origin: Ints, sizes: Ints, first: Ints, gated: Bools) -> Bools:
    """The columns that make `extra` copies of each item."""
    opened = gated & (extra > 0)
    selected = (extra - opened)[origin] & sizes != 0
    selected[first[:-1][gated]] = opened[gated]
    return selected
