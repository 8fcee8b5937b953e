import numpy as np
import pytest

from knaplab import Instance, solve
from knaplab.model.reduction import reduce
from knaplab.solvers.papers.ko.intensification import detect_cycle, evaluate
from knaplab.solvers.papers.ko.state import MOVES, new_state
from tests.support import brute_force, random_instance
from tests.twins.ko_example import EXAMPLE
from tests.twins.ko_tabu import KoTwin


def test_the_first_move_of_figure_6_adds_x7_and_is_optimal():
    result = solve(EXAMPLE, "ko-tabu", time_limit=None, iterations=1, path_steps=5)
    assert [(step.iteration, step.value) for step in result.trace] == [(0, 43), (1, 50)]
    assert (np.flatnonzero(result.selected) + 1).tolist() == [1, 4, 6, 7]
    assert result.path.tolist() == [[brute_force(EXAMPLE), pytest.approx(1)]]
    assert result.counters["improving_moves"] == 2  # as Table 1 counts a best at iteration 1


def test_evaluates_the_candidates_as_figure_6_does():
    problem = reduce(EXAMPLE).problem
    state = new_state(problem, 3, 5, 0)
    state.loads[:] = problem.weights[:, [0, 3, 5]].sum(axis=1)
    evaluate.py_func(problem, state, True)
    candidates = np.array([3, 5, 7, 2, 9, 8, 10]) - 1
    assert state.peaks[candidates] == pytest.approx([1.275, 1.16, 1, 1.4, 0.95, 1.05, 1.025])


def test_detects_the_cycle_of_section_4_5_and_no_earlier():
    moves = [1, 3, 4, 2, 5, 6, 7, 1, 3, 2, 5, 6, 7, 1]
    state = new_state(reduce(EXAMPLE).problem, 3, 5, 0)
    state.moved[: len(moves)] = moves
    for made in range(1, len(moves) + 1):
        state.totals[MOVES] = made
        assert detect_cycle.py_func(state) == (made == len(moves))
    state.values[len(moves) - 2] = 1
    assert not detect_cycle.py_func(state)


def follow_twin(instance, iterations, **settings):
    twin = KoTwin(reduce(instance).problem, iterations, **settings).run()
    result = solve(instance, "ko-tabu", None, iterations, path_steps=iterations, **settings)
    assert np.array_equal(result.path, np.array(twin.path, float))
    assert [(step.iteration, step.value) for step in result.trace] == twin.trace
    assert result.counters == twin.counters
    return twin.counters


@pytest.mark.parametrize(
    ("tenure", "rarer"), [(1, ["cycles"]), (2, ["cycles", "aspires"]), (3, ["aspires"])]
)
def test_follows_its_twin_move_for_move(tenure, rarer):
    runs = [
        follow_twin(random_instance(seed, items, items // 2, 0.4), 400, seed=seed, tenure=tenure)
        for seed, items in enumerate([12, 20, 20, 40, 60])
    ]
    used = {name for counters in runs for name, count in counters.items() if count}
    assert used >= {"saves", "skipped_starts", *rarer}


@pytest.mark.parametrize(
    "instance",
    [
        Instance([3, 4], [[2, 3]], [4]),  # every candidate is tabu, and every start is seen
        Instance([5, 5, 5, 5, 1], [[2, 2, 2, 2, 0], [0, 1, 1, 0, 0]], [5, 1]),
        Instance([9, 8, 7, 6], [[2**59 + 1, 2**59, 2**59, 2**59 + 2]], [2**60]),
    ],
)
def test_follows_its_twin_on_ties_zeros_and_huge_numbers(instance):
    follow_twin(instance, 200, cycle_length=2)


@pytest.mark.parametrize(
    ("items", "iterations"), [(10, 1000), (20, 1000), (40, 2000), (60, 4000), (120, 16000)]
)
def test_without_a_budget_it_takes_the_papers(items, iterations):
    assert solve(random_instance(0, items), "ko-tabu", time_limit=None).iterations == iterations
