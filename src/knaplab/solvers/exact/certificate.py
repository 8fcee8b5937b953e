"""The only code that may discard part of the tree. docs/exact.md gives the argument.

It reads nothing from the tableau but a guess at the prices. Any prices of the right sign give
a Lagrangian bound, which is worked out from the problem's own numbers and raised by a margin
that covers all rounding.
"""

from knaplab.kernels.vectors import WIDTH, at, larger, load, splat, step, store, total
from knaplab.solvers.exact.nodes import (
    END,
    FIRST,
    LOCKED,
    MARGINS,
    PROFIT,
    SCALES,
    Bench,
    Node,
    delete_column,
    take,
)
from knaplab.solvers.lagrangian import ROUNDING


@step
def read_prices(bench: Bench, node: Node, leaving: int, length: float) -> None:
    """The tableau's prices, after a dual step of `length` in which `leaving` leaves the basis."""
    height, prices = bench.height, bench.prices
    for top in range(0, height, WIDTH):
        store(prices, top, splat(0.0))
    prices[bench.rows] = node.costs[LOCKED] - length * bench.pivot_row[LOCKED]
    # The items' costs all land in one spare entry, which saves a branch.
    for column in range(FIRST, node.head[END]):
        cost = node.costs[column] - length * bench.pivot_row[column]
        prices[min(node.labels[column] >> 1, height)] = larger(cost, 0.0)
    prices[min(leaving, height)] = larger(length, 0.0)
    for top in range(0, height, WIDTH):
        store(prices, top, load(prices, top) * load(node.cells, SCALES * height + top))


@step
def proved_gap(bench: Bench, node: Node, cutoff: int) -> float:
    """At least the node's bound less `cutoff + 1`: if negative, nothing here beats the cutoff."""
    height, prices = bench.height, bench.prices
    needed = float(cutoff + 1 - node.head[PROFIT])
    bound = 0.0
    margin = node.costs[MARGINS] + ROUNDING * abs(needed)
    for row in range(bench.rows + 1):
        bound += prices[row] * node.room[row]
        margin += abs(prices[row]) * node.cells[MARGINS * height + row]
        if node.basics[row] >> 1 > height:
            bound += larger(_gain(bench, node.basics[row] >> 1), 0.0)
    for column in range(FIRST, node.head[END]):
        bench.gains[column] = gain = _gain(bench, node.labels[column] >> 1)
        bound += larger(gain, 0.0)
    return bound + margin - needed


@step
def fix_columns(bench: Bench, node: Node, gap: float) -> None:
    """Decide each item that cannot change sides within the gap just proved."""
    for column in range(node.head[END] - 1, FIRST - 1, -1):
        gain, label = bench.gains[column], node.labels[column]
        if abs(gain) > gap and (gain > 0) == (label & 1 == 1):
            if gain > 0:
                take(bench, node, label >> 1)
            delete_column(bench, node, column)


@step
def _gain(bench: Bench, variable: int) -> float:
    """An item's profit less the price of its weights; zero for other variables."""
    weights = at(bench.float_weights, variable * bench.height)
    price = load(bench.prices, 0) * load(weights, 0)
    top = WIDTH
    while top < bench.height:
        price = price + load(bench.prices, top) * load(weights, top)
        top += WIDTH
    return bench.float_profits[variable] - total(price)
