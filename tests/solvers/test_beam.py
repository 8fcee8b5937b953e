import weakref

import numpy as np
import pytest

from knaplab import Instance, solve
from knaplab.kernels.run import BOUND, best_value, improve, new_run, spent, tighten
from knaplab.model.reduction import reduce
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.irregular import KINDS
from tests.support import brute_force, random_instance


def beam(instance, iterations, **options):
    return solve(instance, "beam", time_limit=None, iterations=iterations, **options)


def irregular(kind, rows, items):
    return Instance(*KINDS[kind](Draws(f"beam {kind}"), rows, items)[:3])


@pytest.mark.parametrize("constraints", [1, 5, 20, 40, 300])
@pytest.mark.parametrize("tightness", [0.15, 0.5, 0.9])
def test_finds_the_optimum_of_small_instances(constraints, tightness):
    instance = random_instance(constraints, 14, constraints, tightness)
    result = beam(instance, 30_000 if constraints > 255 else 10_000)  # no pass holds them all
    assert result.value == brute_force(instance) <= result.bound


@pytest.mark.parametrize("kind", KINDS)
def test_finds_the_optimum_of_irregular_instances(kind):
    rows = {"one-constraint": 1, "groups": 15, "set-packing": 25, "sparse": 10}.get(kind, 4)
    problem = reduce(irregular(kind, rows, 45)).problem
    optimum, run = solve(Instance(*problem), "exact", None).value, new_run(problem, None, 40_000)
    tighten(run, optimum)  # which ends the search there
    BeamSearch(problem, run).advance()
    assert best_value(run) == run.state[BOUND] == optimum


@pytest.mark.parametrize("seed", range(4))
def test_is_exact_where_floats_cannot_tell_the_weights_apart(seed):
    rng = np.random.default_rng(seed)
    weights = 2**57 + rng.integers(0, 9, (3, 12))
    instance = Instance(rng.integers(2**56, 2**57, 12), weights, [6 * 2**57 + 22] * 3)
    result = beam(instance, 20_000)
    assert result.value == brute_force(instance) <= result.bound


def test_a_moment_beats_the_genetic_algorithm():
    instance = random_instance(0, 250, 10)
    assert beam(instance, 3000).value > solve(instance, "cb-ga", None, 20_000).value


def test_comes_close_to_its_bound_on_many_items():
    result = beam(random_instance(0, 20_000, 5), 20_000)
    assert result.bound - result.value < 1e-5 * result.bound


def test_does_not_creep_where_very_many_selections_beat_the_incumbent():
    result = beam(irregular("one-constraint", 1, 10_000), 150_000)
    assert result.bound - result.value < 110_000  # about one item's fee


def test_stops_once_it_meets_its_bound():
    result = beam(irregular("equal-profits", 5, 200), 10**7)
    assert result.status == "optimal"
    assert result.iterations < 10**5


def test_fills_a_subset_sum_exactly():
    weights = np.random.default_rng(0).integers(1, 10**6, 3000)
    result = beam(Instance(weights, [weights], [weights.sum() // 3]), 100_000)
    assert result.value == weights.sum() // 3


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("iterations", [1, 100, 20_000])
def test_an_iteration_budget_is_kept_and_repeats(iterations, threads):
    instance = random_instance(1, 200, 20)
    first, second = (beam(instance, iterations, seed=4, threads=threads) for _ in range(2))
    assert first.iterations == iterations
    assert first.value > 0.97 * beam(instance, 1000).value
    assert first.counters == second.counters
    assert np.array_equal(first.selected, second.selected)


def test_seeds_differ():
    instance = random_instance(1, 200, 20)
    assert beam(instance, 5000, seed=1).counters != beam(instance, 5000, seed=2).counters


def test_advances_in_turns_within_the_runs_budget():
    problem = reduce(random_instance(2, 100, 10)).problem
    run = new_run(problem, iterations=2500)
    search = BeamSearch(problem, run)
    totals = []
    for _ in range(4):
        search.advance(iterations=1000)
        totals.append(spent(run))
    assert totals == [1000, 2000, 2500, 2500]
    assert search.states > 0


def test_carries_on_from_the_runs_best():
    instance = random_instance(3, 300, 30)
    problem, good = reduce(instance).problem, beam(instance, 30_000)
    fresh, helped = new_run(problem, iterations=10), new_run(problem, iterations=10)
    improve(helped, good.selected)
    for run in (fresh, helped):
        BeamSearch(problem, run).advance()
    assert best_value(helped) >= good.value > best_value(fresh)


def test_its_memory_does_not_wait_for_the_garbage_collector():
    problem = reduce(random_instance(2, 100, 10)).problem
    search = BeamSearch(problem, new_run(problem, iterations=500, threads=2))
    search.advance()
    sweeper = weakref.ref(search._workers[0].searches.sweeper)
    del search
    assert sweeper() is None
