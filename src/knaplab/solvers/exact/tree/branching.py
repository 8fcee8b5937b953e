"""Choosing the item to branch on, and making the two children."""

from typing import Any

from knaplab.kernels.vectors import (
    LANES,
    at,
    best_tag,
    larger,
    like,
    rare_step,
    read,
    smaller,
    spread,
    step,
    tag,
)
from knaplab.solvers.exact.tree.nodes import (
    END,
    LIVE,
    NONE,
    PIVOTS,
    STALE,
    Node,
    Workspace,
    decide_column,
    take,
)
from knaplab.solvers.exact.tree.simplex import flip_column
from knaplab.solvers.exact.tree.tableau import gather_free_items

WIDE = 6  # columns for each row, beyond which a dear column is branched on first
DEAR, SOFT = 0.35, 0.06  # a cost and a stiffness, as shares of the gap
SLOPE, OFFSET, LEAN = 2.5, 0.2, 0.85  # fitted, for the fewest pivots on dense rows


@step
def choose_row(space: Workspace, node: Node) -> int:
    """The row of the fractional item whose two children are likely to have the smallest trees.

    Forcing an item to 0 or 1 costs the more of the gap, the less the other variables can move it.
    """
    tolerance = spread(space.tolerance)
    best, one = like(tolerance, 0.0), like(tolerance, 1.0)
    slope, offset = like(one, SLOPE) / (spread(node.gap[0]) + tolerance), like(one, OFFSET)
    for top in range(0, space.height, LANES):
        values, rate = read(node.values, top), read(node.stiffness, top) * slope
        lean = read(space.leans, top) * like(one, LEAN)
        down = _tree_size(one + lean, (offset + values) * rate)
        up = _tree_size(one - lean, (offset + one - values) * rate)
        # Negative for a whole value, and for a slack, whose span is infinite.
        veto = smaller(values * (one - values) - tolerance, one + one - read(node.spans, top))
        best = larger(tag(smaller(one / (down + up), veto * like(one, 1e30)), top), best)
    row = best_tag(best)
    return row if row != NONE and node.basics[row] > space.height else NONE


@step
def _tree_size(ease: Any, loss: Any) -> Any:
    """A guess at a child's tree, as a share of its parent's."""
    share = larger(ease / (ease + loss), like(ease, 0.01))
    square = share * share
    return (square * square) * (square * square)


@step
def decide_row(space: Workspace, node: Node, row: int, chosen: bool) -> None:
    """Take or leave the item that is basic in a row."""
    take(space, node, node.basics[row] if chosen else space.height)
    node.basics[row] = space.height
    node.values[row] -= like(space.tolerance, int(chosen))
    node.spans[row] = 0.0
    node.head[PIVOTS] = 0


@step
def choose_column(space: Workspace, node: Node, row: int) -> int:
    """The dearest item, if the tableau is so wide that even the best `row` gives way easily."""
    chosen, most = NONE, DEAR * node.gap[0]
    if node.head[LIVE] >= WIDE * (space.rows + 1) and node.stiffness[row] < SOFT * node.gap[0]:
        for column in range(node.head[END]):
            cost = node.sides[column] * node.costs[column]
            if cost > most and node.labels[column] > space.height:
                chosen, most = column, cost
    return chosen


@rare_step
def split_column(space: Workspace, node: Node, child: Node, column: int) -> None:
    """The node keeps the column's item on its side, and its copy `child` has it on the other."""
    chosen = node.sides[column] < 0
    flip_column(space, child, node.cells, column)
    decide_column(space, node, column, chosen)
    decide_column(space, child, column, not chosen)
    node.head[PIVOTS] = child.head[PIVOTS] = 0


@rare_step
def largest_item(space: Workspace, node: Node) -> int:
    """When floats fail: the column of the free item that dwarfs the others most, or NONE.

    The node's children get new tableaus, scaled to what is left.
    """
    gather_free_items(space, node)
    node.head[PIVOTS] = STALE
    chosen, most = NONE, -1.0
    for row in range(space.rows + 1):
        mass, largest, holder = 1.0, -1.0, NONE
        weights = at(space.float_weights, row if row < space.rows else row + 1)
        for column in range(node.head[LIVE]):
            size = abs(weights[node.labels[column] * space.height])
            mass += size
            if size > largest:
                largest, holder = size, column
        if largest / mass > most:
            chosen, most = holder, largest / mass
    return chosen
