import numpy as np
import pytest

from knaplab import InputError, Instance, read, solve
from knaplab.kernels.run import new_run
from knaplab.model.problem import Problem
from knaplab.model.reduction import reduce
from knaplab.solvers.papers.double_tabu.double_tabu import Settings, greedy_order
from knaplab.solvers.papers.double_tabu.lists import is_tabu, new_lists, update_lists
from knaplab.solvers.papers.double_tabu.neighbourhood import (
    Rule,
    generate_neighbourhood,
    new_neighbourhood,
    new_solution,
)
from knaplab.solvers.papers.double_tabu.steps import starting_solution
from tests.support import brute_force, random_instance
from tests.twins.double_tabu import double_tabu


@pytest.mark.parametrize(
    ("seed", "items", "params"),
    [
        (0, 7, {"attempts": 10}),
        (1, 9, {"k": 2, "attempts": 3}),
        (2, 8, {"k": 7, "repeats": 1, "cost": "shares", "redraw": "all"}),
        (3, 8, {"candidates": 0.25, "attempts": 5}),
        (4, 6, {"attempts": 1}),
    ],
)
def test_follows_its_twin(seed, items, params):
    instance = random_instance(seed, items, 3)
    result = solve(instance, "double-tabu", None, 50, seed, **params)
    trace, best, counters = double_tabu(reduce(instance).problem, 50, seed, **params)
    assert [(step.iteration, step.value) for step in result.trace] == trace
    assert np.flatnonzero(result.selected).tolist() == best
    assert result.counters == counters
    assert counters["mutations"] > 0


def test_the_greedy_order_is_that_of_weish30_in_tab_3(mirror):
    """The first 26 items of the printed sequence, which the search has kept from its start."""
    printed = "13 11 12 31 63 1 18 85 50 30 48 70 69 59 49 86 42 67 16 62 54 35 39 26 90 58"
    items = [int(item) - 1 for item in printed.split()]
    [weish30] = [each for each in read(mirror / "orlib/mknap2.txt") if each.name == "weish30"]
    problem = Problem(*weish30.scaled[:3])
    assert [item for item in greedy_order(problem, Settings().cost) if item in items] == items
    assert [item for item in greedy_order(problem, "shares") if item in items] != items


def test_the_first_quarter_drops_only_from_the_last_fifth():
    problem = Problem(np.arange(40, 0, -1), np.ones((1, 40), np.int64), np.array([20]))
    x, hood = new_solution(problem), new_neighbourhood(160, 4, Rule(40, 0.2, 50, True))
    starting_solution(x, np.arange(40))
    generate_neighbourhood(new_run(problem), x, hood)
    flips = [set(row[:length]) for row, length in zip(hood.flips, hood.lengths, strict=True)]
    loaded = set(range(20))
    assert set().union(*flips[:40]) & loaded == {16, 17, 18, 19}
    assert set().union(*flips[40:]) & loaded == loaded
    assert all(1 <= len(items - loaded) <= len(items & loaded) for items in flips)


def test_a_solution_is_tabu_then_counted_then_forgotten():
    lists = new_lists(2, 4, 3)
    assert [update_lists(lists, key) for key in (7, 8, 9)] == [0, 0, 0]
    assert [is_tabu(lists, key) for key in (7, 8, 9)] == [False, True, True]
    assert [update_lists(lists, key) for key in (7, 8, 9) * 4][::3] == [1, 2, 3, 1]
    assert [update_lists(lists, key) for key in (1, 2, 3, 4, 5, 9)] == [0] * 6


def test_the_default_budget_is_four_steps_an_item_and_solves_a_small_instance():
    instance = random_instance(5, 14)
    result = solve(instance, "double-tabu", None)
    assert (result.iterations, result.value) == (56, brute_force(instance))


def test_values_near_the_limit_stay_exact():
    big = 2**60
    instance = Instance([big + 3, big, big + 1], [[big + 1, big, big]], [2 * big])
    assert solve(instance, "double-tabu", None, 50).value == 2 * big + 1


def test_a_neighbour_needs_two_flips():
    with pytest.raises(InputError, match="k"):
        solve(random_instance(0), "double-tabu", k=1)
