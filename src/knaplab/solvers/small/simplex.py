"""A dual simplex that advances many nodes at once. It is never believed: it proposes prices."""

from typing import NamedTuple

import numpy as np

from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.small.rows import Rows

TOLERANCE = 1e-9


class Nodes(NamedTuple):
    """A row a node. The columns are the items, then a slack for each constraint."""

    ones: Bools  # fixed as chosen
    free: Bools
    upper: Bools  # outside the basis, at 1
    basis: Ints
    inverse: Floats
    prices: Floats  # of the scaled problem
    pivots: Ints  # since the node was made

    @property
    def size(self) -> int:
        return len(self.pivots)

    def pick(self, which: Ints) -> "Nodes":
        return Nodes._make(part.take(which, axis=0) for part in self)

    def join(self, other: "Nodes") -> "Nodes":
        return Nodes._make(map(np.concatenate, zip(self, other, strict=True)))


class BatchSimplex:
    def __init__(self, rows: Rows) -> None:
        height, self.items = rows.weights.shape
        self.profit_scale = float(max(np.abs(rows.profits).max(), 1))
        scales = np.maximum(np.abs(rows.weights).max(axis=1), 1).astype(float)
        self.price_scales = self.profit_scale / scales
        self._matrix = np.hstack([rows.weights / scales[:, None], np.eye(height)])
        self._columns = np.ascontiguousarray(self._matrix.T)
        self._costs = np.concatenate([rows.profits / self.profit_scale, np.zeros(height)])
        self._limits = rows.capacities / scales
        self._spans = np.concatenate([np.ones(self.items), np.full(height, 1e30)])

    def root(self) -> Nodes:
        height, width = self._matrix.shape
        return Nodes(
            ones=np.zeros((1, width), bool),
            free=np.ones((1, width), bool),
            upper=(self._costs > 0)[None],
            basis=np.arange(self.items, width)[None],
            inverse=np.eye(height)[None],
            prices=np.zeros((1, height)),
            pivots=np.zeros(1, np.int64),
        )

    def levels(self, nodes: Nodes) -> tuple[Floats, Floats]:
        """The basic columns' values, and how far each is above (+) or below (-) its range."""
        room = self._limits - nodes.upper @ self._columns
        levels = np.einsum("nij,nj->ni", nodes.inverse, room)
        each = np.arange(nodes.size)[:, None]
        least = nodes.ones[each, nodes.basis]
        most = least + nodes.free[each, nodes.basis] * self._spans[nodes.basis]
        return levels, levels - np.minimum(np.maximum(levels, least), most)

    def pivot(self, nodes: Nodes, excess: Floats, gaps: Floats) -> None:
        """One long step for each node, in place. Where no column can enter, the relaxation is
        infeasible, and the prices follow its ray until the node's gap is more than used up."""
        each = np.arange(nodes.size)
        lengths = np.einsum("nij,nij->ni", nodes.inverse, nodes.inverse)
        row = (excess * excess / lengths).argmax(axis=1)
        excess, leaving = excess[each, row], nodes.basis[each, row]
        ray = nodes.inverse[each, row] * -np.sign(excess)[:, None]
        rates = (ray @ self._matrix) * (2.0 * nodes.upper - 1)
        able = nodes.free & (rates > TOLERANCE)
        able[each[:, None], nodes.basis] = False
        rates *= able
        # The small addend breaks ties in favour of large pivots; a column that is not able is last.
        ratios = (np.abs(self._costs - nodes.prices @ self._matrix) + 1e-14) / np.abs(rates)
        order = ratios.argsort(axis=1)
        relief = (rates * self._spans)[each[:, None], order].cumsum(axis=1)
        short = np.abs(excess) - relief[:, -1]
        stuck = short > TOLERANCE / 2
        enough = np.minimum(np.abs(excess), relief[:, -1])
        entering = order[each, (relief >= enough[:, None]).argmax(axis=1)]
        step = np.where(able[each, entering], ratios[each, entering], 0)
        nodes.upper[...] ^= able & (ratios < step[:, None])
        beyond = np.where(stuck, (2 * gaps / self.profit_scale + 1e-6) / short, 0)
        nodes.prices[...] += (step + beyond)[:, None] * ray
        nodes.pivots[...] += 1

        moved = np.flatnonzero(~stuck)
        row, entering, leaving = row[moved], entering[moved], leaving[moved]
        each, inverse = each[: len(moved)], nodes.inverse[moved]
        column = np.einsum("nij,nj->ni", inverse, self._columns[entering])
        pivot_row = inverse[each, row] / column[each, row][:, None]
        inverse -= column[:, :, None] * pivot_row[:, None, :]
        inverse[each, row] = pivot_row
        nodes.inverse[moved] = inverse
        nodes.basis[moved, row] = entering
        nodes.upper[moved, entering] = False
        can_rise = nodes.free[moved, leaving] & (excess[moved] > 0)
        nodes.upper[moved, leaving] = nodes.ones[moved, leaving] | can_rise
