"""The part of a problem that a search above some cutoff must look at."""

from typing import NamedTuple

import numpy as np

from knaplab.model.problem import Bools, Floats, Groups, Ints, Problem, RuledProblem
from knaplab.solvers.exact.presolve.links import (
    FREE,
    Decisions,
    Links,
    links_of,
    propagate,
    remainder,
)
from knaplab.solvers.exact.presolve.moves import Losses, list_moves, tree_form
from knaplab.solvers.exact.presolve.reduction import Reduced, Scale, merge_twins, restrict
from knaplab.solvers.lp.lagrangian import DualBound

GENEROUS = 1 + 1e-9  # covers the rounding of a sum of losses, or of a quotient
MOST_RULED_CELLS = 2**24  # even with no limit; a row for each group soon outgrows any memory


class Core(NamedTuple):
    reduced: Reduced
    counts: Ints  # by how much each column changes the number of items chosen
    guess: float  # and by about how much the relaxation does


class Centre(NamedTuple):
    """The selection around which a neighbourhood lies."""

    selected: Bools
    loads: Ints
    tallies: Ints


class TooLargeError(Exception):
    """A core's tableau would have more cells than allowed."""


class PlainCores(NamedTuple):
    problem: Problem
    root: DualBound
    fractions: Floats

    @property
    def work(self) -> int:
        return 400_000 + 3 * self.problem.weights.size

    @property
    def first_depth(self) -> float:
        return _nth_smallest(np.abs(self.root.gains), len(self.problem.capacities) + 10)

    def above(self, cutoff: int, most_cells: float) -> Core | None:
        """None if no selection is worth more than `cutoff`."""
        taken, free = self.root.core(cutoff)
        if int(free.sum()) * len(self.problem.capacities) > most_cells:
            raise TooLargeError
        if (reduced := restrict(self.problem, taken, free)) is None:
            return None
        merged = merge_twins(reduced)
        return Core(merged, merged.copies, self.fractions[reduced.members].sum())


class RuledCores(NamedTuple):
    problem: RuledProblem
    links: Links
    root: DualBound
    fractions: Floats

    @property
    def work(self) -> int:
        entries = len(self.problem.profits) + len(self.problem.groups.members)
        return 1_000_000 + 5 * self.problem.weights.size + 30 * entries

    @property
    def first_depth(self) -> float:
        losses = np.abs(np.r_[self.root.gains, self.root.group_prices])
        return _nth_smallest(np.r_[losses[losses > 1e-9 * losses.max()], losses.max()], 10)

    def above(self, cutoff: int, most_cells: float) -> Core | None:
        taken, free = self.root.core(cutoff)
        return self._within(np.where(free, FREE, taken).astype(np.int8), cutoff, most_cells)

    def around(self, centre: Centre, items: Ints, cutoff: int, most_cells: float) -> Core | None:
        """The neighbourhood in which only `items` may change."""
        root, chosen, others = self.root, centre.selected[items], centre.selected.copy()
        rest, live = remainder(self.problem, self.links, items, *centre[1:], chosen)
        others[items] = False
        offset = int(np.einsum("j,j", self.problem.profits, others))
        root = DualBound(
            root.gains[items], root.base - offset, root.excess, root.group_prices[live]
        )
        part = RuledCores(rest, links_of(rest), root, chosen.astype(float))
        if (core := part.above(cutoff - offset, most_cells)) is None:
            return None
        whole = Reduced(rest, Scale(1, 1), offset, others, items, np.ones(len(items), np.int64))
        return core._replace(reduced=core.reduced.inside(whole))

    def _within(self, decisions: Decisions, cutoff: int, most_cells: float) -> Core | None:
        root = self.root
        if (gap := root.gap(cutoff) * GENEROUS) < 0:
            return None
        problem = self.problem._replace(
            groups=_tightened(self.problem.groups, root.group_prices, gap)
        )
        if not propagate(problem, self.links, decisions):
            return None
        items, base = np.flatnonzero(decisions == FREE), decisions == 1
        totals = np.einsum("ij,j->i", problem.weights, base), problem.groups.tallies(base)
        rest, live = remainder(problem, self.links, items, *totals, base[items])
        if (
            moves := list_moves(rest, Losses(root.gains[items], root.group_prices[live], gap))
        ) is None:
            return None
        cells = max(moves.cells(len(rest.capacities)), len(items) * int(moves.kept.sum()))
        if cells > min(most_cells, MOST_RULED_CELLS):
            raise TooLargeError
        columns, everything = tree_form(rest, moves), np.ones(len(moves.sizes), np.bool_)
        if (reduced := restrict(columns, ~everything, everything)) is None:
            return None
        reduced, base[items] = merge_twins(reduced), moves.base
        offset = int(problem.profits @ base)
        whole = Reduced(columns, Scale(1, 1), offset, base, items[moves.members], moves.sizes)
        changes = moves.totals(np.ones(len(items), np.int64))
        counts = np.add.reduceat(changes[reduced.members], reduced.copies.cumsum() - reduced.copies)
        count = self.fractions.sum() - base.sum() - changes @ reduced.taken
        return Core(reduced.inside(whole), counts, count)


Cores = PlainCores | RuledCores


def _tightened(groups: Groups, prices: Floats, gap: float) -> Groups:
    """A priced group can afford only so much slack on the side that is priced."""
    sizes, priced = np.diff(groups.starts), np.abs(prices)
    slack = np.divide(gap, priced, out=sizes + 1.0, where=priced * sizes > gap).astype(np.int64)
    return groups._replace(
        least=np.where(prices > 0, np.maximum(groups.least, groups.most - slack), groups.least),
        most=np.where(prices < 0, np.minimum(groups.most, groups.least + slack), groups.most),
    )


def _nth_smallest(numbers: Floats, rank: int) -> float:
    rank = min(rank, len(numbers) - 1)
    return float(np.partition(numbers, rank)[rank])
