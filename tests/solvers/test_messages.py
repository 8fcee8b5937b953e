"""Message passing between sparse rules, and the patches that it offers."""

import itertools

import numpy as np
import pytest

import knaplab
from knaplab.kernels.run import OVERFILLED, best_value, improve, new_run
from knaplab.model.problem import NO_FLOOR, Problem, RuledProblem, no_groups, with_rules
from knaplab.solvers.exact.ledger import ITERATIONS_PER_SECOND as SECOND
from knaplab.solvers.exact.ledger import Ledger, advance
from knaplab.solvers.exact.ruled_root import simplify_rules
from knaplab.solvers.local.belief_propagation import pass_messages
from knaplab.solvers.local.max_sum import CORE, new_fronts, new_knapsacks, renew_costs
from knaplab.solvers.local.selection import move_to, new_state, offer_patches


def from_nothing(problem):
    run, reduced = new_run(problem), simplify_rules(problem)
    improve(run, np.zeros(len(problem.profits), np.bool_))
    return reduced.problem, Ledger(run, reduced)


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
    sacks = new_knapsacks(new_state(problem))
    renew_costs(sacks, new_fronts(), np.arange(len(sacks.rooms)), CORE, 0.0)
    every = np.array(list(itertools.product([False, True], repeat=CORE)))
    fitting = every[every @ weights <= limit]
    values = fitting @ profits
    gains = [values[chosen].max() - values[~chosen].max() for chosen in fitting.T]
    assert sacks.leanings.tolist() == gains


def test_only_patches_that_gain_and_fit_are_adopted():
    weights = np.kron(np.eye(3, dtype=np.int64), [2, 3])
    problem, ledger = from_nothing(
        with_rules(Problem(np.array([1, 2, 1, 2, 2, 1]), weights, np.full(3, 4)))
    )
    improve(ledger.run, np.array([1, 0, 1, 0, 1, 0], np.bool_))
    state = new_state(problem)
    move_to(state, np.array([0, 1, 1, 1, 0, 1], np.bool_))
    offer_patches(state, ledger)
    assert ledger.run.best.tolist() == [False, True, True, False, True, False]


@pytest.mark.parametrize("seed", range(3))
def test_a_moment_reaches_the_optimum_that_highs_proves(seed):
    numbers = very_sparse(seed, 50, 150)
    proof = knaplab.solve(knaplab.Instance(*numbers), "highs", None)
    problem, ledger = from_nothing(with_rules(Problem(*numbers)))
    advance(pass_messages(problem, ledger), ledger.run, np.inf, SECOND // 10)
    assert not ledger.run.state[OVERFILLED]
    assert (proof.status, proof.value) == ("optimal", best_value(ledger.run))


def test_on_very_sparse_rows_auto_is_well_above_beam():
    instance = knaplab.Instance(*very_sparse(0, 50, 600))
    auto, beam = (knaplab.solve(instance, name, None, SECOND // 3) for name in ("auto", "beam"))
    assert auto.value > 1.003 * beam.value
