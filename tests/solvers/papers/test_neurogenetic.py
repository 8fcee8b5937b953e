import numpy as np
import pytest

from knaplab import Instance, solve
from knaplab.kernels.run import new_run
from knaplab.model.reduction import reduce
from knaplab.solvers.lp.relaxation import Relaxation
from knaplab.solvers.papers.neurogenetic.evolution import repair_order
from knaplab.solvers.papers.neurogenetic.learning import LearningParameters, new_network, train
from knaplab.solvers.papers.neurogenetic.neurogenetic import imitate
from tests.support import brute_force, random_instance
from tests.twins import neurogenetic as twin

SEARCHES = ["neural", "cb-ga", "ad-ga", "neurogenetic"]
BASES = ["kmw-m", "st-m"]
GAS = ["cb-ga", "ad-ga"]


def improvements(instance, name, evaluations, **params):
    result = solve(instance, name, None, evaluations, seed=3, **params)
    assert result.iterations == evaluations
    return [(step.iteration, step.value) for step in result.trace]


@pytest.mark.parametrize("base", BASES)
def test_neural_matches_its_twin(base):
    instance = random_instance(2, 70, 10)
    expected = twin.neural(reduce(instance).problem, 60, 3, base)
    assert len(expected) > 1
    assert expected[0] == (1, solve(instance, base).value)
    assert improvements(instance, "neural", 60, base=base) == expected


# Sizes on both sides of a word of 64 genes, a block of 512, and eight resources.
@pytest.mark.parametrize("ga", GAS)
@pytest.mark.parametrize(
    ("items", "constraints", "evaluations"),
    [(40, 1, 150), (64, 8, 200), (129, 17, 150), (530, 3, 40)],
)
def test_a_ga_matches_its_twin(ga, items, constraints, evaluations):
    instance = random_instance(2, items, constraints)
    expected = twin.genetic(reduce(instance).problem, evaluations, 3, ga, population=20)
    assert improvements(instance, ga, evaluations, population=20) == expected


@pytest.mark.parametrize(
    "params",
    [
        {},
        {"ga": "cb-ga", "base": "st-m"},
        {"ga": "cb-ga", "encoding": "replay"},
        {"base": "st-m", "encoding": "replay", "learning_rate": 1, "ties": "item"},
    ],
)
def test_neurogenetic_matches_its_twin(params):
    instance, params = random_instance(4, 70, 10), {"population": 20, "boosts": 2, **params}
    expected = twin.genetic(reduce(instance).problem, 150, 3, **params)
    assert improvements(instance, "neurogenetic", 150, **params) == expected


@pytest.mark.parametrize("ga", GAS)
def test_without_boosts_neurogenetic_is_its_ga(ga):
    instance = random_instance(5, 100, 5)
    plain = improvements(instance, ga, 3000)
    assert improvements(instance, "neurogenetic", 3000, ga=ga, boosts=0) == plain


@pytest.mark.parametrize("name", ["neural", *GAS])
def test_a_smaller_budget_is_the_start_of_a_larger_one(name):
    instance = random_instance(6, 100, 10)
    start = [step for step in improvements(instance, name, 1000) if step[0] <= 150]
    assert improvements(instance, name, 150) == start


def test_imitation_leads_the_heuristic_to_the_gas_solution():
    instance = random_instance(7, 100, 10)
    problem, target = reduce(instance).problem, solve(instance, "cb-ga", None, 2000).selected
    assert (solve(instance, "kmw-m").selected != target).any()
    network, run = new_network(problem, LearningParameters(), 1e9, 1), new_run(problem)
    imitate(network, target, 1e-9, run)
    train(network, 1, 1, run)
    assert (network.best == target).all()


def test_equal_lp_values_go_by_profit_item_or_utility():
    problem = reduce(Instance([1, 5, 9, 3, 2], [[1, 1, 2, 2, 1]], [3])).problem
    relaxation = Relaxation(np.array([0.0, 1, 1, 0, 0]), np.array([4.0]))
    assert repair_order(problem, relaxation, "item").tolist() == [1, 2, 0, 3, 4]
    assert repair_order(problem, relaxation, "profit").tolist() == [2, 1, 3, 4, 0]
    assert repair_order(problem, relaxation, "utility").tolist() == [1, 2, 4, 3, 0]


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_ends_when_unique_solutions_run_out(name):
    instance = random_instance(8, 5, 2)
    result = solve(instance, name, time_limit=None)
    assert 0 < result.iterations <= 2 * 2**5
    assert result.counters["duplicates"] >= 1000
    assert result.value == brute_force(instance)


@pytest.mark.parametrize("name", SEARCHES)
def test_numbers_beyond_floats_stay_exact(name):
    unit = 2**58
    instance = Instance([unit + 3, unit + 2, unit, 5], [[unit + 1, unit, unit, 1]], [2 * unit])
    result = solve(instance, name, None, 200)
    assert result.value in (2 * unit + 2, unit + 8)  # the first two together are one unit over
    assert result.bound >= 2 * unit + 2


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize("evaluations", [1, 99, 101, 140])
def test_the_budget_is_spent_exactly(name, evaluations):
    assert solve(random_instance(9, 100, 10), name, None, evaluations).iterations == evaluations


def test_neural_finds_its_unique_solutions_even_when_the_error_is_small():
    profits = [10**6 + 1000 * (item % 7) * item for item in range(40)]
    instance = Instance(profits, [[1000] * 40], [20_001])
    assert solve(instance, "neural", None, 100).iterations == 100


def test_prices_from_a_sample_give_a_true_and_close_bound():
    instance = random_instance(10, 11_000, 2)
    bound = twin.relaxation(reduce(instance).problem)[2]
    assert int(bound) <= solve(instance, "ad-ga", None, 1).bound < 1.001 * bound
