import numpy as np
import pytest

from knaplab.kit import Problem
from knaplab.model.problem import with_rules
from knaplab.model.reduction import reduce
from knaplab.solvers.beam.cooling import Cooling
from knaplab.solvers.beam.ending import new_endings
from knaplab.solvers.beam.incumbent import proved_bound
from knaplab.solvers.beam.layout import PassStyle, lay_out
from knaplab.solvers.beam.model import NEWTON_ROWS
from knaplab.solvers.beam.order import order_levels
from knaplab.solvers.beam.parts import restrict
from knaplab.solvers.beam.pilot import SAMPLE, fly, new_pilot
from knaplab.solvers.beam.sweep import FOUND, LEVEL, STATES, new_beam, rewind, sweep
from knaplab.solvers.choices.columns import dense
from knaplab.solvers.choices.translation import translate, with_count_limit
from knaplab.solvers.lp.relaxation import lagrangian_bound, relax
from tests.solvers.beam_support import finished
from tests.support import brute_force, random_instance


def cooled(problem, models):
    columns, margin, *_ = finished(translate(with_rules(problem)))
    rows = len(columns.capacities)
    cooling = Cooling(columns, columns.sizes.mean() / 4, np.full(rows, 1 / rows))
    return columns, margin, [finished(cooling.descend()) for _ in range(models)][-1]


def planned(problem, models):
    columns, _, model = cooled(problem, models)
    layout = finished(
        lay_out(columns, model, 1, 1e3, PassStyle(), new_endings(), np.random.default_rng(0))
    )
    beam = new_beam(*layout.plan.flips.shape, layout.plan.flips.size)
    rewind(beam)
    return layout, beam


@pytest.mark.parametrize("rows", [5, NEWTON_ROWS + 20])
def test_prices_balance_each_row_and_cool_to_the_relaxation(rows):
    problem = reduce(random_instance(0, 300, rows)).problem
    *_, warm = cooled(problem, 4)
    chances = (1 + np.tanh(warm.logits / 2)) / 2
    slack = warm.temperature / warm.prices
    deviations = np.sqrt(problem.weights**2 @ (chances * (1 - chances)) + slack**2)
    assert (np.abs(problem.weights @ chances + slack - problem.capacities) < deviations / 4).all()
    columns, margin, cold = cooled(problem, 16)
    assert cold.value == pytest.approx(problem.profits @ relax(problem).fractions, rel=1e-4)
    assert (
        0
        <= finished(proved_bound(columns, margin, cold))
        - int(lagrangian_bound(problem, cold.prices))
        <= 1
    )


def test_the_bound_allows_for_rounding_in_huge_numbers():
    for seed in range(10):
        problem = reduce(random_instance(seed, 30, 3)).problem
        problem = Problem(*(numbers * (2**46 + 1) for numbers in problem))
        columns, margin, model = cooled(problem, 12)
        assert finished(proved_bound(columns, margin, model)) >= int(
            lagrangian_bound(problem, model.prices)
        )


def test_a_part_drops_items_that_cannot_fit_and_rows_that_cannot_bind():
    weights = np.array([[4, 7, 3, 4], [1, 0, 0, 2]])
    problem = Problem(np.array([5, 6, 7, 8]), weights, np.array([10, 3]))
    columns = finished(translate(with_rules(problem))).columns
    part = finished(restrict(columns, np.array([1, 2, 3]), np.array([True, False, True, False])))
    assert (part.items.tolist(), part.rows.tolist(), part.fixed_value) == ([2, 3], [0], 5)
    assert part.columns.capacities.tolist() == [6]
    assert dense(part.columns, np.arange(2), np.arange(1)).tolist() == [[3], [4]]


def test_the_count_limit_is_the_most_items_that_fit():
    weights = np.array([[2, 3, 4, 9]])
    limited = with_count_limit(Problem(weights[0] + 10, weights, np.array([8])))
    assert (limited.weights[1].tolist(), limited.capacities[1]) == ([1, 1, 1, 1], 2)


@pytest.mark.parametrize("rows", [3, 20, 70])
def test_a_sweep_without_cuts_is_exhaustive_however_often_it_pauses(rows):
    instance = random_instance(rows, 15, rows)
    problem = reduce(instance).problem
    layout, beam = planned(problem, 3)
    while beam.status[LEVEL] >= 0:
        sweep(layout.plan, beam, layout.endings, np.full(15, np.inf, np.float32), 100)
    assert problem.profits @ layout.selection(beam.best[: beam.status[FOUND]]) == brute_force(
        instance
    )


def test_the_pilots_cuts_give_the_width_asked_for():
    layout, beam = planned(reduce(random_instance(0, 60, 5)).problem, 3)
    pilot = new_pilot(np.append(np.full(59, 40.0 * SAMPLE), np.inf))
    fly(layout.plan, beam, pilot, 0, 60)
    rewind(beam)
    beam.status[STATES] = 0
    sweep(layout.plan, beam, layout.endings, pilot.cuts, 10**8)
    assert pilot.reached[:-1].max() == 40 * SAMPLE
    assert beam.status[STATES] == pytest.approx(pilot.reached.sum(), rel=0.3)


@pytest.mark.parametrize("scale", [1e4, 1e9])
def test_more_tight_rows_than_items_still_get_an_order_and_finite_widths(scale):
    table, doubt = scale * np.random.default_rng(0).random((100, 120)), np.full(100, 0.4)
    choices, narrowing = finished(order_levels(table, doubt, np.arange(101), doubt, 1.0))
    assert sorted(choices) == list(range(100))
    assert np.isfinite(narrowing).all()
