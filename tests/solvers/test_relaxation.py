"""The bound from the linear relaxation, on problems with rules."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from knaplab.kit import NOTHING
from knaplab.solvers.lp.model import linear_model
from knaplab.solvers.lp.relaxation import lp_bound, proved_bound
from tests.solvers.ruled import SIZES, mixed_problems, optimum


@pytest.mark.parametrize("size", SIZES)
def test_the_bound_holds_with_any_time(size):
    for number, problem in enumerate(mixed_problems(size, 32)):
        assert proved_bound(problem, number % 4) >= optimum(problem), problem


def test_the_bound_is_the_value_of_the_relaxation():
    refuted = 0
    for problem in mixed_problems("small", 150):
        profits, starts, items, values, lower, upper = linear_model(
            problem, 1, np.ones(len(problem.weights))
        )
        matrix = np.zeros((len(lower), len(profits)))
        matrix[np.repeat(np.arange(len(lower)), np.diff(starts)), items] = values
        solved = milp(-profits, bounds=(0, 1), constraints=LinearConstraint(matrix, lower, upper))
        if solved.success:
            assert float(lp_bound(problem)) == pytest.approx(-solved.fun, abs=1e-4)
        else:
            assert proved_bound(problem) == NOTHING, problem
            refuted += 1
    assert refuted > 10
