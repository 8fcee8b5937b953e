import pytest

from knaplab.kernels.run import BOUND, OVERFILLED, best_value
from knaplab.model.problem import NOTHING
from tests.solvers.beam_support import mixed_problem, optimum, searched


@pytest.mark.parametrize("largest", [5, 1000, 10**12, 2**57])
def test_agrees_with_brute_force_on_mixed_rules(largest):
    missed = solvable = 0
    for seed in range(60):
        problem = mixed_problem(seed, largest)
        run, best = searched(problem, 1500, seed), optimum(problem)
        assert not run.state[OVERFILLED], seed
        assert best_value(run) <= best <= run.state[BOUND], seed
        missed += best_value(run) < best
        solvable += best > NOTHING
    assert 30 < solvable < 60
    assert not missed
