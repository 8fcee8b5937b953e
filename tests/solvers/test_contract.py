"""What every solver owes, present and future."""

import numpy as np
import pytest

import knaplab
from knaplab import Instance
from knaplab.model.budget import Budget
from knaplab.solving.registry import find_solver, missing_packages, solver_files
from knaplab.solving.solve import run_solver
from tests.support import brute_force, random_instance

BIG = 2**59
EDGE_CASES = {
    "one item": ([5], [[3], [1]], [3, 1]),
    "nothing fits": ([5, 6], [[4, 5], [1, 1]], [3, 9]),
    "everything fits": ([5, 6], [[4, 5], [1, 1]], [9, 2]),
    "two rivals": ([5, 6], [[4, 5], [1, 1]], [5, 2]),
    "zero weights": ([4, 9, 0, 3, 2], [[0, 6, 0, 2, 5], [0, 0, 0, 0, 0]], [7, 0]),
    "an unused row": ([4, 9, 3], [[1, 6, 2], [0, 0, 0]], [7, 5]),
    "a loss": ([-3, 5, 4], [[1, 2, 2], [1, 1, 1]], [3, 3]),
    "twins": ([2] * 9, [[3] * 9, [1] * 9], [10, 5]),
    "decimals": ([0.1, 0.2, 0.25], [[0.1, 0.2, 0.3], [1, 1, 1]], [0.3, 2]),
    "huge beside tiny": (
        [BIG, BIG + 1, 1, 2, BIG - 1],
        [[BIG, BIG + 1, 1, 2, BIG - 1], [1, BIG, 3, BIG, 1]],
        [2 * BIG + 1, BIG + 3],
    ),
}


@pytest.fixture(params=solver_files())
def name(request):
    if missing := missing_packages(find_solver(request.param).needs):
        pytest.skip(f"needs the optional package {missing[0]}")
    return request.param


def rows_for(name):
    return find_solver(name).max_constraints or 5


def assert_honest(instance, result, optimum):
    profits, weights, capacities = instance.scaled[:3]
    assert (weights @ result.selected <= capacities).all()
    assert result.scaled_value == profits @ result.selected <= optimum
    assert result.scaled_bound is None or result.scaled_bound >= optimum
    assert result.status == "feasible" or result.scaled_value == optimum
    iterations, _, values = zip(*result.trace, strict=True)
    assert list(iterations) == sorted(iterations) and iterations[-1] <= result.iterations
    assert list(values) == sorted(set(values)) and values[-1] == result.value


def test_it_describes_itself(name):
    solver = find_solver(name)
    assert solver.summary and solver.iteration
    assert all(field.description for field in solver.params.model_fields.values())


def test_answers_are_feasible_honest_and_better_than_nothing(name):
    for seed in range(5):
        instance = random_instance(seed, 13, rows_for(name))
        result = knaplab.solve(instance, name, None, 200, seed)
        assert_honest(instance, result, brute_force(instance))
        assert result.value > brute_force(instance) / 2


@pytest.mark.parametrize("case", EDGE_CASES)
def test_edge_cases(name, case):
    profits, weights, capacities = EDGE_CASES[case]
    instance = Instance(profits, weights[: rows_for(name)], capacities[: rows_for(name)])
    assert_honest(instance, knaplab.solve(instance, name, None, 200), brute_force(instance))


def test_a_seed_and_an_iteration_budget_fix_the_run(name):
    instance = random_instance(1, 40, rows_for(name))
    first, second = (knaplab.solve(instance, name, None, 30, seed=3) for _ in range(2))
    assert np.array_equal(first.selected, second.selected)
    assert (first.iterations, first.counters) == (second.iterations, second.counters)
    assert [step[::2] for step in first.trace] == [step[::2] for step in second.trace]


@pytest.mark.parametrize("iterations", [1, 7])
def test_it_spends_no_more_iterations_than_it_is_given(name, iterations):
    instance = random_instance(2, 40, rows_for(name))
    assert knaplab.solve(instance, name, None, iterations).iterations <= iterations


@pytest.mark.parametrize("seconds", [0.02, 1e9])
def test_the_clock_or_a_request_stops_an_otherwise_endless_run(name, seconds):
    instance = random_instance(3, 300, find_solver(name).max_constraints or 20)
    watch = (lambda _: True) if seconds > 1 else None
    result = run_solver(instance, name, {}, Budget(seconds, 10**15), watch=watch)
    assert result.iterations < 10**15
    assert (instance.weights @ result.selected <= instance.capacities).all()
