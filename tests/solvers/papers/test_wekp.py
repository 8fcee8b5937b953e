import numpy as np
import pytest

from knaplab import Instance, solve
from knaplab.model.errors import InputError
from knaplab.model.reduction import reduce
from knaplab.solvers.papers.ranking import rank
from tests.support import brute_force, random_instance
from tests.twins.wekp import WekpTwin


def follow_twin(instance, **settings):
    twin = WekpTwin(reduce(instance).problem, 900, **settings).run()
    result = solve(instance, "wekp", None, 900, **settings)
    assert [(step.iteration, step.value) for step in result.trace] == twin.trace
    assert np.flatnonzero(result.selected).tolist() == twin.items
    return twin


@pytest.mark.parametrize("reading", [{}, {"widen": False, "boundary_of": "side"}])
def test_follows_its_twin(reading):
    twins = []
    for seed in range(4):
        weights = np.random.default_rng(seed).integers(1, 10**6, 60)
        instance = Instance(weights + 10**5 * (seed % 2), [weights], [weights.sum() // 2])
        twins.append(follow_twin(instance, seed=seed, samples=3, replacements=6, **reading))
    assert sum(twin.trace[-1][0] > 441 for twin in twins) >= 2  # the scan alone proves little


def test_follows_its_twin_on_zero_weights_and_huge_numbers():
    weights = np.random.default_rng(0).integers(1, 2**56, 20) * (np.arange(20) > 1)
    follow_twin(Instance(weights + 2**50, [weights], [weights.sum() // 3]), samples=2)


def test_follows_its_twin_where_the_minimum_count_binds():
    twins = []
    for seed in range(2):
        weights = np.random.default_rng(seed).integers(990_000, 10**6, 60)
        instance = Instance(weights, [weights], [weights.sum() // 2])
        twins.append(follow_twin(instance, seed=seed, samples=2))
    assert any(twin.trace[-1][0] > 441 for twin in twins)


def test_without_a_budget_it_scans_and_makes_sixteen_rounds():
    instance = random_instance(0, items=14, constraints=1)
    result = solve(instance, "wekp", time_limit=None)
    assert (result.iterations, result.value) == (441 + 16 * 50 * 21, brute_force(instance))


def test_refuses_several_constraints():
    with pytest.raises(InputError, match="at most one constraint"):
        solve(random_instance(0), "wekp")


@pytest.mark.parametrize("count", [0, 1, 2, 3, 100, 1001])
def test_ranks_as_a_stable_sort_does(count):
    rng = np.random.default_rng(count)
    keys, order = rng.integers(0, 20, count).astype(float), rng.permutation(count)
    rank(keys, order)
    assert order.tolist() == np.argsort(-keys, kind="stable").tolist()
