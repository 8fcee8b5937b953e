"""Building a node's tableau, bringing its cells up to date and dropping its dead columns."""

import math

from knaplab.kernels.vectors import (
    LANES,
    WIDTH,
    Pointer,
    at,
    halved,
    like,
    magnitude,
    multiply_add,
    rare_step,
    read,
    spread,
    step,
    store,
    totals,
)
from knaplab.solvers.exact.tree.audit import weigh_free_items
from knaplab.solvers.exact.tree.nodes import (
    AT_LEAST,
    BAND,
    END,
    EXACTLY,
    LIVE,
    PIVOTS,
    PROFIT,
    SENSE,
    YOUTH,
    Node,
    Workspace,
    padded,
)

CUSHION = 0.6  # of the gap; added to a cost, so that a free column does not count for everything


@rare_step
def gather_free_items(space: Workspace, node: Node) -> bool:
    """Give up the tableau, and list as the first columns the undecided items that may still fit.

    False if a row is overfilled, whatever the free items of negative weight may do.
    """
    height, labels, kept = space.height, node.labels, 0
    for column in range(node.head[END]):
        labels[kept] = variable = labels[column]
        kept += variable > height
    for row in range(height):
        labels[kept] = variable = node.basics[row]
        kept += variable > height
        node.basics[row] = row if row <= space.rows else height
    possible = True
    for row in range(space.rows):
        room, end, kept = node.room[row], kept, 0
        for column in range(end):
            room -= min(space.weights[labels[column] * height + row], 0)
        possible &= room >= 0
        for column in range(end):
            labels[kept] = variable = labels[column]
            kept += space.weights[variable * height + row] <= room
    node.head[LIVE], node.head[END] = kept, padded(kept)
    for column in range(kept, node.head[END]):
        labels[column] = height
    return possible


@rare_step
def build_tableau(space: Workspace, node: Node, cutoff: int) -> None:
    """Start from all the free items chosen, with each row scaled to their mean weight."""
    height, end, sense = space.height, node.head[END], node.head[SENSE]
    for row in range(height):
        mass = load_of_all = 0
        for column in range(end):
            weight = space.weights[node.labels[column] * height + row]
            mass, load_of_all = mass + abs(weight), load_of_all + weight
        scale = (node.head[LIVE] + 1.0) / (mass + 1.0)
        if row == space.rows and sense == AT_LEAST:
            scale = -scale
        equation = row == space.rows and sense == EXACTLY
        node.scales[row], node.stiffness[row] = scale, 1.0
        node.floors[row] = -math.inf if equation else 0.0
        node.spans[row] = 0.0 if equation else math.inf
        node.values[row] = scale * (node.room[row] - load_of_all)
        for column in range(end):
            weight = space.weights[node.labels[column] * height + row]
            node.cells[row * space.columns + column] = scale * weight
    node.scales[space.rows + 1] = node.floors[space.rows + 1] = 1.0  # the price of a profit
    gap = node.head[PROFIT] - cutoff - 1.0
    for column in range(end):
        variable = node.labels[column]
        profit = space.profits[variable]
        # A different nudge for each item breaks ties, which would make the simplex stall.
        nudge = (1e-9 + profit * space.rounding / 200) * (variable * 618 % 1021)
        node.costs[column], gap = -profit - nudge, gap + profit
        node.sides[column] = -1.0 if variable > height else 0.0
    node.gap[0], node.head[PIVOTS], node.head[YOUTH] = gap, 0, 2
    weigh_free_items(space, node)


@step
def update_cells(space: Workspace, node: Node, source: Pointer, pending: int) -> None:
    """Apply the pending pivots to `source`, as the node's own cells."""
    columns = space.columns
    for top in range(0, space.rows + 1, BAND):
        old, new = at(source, top * columns), at(node.cells, top * columns)
        for first in range(0, node.head[END], LANES):
            a, b = read(old, first), read(old, columns + first)
            c, d = read(old, 2 * columns + first), read(old, 3 * columns + first)
            for pivot in range(pending):
                entries = read(space.pivot_rows, pivot * columns + first)
                factors = at(space.pivot_columns, pivot * space.height + top)
                a = multiply_add(entries, spread(factors[0]), a)
                b = multiply_add(entries, spread(factors[1]), b)
                c = multiply_add(entries, spread(factors[2]), c)
                d = multiply_add(entries, spread(factors[3]), d)
            store(new, first, a)
            store(new, columns + first, b)
            store(new, 2 * columns + first, c)
            store(new, 3 * columns + first, d)


@step
def measure_rows(space: Workspace, node: Node) -> None:
    """How far the columns can move each row's variable: its stiffness is one over that."""
    end, reach, columns = node.head[END], space.reach, space.columns
    cushion = spread(like(space.tolerance, CUSHION) * abs(node.gap[0]) + space.tolerance)
    for first in range(0, end, LANES):  # dear columns count for less
        costs = magnitude(read(node.costs, first)) + cushion
        store(reach, first, read(node.sides, first) / costs)
    sizes, sums = space.sums, at(space.sums, space.height * WIDTH)
    for row in range(0, space.rows + 1, 2):
        one, two = at(node.cells, row * columns), at(node.cells, (row + 1) * columns)
        sum_a, sum_b = read(one, 0) * read(reach, 0), read(two, 0) * read(reach, 0)
        size_a, size_b, first = magnitude(sum_a), magnitude(sum_b), LANES
        while first < end:
            a, b = read(one, first) * read(reach, first), read(two, first) * read(reach, first)
            sum_a, sum_b, first = sum_a + a, sum_b + b, first + LANES
            size_a, size_b = size_a + magnitude(a), size_b + magnitude(b)
        store(sizes, row * WIDTH, halved(size_a))
        store(sizes, (row + 1) * WIDTH, halved(size_b))
        store(sums, row * WIDTH, halved(sum_a))
        store(sums, (row + 1) * WIDTH, halved(sum_b))
    for top in range(0, space.height, WIDTH):
        play = totals(at(sizes, top * WIDTH))
        stiffness = like(play, 1.0) / (play + like(play, 1e-18))
        store(node.stiffness, top, stiffness)
        store(space.leans, top, totals(at(sums, top * WIDTH)) * stiffness)


@step
def drop_dead_columns(space: Workspace, node: Node) -> None:
    """Once that saves a vector, move the last columns into the places of dead ones."""
    end, places, dead = padded(node.head[LIVE]), space.places, space.height
    if end == node.head[END]:
        return
    holes = 0
    for column in range(end):
        places[holes] = column
        holes += node.labels[column] == dead
    count = holes
    for column in range(end, node.head[END]):
        places[count] = column
        count += node.labels[column] != dead
    for move in range(count - holes):
        hole, column = places[move], places[holes + move]
        node.labels[hole] = node.labels[column]
        # The costs and the sides lie before the cells like two more rows.
        target, source = at(node.costs, hole), at(node.costs, column)
        for place in range(0, (space.rows + 3) * space.columns, space.columns):
            target[place] = source[place]
    node.head[END] = end
    weigh_free_items(space, node)
