"""The depth-first search: one loop over a stack of open nodes."""

import math
from typing import Any, NamedTuple

from numba.extending import register_jitable
from numpy.typing import NDArray

from knaplab.kernels.clock import now
from knaplab.kernels.vectors import (
    LANES,
    WIDTH,
    Pointer,
    at,
    larger,
    like,
    rare_step,
    smaller,
    step,
)
from knaplab.kit import kernel
from knaplab.model.problem import Ints
from knaplab.solvers.exact.tree.audit import fix_columns, proved_gap, read_prices
from knaplab.solvers.exact.tree.branching import (
    choose_column,
    choose_row,
    decide_row,
    largest_item,
    split_column,
)
from knaplab.solvers.exact.tree.nodes import (
    BOUND,
    END,
    MOST_PENDING,
    NONE,
    PIVOTS,
    PROFIT,
    STALE,
    YOUTH,
    Node,
    NodeLayout,
    Workspace,
    copy_node,
    decide_column,
    node_at,
    take,
)
from knaplab.solvers.exact.tree.simplex import (
    choose_entering,
    choose_leaving,
    flip_columns,
    note_pivot,
    step_length,
)
from knaplab.solvers.exact.tree.tableau import (
    build_tableau,
    drop_dead_columns,
    gather_free_items,
    measure_rows,
    update_cells,
)

# The slots of StackMemory.state. DOUBTS counts the signs that the floats are too coarse.
OPEN, CUTOFF, FOUND, WORK, NODES, DOUBTS = range(6)
# What a run of the simplex leads to.
UNFINISHED, WORN_OUT, PRUNED, SOLVED, STUCK = range(5)
WORK_BETWEEN_CLOCKS = 20_000
LONG_WAY = 20  # if a row needs about so many columns to mend it, they are flipped in bulk
BLURRED = 0.2  # the share of a node's gap that rounding may make up
WORN = 0.1  # and that drift may, before the node gets a new tableau
FAILURE = 10  # the doubts raised by a node that has to branch without a bound

Reals = NDArray[Any]  # floats, all in single or all in double precision


class Data(NamedTuple):
    """The problem by variable number; see `Workspace`."""

    profits: Ints
    weights: Ints
    float_weights: Reals
    tolerance: float
    rounding: float


class StackMemory(NamedTuple):
    """All that one thread changes."""

    state: Ints
    found: Ints  # the selection worth state[FOUND], as bits
    integers: Ints
    floats: Reals
    places: Ints
    scratch: Reals


def scratch_size(layout: NodeLayout) -> int:
    return _scratch_starts(layout)[-1]


@register_jitable
def _scratch_starts(layout: NodeLayout) -> tuple[int, ...]:
    """Where the Workspace's floats lie after its prices, and where they end."""
    height, columns = layout.height, layout.columns
    leans = height + LANES
    sums = leans + height
    losses = sums + 2 * WIDTH * height
    reach = losses + columns
    pivot_rows = reach + columns
    pivot_columns = pivot_rows + MOST_PENDING * columns
    end = pivot_columns + MOST_PENDING * height
    return leans, sums, losses, reach, pivot_rows, pivot_columns, end


@kernel(allocates=False)
def descend(
    layout: NodeLayout, data: Data, memory: StackMemory, work: int, deadline: float
) -> None:
    """Search until the stack is empty or full, `work` is done or the clock reaches `deadline`."""
    space, state = _workspace(layout, data, memory), at(memory.state, 0)
    integers, floats = at(memory.integers, 0), at(memory.floats, 0)
    slots = len(memory.integers) // layout.integers
    done, next_clock = 0, WORK_BETWEEN_CLOCKS
    newborn = 0  # 1 if the last node still reads its parent's cells
    while 0 < state[OPEN] < slots and done < work:
        if done >= next_clock:
            next_clock = done + WORK_BETWEEN_CLOCKS
            if now() >= deadline:
                break
        node = node_at(layout, integers, floats, state[OPEN] - 1)
        cells, newborn = node_at(layout, integers, floats, state[OPEN] - 1 - newborn).cells, 0
        done += 3 * layout.height * node.head[END] if node.head[PIVOTS] == STALE else 0
        outcome, pending = _simplex(space, node, cells, state)
        done += (node.head[END] + 24) * (layout.height // WIDTH + 2) * (2 * pending + 6) // 5
        if outcome == WORN_OUT:
            continue
        state[NODES] += outcome != UNFINISHED
        if outcome == PRUNED:
            state[OPEN] -= 1
            continue
        if outcome == SOLVED:
            fix_columns(space, node)
        update_cells(space, node, cells, pending)
        measure_rows(space, node)
        drop_dead_columns(space, node)
        if outcome == UNFINISHED:
            continue
        child = node_at(layout, integers, floats, state[OPEN])
        if outcome == SOLVED and _branch(layout, space, node, child):
            state[OPEN] += 1
            newborn = 1
        else:
            _settle(layout, space, node, child, state, at(memory.found, 0))
    if newborn:
        node = node_at(layout, integers, floats, state[OPEN] - 1)
        update_cells(space, node, node_at(layout, integers, floats, state[OPEN] - 2).cells, 0)
    state[WORK] += done


@step
def _workspace(layout: NodeLayout, data: Data, memory: StackMemory) -> Workspace:
    leans, sums, losses, reach, pivot_rows, pivot_columns, _ = _scratch_starts(layout)
    return Workspace(
        layout.rows,
        layout.height,
        layout.columns,
        like(memory.scratch[0], data.tolerance),
        data.rounding,
        at(data.profits, 0),
        at(data.weights, 0),
        at(data.float_weights, 0),
        at(memory.scratch, 0),
        at(memory.scratch, leans),
        at(memory.scratch, sums),
        at(memory.scratch, losses),
        at(memory.scratch, reach),
        at(memory.places, 0),
        at(memory.scratch, pivot_rows),
        at(memory.scratch, pivot_columns),
    )


@step
def _simplex(space: Workspace, node: Node, cells: Pointer, state: Pointer) -> tuple[int, int]:
    """Pivot until the node is solved or proved hopeless; also says how many pivots are pending."""
    zero = like(space.tolerance, 0.0)
    if node.head[PIVOTS] == STALE:
        if not gather_free_items(space, node):
            return PRUNED, 0
        build_tableau(space, node, state[CUTOFF])
    for pending in range(MOST_PENDING):
        row, column = choose_leaving(space, node), NONE
        entries, excess, length = node.costs, zero, zero
        if row != NONE:
            entries, excess = at(space.pivot_rows, pending * space.columns), _excess(node, row)
            sign = math.copysign(like(zero, 1.0), excess)
            column = choose_entering(space, node, cells, pending, row, sign)
            if node.head[END] > 64 and _is_long_way(entries, column, excess):
                if pending:
                    return UNFINISHED, pending
                flip_columns(space, node, cells, excess, column)
                excess = _excess(node, row)
                column = choose_entering(space, node, cells, pending, row, sign)
            length = step_length(node, entries, column, sign)
        if column == NONE or node.gap[0] < length * excess:
            outcome = _judge(space, node, state, row, entries, length, excess)
            if outcome != UNFINISHED:
                return outcome, pending
        else:
            node.gap[0] -= length * excess
        node.head[PIVOTS] += 1
        if column == NONE or node.head[PIVOTS] > 10 * (node.head[END] + space.height):
            return STUCK, pending
        note_pivot(space, node, cells, pending, row, column, excess)
    return UNFINISHED, MOST_PENDING


@step
def _judge(
    space: Workspace,
    node: Node,
    state: Pointer,
    row: int,
    entries: Pointer,
    length: float,
    excess: float,
) -> int:
    """The tableau calls the node solved, or hopeless after a step along `row`: what is proved?"""
    cutoff, enough = state[CUTOFF], 2 * abs(node.gap[0]) + 1
    leaving = space.height if row == NONE else node.basics[row]
    if row != NONE and length * excess > enough:
        length = like(excess, enough / excess)
    read_prices(space, node, entries, leaving, length)
    proved, margin, drift = proved_gap(space, node, cutoff)
    if proved < 0:
        return PRUNED
    node.gap[0] = proved
    state[DOUBTS] += row != NONE or not margin + drift < BLURRED * proved
    if drift > WORN * (proved + 1) + margin and node.head[YOUTH] <= 0:
        node.head[PIVOTS] = STALE
        return WORN_OUT
    if row != NONE:
        return UNFINISHED
    node.head[YOUTH] -= 1
    if proved < node.head[BOUND] - cutoff - 1 and proved < 2.0**52:
        node.head[BOUND] = cutoff + 1 + int(proved)
    return SOLVED


@step
def _excess(node: Node, row: int) -> float:
    value = node.values[row]
    excess: float = value - smaller(larger(value, like(value, 0.0)), node.spans[row])
    return excess


@step
def _is_long_way(entries: Pointer, column: int, excess: float) -> bool:
    return column != NONE and abs(excess) > LONG_WAY * abs(entries[column])


@step
def _branch(layout: NodeLayout, space: Workspace, node: Node, child: Node) -> bool:
    """Split a solved node in two, unless its relaxation is whole."""
    row = choose_row(space, node)
    if row == NONE:
        return False
    copy_node(layout, node, child)
    column = choose_column(space, node, row)
    if column != NONE:
        split_column(space, node, child, column)
    else:
        chosen = node.values[row] > 0.5
        decide_row(space, child, row, chosen)
        decide_row(space, node, row, not chosen)
    return True


@rare_step
def _settle(
    layout: NodeLayout, space: Workspace, node: Node, child: Node, state: Pointer, found: Pointer
) -> None:
    """Deal with a node that has no fraction to branch on."""
    _round(layout, space, node, child)
    if _keep_if_better(layout, space, child, state, found):
        return  # the node stays, to be judged against the new cutoff
    state[DOUBTS] += FAILURE
    column = largest_item(space, node)
    if column != NONE:
        copy_node(layout, node, child)
        decide_column(space, child, column, True)
        decide_column(space, node, column, False)
        state[OPEN] += 1
    else:
        _keep_if_better(layout, space, node, state, found)
        state[OPEN] -= 1


@step
def _round(layout: NodeLayout, space: Workspace, node: Node, rounded: Node) -> None:
    for place in range(layout.integers - layout.columns):
        rounded.head[place] = node.head[place]
    for column in range(node.head[END]):
        if node.sides[column] < 0 and node.labels[column] > space.height:
            take(space, rounded, node.labels[column])
    for row in range(space.rows + 1):
        if node.values[row] > 0.5 and node.basics[row] > space.height:
            take(space, rounded, node.basics[row])


@rare_step
def _keep_if_better(
    layout: NodeLayout, space: Workspace, node: Node, state: Pointer, found: Pointer
) -> bool:
    """Record the items taken if, in exact integers, they fit and beat the cutoff."""
    better = node.head[PROFIT] > state[CUTOFF]
    for row in range(space.rows):
        better &= node.room[row] >= 0
    if better:
        state[CUTOFF] = state[FOUND] = node.head[PROFIT]
        for word in range(layout.words):
            found[word] = node.taken[word]
    return better
