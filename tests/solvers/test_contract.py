"""What every solver owes, present and future."""

import numpy as np
import pytest

import knaplab
from knaplab import Instance
from knaplab.model.budget import Budget
from knaplab.model.reduction import reduce
from knaplab.solving.registry import find_solver, missing_packages, solver_files
from knaplab.solving.solve import run_solver
from tests.support import brute_force, random_instance

BIG = 2**59
# The reduction settles these, so that no solver need cope with them.
SETTLED = {
    "one item": ([5], [[3], [1]], [3, 1]),
    "nothing fits": ([5, 6], [[4, 5], [1, 1]], [3, 9]),
    "everything fits": ([5, 6], [[4, 5], [1, 1]], [9, 2]),
}
EDGE_CASES = {
    "all but one fit": ([5, 6, 7], [[4, 5, 1], [1, 1, 1]], [9, 3]),
    "each fills a row": ([5, 6, 4], [[3, 3, 3], [1, 2, 2]], [3, 2]),
    "one never fits": ([5, 60, 7], [[4, 9, 3], [1, 1, 1]], [5, 9]),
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


def test_answers_are_feasible_honest_and_near_the_optimum(name):
    shares, searches = [], False
    budget = 20_000 if name in ("auto", "exact") else 200  # their iterations last microseconds
    for seed in range(5):
        instance = random_instance(seed, 13, rows_for(name))
        result, optimum = knaplab.solve(instance, name, None, budget, seed), brute_force(instance)
        assert_honest(instance, result, optimum)
        shares.append(result.value / optimum)
        searches |= result.iterations > 1
    one_pass = 0.8 if name == "greedy" else 0.9  # Ko's start stops at the first misfit
    assert np.mean(shares) >= (0.97 if searches else one_pass), shares


@pytest.mark.parametrize("case", EDGE_CASES)
def test_edge_cases(name, case):
    profits, weights, capacities = EDGE_CASES[case]
    instance = Instance(profits, weights[: rows_for(name)], capacities[: rows_for(name)])
    left = reduce(instance).problem
    assert (left.weights.sum(axis=1) > left.capacities).any(), "this would reach no solver"
    result = knaplab.solve(instance, name, None, 200)
    assert_honest(instance, result, brute_force(instance))
    assert result.value > 0


@pytest.mark.parametrize("case", SETTLED)
def test_what_needs_no_search_is_proved_without_one(case):
    result = knaplab.solve(instance := Instance(*SETTLED[case]), "greedy")
    assert (result.status, result.iterations) == ("optimal", 0)
    assert result.value == brute_force(instance)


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
