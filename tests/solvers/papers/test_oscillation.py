import numpy as np
import pytest

from knaplab import InputError, Instance, solve
from knaplab.kernels.run import new_run
from knaplab.model.problem import Problem
from knaplab.model.reduction import reduce
from knaplab.solvers.lp.relaxation import relax
from knaplab.solvers.papers.oscillation.multipliers import (
    MULTIPLIERS,
    knapsack,
    structural,
    surrogate_dual,
)
from knaplab.solvers.papers.oscillation.oscillation import PATH_LENGTH
from knaplab.solvers.papers.oscillation.procedures import TS1, TS2, TS3, ts_drop, ts_infeasible_add
from knaplab.solvers.papers.oscillation.state import VALUE, new_state
from tests.support import brute_force, random_instance
from tests.twins.oscillation import Oscillation

TABLE_1 = Problem(np.array([8, 13, 6, 1, 7]), np.array([[2, 5, 3, 1, 7]]), np.array([10]))


def table_1_state(tabu):
    state = new_state(TABLE_1, np.ones(1))
    state.selected[[0, 4]], state.slack[0], state.totals[VALUE] = True, 1, 15
    state.tabu[tabu] = True
    return state


def surrogate_optimum(problem, u):
    items = len(problem.profits)
    subsets = (np.arange(2**items)[:, None] >> np.arange(items)) & 1
    return (subsets @ problem.profits)[subsets @ (u @ problem.weights) <= u @ problem[2]].max()


@pytest.mark.parametrize("variant", [TS1, TS2, TS3])
def test_infeasible_add_gives_table_1(variant):
    state = table_1_state([2, 4])
    ts_infeasible_add(state, variant, 0)
    assert state.selected.tolist() == [1, 0, 0, 1, 1]


@pytest.mark.parametrize(("tabu", "left"), [([], 0), ([4], 4), ([0, 4], 0)])
def test_drop_overrules_the_list_only_when_all_is_tabu(tabu, left):
    # With both tabu, dropping x5 leaves 8 ÷ 8, and dropping x1 leaves 7 ÷ 3.
    state = table_1_state(tabu)
    ts_drop(new_run(TABLE_1), state, 1)
    assert np.flatnonzero(state.selected).tolist() == [left]


@pytest.mark.parametrize("variant", ["TS0", "TS1", "TS2", "TS3"])
@pytest.mark.parametrize(
    ("seed", "constraints", "multiplier", "params", "reading"),
    [
        (0, 5, "surrogate", {"tenure": 7}, {}),
        (1, 2, "surrogate", {"tenure": 0, "patience": 3}, {"diversification": "flip"}),
        (2, 8, "structural", {"tenure": 12, "tabu_update": "all"}, {"start": "profit"}),
        (3, 4, "structural", {"tenure": 60, "depth": 3}, {"diversification": "flip"}),
    ],
)
def test_follows_its_twin_move_by_move(variant, seed, constraints, multiplier, params, reading):
    instance = random_instance(seed, 20, constraints)
    problem = reduce(instance).problem
    settings = {"variant": variant, "multiplier": multiplier, **params, **reading}
    result = solve(instance, "oscillation", None, 16, record_path=True, **settings)
    u = MULTIPLIERS[multiplier](problem, new_run(problem))
    twin = Oscillation(problem, u, variant, **params).run(16, **reading)
    np.testing.assert_allclose(result.path, twin.path, atol=1e-12)
    assert result.selected.tolist() == twin.best.tolist()
    assert result.counters["diversifications"] > 0


def test_the_path_is_optional_and_capped():
    instance = random_instance(0)
    recorded = solve(instance, "oscillation", None, 3000, record_path=True)
    plain = solve(instance, "oscillation", None, 3000)
    assert plain.path is None
    assert plain.counters == recorded.counters
    assert recorded.path.shape == (PATH_LENGTH, 2)
    assert recorded.path[:, 1].max() > 1


@pytest.mark.parametrize("multiplier", MULTIPLIERS)
def test_the_default_budget_is_ten_oscillations_an_item_and_solves_a_small_instance(multiplier):
    instance = random_instance(5, 14)
    result = solve(instance, "oscillation", None, multiplier=multiplier)
    assert (result.iterations, result.value) == (140, brute_force(instance))


def test_the_structural_multiplier_is_the_share_that_does_not_fit():
    problem = Problem(np.ones(2, int), np.array([[4, 4], [1, 2], [0, 0]]), np.array([6, 5, 1]))
    assert structural(problem, new_run(problem)).tolist() == [0.25, 0, 0]


@pytest.mark.parametrize("seed", range(10))
def test_the_surrogate_knapsack_is_exact_or_else_bounded(seed):
    instance = random_instance(seed, 12, 1)
    order = np.argsort(instance.weights[0] / instance.profits)
    profits, costs = instance.profits[order] * 1.0, instance.weights[0, order] * 1.0
    room = float(instance.capacities[0])
    bound, taken = knapsack(profits, costs, room, 10**6)
    assert bound == profits @ taken == brute_force(instance)
    assert costs @ taken <= room
    assert knapsack(profits, costs, room, 1)[0] > bound


@pytest.mark.parametrize("seed", range(5))
def test_bisection_is_as_good_as_a_fine_grid(seed):
    problem = reduce(random_instance(seed, 10, 2)).problem
    grid = [surrogate_optimum(problem, np.array([t, 1 - t])) for t in np.linspace(0, 1, 101)]
    assert surrogate_optimum(problem, surrogate_dual(problem, new_run(problem))) <= min(grid)


@pytest.mark.parametrize("seed", range(5))
def test_the_quasi_subgradient_bound_is_below_the_linear_one(seed):
    problem = reduce(random_instance(seed, 14, 6)).problem
    u = surrogate_dual(problem, new_run(problem))
    assert surrogate_optimum(problem, u) < problem.profits @ relax(problem).fractions


@pytest.mark.parametrize("variant", ["TS0", "TS1", "TS2", "TS3"])
def test_values_near_the_limit_stay_exact(variant):
    big = 2**60
    instance = Instance([big + 3, big, big + 1], [[big + 1, big, big]] * 3, [2 * big] * 3)
    assert solve(instance, "oscillation", None, 50, variant=variant).value == 2 * big + 1


def test_an_unknown_variant_is_refused():
    with pytest.raises(InputError, match="variant"):
        solve(random_instance(0), "oscillation", variant="TS4")
