"""Belief propagation between sparse rules, and what the best selection takes from it."""

import itertools

import numpy as np
import pytest

import knaplab
from knaplab.kernels.run import OVERFILLED, best_value, new_run
from knaplab.model.problem import NO_FLOOR, Problem, RuledProblem, no_groups, with_rules
from knaplab.solvers.local.belief_propagation import propagate_beliefs
from knaplab.solvers.local.max_sum import CORE, new_fronts, new_knapsacks, renew_costs
from knaplab.solvers.local.partition_crossover import adopt_components, sparse_rules
from knaplab.solvers.steps import ITERATIONS_PER_SECOND as SECOND
from knaplab.solvers.steps import Stepper


def very_sparse(seed, rows, items):
    rng, weights = np.random.default_rng(seed), np.zeros((rows, items), np.int64)
    for users in (np.arange(items), np.arange(items // 2)):
        weights[rng.integers(rows, size=len(users)), users] = rng.integers(1, 1001, len(users))
    profits = weights.sum(axis=0) + rng.integers(1, 301, items)
    return profits, weights, weights.sum(axis=1) * 2 // 5 + 1


@pytest.mark.parametrize("floor", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_one_limit_tells_each_item_what_the_best_selection_gains_by_it(seed, floor):
    rng = np.random.default_rng(seed)
    profits, weights = rng.integers(-40, 100, CORE), rng.integers(1, 50, CORE)
    weights[:3] *= -1
    limit = weights[:3].sum() + 60 + seed
    row, limits = (-weights, (1000, -limit)) if floor else (weights, (limit, NO_FLOOR))
    problem = RuledProblem(profits, row[None], *np.array(limits)[:, None], no_groups())
    sacks = new_knapsacks(sparse_rules(problem))
    renew_costs(sacks, new_fronts(), np.arange(len(sacks.rooms)), CORE, 0.0)
    every = np.array(list(itertools.product([False, True], repeat=CORE)))
    fitting = every[every @ weights <= limit]
    values = fitting @ profits
    gains = [values[chosen].max() - values[~chosen].max() for chosen in fitting.T]
    assert sacks.leanings.tolist() == gains


def test_only_components_that_gain_and_fit_are_adopted():
    weights = np.kron(np.eye(3, dtype=np.int64), [2, 3])
    rules = sparse_rules(with_rules(Problem(np.array([1, 2, 1, 2, 2, 1]), weights, np.full(3, 4))))
    best, other = np.array([[1, 0, 1, 0, 1, 0], [0, 1, 1, 1, 0, 1]], np.bool_)
    assert adopt_components(rules, other, best)
    assert best.tolist() == [False, True, True, False, True, False]


@pytest.mark.parametrize("seed", range(3))
def test_a_moment_reaches_the_optimum_that_highs_proves(seed):
    numbers = very_sparse(seed, 50, 150)
    proof = knaplab.solve(knaplab.Instance(*numbers), "highs", None)
    run = new_run(problem := Problem(*numbers))
    Stepper(propagate_beliefs(with_rules(problem), run), run).advance(iterations=SECOND // 10)
    assert not run.state[OVERFILLED]
    assert (proof.status, proof.value) == ("optimal", best_value(run))


def test_on_very_sparse_rows_auto_is_well_above_beam():
    instance = knaplab.Instance(*very_sparse(0, 50, 600))
    auto, beam = (knaplab.solve(instance, name, None, SECOND // 3) for name in ("auto", "beam"))
    assert auto.value > 1.003 * beam.value
