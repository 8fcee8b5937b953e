"""A problem as one sparse linear model, which is how the libraries take it."""

from typing import NamedTuple

import numpy as np

from knaplab.model.problem import (
    NO_FLOOR,
    AnyProblem,
    Bools,
    Floats,
    Groups,
    Ints,
    RuledProblem,
    with_rules,
)


class LinearModel(NamedTuple):
    """Maximise `profits @ x` with each row between its limits: the weights, then the groups."""

    profits: Floats
    starts: Ints
    items: Ints
    values: Floats
    lower: Floats  # infinite where there is no limit
    upper: Floats


def load_range(weights: Ints) -> tuple[Ints, Ints]:
    """The least and the most that any selection can put on each row."""
    totals = weights.sum(axis=-1)
    most = np.maximum(weights, 0).sum(axis=-1) if weights.min(initial=0) < 0 else totals
    return totals - most, most


def nonzeros(problem: RuledProblem) -> int:
    return int(np.count_nonzero(problem.weights)) + len(problem.groups.members)


def tally_range(groups: Groups) -> tuple[Ints, Ints]:
    ups = np.diff(np.concatenate([[0], np.cumsum(groups.signs > 0)])[groups.starts])
    return ups - np.diff(groups.starts), ups


def group_rows(groups: Groups, which: Bools, items: int) -> Ints:
    """Some groups as dense rows."""
    rows, owners = np.zeros((which.sum(), items), np.int64), groups.owners
    entries = which[owners]
    rows[(which.cumsum() - 1)[owners[entries]], groups.members[entries]] = groups.signs[entries]
    return rows


def clipped(problem: RuledProblem) -> RuledProblem:
    """The same problem with no limit more than one beyond reach, so that slacks cannot overflow."""
    low, high = load_range(problem.weights)
    groups, (fewest, most) = problem.groups, tally_range(problem.groups)
    return problem._replace(
        capacities=np.clip(problem.capacities, low - 1, high),
        floors=np.where(problem.floors > low, np.minimum(problem.floors, high + 1), NO_FLOOR),
        groups=groups._replace(
            least=np.clip(groups.least, fewest, most + 1),
            most=np.clip(groups.most, fewest - 1, most),
        ),
    )


def lowest_terms(problem: AnyProblem) -> tuple[RuledProblem, int]:
    """The same problem, `clipped`, with common factors divided out; and the profits' factor."""
    profits, weights, capacities, floors, groups = with_rules(problem)
    unit, *factors = (_common_factor(numbers) for numbers in (profits, *weights))
    if max(factors, default=1) > 1:
        weights, capacities = weights // np.c_[factors], capacities // factors
        floors = np.where(floors > NO_FLOOR, -(-floors // factors), NO_FLOOR)
    return clipped(RuledProblem(profits // unit, weights, capacities, floors, groups)), unit


def _common_factor(numbers: Ints) -> int:
    # A few numbers nearly always rule a factor out, which spares a slow pass.
    return 1 if np.gcd.reduce(numbers[:64]) == 1 else max(int(np.gcd.reduce(numbers)), 1)


def linear_model(problem: RuledProblem, profit_scale: float, row_scales: Floats) -> LinearModel:
    """The profits and the rows of weights are divided by their scales."""
    profits, weights, capacities, floors, groups = problem
    row_of, item_of = np.nonzero(weights)
    fewest, most = tally_range(groups)
    return LinearModel(
        profits / profit_scale,
        np.r_[np.searchsorted(row_of, np.arange(len(weights))), len(row_of) + groups.starts],
        np.r_[item_of, groups.members],
        np.r_[weights[row_of, item_of] / row_scales[row_of], groups.signs],
        np.r_[
            np.where(floors > NO_FLOOR, floors / row_scales, -np.inf),
            np.where(groups.least > fewest, groups.least, -np.inf),
        ],
        np.r_[capacities / row_scales, np.where(groups.most < most, groups.most, np.inf)],
    )
