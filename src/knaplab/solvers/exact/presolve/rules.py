"""A problem with rules in the form that suits the proof."""

import numpy as np

from knaplab.model.problem import Bools, Groups, RuledProblem
from knaplab.solvers.exact.presolve.reduction import Reduced, Scale
from knaplab.solvers.lp.model import clipped, group_rows, lowest_terms

WIDE, MOST_WIDE = 0.2, 20  # a group of this share of the items is better priced as a row


def simplify_rules(problem: RuledProblem) -> Reduced:
    """In lowest terms, with each counting rule as a row if it is wide and else as a group.

    The items stay as they are.
    """
    rest, unit = lowest_terms(problem)
    items = len(rest.profits)
    widest = max(WIDE * items, 32)
    counting = np.abs(rest.weights).max(axis=1) <= 1
    if (narrow := counting & (np.count_nonzero(rest.weights, axis=1) <= widest)).any():
        rest = clipped(_rows_to_groups(rest, narrow))
    if (wide := np.diff(rest.groups.starts) > widest).any():
        rest = clipped(_groups_to_rows(rest, wide & (wide.cumsum() <= MOST_WIDE)))
    nothing = np.zeros(items, np.bool_)
    return Reduced(rest, Scale(unit, 1), 0, nothing, np.arange(items), np.ones(items, np.int64))


def _rows_to_groups(problem: RuledProblem, which: Bools) -> RuledProblem:
    profits, weights, capacities, floors, groups = problem
    owners, members = np.nonzero(rows := weights[which])
    ends = groups.starts[-1] + np.count_nonzero(rows, axis=1).cumsum()
    more = ends, members, rows[owners, members], floors[which], capacities[which]
    groups = Groups(*map(np.append, groups, more))
    return RuledProblem(profits, weights[~which], capacities[~which], floors[~which], groups)


def _groups_to_rows(problem: RuledProblem, which: Bools) -> RuledProblem:
    profits, weights, capacities, floors, groups = problem
    starts, members, signs, least, most = groups
    kept = ~which[groups.owners]
    starts = np.r_[0, np.diff(starts)[~which].cumsum()]
    return RuledProblem(
        profits,
        np.vstack([weights, group_rows(groups, which, len(profits))]),
        np.r_[capacities, most[which]],
        np.r_[floors, least[which]],
        Groups(starts, members[kept], signs[kept], least[~which], most[~which]),
    )
