"""What a solver sees of an instance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

NO_FLOOR = -(2**62)  # below any load
NOTHING = -(2**62)  # below any value: that of a run with no selection, and the bound if none exists


class Problem(NamedTuple):
    """Maximise `profits @ x` subject to `weights @ x <= capacities`, in whole numbers.

    A solver may rely on all of this: the arrays are contiguous; profits and capacities are
    positive and weights are not negative; each item fits alone, but not all fit together;
    the profits, and each row, add up to less than 2**62.
    """

    profits: Ints
    weights: Ints  # one row a constraint
    capacities: Ints


class Groups(NamedTuple):
    """Sparse rules that count: `least[g] <= signs[span] @ x[members[span]] <= most[g]`, where
    `span` is `starts[g]:starts[g + 1]`.

    Signs are 1 but for dependencies: "a only with b" is `-1 <= x[a] - x[b] <= 0`. An item may be
    in several groups, but only once in each.
    """

    starts: Ints
    members: Ints
    signs: Ints  # 1 or -1
    least: Ints
    most: Ints

    @property
    def owners(self) -> Ints:
        """The group of each entry of `members`."""
        return np.repeat(np.arange(len(self.least)), np.diff(self.starts))

    def tallies(self, selected: Bools) -> Ints:
        running = np.concatenate([[0], np.cumsum(self.signs * selected[self.members])])
        return running[self.starts[1:]] - running[self.starts[:-1]]


class RuledProblem(NamedTuple):
    """Maximise `profits @ x` subject to `floors <= weights @ x <= capacities` and the groups.

    Any number may be negative or zero, the empty selection need not fit, and there may be no
    selection at all. A demand is a negated row, so only ranges and equations have a floor other
    than NO_FLOOR. There is at least one item, but maybe no row or no group. The arrays are
    contiguous, and the magnitudes of the profits, and of each row, add up to less than 2**62.
    """

    profits: Ints
    weights: Ints
    capacities: Ints
    floors: Ints
    groups: Groups

    def allows(self, selected: Bools) -> bool:
        loads, tallies = self.weights @ selected, self.groups.tallies(selected)
        rows_hold = ((self.floors <= loads) & (loads <= self.capacities)).all()
        groups_hold = ((self.groups.least <= tallies) & (tallies <= self.groups.most)).all()
        return bool(rows_hold and groups_hold)

    def is_plain(self) -> bool:
        """Whether its first three fields keep the promises of a `Problem`, and say it all."""
        profits, weights, capacities, floors, groups = self
        if len(groups.least) or (floors != NO_FLOOR).any() or not weights.size:
            return False
        positive = profits.min() > 0 and capacities.min() > 0 and weights.min() >= 0
        return bool(positive and (weights.max(axis=1) <= capacities).all())


AnyProblem = Problem | RuledProblem


def no_groups() -> Groups:
    return Groups(np.zeros(1, np.int64), *(np.empty(0, np.int64) for _ in range(4)))


def with_rules(problem: AnyProblem) -> RuledProblem:
    """Any problem in the general form."""
    if isinstance(problem, RuledProblem):
        return problem
    return RuledProblem(*problem, np.full(len(problem.capacities), NO_FLOOR), no_groups())
