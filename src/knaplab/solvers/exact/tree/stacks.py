"""One thread's stack of open nodes, as Python sees it."""

from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.vectors import LANES, MOST_TAGS, aligned_zeros
from knaplab.model.problem import Bools, Floats, Ints, Problem
from knaplab.solvers.exact.tree import nodes
from knaplab.solvers.exact.tree.depth_first import (
    CUTOFF,
    DOUBTS,
    FOUND,
    NODES,
    OPEN,
    WORK,
    Data,
    StackMemory,
    descend,
    scratch_size,
)
from knaplab.solvers.exact.tree.nodes import NodeLayout, padded

TOLERANCES: dict[type, float] = {np.float32: 3e-5, np.float64: 1e-9}
SPARE_DOUBTS, DOUBTS_A_NODE = 100, 0.2  # beyond these, a stack turns to double precision


class Waiting(NamedTuple):
    """An open node that is on no stack, and has no tableau."""

    taken: NDArray[np.uint8]  # packed bits
    free: NDArray[np.uint8]
    sense: int
    limit: int  # on the number of further items
    bound: int  # as proved, no selection in it is worth more


class TreeData:
    """A problem, laid out for the compiled search. `copies` are what each column counts for."""

    def __init__(self, problem: Problem, copies: Ints) -> None:
        self.problem = problem
        self.layout = _layout(*problem.weights.shape)
        self.node_bytes = 8 * (self.layout.floats + self.layout.integers)  # at most
        narrow = max(self.layout.height, self.layout.columns) <= MOST_TAGS[4]
        self.precision: type = np.float32 if narrow else np.float64  # that stacks start in
        self.data = cache(partial(_data, self.layout, problem, copies))


class Stack:
    """Open nodes with their tableaus, oldest first. The search pauses when all slots are full."""

    def __init__(self, tree: TreeData, slots: int) -> None:
        self._board, self._layout, self.slots = tree, tree.layout, slots
        self._memory = _new_memory(tree.layout, slots, tree.precision)

    def __len__(self) -> int:
        return int(self._memory.state[OPEN])

    @property
    def nodes(self) -> int:
        return int(self._memory.state[NODES])

    @property
    def work(self) -> int:
        return int(self._memory.state[WORK])

    @property
    def found(self) -> int:
        """The value of the best selection that it found above a cutoff, or -1."""
        return int(self._memory.state[FOUND])

    @property
    def selected(self) -> Bools:
        return self._unpacked(self._memory.found)

    @property
    def bound(self) -> int:
        """The highest bound of its nodes, or -1."""
        return int(self._frames[0][: len(self), nodes.BOUND].max(initial=-1))

    def descend(self, cutoff: int, work: int, deadline: float) -> None:
        """Search until it is empty or full, `work` is done or the clock reaches `deadline`."""
        self._memory.state[CUTOFF] = max(cutoff, self.found)
        state = self._memory.state
        if state[DOUBTS] > SPARE_DOUBTS:
            self._widen()
        visited = self.nodes
        descend(self._layout, self._board.data(self._precision), self._memory, work, deadline)
        state[DOUBTS] = max(state[DOUBTS] - DOUBTS_A_NODE * (self.nodes - visited), 0)

    def push(self, node: Waiting) -> None:
        rows, items, height = self._layout[:3]
        profits, weights, capacities = self._board.problem
        taken, free = (np.unpackbits(bits, count=items, bitorder="little") for bits in node[:2])
        columns = height + 1 + np.flatnonzero(free)
        frame = self._frames[0][len(self)]
        frame[:] = 0
        head, room, _, words, labels = self._parts(frame)
        head[nodes.END], head[nodes.PROFIT] = len(columns), profits @ taken
        head[nodes.SENSE], head[nodes.PIVOTS] = node.sense, nodes.STALE
        head[nodes.BOUND] = node.bound
        room[:rows], room[rows] = capacities - weights @ taken, node.limit
        octets = packed(np.r_[False, taken == 1])
        words[: len(octets) // 4] = octets.view("<u4")
        labels[: len(columns)] = columns
        self._memory.state[OPEN] += 1

    def waiting(self) -> list[Waiting]:
        """Copies of its nodes."""
        return [self._read(frame) for frame in self._frames[0][: len(self)]]

    def relative_costs(self, slot: int) -> Floats:
        """The share of a node's gap that each free item would lose by changing sides."""
        layout, (integers, floats) = self._layout, self._frames
        head, *_, labels = self._parts(integers[slot])
        items = np.flatnonzero(labels[: head[nodes.END]] > layout.height)
        gap, costs = floats[slot, 0], floats[slot, LANES + nodes.ROW_FIELDS * layout.height :]
        if head[nodes.PIVOTS] == nodes.STALE:
            return np.zeros(len(items))
        with np.errstate(all="ignore"):
            return np.nan_to_num(np.abs(costs[items] / max(float(gap), 1e-3), dtype=float))

    def unload(self, count: int) -> list[Waiting]:
        """Remove its oldest nodes."""
        oldest, end = [self._read(frame) for frame in self._frames[0][:count]], len(self)
        for frames in self._frames:
            for slot in range(count, end):
                frames[slot - count] = frames[slot]
        self._memory.state[OPEN] -= count
        return oldest

    def share(self, idle: "Stack") -> None:
        """Hand every second node to an empty stack."""
        count = len(self)
        if idle._precision != self._precision:
            idle._widen()
            self._widen()
        for ours, theirs in zip(self._frames, idle._frames, strict=True):
            theirs[: count // 2] = ours[1:count:2]
            ours[: count - count // 2] = ours[:count:2]
        idle._memory.state[OPEN], self._memory.state[OPEN] = count // 2, count - count // 2

    @property
    def _precision(self) -> type:
        return self._memory.floats.dtype.type

    @property
    def _frames(self) -> tuple[Ints, NDArray[Any]]:
        memory = self._memory
        return memory.integers.reshape(self.slots, -1), memory.floats.reshape(self.slots, -1)

    def _widen(self) -> None:
        """Turn to double precision. The nodes get new tableaus."""
        if self._precision != np.float64:
            self._frames[0][: len(self), nodes.PIVOTS] = nodes.STALE
            self._memory = self._memory._replace(
                **_new_floats(self._layout, self.slots, np.float64)
            )

    def _parts(self, frame: Ints) -> list[Ints]:
        layout = self._layout
        return np.split(frame, np.cumsum([nodes.HEAD, layout.height, layout.height, layout.words]))

    def _read(self, frame: Ints) -> Waiting:
        rows, items, height = self._layout[:3]
        head, room, basics, words, labels = self._parts(frame)
        free = np.zeros(height + 1 + items, np.bool_)
        free[basics] = free[labels[: head[nodes.END]]] = True
        sets = packed(self._unpacked(words)), packed(free[height + 1 :])
        return Waiting(*sets, int(head[nodes.SENSE]), int(room[rows]), int(head[nodes.BOUND]))

    def _unpacked(self, words: Ints) -> Bools:
        octets = words.astype("<u4").view(np.uint8)
        bits = np.unpackbits(octets, count=1 + self._layout.items, bitorder="little")
        return bits[1:].view(np.bool_)  # the first is the stand-in's


def packed(bits: Bools) -> NDArray[np.uint8]:
    octets = np.zeros(-(-len(bits) // 32) * 4, np.uint8)
    octets[: -(-len(bits) // 8)] = np.packbits(bits, bitorder="little")
    return octets


def _layout(rows: int, items: int) -> NodeLayout:
    height = padded(rows + 2)
    words = padded(items // 32 + 1 + nodes.HEAD) - nodes.HEAD
    columns = padded(items + 1) | LANES  # an odd number of vectors spreads the rows over the cache
    floats = LANES + nodes.ROW_FIELDS * height + (2 + height) * columns
    integers = nodes.HEAD + 2 * height + words + columns
    return NodeLayout(rows, items, height, columns, words, floats, integers)


def _data(layout: NodeLayout, problem: Problem, copies: Ints, precision: type) -> Data:
    rows, height, first = layout.rows, layout.height, layout.height + 1
    profits = np.concatenate([np.zeros(first, np.int64), problem.profits])
    weights = aligned_zeros(len(profits) * height, np.int64)
    by_item = weights.reshape(-1, height)[first:]
    by_item[:, :rows], by_item[:, rows] = problem.weights.T, copies
    float_weights = aligned_zeros(len(weights), precision)
    float_weights[:] = weights
    float_weights[rows + 1 :: height] = -profits
    rounding = 2 * float(np.finfo(precision).eps)
    return Data(profits, weights, float_weights, TOLERANCES[precision], rounding)


def _new_memory(layout: NodeLayout, slots: int, precision: type) -> StackMemory:
    state = aligned_zeros(LANES, np.int64)  # whole cache lines, shared with no other thread
    state[FOUND] = -1
    return StackMemory(
        state,
        np.zeros(layout.words, np.int64),
        aligned_zeros(slots * layout.integers, np.int64),
        places=aligned_zeros(layout.columns + LANES, np.int64),
        **_new_floats(layout, slots, precision),
    )


def _new_floats(layout: NodeLayout, slots: int, precision: type) -> dict[str, NDArray[Any]]:
    sizes = {"floats": slots * layout.floats, "scratch": scratch_size(layout)}
    return {name: aligned_zeros(size, precision) for name, size in sizes.items()}
