import itertools

import numpy as np
import pytest

from knaplab.kernels.run import BOUND, OVERFILLED, best_value, improve, new_run, spent
from knaplab.model.problem import NO_FLOOR, NOTHING, RuledProblem, no_groups
from knaplab.solvers.beam import schedule
from knaplab.solvers.beam.cooling import Cooling
from knaplab.solvers.beam.ending import new_endings
from knaplab.solvers.beam.layout import PassStyle, lay_out
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.solvers.beam.sweep import SHELF, children, expand, new_beam, rewind
from knaplab.solvers.choices.columns import dense, favourites
from knaplab.solvers.choices.translation import translate
from tests.solvers.beam_support import (
    allowed,
    counted,
    finished,
    mixed_problem,
    multiple_choice,
    optimum,
    searched,
)


def ruled(profits, weights, capacities, floors=None, groups=None):
    floors = np.full(len(capacities), NO_FLOOR) if floors is None else floors
    return RuledProblem(profits, weights, capacities, floors, groups or no_groups())


def test_agrees_with_brute_force_on_mixed_rules():
    solvable = 0
    for largest, seed in itertools.product([5, 1000, 10**12, 2**57], range(24)):
        problem = mixed_problem(seed, largest)
        run, best = searched(problem, 1500, seed), optimum(problem)
        assert not run.state[OVERFILLED], seed
        assert best_value(run) == best <= run.state[BOUND], seed
        solvable += best > NOTHING
    assert 48 < solvable < 96


def test_every_selection_survives_the_trip_to_the_columns_and_back():
    for seed in range(100):
        problem = mixed_problem(seed, 20)
        translation, selections = finished(translate(problem)), allowed(problem)
        if translation is None:
            assert not len(selections)
            continue
        columns = translation.columns
        table = dense(columns, np.arange(len(columns.profits)), np.arange(len(columns.capacities)))
        for selected in selections[:20]:
            there = translation.to_columns(selected)
            assert np.array_equal(translation.to_problem(there), selected)
            assert np.array_equal(favourites(columns, 2 * there - 1), there)
            assert columns.profits @ there + translation.offset == problem.profits @ selected
            assert (there @ table <= columns.capacities).all()


def test_linked_items_become_one_choice_and_a_wide_count_a_row():
    chain = [([item + 1, item], [1, -1], -1, 0) for item in range(4)]
    rules = counted([*chain, (range(5, 105), 1, 1, 1), (range(105, 125), 1, 0, 9)])
    problem = ruled(
        np.arange(125), np.zeros((0, 125), np.int64), np.zeros(0, np.int64), None, rules
    )
    columns = finished(translate(problem)).columns
    assert np.diff(columns.firsts).tolist() == [6, 100] + [1] * 20
    assert columns.capacities.tolist() == [9]


def test_a_levels_children_are_scored_by_their_costs_and_the_gaussian():
    """At the last level the Gaussian is the slack's, and the score is a quadratic in the loads."""
    columns = finished(translate(multiple_choice(0, 4, 4, 2))).columns
    model = finished(Cooling(columns, 8.0, np.ones(2)).descend())
    rng = np.random.default_rng(0)
    layout = finished(lay_out(columns, model, 0, 1e4, PassStyle(), new_endings(), rng))
    plan, beam = layout.plan, new_beam(*layout.plan.flips.shape, layout.plan.flips.size)
    rewind(beam)
    for level in range(4):
        expand(plan, beam, level, np.inf, SHELF)
    scores, rows = (some[: beam.sizes[4]] for some in children.py_func(plan, beam, 3))
    loads = beam.loads[rows[:, None] + np.arange(3)] / 1e4
    assert len(loads) == 4**4
    terms = np.column_stack([np.ones(len(loads)), loads, loads**2])
    errors = scores - terms @ np.linalg.lstsq(terms, scores)[0]
    assert np.abs(errors).max() < 0.002 * np.ptp(scores)


def test_finds_a_first_selection_under_many_demands():
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 1000, (60, 100)) * np.repeat([1, -1], 30)[:, None]
    capacities = weights.sum(axis=1) * np.repeat([52, 48], 30) // 100
    run = searched(ruled(rng.integers(-500, 500, 100), weights, capacities), 30_000)
    assert best_value(run) > NOTHING


@pytest.mark.parametrize(("rows", "largest"), [(1, 10**6), (3, 300), (6, 12)])
def test_meets_equations_exactly(rows, largest):
    rng = np.random.default_rng(rows)
    weights, profits = rng.integers(1, largest, (rows, 150)), rng.integers(1, 1000, 150)
    totals = weights @ (rng.random(150) < 0.5)
    run = searched(ruled(profits, weights, totals, totals), 30_000)
    assert best_value(run) > 0.98 * run.state[BOUND]


def test_proves_that_a_demand_beyond_the_budget_cannot_be_met():
    weights = np.random.default_rng(0).integers(1, 1000, 80)
    problem = ruled(weights, np.array([weights, -2 * weights]), np.array([9000, -19_000]))
    run = searched(problem, 10**6)
    assert run.state[BOUND] == NOTHING
    assert spent(run) < 1000


def test_the_free_work_towards_a_first_selection_is_bounded(monkeypatch):
    weights = 2 * np.random.default_rng(0).integers(1, 10**9, (20, 200))
    odd = weights.sum(axis=1) // 2 | 1
    problem = ruled(np.arange(200), weights, odd, odd)

    def states():
        search = BeamSearch(problem, new_run(problem, iterations=1))
        search.advance()
        return search.states

    assert states() > 0
    monkeypatch.setattr(schedule, "FREE_WORK", (0, 1))
    assert states() == 0


def test_the_table_of_endings_fills_ten_small_rows_almost_exactly():
    run = searched(multiple_choice(0, 100, 10, 10), 30_000)
    assert run.state[BOUND] - best_value(run) < 5e-4 * best_value(run)


def test_very_many_groups_get_close_to_their_bound():
    run = searched(multiple_choice(0, 20_000, 3, 4), 20_000)
    assert run.state[BOUND] - best_value(run) < 1e-3 * best_value(run)


def test_threads_repeat_and_carry_on_from_the_runs_best():
    problem = multiple_choice(1, 60, 6, 12)
    first, second = (searched(problem, 4000, threads=2) for _ in range(2))
    assert np.array_equal(first.best, second.best)
    helped = new_run(problem, iterations=500, seed=1, threads=2)
    improve(helped, first.best)
    BeamSearch(problem, helped).advance()
    assert best_value(helped) >= best_value(first) > NOTHING
    assert not helped.state[OVERFILLED]
