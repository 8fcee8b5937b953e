"""A bounded dual simplex on a node's tableau. Its errors can cost time, but never the optimum.

A pivot is only noted, as a row and a column whose product is to be added to the cells. Half
of all nodes are pruned after a few pivots, and so never need cells of their own.
"""

import math

from knaplab.kernels.vectors import (
    LANES,
    Pointer,
    at,
    best_tag,
    gather,
    larger,
    like,
    magnitude,
    multiply_add,
    put,
    rare_step,
    read,
    smaller,
    spread,
    step,
    store,
    tag,
)
from knaplab.solvers.exact.tree.nodes import END, LIVE, NONE, Node, Workspace


@step
def choose_leaving(space: Workspace, node: Node) -> int:
    """The row whose variable is hardest to bring back within its bounds, or NONE."""
    tolerance = spread(space.tolerance)
    worst = zero = like(tolerance, 0.0)
    for top in range(0, space.height, LANES):
        values = read(node.values, top)
        excess = larger(zero - values, values - read(node.spans, top)) - tolerance
        worst = larger(tag(excess * read(node.stiffness, top), top), worst)
    return best_tag(worst)


@step
def choose_entering(
    space: Workspace, node: Node, cells: Pointer, pending: int, row: int, sign: float
) -> int:
    """Work out the next pivot's row; returns the column that mends it most cheaply, or NONE."""
    columns, tolerance = space.columns, spread(space.tolerance)
    best = like(tolerance, 0.0)
    for first in range(0, node.head[END], LANES):
        entries = read(cells, row * columns + first)
        for pivot in range(pending):
            factor = spread(space.pivot_columns[pivot * space.height + row])
            entries = multiply_add(factor, read(space.pivot_rows, pivot * columns + first), entries)
        store(space.pivot_rows, pending * columns + first, entries)
        relief = entries * (read(node.sides, first) * spread(sign)) - tolerance
        merit = relief / (magnitude(read(node.costs, first)) + tolerance)
        best = larger(tag(merit, first), best)
    return best_tag(best)


@step
def step_length(node: Node, entries: Pointer, column: int, sign: float) -> float:
    """How far the prices move before `column` enters; never back, which would snowball."""
    if column == NONE:
        return math.copysign(like(sign, math.inf), sign)
    return math.copysign(node.costs[column] * (like(sign, 1.0) / entries[column]), sign)


@step
def note_pivot(
    space: Workspace, node: Node, cells: Pointer, pending: int, row: int, column: int, excess: float
) -> None:
    """Exchange a row's variable, which is `excess` beyond a bound, and a column's."""
    height, columns = space.height, space.columns
    entries = at(space.pivot_rows, pending * columns)
    entry, zero, one = entries[column], like(excess, 0.0), like(excess, 1.0)
    inverse, length = one / entry, step_length(node, entries, column, excess)
    leaving, entering = node.basics[row], node.labels[column]
    value = larger(-node.sides[column], zero) + excess * inverse
    node.sides[column] = zero if node.spans[row] == zero else math.copysign(one, -excess)
    node.spans[row] = one if entering > height else like(one, math.inf)
    stiffness = node.stiffness[row] * abs(entry)
    for top in range(0, height, LANES):
        factors, lane = gather(at(cells, top * columns + column), columns), row - top
        for pivot in range(pending):
            earlier = read(space.pivot_columns, pivot * height + top)
            share = spread(space.pivot_rows[pivot * columns + column])
            factors = multiply_add(share, earlier, factors)
        # As in Devex pricing, a row is at most as stiff as the pivot's row that is added to it.
        stiff = smaller(spread(stiffness) / magnitude(factors), read(node.stiffness, top))
        store(node.stiffness, top, put(stiff, lane, stiffness))
        factors = put(factors, lane, entry - one) * spread(-inverse)
        store(space.pivot_columns, pending * height + top, factors)
        values = multiply_add(factors, spread(excess), read(node.values, top))
        store(node.values, top, put(values, lane, value))
    for first in range(0, node.head[END], LANES):
        costs = multiply_add(spread(-length), read(entries, first), read(node.costs, first))
        store(node.costs, first, put(costs, column - first, -length))
    entries[column] = entry + one
    node.basics[row], node.labels[column] = entering, leaving
    node.head[LIVE] -= leaving == height


@rare_step
def flip_columns(space: Workspace, node: Node, cells: Pointer, excess: float, column: int) -> None:
    """A long step, with no pivot pending: send the cheapest items to their other bound.

    Their costs have the wrong sign until the pivot that follows.
    """
    sign, need = math.copysign(1.0, excess), abs(excess)
    low, high = abs(node.costs[column] / space.pivot_rows[column]) + 1e-9, math.inf
    for _ in range(16):
        length = 16.0 * low if high == math.inf else math.sqrt(low * high)
        if _relief(space, node, sign, length) < need and length * need < 2 * node.gap[0]:
            low = length
        else:
            high = length
    if _relief(space, node, sign, low) >= need:
        return
    for other in range(node.head[END]):
        if _cheap_relief(space, node, other, sign, low) > 0:
            flip_column(space, node, cells, other)


@step
def flip_column(space: Workspace, node: Node, cells: Pointer, column: int) -> None:
    side = node.sides[column]
    node.gap[0] -= side * node.costs[column]
    node.sides[column] = -side
    for top in range(0, space.height, LANES):
        entries = gather(at(cells, top * space.columns + column), space.columns)
        store(node.values, top, read(node.values, top) - entries * spread(side))


@rare_step
def _relief(space: Workspace, node: Node, sign: float, length: float) -> float:
    """How much excess the variables that cost less than `length` a unit can remove."""
    relief = 0.0
    for column in range(node.head[END]):
        span = 1.0 if node.labels[column] > space.height else 1e30
        relief += span * _cheap_relief(space, node, column, sign, length)
    return relief


@step
def _cheap_relief(space: Workspace, node: Node, column: int, sign: float, length: float) -> float:
    entry = sign * node.sides[column] * space.pivot_rows[column]
    return entry if abs(node.costs[column]) < length * (entry - space.tolerance) else 0.0
