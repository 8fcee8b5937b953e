"""The only code that may discard part of the tree. docs/proof-method.md gives the argument.

It reads nothing from the tableau but a guess at the prices. Any prices of the right sign give
a Lagrangian bound, which is worked out from the problem's own numbers and raised by a margin
that covers all rounding.
"""

from knaplab.kernels.vectors import (
    LANES,
    WIDTH,
    Pointer,
    above,
    at,
    halved,
    larger,
    like,
    load,
    lowest_bit,
    magnitude,
    products,
    read,
    smaller,
    spread,
    step,
    store,
    total,
)
from knaplab.solvers.exact.tree.nodes import END, PROFIT, Node, Workspace, decide_column
from knaplab.solvers.lp.lagrangian import ROUNDING


@step
def weigh_free_items(space: Workspace, node: Node) -> None:
    """The masses are doubled, so that the margin overflows before any sum that it covers."""
    height = space.height
    for top in range(0, height, LANES):
        weights = at(space.float_weights, top)
        mass = other = like(read(weights, 0), 0.5)  # not zero, to cover underflow
        for column in range(0, node.head[END], 2):
            mass = mass + magnitude(read(weights, node.labels[column] * height))
            other = other + magnitude(read(weights, node.labels[column + 1] * height))
        for row in range(0, space.rows + 1, 2):
            mass = mass + magnitude(read(weights, node.basics[row] * height))
            other = other + magnitude(read(weights, node.basics[row + 1] * height))
        store(node.masses, top, (mass + other) * like(mass, 2.0))


@step
def read_prices(
    space: Workspace, node: Node, entries: Pointer, leaving: int, length: float
) -> None:
    """The tableau's prices after a dual step of `length` along the row `entries` of `leaving`."""
    height, prices, costs = space.height, space.prices, space.losses
    for top in range(0, height, LANES):
        store(prices, top, like(spread(length), 0.0))
    for first in range(0, node.head[END], LANES):
        store(costs, first, read(node.costs, first) - spread(length) * read(entries, first))
        # The items' costs all land in one spare entry, which saves a branch.
        for lane in range(LANES):
            prices[min(node.labels[first + lane], height)] = costs[first + lane]
    prices[min(leaving, height)] = -length
    for top in range(0, height, LANES):
        cost = larger(read(prices, top), read(node.floors, top))
        store(prices, top, cost * read(node.scales, top))


@step
def proved_gap(space: Workspace, node: Node, cutoff: int) -> tuple[float, float, float]:
    """At least the node's bound less `cutoff + 1`: if negative, nothing here beats the cutoff.

    Also its margin, and by how much at most the tableau's drift has raised it.
    """
    height, end, prices, weights = space.height, node.head[END], space.prices, space.float_weights
    worth = mass = like(read(prices, 0), 0.0)
    drift = gains = zero = halved(mass)
    for top in range(0, height, LANES):
        price, room = read(prices, top), like(mass, read(node.room, top))
        worth = worth + price * room
        mass = mass + magnitude(price) * (read(node.masses, top) + magnitude(room + room))
    for top in range(0, space.rows + 1, WIDTH):
        losses = products(weights, at(node.basics, top), prices, height)
        gains, drift = gains - smaller(losses, zero), drift + magnitude(losses)
    for first in range(0, end, WIDTH):
        losses = products(weights, at(node.labels, first), prices, height)
        store(space.losses, first, losses)
        gains = gains - smaller(losses, zero)
        drift = drift - smaller(losses * load(node.sides, first), zero)
    gain, needed = like(0.0, total(gains)), float(cutoff + 1 - node.head[PROFIT])
    errors = (height // WIDTH + 8) * 0.5 * total(mass) + ((height + end) // WIDTH + 8) * gain
    margin = space.rounding * errors + ROUNDING * abs(needed)
    return gain + total(worth) + margin - needed, margin, like(0.0, total(drift))


@step
def fix_columns(space: Workspace, node: Node) -> None:
    """Decide each item that cannot change sides within the gap just proved."""
    gap, end = spread(node.gap[0]), node.head[END]
    for start in range(0, end, 3 * LANES):  # as many as one word has bits for
        fixed = 0
        for first in range(start, min(start + 3 * LANES, end), LANES):
            losses = read(space.losses, first) * read(node.sides, first)
            fixed |= above(losses, gap) << (first - start)
        while fixed:
            column = start + lowest_bit(fixed)
            decide_column(space, node, column, space.losses[column] < 0)
            fixed &= fixed - 1
