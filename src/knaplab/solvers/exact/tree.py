"""A branch-and-bound tree: its open nodes, and the threads that share them."""

import math
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.vectors import WIDTH, aligned_zeros, whole_vectors
from knaplab.model.problem import Bools, Ints, Problem
from knaplab.solvers.exact import nodes
from knaplab.solvers.exact.descent import CUTOFF, FOUND, NODES, OPEN, WORK, Data, Stack, descend
from knaplab.solvers.exact.nodes import AT_LEAST, AT_MOST, EXACTLY, FIRST, Layout

STACK_BYTES = 2**27  # for all threads together
SINGLE_COUNTS = 2  # on each side of the relaxation's count, so many get a tree of their own


class Waiting(NamedTuple):
    """An open node that is on no stack, and has no tableau."""

    taken: NDArray[np.uint8]  # packed bits
    free: NDArray[np.uint8]
    sense: int
    limit: int  # on the number of further items


class Tree:
    """The search for selections worth more than a cutoff, which may only rise.

    Weights and capacities may have any sign; profits are not negative. `copies` says how many
    items each column adds to a selection, and `count` about how many the relaxation adds.
    """

    def __init__(self, problem: Problem, copies: Ints, count: float, threads: int = 1) -> None:
        self._problem = problem
        self._layout = layout = _layout(*problem.weights.shape)
        self._data = _data(layout, problem, copies)
        room = STACK_BYTES // (8 * (layout.floats + layout.integers))
        threads = max(min(threads, room // 3), 1)
        self._slots = max(min(layout.items + 2, room // threads), 3)
        self._stacks = [_new_stack(layout, self._slots) for _ in range(threads)]
        everything = _packed(np.ones(layout.items, np.bool_))
        self._waiting = [Waiting(everything * 0, everything, *limit) for limit in _counts(count)]

    @property
    def finished(self) -> bool:
        return not self._waiting and not any(stack.state[OPEN] for stack in self._stacks)

    @property
    def nodes(self) -> int:
        return sum(int(stack.state[NODES]) for stack in self._stacks)

    @property
    def work(self) -> int:
        return sum(int(stack.state[WORK]) for stack in self._stacks)

    def best(self) -> tuple[int, Bools]:
        """The best selection found above the cutoff; its value is -1 if there is none."""
        stack = max(self._stacks, key=lambda stack: stack.state[FOUND])
        return int(stack.state[FOUND]), self._unpacked_words(stack.found)

    def advance(self, cutoff: int, work: int, deadline: float, pool: ThreadPoolExecutor) -> None:
        """Let each thread do `work`. The threads exchange nothing meanwhile, so runs repeat."""
        for stack in self._stacks:
            stack.state[CUTOFF] = max(cutoff, stack.state[FOUND])
            if stack.state[OPEN] == self._slots:
                self._unload(stack)
            elif not stack.state[OPEN]:
                self._reload(stack)
        first, *others = (
            (self._layout, self._data, stack, work, deadline) for stack in self._stacks
        )
        helpers = [pool.submit(descend, *call) for call in others]
        descend(*first)
        for helper in helpers:
            helper.result()

    def _reload(self, stack: Stack) -> None:
        """Give an idle thread waiting nodes, or else every second node of the busiest."""
        integers, floats = self._frames(stack)
        if self._waiting:
            count = min(len(self._waiting), max(self._slots // 4, 1), 8)
            for slot in reversed(range(count)):
                self._write(integers[slot], self._waiting.pop())
            stack.state[OPEN] = count
            return
        busiest = max(self._stacks, key=lambda other: other.state[OPEN])
        count = int(busiest.state[OPEN])
        if count < 2:
            return
        for ours, theirs in zip((integers, floats), self._frames(busiest), strict=True):
            ours[: count // 2] = theirs[1:count:2]
            theirs[: count - count // 2] = theirs[:count:2]
        stack.state[OPEN], busiest.state[OPEN] = count // 2, count - count // 2

    def _unload(self, stack: Stack) -> None:
        """Make room on a full stack: its older half waits, without tableaus."""
        integers, floats = self._frames(stack)
        count = self._slots // 2
        self._waiting += [self._read(frame) for frame in integers[:count]]
        for frames in (integers, floats):
            for slot in range(count, self._slots):
                frames[slot - count] = frames[slot]
        stack.state[OPEN] -= count

    def _frames(self, stack: Stack) -> tuple[Ints, NDArray[np.float64]]:
        return stack.integers.reshape(self._slots, -1), stack.floats.reshape(self._slots, -1)

    def _parts(self, frame: Ints) -> list[Ints]:
        layout = self._layout
        return np.split(frame, np.cumsum([WIDTH, layout.height, layout.height, layout.words]))

    def _write(self, frame: Ints, node: Waiting) -> None:
        rows, items, height = self._layout[:3]
        profits, weights, capacities = self._problem
        taken, free = (np.unpackbits(bits, count=items, bitorder="little") for bits in node[:2])
        columns = 2 * (height + 1 + np.flatnonzero(free))
        frame[:] = 0
        head, room, _, words, labels = self._parts(frame)
        head[nodes.END], head[nodes.PROFIT] = FIRST + len(columns), profits @ taken
        head[nodes.SENSE], head[nodes.PIVOTS] = node.sense, nodes.STALE
        room[:rows], room[rows] = capacities - weights @ taken, node.limit
        words[: len(node.taken) // 4] = node.taken.view("<u4")
        labels[FIRST : FIRST + len(columns)] = columns

    def _read(self, frame: Ints) -> Waiting:
        rows, items, height = self._layout[:3]
        head, room, basics, words, labels = self._parts(frame)
        free = np.zeros(height + 1 + items, np.bool_)
        free[basics[: rows + 1] >> 1] = free[labels[FIRST : head[nodes.END]] >> 1] = True
        taken = _packed(self._unpacked_words(words))
        return Waiting(taken, _packed(free[height + 1 :]), head[nodes.SENSE], room[rows])

    def _unpacked_words(self, words: Ints) -> Bools:
        packed = words.astype("<u4").view(np.uint8)
        return np.unpackbits(packed, count=self._layout.items, bitorder="little").view(np.bool_)


def _counts(count: float) -> list[tuple[int, int]]:
    """Limits on the number of items that cover every case, the most promising last."""
    middle = math.floor(count)
    singles = range(middle - SINGLE_COUNTS + 1, middle + SINGLE_COUNTS + 1)
    limits = [(AT_MOST, singles[0] - 1), (AT_LEAST, singles[-1] + 1)]
    limits += [(EXACTLY, single) for single in singles]
    return sorted(limits, key=lambda limit: -abs(limit[1] - count))


def _packed(bits: Bools) -> NDArray[np.uint8]:
    packed = np.zeros(-(-len(bits) // 32) * 4, np.uint8)
    packed[: -(-len(bits) // 8)] = np.packbits(bits, bitorder="little")
    return packed


def _layout(rows: int, items: int) -> Layout:
    height, words = whole_vectors(rows + 1), whole_vectors(items // 32 + 1)
    columns = whole_vectors(FIRST + items + height)
    floats = columns + (FIRST + items) * height
    return Layout(rows, items, height, columns, words, floats, WIDTH + 2 * height + words + columns)


def _data(layout: Layout, problem: Problem, copies: Ints) -> Data:
    first = layout.height + 1
    profits = np.concatenate([np.zeros(first, np.int64), problem.profits])
    weights = aligned_zeros(len(profits) * layout.height, np.int64)
    by_item = weights.reshape(-1, layout.height)[first:]
    by_item[:, : layout.rows], by_item[:, layout.rows] = problem.weights.T, copies
    float_weights = aligned_zeros(len(weights), np.float64)
    float_weights[:] = weights
    return Data(profits, weights, profits.astype(np.float64), float_weights)


def _new_stack(layout: Layout, slots: int) -> Stack:
    state = aligned_zeros(2 * WIDTH, np.int64)  # whole cache lines, shared with no other thread
    state[FOUND] = -1
    return Stack(
        state,
        np.zeros(layout.words, np.int64),
        aligned_zeros(slots * layout.integers, np.int64),
        aligned_zeros(slots * layout.floats, np.float64),
        aligned_zeros(layout.height + WIDTH + 2 * layout.columns, np.float64),
    )
