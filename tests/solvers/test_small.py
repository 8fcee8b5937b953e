"""The NumPy prover with which `auto` opens."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import knaplab
from knaplab.kernels.record import BEST, BOUND, SPENT, new_run
from knaplab.model.problem import NO_FLOOR, NOTHING, Groups, Problem, RuledProblem
from knaplab.solvers import small
from knaplab.solvers.small import opening, tree
from knaplab.solvers.small.rows import Bounds, Rows
from tests.support import random_instance


def any_problem(seed):
    """Signed rows, ranges, equations and groups, with numbers of very different sizes."""
    rng = np.random.default_rng(seed)
    items, rows = rng.integers(1, 12), rng.integers(0, 4)

    def numbers():
        top = int(rng.choice([3, 100, 10**12, 2**57]))
        drawn = rng.integers(-top * rng.integers(2), top, items)
        near = drawn // top * top + rng.integers(0, 4, items)
        return [drawn, near, np.where(rng.random(items) < 0.5, drawn, drawn % 5)][rng.integers(3)]

    weights = np.array([numbers() for _ in range(rows)], np.int64).reshape(rows, items)
    loads = weights @ rng.integers(0, 2, items)
    capacities = loads + rng.choice([-1, 0, 0, 1, 20], rows)
    floors = np.where(rng.random(rows) < 0.3, capacities - rng.choice([0, 30], rows), NO_FLOOR)
    members = [rng.permutation(items)[: rng.integers(1, 5)] for _ in range(rng.integers(4))]
    flat = np.concatenate([np.empty(0, np.int64), *members])
    least = rng.choice([-1, 0, 0, 1], len(members))
    groups = Groups(
        np.cumsum([0, *map(len, members)]),
        flat,
        rng.choice([1, 1, 1, -1], len(flat)),
        least,
        least + rng.integers(0, 3, len(members)),
    )
    return RuledProblem(numbers(), weights, capacities, floors, groups)


def optimum(problem):
    items, groups = len(problem.profits), problem.groups
    subsets = (np.arange(2**items)[:, None] >> np.arange(items)) & 1
    signs = np.zeros((items, len(groups.least)), np.int64)
    signs[groups.members, groups.owners] = groups.signs
    loads, tallies = subsets @ problem.weights.T, subsets @ signs
    fits = ((problem.floors <= loads) & (loads <= problem.capacities)).all(axis=1)
    fits &= ((groups.least <= tallies) & (tallies <= groups.most)).all(axis=1)
    return int((subsets[fits] @ problem.profits).max(initial=NOTHING))


@pytest.mark.parametrize("way", ["wide", "narrow", "waiting"])
def test_its_proofs_agree_with_brute_force(monkeypatch, way):
    cells = 1 if way == "narrow" else tree.CELLS_A_ROUND
    if way == "waiting":  # the counts wait until they are broken
        monkeypatch.setattr(small, "is_small", lambda problem: False)
        monkeypatch.setattr(small, "is_mostly_groups", lambda problem: True)
    monkeypatch.setattr(tree, "CELLS_A_ROUND", cells)
    proved = []
    for seed in range(cells, cells + 300):
        run = new_run(problem := any_problem(seed))
        if answer := opening(run):
            proved.append(optimum(problem))
            assert run.state[BEST] == run.state[BOUND] == proved[-1], seed
            assert proved[-1] == NOTHING or problem.allows(answer.selected), seed
    assert len(proved) > 290 and 30 < proved.count(NOTHING) < 200


def test_the_margin_covers_the_rounding():
    rng = np.random.default_rng(0)
    weights, prices = rng.integers(-(2**56), 2**56, (3, 20)), rng.random((200, 3))
    rows = Rows(rng.integers(0, 2**56, 20), weights, weights.sum(axis=1) // 2)
    free = np.ones((200, 20), bool)
    gaps, _ = Bounds(rows).gaps(prices, ~free, free, 0)
    exactly = np.vectorize(Fraction)(prices)
    gains = rows.profits.astype(object) - exactly @ weights.astype(object)
    bounds = exactly @ rows.capacities.astype(object) + np.maximum(gains, 0).sum(axis=1)
    assert all(bound <= gap < bound * 1.000001 for gap, bound in zip(gaps, bounds, strict=True))


@pytest.mark.parametrize("seed", range(4))
def test_auto_says_when_it_proved_in_numpy_and_exact_agrees(seed):
    instance = random_instance(seed, 60, 3)
    ours, exact = (knaplab.solve(instance, name) for name in ("auto", "exact"))
    assert (ours.status, ours.value) == ("optimal", exact.value)
    assert list(ours.counters) == ["numpy_nodes"]
    assert ours.trace[-1].value == ours.value and ours.iterations >= ours.iterations_to_best


def problem_of(instance):
    return Problem(*(array.copy() for array in instance.scaled[:3]))


def test_it_wastes_little_on_a_hard_problem_and_nothing_on_a_large_one():
    hard, large = (new_run(problem_of(random_instance(0, items, 10))) for items in (100, 500))
    assert opening(hard) is None and opening(large) is None
    assert large.state[SPENT] == 0 < hard.state[SPENT] < 5000


def test_out_of_work_it_hands_its_selection_on(monkeypatch):
    instance = random_instance(0, 60, 3)
    needed = knaplab.solve(instance).iterations * small.WORK_PER_ITERATION
    monkeypatch.setattr(small, "MOST_SECONDS", 0.75 * needed / small.WORK_PER_SECOND)
    run = new_run(problem_of(instance))
    assert opening(run) is None
    assert run.state[BOUND] > run.state[BEST] == run.best @ run.problem.profits > 0
    result = knaplab.solve(instance)
    assert result.trace[0].value == run.trace[0, 2] and "nodes" in result.counters


def test_it_opens_only_until_the_compiled_code_is_loaded():
    script = """
import knaplab
instance = knaplab.Instance([5, 4, 3], [[3, 2, 2]], [4])
for budget in ({}, {}, {"iterations": 10**6}, {}):
    print("numpy_nodes" in knaplab.solve(instance, **budget).counters)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.split() == ["True", "True", "False", "False"]


def test_a_small_table_loads_no_compiler(tmp_path):
    rows = [f"P{j},{50 + j * 37 % 90},{10 + j * 53 % 70}" for j in range(40)]
    (tmp_path / "t.csv").write_text("\n".join(["item,profit,cost", *rows, "capacity,,700"]))
    command = [sys.executable, "-X", "importtime", "-m", "knaplab", "solve", "t.csv"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "proved optimal" in done.stdout
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"numba", "polars", "pydantic", "highspy", "scipy", "rich"}
