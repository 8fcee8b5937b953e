"""A node of the search tree, and how it lies in memory.

A node has an exact part, in integers, that says which subproblem it is, and a simplex tableau,
in floats, that only gives advice. If the variable of each column j moves by move_j,

    basic variable of row i = values[i] - Σ cells[i, j] · move_j
    bound - (cutoff + 1)    = gap - Σ costs[j] · move_j

Variables are numbered: first a slack for each row, then a stand-in for any decided item
(number `height`), then the items. The rows are the constraints, one that counts the items and,
in the weights alone, one of negated profits.
"""

from typing import NamedTuple

from numba.extending import register_jitable

from knaplab.kernels.vectors import LANES, Pointer, at, read, step, store

# The slots of Node.head.
END = 0  # the columns, in whole vectors
LIVE = 1  # those of them that do not hold the stand-in
PROFIT = 2  # of the items taken
SENSE = 3  # how the number of items is limited
PIVOTS = 4  # made since the last branching; STALE if there is no tableau
BOUND = 5  # as proved, no selection in it is worth more
YOUTH = 6  # the branchings for which a new tableau is kept, however poor
HEAD = 8
STALE = NONE = -1
AT_MOST, EXACTLY, AT_LEAST = 1, 0, -1

ROW_FIELDS = 6  # the parts of a Node from `scales` to `stiffness`
BAND = 4  # rows of the tableau that are updated together
MOST_PENDING = 16  # pivots that may wait to be applied to the cells


class NodeLayout(NamedTuple):
    """The sizes of a node's parts, which fill whole vectors."""

    rows: int  # the constraints
    items: int
    height: int
    columns: int
    words: int  # of the set of items taken
    floats: int
    integers: int


class Node(NamedTuple):
    head: Pointer
    room: Pointer  # what the items taken leave of each row
    basics: Pointer  # a variable for each row
    taken: Pointer  # a bit for each variable from the stand-in on
    labels: Pointer  # a variable for each column
    gap: Pointer
    scales: Pointer  # from a slack's cost to its row's price
    floors: Pointer  # the least cost that a slack may have
    masses: Pointer  # twice the sum of the sizes of the free items' weights, or more
    values: Pointer
    spans: Pointer  # the upper bounds of the basic variables
    stiffness: Pointer  # how hard it is to move each of them
    costs: Pointer
    sides: Pointer  # 1 if a column's variable is at zero, -1 if at one, 0 if it may not move
    cells: Pointer  # row by row


class Workspace(NamedTuple):
    """The problem's data, by variable number, and scratch space."""

    rows: int
    height: int
    columns: int
    tolerance: float  # in the tableau's precision, like all the floats here
    rounding: float  # four times the relative error of one operation
    profits: Pointer
    weights: Pointer  # `height` numbers for each variable
    float_weights: Pointer
    prices: Pointer  # these two have an entry for each row
    leans: Pointer  # from -1, if its variable can only rise, to 1, if it can only fall
    sums: Pointer  # two halved vectors for each row
    losses: Pointer  # these three have an entry for each column
    reach: Pointer
    places: Pointer
    pivot_rows: Pointer  # a pending pivot adds its column times its row to the cells
    pivot_columns: Pointer


@register_jitable
def padded(count: int) -> int:
    """Rounded up to whole vectors."""
    return (count + LANES - 1) & -LANES


@step
def node_at(layout: NodeLayout, integers: Pointer, floats: Pointer, slot: int) -> Node:
    height, columns = layout.height, layout.columns
    head, gap = at(integers, slot * layout.integers), at(floats, slot * layout.floats)
    room, scales = at(head, HEAD), at(gap, LANES)
    costs = at(scales, ROW_FIELDS * height)
    return Node(
        head,
        room,
        at(room, height),
        at(room, 2 * height),
        at(room, 2 * height + layout.words),
        gap,
        scales,
        at(scales, height),
        at(scales, 2 * height),
        at(scales, 3 * height),
        at(scales, 4 * height),
        at(scales, 5 * height),
        costs,
        at(costs, columns),
        at(costs, 2 * columns),
    )


@step
def copy_node(layout: NodeLayout, source: Node, target: Node) -> None:
    """All but the cells, which a child reads in its parent until it has its own."""
    for place in range(0, layout.integers - layout.columns, LANES):
        store(target.head, place, read(source.head, place))
    target.gap[0] = source.gap[0]
    for place in range(0, ROW_FIELDS * layout.height, 2 * LANES):
        store(target.scales, place, read(source.scales, place))
        store(target.scales, place + LANES, read(source.scales, place + LANES))
    for first in range(0, source.head[END], LANES):
        store(target.labels, first, read(source.labels, first))
        store(target.costs, first, read(source.costs, first))
        store(target.sides, first, read(source.sides, first))


@step
def take(space: Workspace, node: Node, variable: int) -> None:
    """Choose an item. Taking the stand-in changes nothing, which saves callers a branch."""
    bit = variable - space.height
    node.taken[bit >> 5] |= 1 << (bit & 31)
    node.head[PROFIT] += space.profits[variable]
    weights = at(space.weights, variable * space.height)
    for top in range(0, space.height, LANES):
        store(node.room, top, read(node.room, top) - read(weights, top))


@step
def decide_column(space: Workspace, node: Node, column: int, chosen: bool) -> None:
    take(space, node, node.labels[column] if chosen else space.height)
    node.labels[column] = space.height
    node.sides[column] = 0.0
    node.head[LIVE] -= 1
