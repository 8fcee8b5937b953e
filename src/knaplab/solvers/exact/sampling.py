"""Looking at open nodes one at a time: what lies below each, and about how much in all."""

import math
from typing import NamedTuple

import numpy as np

from knaplab.model.problem import Floats
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.exact.tree.stacks import Stack, TreeData, Waiting
from knaplab.solvers.steps import Steps

# A subtree's nodes grow as this power of the number of ways to change items within its gap.
# Fitted on Chu-Beasley instances of 10 and 30 rows, where it is 0.5 to 0.6.
POWER = 0.55
SLOPES = np.geomspace(1, 64, 10)
SLOTS = 3  # so a visit branches twice
VISIT_WORK, CHILD_WORK = 100_000, 80_000  # what Python adds
FIRST_SAMPLE, SAMPLE_SIZE, SAMPLE_WORK = 300, 30, 100_000


class Sized(NamedTuple):
    size: float  # a guess at the logarithm of the nodes below it, but for a constant
    node: Waiting


Weighted = tuple[float, Sized]


class Visitor:
    """Searches a node of a pass briefly, and says which nodes below it stay open."""

    def __init__(self, search: TreePass, view: RunView) -> None:
        self._search, self._view = search, view
        self._stack = Stack(TreeData(search.core.reduced.problem, search.core.counts), SLOTS)
        self._overhead = 0

    @property
    def nodes(self) -> int:
        return self._stack.nodes

    @property
    def work(self) -> int:
        return self._stack.work + self._overhead

    def visit(self, node: Waiting, work: int) -> list[Sized]:
        """It stops after `work` or with all slots full, but not before the node has branched."""
        stack = self._stack
        stack.push(node)
        while len(stack) == 1:
            stack.descend(self._search.inner_cutoff(self._view), work, math.inf)
        self._search.offer(stack, self._view)
        self._overhead += VISIT_WORK + CHILD_WORK * len(stack)
        sizes = [POWER * _log_ways(stack.relative_costs(slot)) for slot in range(len(stack))]
        return list(map(Sized, sizes, stack.unload(len(stack))))


def _log_ways(costs: Floats) -> float:
    """Chernoff's bound on the number of subsets whose costs add up to one at most."""
    chances = np.exp(-np.outer(SLOPES, costs[costs <= 1]))
    return float((SLOPES + np.log1p(chances).sum(axis=1)).min())


def count_nodes(search: TreePass, view: RunView, rng: np.random.Generator) -> Steps[float]:
    """An unbiased estimate of the nodes that a pass has left: Knuth's, with many dives at once.

    Each generation is a sample of the children of the one before, in which a node stands for
    `weight` nodes.
    """
    if not (nodes := search.open_nodes()):
        return 0.0
    visitor, total = Visitor(search, view), 0.0
    # Nothing tells the open nodes apart until they are visited, so more of them are.
    sample = _thinned([(1.0, Sized(0.0, node)) for node in nodes], FIRST_SAMPLE, rng)
    while sample:
        generation = []
        for weight, (_, node) in sample:
            before, work = visitor.nodes, visitor.work
            generation += [(weight, child) for child in visitor.visit(node, SAMPLE_WORK)]
            total += weight * (visitor.nodes - before)
            yield visitor.work - work
        sample = _thinned(generation, SAMPLE_SIZE, rng)
    return total


def _thinned(nodes: list[Weighted], count: int, rng: np.random.Generator) -> list[Weighted]:
    """Priority sampling (Duffield, Lund and Thorup), by how much each is likely to stand for."""
    if len(nodes) <= count:
        return nodes
    worth = np.array([math.log(weight) + sized.size for weight, sized in nodes])
    priorities = worth + rng.exponential(size=len(nodes))
    *kept, first_out = np.argsort(-priorities)[: count + 1]
    raised = np.exp(np.maximum(priorities[first_out] - worth[kept], 0))
    return [(nodes[at][0] * float(by), nodes[at][1]) for at, by in zip(kept, raised, strict=True)]
