"""Branch and bound on whole arrays of nodes, so that NumPy's cost a call is shared by hundreds."""

import numpy as np

from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.small.rows import Bounds, Rows
from knaplab.solvers.small.simplex import TOLERANCE, BatchSimplex, Nodes

CELLS_A_ROUND = 60_000  # nodes beyond so many numbers wait for a later round
# Work is reckoned from the sizes of arrays, so that runs repeat. A unit takes about a nanosecond.
WORK_A_ROUND, WORK_A_CELL = 400_000, 50


class BatchTree:
    def __init__(self, rows: Rows) -> None:
        self.rows, self._bounds, self._simplex = rows, Bounds(rows), BatchSimplex(rows)
        height, self._items = rows.weights.shape
        self._cells = self._items + 4 * height + height * height // 4
        self._width = max(CELLS_A_ROUND // self._cells, 16)
        self._most_pivots = 20 + 3 * height
        self._active = self._simplex.root()
        self._waiting: list[Nodes] = []
        self.wanted = int(np.minimum(rows.profits, 0).sum())  # the least value still of interest
        self.best: Bools | None = None
        self.root_prices = np.zeros(height)
        self.nodes, self.work = 1, 0
        self.earlier_nodes = 0

    def again(self, rows: Rows, wanted: int) -> "BatchTree":
        """A new tree for more rows, which counts on from this one's nodes and work."""
        tree = BatchTree(rows)
        tree.wanted, tree.work, tree.earlier_nodes = (
            wanted,
            self.work,
            self.earlier_nodes + self.nodes,
        )
        return tree

    @property
    def finished(self) -> bool:
        return not self._active.size

    def work_after_next(self) -> int:
        return self.work + WORK_A_ROUND + WORK_A_CELL * self._cells * self._active.size

    def advance(self) -> None:
        """Each node is dropped, or split in two, or has a step of the simplex."""
        self.work = self.work_after_next()
        with np.errstate(all="ignore"):  # a NaN proves nothing, and its node is split
            nodes, gaps = self._survivors(self._active)
            levels, excess = self._simplex.levels(nodes)
            going = (np.abs(excess).max(axis=1) > TOLERANCE) & (nodes.pivots < self._most_pivots)
            busy, ripe = np.flatnonzero(going), np.flatnonzero(~going)
            if len(ripe):
                children, parents = self._split(nodes.pick(ripe), levels[ripe])
                nodes = nodes.pick(busy).join(children)
                gaps = np.concatenate([gaps[busy], gaps[ripe][parents]])
                excess = np.concatenate([excess[busy], self._simplex.levels(children)[1]])
            off = np.abs(excess).max(axis=1) > TOLERANCE
            if off.all():
                self._simplex.pivot(nodes, excess, gaps)
            else:
                moving = nodes.pick(np.flatnonzero(off))
                self._simplex.pivot(moving, excess[off], gaps[off])
                nodes = moving.join(nodes.pick(np.flatnonzero(~off)))
        while self._waiting and nodes.size < self._width // 2:
            nodes = nodes.join(self._waiting.pop())
        self._active = nodes

    def _survivors(self, nodes: Nodes) -> tuple[Nodes, Floats]:
        """The most promising nodes that may hold a better selection, with the items fixed that
        such a selection cannot change."""
        items = np.s_[:, : self._items]
        prices = nodes.prices * self._simplex.price_scales
        if self.nodes == 1:
            self.root_prices = prices[0]
        gaps, gains = self._bounds.gaps(prices, nodes.ones[items], nodes.free[items], self.wanted)
        fixed = nodes.free[items] & (np.abs(gains) > gaps[:, None])
        nodes.free[items] &= ~fixed
        nodes.ones[items] |= fixed & (gains > 0)
        nodes.upper[...] = (nodes.upper & nodes.free) | nodes.ones
        nodes.upper[np.arange(nodes.size)[:, None], nodes.basis] = False
        alive = np.flatnonzero(~(gaps < 0))
        if len(alive) > self._width:
            alive = alive[np.argsort(-gaps[alive], kind="stable")]
            alive, later = np.split(alive, [self._width * 2 // 3])
            self._waiting.append(nodes.pick(later))
        return nodes.pick(alive), gaps[alive]

    def _split(self, nodes: Nodes, levels: Floats) -> tuple[Nodes, Ints]:
        """Try each node's solution, rounded; then its children, and the parent of each."""
        each = np.arange(nodes.size)[:, None]
        for threshold in (1 - 1e-6, 0.5):
            rounded = nodes.upper.copy()
            rounded[each, nodes.basis] = levels > threshold
            self._offer(((rounded & nodes.free) | nodes.ones)[:, : self._items])
        # The item that the other columns can least make up for; failing that, any free one.
        lengths = np.einsum("nij,nij->ni", nodes.inverse, nodes.inverse)
        urgency = np.zeros(nodes.free.shape)
        urgency[each, nodes.basis] = np.fmin(np.fmax(levels * (1 - levels) / lengths, 0), 1e30)
        urgency = np.where(nodes.free, urgency, -1)[:, : self._items]
        parents = np.flatnonzero(urgency.max(axis=1) >= 0).repeat(2)  # the rest were just tried
        children, item = nodes.pick(parents), urgency.argmax(axis=1)[parents]
        child = np.arange(children.size)
        children.free[child, item] = False
        children.ones[child, item] = child % 2
        children.upper[child, item] = (child % 2) & (children.basis != item[:, None]).all(axis=1)
        children.pivots[:] = 0
        self.nodes += children.size
        return children, parents

    def _offer(self, selections: Bools) -> None:
        profits, weights, capacities = self.rows
        selections = selections[selections @ profits >= self.wanted]
        selections = selections[(selections @ weights.T <= capacities).all(axis=1)]
        if len(selections):
            self.best = selections[(selections @ profits).argmax()]
            self.wanted = int(self.best @ profits) + 1
