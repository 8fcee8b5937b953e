"""The default solver: its bound, its budget and its use of HiGHS."""

import math

import numpy as np
import pytest

import knaplab
from knaplab import Instance
from knaplab.kernels.run import BEST, BOUND, new_run
from knaplab.kit import Problem
from knaplab.model.problem import with_rules
from knaplab.solvers.portfolio import auto, highs_turn
from knaplab.solvers.steps import ITERATIONS_PER_SECOND as SECOND
from tests.support import brute_force, random_instance


def outcome(result):
    return result.selected.tolist(), result.bound, result.iterations, result.counters


def set_packing(seed, largest=1000, rows=30, items=70):
    rng = np.random.default_rng(seed)
    weights = (rng.random((rows, items)) < 0.1).astype(int)
    return Instance(rng.integers(largest // 2, largest, items), weights, np.ones(rows, int))


@pytest.fixture
def highs_calls(monkeypatch):
    """Give HiGHS its turn at once, and note the calls."""
    calls, real = [], highs_turn.branch_and_cut
    monkeypatch.setattr(auto, "HIGHS_TURNS", [highs_turn.HighsTurn(0.01, 0.0, 0.8, math.inf)])
    monkeypatch.setattr(highs_turn, "branch_and_cut", lambda *a, **k: calls.append(real(*a, **k)))
    return calls


@pytest.mark.parametrize("seed", range(10))
def test_without_limits_it_runs_to_a_proof(seed):
    instance = random_instance(seed, 15, 1 + seed % 4)
    result = knaplab.solve(instance, time_limit=None)
    assert (result.status, result.value) == ("optimal", brute_force(instance))


def test_it_returns_as_soon_as_it_has_a_proof():
    result = knaplab.solve(random_instance(0, 60), time_limit=None, iterations=10**9)
    assert result.status == "optimal"
    assert result.iterations < SECOND


@pytest.mark.parametrize("threads", [1, 2])
def test_an_iteration_budget_makes_it_repeatable(threads):
    instance = random_instance(0, 200, 20)
    first, second = (
        knaplab.solve(instance, "auto", None, SECOND // 10, 7, threads) for _ in range(2)
    )
    assert (first.status, first.iterations) == ("feasible", SECOND // 10)
    assert outcome(first) == outcome(second)


def test_out_of_reach_of_a_proof_it_mostly_searches():
    instance = random_instance(0, 300, 30)
    ours, exact = (knaplab.solve(instance, name, None, SECOND // 3) for name in ("auto", "exact"))
    assert 0 < ours.counters["nodes"] < exact.counters["nodes"] / 2


@pytest.mark.parametrize("constraints", [1, 4])
@pytest.mark.parametrize("budget", [{"time_limit": 1e-6}, {"iterations": 1}])
def test_the_least_budget_gives_a_close_bound_on_many_items(constraints, budget):
    result = knaplab.solve(random_instance(0, 50_000, constraints), **budget)
    assert result.value <= result.bound < 1.02 * result.value


@pytest.mark.parametrize("iterations", [None, 30 * SECOND])
def test_highs_proves_sparse_problems(highs_calls, iterations):
    instance = set_packing(0, rows=50, items=100)
    result = knaplab.solve(instance, "auto", None, iterations)
    assert highs_calls == [True]
    assert (result.status, result.value) == ("optimal", knaplab.solve(instance, "exact").value)


def test_with_large_profits_highs_gives_a_close_bound_but_no_proof():
    profits, weights, capacities = set_packing(0, 10**8, rows=60, items=120).scaled[:3]
    run = new_run(Problem(profits.copy(), weights.copy(), capacities.copy()))
    assert highs_turn.safe_for_highs(with_rules(run.problem))
    highs_turn.run_highs(run, math.inf)
    assert 0 < run.state[BOUND] - run.state[BEST] < 200


def test_only_a_bound_from_highs_names_it(highs_calls):
    assert "HiGHS" in knaplab.solve(set_packing(0, rows=50, items=100), "auto", None).proof
    assert "HiGHS" not in knaplab.solve(random_instance(0, 40), "auto", None).proof


def heavy_and_sparse():
    packing = set_packing(0)
    weights = packing.weights * (10**7 + np.arange(packing.items))
    return Instance(packing.profits, weights, packing.capacities * 15 * 10**6)


@pytest.mark.parametrize("instance", [heavy_and_sparse(), random_instance(0, 40)])
def test_highs_gets_neither_large_weights_nor_dense_rows(highs_calls, instance):
    assert knaplab.solve(instance, time_limit=None).status == "optimal"
    assert highs_calls == []
