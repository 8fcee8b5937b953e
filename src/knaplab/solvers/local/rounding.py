"""A first selection, from the relaxation's solution and the gains at its prices."""

import numpy as np

from knaplab.kit import Run, improve, kernel
from knaplab.model.problem import Bools, Floats, Ints, Problem
from knaplab.solvers.choices.columns import favourites, top_up
from knaplab.solvers.choices.translation import Translation
from knaplab.solvers.local.repair import repair
from knaplab.solvers.steps import Steps

SMALL_LOSS = 0.01  # of the mean gain's size; a repair does not tell smaller losses apart


def round_and_repair(
    translation: Translation, gains: Floats, fractions: Floats, run: Run
) -> Steps[None]:
    """One try at a selection under rules."""
    columns, rng = translation.columns, np.random.default_rng(run.seed)
    rounded = favourites(columns, translation.totals(fractions - 0.5))
    merits = translation.totals(gains) / (SMALL_LOSS * np.abs(gains).mean() + 1e-9)
    selected = yield from repair(columns, rounded, merits, rng)
    if selected is None:  # among many conflicts a repair may circle, though few items would fit
        selected = favourites(columns, -translation.totals(np.ones(len(gains))))
    ranking = np.argsort(np.where(columns.profits < 0, merits, -merits) / columns.sizes)
    yield 10 * len(ranking)
    if (yield from top_up(columns, selected, ranking)):
        improve(run, translation.to_problem(selected))


def greedy_fill(problem: Problem, gains: Floats, fractions: Floats | float) -> Bools:
    """Take what fits: the relaxation's choice, then by profit for each unit of priced weight."""
    merits = (gains / problem.profits).round(7)  # ties must not follow the prices' errors
    order = np.argsort(-merits - fractions, kind="stable")
    selected = np.zeros(len(order), np.bool_)
    _fill(problem.weights, problem.capacities.copy(), order, selected)
    return selected


@kernel(allocates=False)
def _fill(weights: Ints, room: Ints, order: Ints, selected: Bools) -> None:
    for item in order:
        row = 0
        while row < len(room) and weights[row, item] <= room[row]:
            row += 1
        if row == len(room):
            selected[item] = True
            for row in range(len(room)):
                room[row] -= weights[row, item]
