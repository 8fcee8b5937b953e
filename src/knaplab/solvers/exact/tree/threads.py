"""A branch-and-bound tree: its open nodes, and the threads that share them."""

import math
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from knaplab.model.problem import Ints, Problem
from knaplab.solvers.exact.tree.nodes import AT_LEAST, AT_MOST, EXACTLY
from knaplab.solvers.exact.tree.stacks import Stack, TreeData, Waiting, packed

STACK_BYTES = 2**27  # for all threads together
SINGLE_COUNTS = 2  # on each side of the relaxation's count, so many get a tree of their own


class Tree:
    """The search for selections worth more than a cutoff, which may only rise.

    Weights and capacities may have any sign; profits are not negative. `copies` says how many
    items each column adds to a selection. The last of the `waiting` nodes is searched first.
    """

    def __init__(
        self, problem: Problem, copies: Ints, waiting: Iterable[Waiting], threads: int = 1
    ) -> None:
        tree, items = TreeData(problem, copies), len(problem.profits)
        room = STACK_BYTES // tree.node_bytes
        threads = max(min(threads, room // 3), 1)
        slots = max(min(items + 2, room // threads), 3)
        self._stacks = [Stack(tree, slots) for _ in range(threads)]
        self._waiting: list[Waiting] = []
        self._highest = [-1]  # of the bounds of the first 0, 1, 2, ... waiting nodes
        self._put_aside(waiting)

    @property
    def finished(self) -> bool:
        return not self._waiting and not any(self._stacks)

    @property
    def nodes(self) -> int:
        return sum(stack.nodes for stack in self._stacks)

    @property
    def work(self) -> int:
        return sum(stack.work for stack in self._stacks)

    @property
    def bound(self) -> int:
        """The highest bound of the open nodes, or -1."""
        return max(self._highest[-1], *(stack.bound for stack in self._stacks))

    @property
    def best_stack(self) -> Stack:
        """The stack that has found the best selection."""
        return max(self._stacks, key=lambda stack: stack.found)

    def open_nodes(self) -> list[Waiting]:
        return self._waiting + [node for stack in self._stacks for node in stack.waiting()]

    def advance(self, cutoff: int, work: int, deadline: float, pool: ThreadPoolExecutor) -> None:
        """Let each thread do `work`. The threads exchange nothing meanwhile, so runs repeat."""
        for stack in self._stacks:
            if len(stack) == stack.slots:
                self._put_aside(stack.unload(stack.slots // 2))
            elif not stack:
                self._reload(stack)
        first, *others = self._stacks
        helpers = [pool.submit(stack.descend, cutoff, work, deadline) for stack in others]
        first.descend(cutoff, work, deadline)
        for helper in helpers:
            helper.result()

    def _put_aside(self, nodes: Iterable[Waiting]) -> None:
        for node in nodes:
            self._waiting.append(node)
            self._highest.append(max(self._highest[-1], node.bound))

    def _reload(self, stack: Stack) -> None:
        """Give an idle thread waiting nodes, or else every second node of the busiest."""
        if self._waiting:
            count = min(len(self._waiting), max(stack.slots // 4, 1), 8)
            for node in self._waiting[-count:]:
                stack.push(node)
            del self._waiting[-count:], self._highest[-count:]
        elif len(busiest := max(self._stacks, key=len)) > 1:
            busiest.share(stack)


def first_nodes(problem: Problem, count: float) -> list[Waiting]:
    """Nodes that cover the whole problem; the relaxation chooses about `count` items."""
    everything, bound = packed(np.ones(len(problem.profits), np.bool_)), int(problem.profits.sum())
    return [Waiting(everything * 0, everything, *limit, bound) for limit in _counts(count)]


def _counts(count: float) -> list[tuple[int, int]]:
    """Limits on the number of items that cover every case, the most promising last."""
    middle = math.floor(count)
    singles = range(middle - SINGLE_COUNTS + 1, middle + SINGLE_COUNTS + 1)
    limits = [(AT_MOST, singles[0] - 1), (AT_LEAST, singles[-1] + 1)]
    limits += [(EXACTLY, single) for single in singles]
    return sorted(limits, key=lambda limit: -abs(limit[1] - count))
