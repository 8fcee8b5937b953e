import numpy as np
import pytest

from knaplab import Instance, solve
from knaplab.kernels.run import best_value, improve, new_run, spent
from knaplab.model.budget import Budget
from knaplab.model.problem import NOTHING, Problem
from knaplab.model.reduction import reduce
from knaplab.solvers.lp.relaxation import relax
from knaplab.solvers.peers.highs_search import branch_and_cut
from knaplab.solvers.peers.peer_run import PeerRun, repaired
from knaplab.solving.solve import run_solver
from tests.solvers.ruled import SIZES, mixed_problems, optimum, outcome
from tests.support import brute_force, random_instance


@pytest.fixture(params=["highs", "scip", "cp-sat"])
def peer(request):
    if extra := {"scip": "pyscipopt", "cp-sat": "ortools"}.get(request.param):
        pytest.importorskip(extra)
    return request.param


@pytest.mark.parametrize("threads", [1, 2])
def test_proves_the_optimum(peer, threads):
    instance = random_instance(threads, items=14)
    result = solve(instance, peer, time_limit=None, threads=threads, seed=2**62)
    assert (result.status, result.value) == ("optimal", brute_force(instance))


def test_common_factors_do_not_cost_the_proof(peer):
    small = random_instance(0, items=12)
    instance = Instance(*(numbers * 10**12 for numbers in small.scaled[:3]))
    result = solve(instance, peer, time_limit=None)
    assert (result.status, result.value) == ("optimal", brute_force(small) * 10**12)


@pytest.mark.parametrize("bits", [24, 33, 45, 58])
@pytest.mark.parametrize("near_ties", [False, True])
def test_large_numbers_give_a_true_bound_and_no_proof(peer, bits, near_ties):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        numbers = 2**bits - rng.integers(0, 50 if near_ties else 2**bits, (3, 12))
        instance = Instance(numbers[0], numbers[1:], numbers[1:, ::2].sum(axis=1))
        result = solve(instance, peer, time_limit=None)
        assert 0 < result.value <= brute_force(instance) <= result.bound
        assert result.status == "feasible"


def test_an_iteration_limit_is_kept_and_repeatable(peer):
    instance = random_instance(1, items=40, constraints=10)
    first, second = (solve(instance, peer, time_limit=None, iterations=20) for _ in range(2))
    assert 0 < first.iterations <= 20
    assert first.status == "feasible"
    assert (first.selected == second.selected).all()


def test_stops_when_asked_and_keeps_its_improvements(peer):
    instance = random_instance(1, items=250, constraints=30)  # far too hard to finish
    result = run_solver(instance, peer, {}, Budget(None, None), watch=lambda now: now.value > 0)
    assert result.status == "feasible"
    assert 0 < result.trace[0].seconds < result.seconds


def test_repair_rounds_drops_and_fills_up():
    problem = Problem(np.array([9, 5, 1, 2]), np.array([[6, 5, 0, 4]]), np.array([10]))
    assert repaired(problem, [1 - 1e-9, 7e-15, 0, 0]).tolist() == [True, False, False, False]
    assert repaired(problem, [1, 1, 1, 0]).tolist() == [True, False, True, True]


def test_highs_keeps_its_start_when_it_has_no_time():
    problem = reduce(random_instance(0)).problem
    run = new_run(problem)
    improve(run, np.arange(30) < 3)
    assert not PeerRun(run, "HiGHS", seconds=0).supervise(branch_and_cut)
    assert (best_value(run), spent(run)) == (problem.profits[:3].sum(), 0)


def test_highs_can_follow_a_call_with_other_threads():
    instance = random_instance(0, items=14)
    problem = reduce(instance).problem
    for threads in (2, 1):
        relax(problem)
        run = new_run(problem, threads=threads)
        improve(run, np.arange(14) < 2)
        assert branch_and_cut(PeerRun(run, "HiGHS"), warm=True)
        assert best_value(run) == brute_force(instance)


@pytest.mark.parametrize("size", SIZES)
def test_rules_get_a_true_bound_and_with_small_numbers_a_proof(peer, size):
    for problem in mixed_problems(size, 8, most_items=9):
        value, bound, _ = outcome(peer, problem)
        best = optimum(problem)
        assert value <= best <= bound, problem
        assert (value == NOTHING) == (best == NOTHING), problem
        assert value == bound or size not in ("ties", "small", "divisible", "twins"), problem


def test_a_bound_names_the_library_that_it_rests_on(peer):
    problem = reduce(random_instance(0, items=12)).problem
    assert outcome(peer, problem)[2].trusts.lower() == peer
    assert outcome(peer, problem, seconds=0)[2].trusts == ""
