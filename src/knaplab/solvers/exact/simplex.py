"""A bounded dual simplex on a node's tableau. Its errors can cost time, but never the optimum."""

import math

from knaplab.kernels.vectors import (
    WIDTH,
    at,
    best_tag,
    larger,
    load,
    rare_step,
    splat,
    step,
    store,
    tag,
)
from knaplab.solvers.exact.nodes import (
    AT_LEAST,
    END,
    EXACTLY,
    FIRST,
    LOCKED,
    MARGINS,
    PIVOTS,
    SCALES,
    SENSE,
    SPANS,
    VALUES,
    Bench,
    Node,
    delete_column,
)
from knaplab.solvers.lagrangian import ROUNDING

TOLERANCE = 1e-9
NONE = -1


@rare_step
def gather_free_items(bench: Bench, node: Node) -> bool:
    """Give up the tableau, and list as columns the undecided items that may still fit.

    False if a row is overfilled, whatever the free items of negative weight may do.
    """
    end = node.head[END]
    for row in range(bench.rows + 1):
        if node.basics[row] >> 1 > bench.height:
            node.labels[end] = node.basics[row]
            end += 1
        node.basics[row] = 2 * row
    kept = FIRST
    for column in range(FIRST, end):
        variable = node.labels[column] >> 1
        node.labels[kept] = 2 * variable + 1
        kept += variable > bench.height
    possible = True
    for row in range(bench.rows):
        room, end, kept = node.room[row], kept, FIRST
        for column in range(FIRST, end):
            room -= min(bench.weights[(node.labels[column] >> 1) * bench.height + row], 0)
        possible &= room >= 0
        for column in range(FIRST, end):
            node.labels[kept] = label = node.labels[column]
            kept += bench.weights[(label >> 1) * bench.height + row] <= room
    node.head[END] = kept
    return possible


@rare_step
def build_tableau(bench: Bench, node: Node) -> None:
    """Start from all the free items chosen, with each row scaled to their mean weight."""
    height, end, cells = bench.height, node.head[END], node.cells
    rounding = ROUNDING * (2 * height + end + 8)
    for place in range(end * height):
        cells[place] = 0.0
    for row in range(bench.rows + 1):
        mass = load_of_all = 0
        for column in range(FIRST, end):
            weight = bench.weights[(node.labels[column] >> 1) * height + row]
            mass, load_of_all = mass + abs(weight), load_of_all + weight
        scale = (end - FIRST) / (mass + 1.0)
        counts = row == bench.rows
        if counts and node.head[SENSE] == AT_LEAST:
            scale = -scale
        cells[SCALES * height + row] = scale
        cells[MARGINS * height + row] = rounding * (mass + abs(float(node.room[row])))
        cells[SPANS * height + row] = 0.0 if counts and node.head[SENSE] == EXACTLY else math.inf
        cells[VALUES * height + row] = scale * (node.room[row] - load_of_all)
        for column in range(FIRST, end):
            entry = bench.float_weights[(node.labels[column] >> 1) * height + row]
            cells[column * height + row] = -scale * entry
    profit = 0.0
    for column in range(FIRST, end):
        variable = node.labels[column] >> 1
        profit += bench.float_profits[variable]
        # A different nudge for each item breaks ties, which would make the simplex stall.
        node.costs[column] = bench.float_profits[variable] + 1e-9 * (variable * 618 % 1021)
    node.costs[MARGINS] = rounding * profit
    node.costs[VALUES] = profit
    node.costs[LOCKED] = 0.0
    node.head[PIVOTS] = 0


@step
def choose_leaving(bench: Bench, node: Node) -> tuple[int, float]:
    """The row whose variable is furthest outside its bounds, and how far."""
    values, spans = at(node.cells, VALUES * bench.height), at(node.cells, SPANS * bench.height)
    worst = splat(0.0)
    for top in range(0, bench.height, WIDTH):
        under, over = splat(0.0) - load(values, top), load(values, top) - load(spans, top)
        worst = larger(tag(larger(under, over) - splat(TOLERANCE), top, bench.rows + 1), worst)
    row = best_tag(worst)
    if row == NONE:
        return row, TOLERANCE
    return row, larger(-values[row], values[row] - spans[row])


@step
def choose_entering(bench: Bench, node: Node, row: int, sign: float) -> tuple[int, float]:
    """The ratio test: the column that mends the row most cheaply, and its cost a unit."""
    cells = at(node.cells, row)
    bench.pivot_row[LOCKED] = sign * cells[LOCKED * bench.height]
    chosen, best = NONE, 0.0
    for column in range(FIRST, node.head[END]):
        bench.pivot_row[column] = entry = sign * cells[column * bench.height]
        merit = (entry - TOLERANCE) / (abs(node.costs[column]) + TOLERANCE)
        chosen = column if merit > best else chosen
        best = larger(merit, best)
    if chosen == NONE:
        return chosen, math.inf
    return chosen, abs(node.costs[chosen]) / bench.pivot_row[chosen]


@rare_step
def flip_columns(bench: Bench, node: Node, excess: float, least: float) -> float:
    """A long step: send the cheapest items to their other bound; returns the excess left.

    Their costs stay negative until the pivot that follows.
    """
    low, high = least + TOLERANCE, math.inf
    for _ in range(16):
        length = 16.0 * low if high == math.inf else math.sqrt(low * high)
        if _relief(bench, node, length) < excess and length * excess < 2 * node.costs[VALUES]:
            low = length
        else:
            high = length
    if _relief(bench, node, low) >= excess:
        return excess
    for column in range(FIRST, node.head[END]):
        if abs(node.costs[column]) < low * (bench.pivot_row[column] - TOLERANCE):
            excess -= bench.pivot_row[column]
            node.labels[column] ^= 1
            node.costs[VALUES] -= node.costs[column]
            node.costs[column] *= -1.0
            for top in range(0, bench.height, WIDTH):
                entries = load(node.cells, column * bench.height + top)
                place = VALUES * bench.height + top
                store(node.cells, place, load(node.cells, place) - entries)
                store(node.cells, column * bench.height + top, splat(0.0) - entries)
    return excess


@rare_step
def _relief(bench: Bench, node: Node, length: float) -> float:
    """How much excess the variables that cost less than `length` a unit can remove."""
    relief = 0.0
    for column in range(FIRST, node.head[END]):
        entry = bench.pivot_row[column]
        cheap = abs(node.costs[column]) < length * (entry - TOLERANCE)
        relief += cheap * (entry if node.labels[column] >> 1 > bench.height else 1e30)
    return relief


@step
def pivot(bench: Bench, node: Node, row: int, column: int, sign: float, excess: float) -> None:
    """Exchange a row's variable, `excess` above (sign 1) or below (-1) its bounds, and a column."""
    height, cells, pivot_row, end = bench.height, node.cells, bench.pivot_row, node.head[END]
    inverse = 1.0 / pivot_row[column]
    length = abs(node.costs[column]) * inverse
    pivot_row[VALUES] = excess
    cells[column * height + row] = sign * pivot_row[column] - 1.0
    for top in range(0, height, WIDTH):
        factors = load(cells, column * height + top) * splat(inverse)
        for other in range(VALUES, end):
            place = other * height + top
            store(cells, place, load(cells, place) - factors * splat(pivot_row[other]))
        store(cells, column * height + top, factors)
    for first in range(0, end, WIDTH):
        store(node.costs, first, load(node.costs, first) - splat(length) * load(pivot_row, first))
    cells[VALUES * height + row] = excess * inverse
    cells[column * height + row] = -inverse
    node.costs[column] = length

    leaving, entering = node.basics[row], node.labels[column]
    pinned = cells[SPANS * height + row] == 0.0
    node.basics[row], node.labels[column] = entering, leaving ^ (sign > 0)
    cells[SPANS * height + row] = 1.0 if entering >> 1 > height else math.inf
    if pinned:
        if leaving >> 1 == bench.rows:
            _lock(bench, node, column)
        delete_column(bench, node, column)


@step
def _lock(bench: Bench, node: Node, column: int) -> None:
    """Keep the column of the item count, for the sake of its price."""
    node.costs[LOCKED] = node.costs[column]
    for top in range(0, bench.height, WIDTH):
        kept = load(node.cells, column * bench.height + top)
        store(node.cells, LOCKED * bench.height + top, kept)


@step
def turn_count_row(bench: Bench, node: Node, row: int) -> None:
    """Negate the slack of "exactly k items", so that it is below its bounds and not above."""
    node.cells[SCALES * bench.height + bench.rows] *= -1.0
    for column in range(VALUES, node.head[END]):
        node.cells[column * bench.height + row] *= -1.0
