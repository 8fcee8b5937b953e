"""Choosing the item to branch on, and making the two children."""

from knaplab.kernels.vectors import (
    WIDTH,
    best_tag,
    larger,
    load,
    rare_step,
    smaller,
    splat,
    step,
    store,
    tag,
)
from knaplab.solvers.exact.nodes import (
    END,
    FIRST,
    PIVOTS,
    SPANS,
    STALE,
    VALUES,
    Bench,
    Node,
    take,
)
from knaplab.solvers.exact.simplex import NONE, TOLERANCE, gather_free_items

FRACTION = 1e-7  # nearer than this to 0 or 1 counts as whole


@step
def choose_branch(bench: Bench, node: Node, gap: float) -> int:
    """The row of the fractional item that the other variables can move least.

    Forcing such an item to 0 or 1 costs both children much of the gap.
    """
    height, end, reach = bench.height, node.head[END], bench.gains
    zero, one, cushion = splat(0.0), splat(1.0), splat(0.3 * gap + TOLERANCE)
    for first in range(0, end, WIDTH):  # dear columns count for less
        store(reach, first, one / (larger(load(node.costs, first), zero) + cushion))
    best = zero
    for top in range(0, height, WIDTH):
        play = splat(1e-100)
        for column in range(FIRST, end):
            moves = load(node.cells, column * height + top) * splat(reach[column])
            play = play + moves * moves
        values = load(node.cells, VALUES * height + top)
        doubt = values * (one - values)
        # Negative for a whole value, and for a slack, whose span is infinite.
        veto = smaller(doubt - splat(FRACTION), splat(2.0) - load(node.cells, SPANS * height + top))
        scores = smaller((splat(0.1) + doubt) / play, veto * splat(1e30))
        best = larger(tag(scores, top, bench.rows + 1), best)
    row = best_tag(best)
    return row if row != NONE and node.basics[row] >> 1 > height else NONE


@step
def decide_row(bench: Bench, node: Node, row: int, up: bool) -> None:
    """Take or leave the item that is basic in a row; `up` sets its variable to one."""
    label = node.basics[row]
    if up != (label & 1 == 1):
        take(bench, node, label >> 1)
    node.basics[row] = 2 * bench.height
    node.cells[VALUES * bench.height + row] -= up
    node.cells[SPANS * bench.height + row] = 0.0
    node.head[PIVOTS] = 0


@rare_step
def pull_largest_item(bench: Bench, node: Node) -> int:
    """When floats fail: remove from the free items the one that dwarfs the others most.

    The children get new tableaus, scaled to what is left. Returns NONE if nothing is free.
    """
    gather_free_items(bench, node)
    node.head[PIVOTS] = STALE
    last = node.head[END] - 1
    chosen, most = NONE, -1.0
    for row in range(bench.rows + 1):
        mass, largest, holder = 1.0, -1.0, NONE
        for column in range(FIRST, last + 1):
            variable = node.labels[column] >> 1
            size = bench.float_profits[variable]
            if row < bench.rows:
                size = abs(bench.float_weights[variable * bench.height + row])
            mass += size
            if size > largest:
                largest, holder = size, column
        if largest / mass > most:
            chosen, most = holder, largest / mass
    if chosen == NONE:
        return NONE
    variable = node.labels[chosen] >> 1
    node.labels[chosen] = node.labels[last]
    node.head[END] = last
    return variable
