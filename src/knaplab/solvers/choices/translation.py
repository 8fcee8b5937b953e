"""Any problem as `Columns`, and its selections there and back.

Each item of the columns is a combination of the problem's. A floor becomes a negated row, and a
group that no choice absorbs becomes a row for each of its counts that can bind.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.model.problem import AnyProblem, Bools, Floats, Ints, Problem, RuledProblem, with_rules
from knaplab.solvers.choices.columns import NONE, Columns, partition, runs, spans
from knaplab.solvers.choices.linking import Combinations, Linked, link
from knaplab.solvers.lp.lagrangian import Margin
from knaplab.solvers.steps import Steps

GIVE = 1e-4  # of a row's mean weight


class Translation(NamedTuple):
    columns: Columns
    margin: Margin  # of a bound on the columns
    offset: int  # what a selection is worth in the problem, less its worth in the columns
    always: Bools  # the problem's items that every selection has
    owners: Ints  # beside `members`: which combination has which of the problem's items
    members: Ints
    choices: Ints  # of each of the problem's items; NONE for those that the groups fix

    def totals(self, numbers: Floats) -> Floats:
        """For each combination, the sum over its items."""
        count = len(self.columns.profits)
        return np.bincount(self.owners, numbers[self.members], count).astype(float)

    def to_problem(self, selected: Bools) -> Bools:
        items = self.always.copy()
        items[self.members[selected[self.owners]]] = True
        return items

    def to_columns(self, items: Bools) -> Bools:
        """The selection must keep to the groups."""
        count, choices = len(self.columns.profits), self.columns.choices
        wanted = np.bincount(self.choices[items] + 1, None, count + 1)[1:][choices]
        chosen = np.bincount(self.owners[items[self.members]], None, count)
        exact = (chosen == wanted) & (chosen == np.bincount(self.owners, None, count))
        return np.asarray(exact & ((chosen > 0) | ~self.columns.lone))


class _Sides(NamedTuple):
    """The rows of the columns: first those made of the problem's rows, then of its groups."""

    sources: Ints  # the problem's row, for each of the first kind
    signs: Ints
    starts: Ints  # item j is in the second kind's `rows[starts[j] : starts[j + 1]]`
    rows: Ints
    weights: Ints


def translate(given: AnyProblem) -> Steps[Translation | None]:
    """None if the groups alone leave no selection."""
    problem = with_rules(with_count_limit(given) if isinstance(given, Problem) else given)
    linked = yield from link(problem.groups, len(problem.profits), len(problem.capacities))
    if not linked.counts.all():
        return None
    combinations, counts, always, choices = _simplified(linked)
    yield 5 * len(choices)
    owners, members = combinations.pairs()
    yield 5 * len(members)
    firsts, choice_of, lone = partition(counts)
    profits = np.zeros(len(lone), np.int64)
    np.add.at(profits, owners, problem.profits[members])
    lowest = np.where(counts > 1, np.minimum.reduceat(profits, firsts[:-1]), 0)
    profits -= lowest[choice_of]
    yield 5 * len(members)

    sides, capacities, paired = yield from _sides(problem, ~linked.absorbed, always)
    room = len(lone) * len(sides.sources) + int(np.diff(sides.starts)[members].sum()) + 1
    starts, sizes = np.zeros(len(lone) + 1, np.int64), np.zeros(len(lone))
    entries = np.empty(room, np.uint32), np.empty(room, np.int64)  # untouched pages cost nothing
    widths, give = capacities.astype(float), np.zeros(len(capacities))
    columns = Columns(
        profits, capacities, starts, *entries, firsts, choice_of, lone, sizes, widths, give
    )
    totals, users = np.zeros((2, len(capacities)), np.int64)
    for first, last, work in spans(len(lone), room + len(members) * len(sides.sources)):
        _gather(problem.weights, sides, combinations, columns, totals, users, first, last)
        yield work
    columns = columns._replace(rows=entries[0][: starts[-1]], weights=entries[1][: starts[-1]])
    np.maximum(widths, 1, out=widths)
    margin = Margin(np.abs(profits).sum(dtype=float), give + np.abs(capacities), len(give))
    give *= GIVE * paired / np.maximum(users, 1)
    sizes[:] = profits if isinstance(given, Problem) else (yield from _sizes(columns))
    offset = int(problem.profits @ always) + int(lowest.sum())
    return Translation(columns, margin, offset, always, owners, members, choices)


def with_count_limit(problem: Problem) -> Problem:
    """Add a row for the most items that fit, if one of very few rows alone would take more.

    Where profits are weights plus a fee, a fraction of an item is most of the relaxation's gap.
    """
    profits, weights, capacities = problem
    if len(capacities) > 3:
        return problem
    most, cuts = len(profits), False
    for row, capacity in zip(weights, capacities, strict=True):
        fitting = int((np.cumsum(np.sort(row)) <= capacity).sum())
        if fitting < most:
            most, cuts = fitting, row[np.argsort(row / profits)[:fitting]].sum() < capacity
    if not cuts:
        return problem
    return Problem(
        profits, np.vstack([weights, np.ones_like(profits)]), np.append(capacities, most)
    )


def _simplified(linked: Linked) -> tuple[Combinations, Ints, Bools, Ints]:
    """Set aside the choices with one combination, and make "this or nothing" a lone item."""
    pool, counts = linked.combinations, linked.counts
    _, choice_of, forced = partition(counts)
    always = np.zeros(len(linked.choices), np.bool_)
    always[pool._replace(heads=pool.heads[forced]).pairs()[1]] = True
    kept = ~forced & ((pool.heads != NONE) | (counts > 2)[choice_of])
    counts = np.bincount(choice_of[kept], None, len(counts))
    choices = np.where(counts > 0, np.cumsum(counts > 0) - 1, NONE)[linked.choices]
    if not kept.any():  # an item of nothing, so that there is one
        return pool._replace(heads=np.full(1, NONE, np.int32)), np.array([1]), always, choices
    return pool._replace(heads=pool.heads[kept]), counts[counts > 0], always, choices


def _sides(problem: RuledProblem, left: Bools, always: Bools) -> Steps[tuple[_Sides, Ints, Bools]]:
    """The rows that can bind, what `always` leaves of their capacities, and which come in pairs."""
    groups, items = problem.groups, len(always)
    lows, highs, loads = np.zeros((3, len(problem.capacities)), np.int64)
    for first, last, work in spans(len(lows), problem.weights.size):
        _ranges(problem.weights, always, lows, highs, loads, first, last)
        yield work // 2
    lengths = np.diff(groups.starts)
    negatives = np.bincount(groups.owners[groups.signs < 0], None, len(lengths))
    lows, highs = np.append(lows, -negatives), np.append(highs, lengths - negatives)
    loads = np.append(loads, groups.tallies(always))
    # A limit beyond all reach is moved to just beyond it, where differences cannot overflow.
    tops = np.maximum(np.append(problem.capacities, groups.most), lows - 1)
    floors = np.minimum(np.append(problem.floors, groups.least), highs + 1)
    binds = np.column_stack([tops < highs, floors > lows])
    binds[len(problem.capacities) :] &= left[:, None]
    sources, floored = np.nonzero(binds)
    signs: Ints = np.where(floored, -1, 1)
    capacities = signs * (np.where(floored, floors[sources], tops[sources]) - loads[sources])

    dense = int(np.searchsorted(sources, len(problem.capacities)))
    counted = sources[dense:] - len(problem.capacities)
    entries = runs(groups.starts[counted], lengths[counted])
    rows = np.repeat(np.arange(dense, len(sources)), lengths[counted])
    order = np.argsort(groups.members[entries], kind="stable")
    starts = np.append(0, np.cumsum(np.bincount(groups.members[entries], None, items)))
    weights = (groups.signs[entries] * signs[rows])[order]
    yield 10 * len(entries)
    sides = _Sides(sources[:dense].copy(), signs, starts, rows[order], weights)
    return sides, capacities.astype(np.int64), (binds[:, 0] & binds[:, 1])[sources]


@kernel(allocates=False)
def _ranges(
    weights: Ints, always: Bools, lows: Ints, highs: Ints, loads: Ints, first: int, last: int
) -> None:
    for row in range(first, last):
        low = high = load = 0
        for item in range(len(always)):
            weight = weights[row, item]
            low, high = low + min(weight, 0), high + max(weight, 0)
            load += weight * always[item]
        lows[row], highs[row], loads[row] = low, high, load


@kernel(allocates=False)
def _gather(
    weights: Ints,
    sides: _Sides,
    combinations: Combinations,
    columns: Columns,
    totals: Ints,
    users: Ints,
    first: int,
    last: int,
) -> None:
    """Write some items' weights, and add them into `widths` and `give`."""
    dense = len(sides.sources)
    for item in range(first, last):
        node, entry = combinations.heads[item], columns.starts[item]
        end = entry + dense  # the rows that may have a weight are listed first, some twice
        for row in range(dense):
            columns.rows[entry + row] = row
        while node != NONE:
            member, node = combinations.items[node], combinations.nexts[node]
            for row in range(dense):
                totals[row] += sides.signs[row] * weights[sides.sources[row], member]
            for place in range(sides.starts[member], sides.starts[member + 1]):
                totals[sides.rows[place]] += sides.weights[place]
                columns.rows[end], end = sides.rows[place], end + 1
        for place in range(columns.starts[item], end):
            listed = columns.rows[place]
            weight = totals[listed]
            if weight:
                columns.rows[entry], columns.weights[entry], totals[listed] = listed, weight, 0
                columns.widths[listed] -= min(weight, 0)
                columns.give[listed] += abs(weight)
                users[listed] += 1
                entry += 1
        columns.starts[item + 1] = entry


def shares_of(columns: Columns) -> Steps[tuple[Floats, Floats]]:
    """Each item's weights as parts of the rows' widths, added up with signs and without."""
    net, gross = np.zeros((2, len(columns.profits)))
    for first, last, work in spans(len(net), len(columns.rows)):
        _add_shares(columns, net, gross, first, last)
        yield work
    return net, gross


@kernel(allocates=False)
def _add_shares(columns: Columns, net: Floats, gross: Floats, first: int, last: int) -> None:
    for item in range(first, last):
        for entry in range(columns.starts[item], columns.starts[item + 1]):
            share = columns.weights[entry] / columns.widths[columns.rows[entry]]
            net[item] += share
            gross[item] += abs(share)


def _sizes(columns: Columns) -> Steps[Floats]:
    """An item with little profit may still move the loads a long way."""
    _, shares = yield from shares_of(columns)
    profits = np.abs(columns.profits).astype(float)
    typical = max(profits.mean(), 1.0)
    return np.asarray((profits + typical * (0.01 + shares / max(shares.mean(), 1e-300))) / 2)
