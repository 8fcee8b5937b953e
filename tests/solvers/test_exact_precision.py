"""The tree's floats: a bound holds in either precision, and the coarser one gives way in time."""

import math
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from knaplab.kit import kernel
from knaplab.model.problem import Problem
from knaplab.solvers.exact.tree import depth_first as descent
from knaplab.solvers.exact.tree.audit import proved_gap
from knaplab.solvers.exact.tree.nodes import AT_MOST, node_at
from knaplab.solvers.exact.tree.stacks import Stack, TreeData, Waiting, packed
from knaplab.solvers.exact.tree.tableau import build_tableau, gather_free_items


def stack_of(problem, precision=None):
    items = len(problem.profits)
    tree, everything = TreeData(problem, np.ones(items, np.int64)), packed(np.ones(items, bool))
    tree.precision = precision or tree.precision
    stack = Stack(tree, items + 2)
    stack.push(Waiting(everything * 0, everything, AT_MOST, items, int(problem.profits.sum())))
    return tree, stack


@kernel
def gap_at_prices(layout, data, memory, prices, cutoff):
    space, node = descent._workspace(layout, data, memory), node_at(layout, memory[2], memory[3], 0)
    gather_free_items(space, node)
    build_tableau(space, node, cutoff)
    for row in range(len(prices)):
        space.prices[row] = prices[row]
    return proved_gap(space, node, cutoff)[0]


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_a_bound_is_never_below_its_exact_value_and_never_far_above(precision):
    rng = np.random.default_rng(0)
    for _ in range(150):
        rows, items, size = rng.integers(1, 40), rng.integers(1, 60), 2 ** int(rng.integers(3, 54))
        weights = rng.integers(rng.choice([-size, 0]), size, (rows, items))
        prices = rng.random(rows).astype(precision) / rows
        profits = np.abs(prices @ weights).astype(np.int64) + rng.integers(0, 3, items)
        problem = Problem(profits, weights, np.abs(weights).sum(axis=1))
        tree, stack = stack_of(problem, precision)
        exact = np.array([Fraction(float(price)) for price in prices])
        gains = profits.astype(object) - exact @ weights.astype(object)
        bound = exact @ problem.capacities.astype(object) + np.maximum(gains, 0).sum()
        cutoff = math.floor(bound) - 1
        given = tree.layout, tree.data(precision), stack._memory, np.r_[prices, 0, 1], cutoff
        margin = Fraction(gap_at_prices(*given)) - (bound - cutoff - 1)
        assert 0 <= margin < 200 * np.finfo(precision).eps * (bound + 1)


def close_call(size):
    """Profits that follow the weights to within 50, however large those are."""
    rng = np.random.default_rng(0)
    weights = rng.integers(size, 2 * size, 18) + rng.integers(0, 300, (3, 18))
    return Problem(weights[0] + rng.integers(0, 50, 18), weights, weights[:, :9].sum(axis=1))


def search(problem, precision=None):
    _, stack = stack_of(problem, precision)
    while stack:
        stack.descend(0, 200_000, math.inf)
    return stack


@pytest.mark.parametrize(("size", "precision"), [(300, np.float32), (10**9, np.float64)])
def test_double_precision_takes_over_only_where_single_is_too_coarse(size, precision):
    problem = close_call(size)
    stack, wide = search(problem), search(problem, np.float64)
    assert (stack.found, stack._precision) == (wide.found, precision)


def test_a_tableau_that_has_drifted_is_built_again():
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 1000, (8, 60))
    profits = weights.sum(axis=0) // 8 + rng.integers(0, 500, 60)
    problem = Problem(profits, weights, weights.sum(axis=1) // 2)
    sound = search(problem)
    _, stack = stack_of(problem)
    stack.descend(0, 20_000, math.inf)
    stack._memory.floats[:] *= rng.uniform(1, 1.2, len(stack._memory.floats)) ** is_cost(stack)
    while stack:
        stack.descend(0, 10**9, math.inf)
    assert stack.found == sound.found
    assert stack.nodes < 2 * sound.nodes


def is_cost(stack):
    layout = stack._layout
    places = np.arange(stack.slots * layout.floats) % layout.floats
    places -= layout.floats - (2 + layout.height) * layout.columns
    return (places >= 0) & (places < layout.columns)


def small_problem():
    profits, weights, _ = close_call(300)
    return Problem(profits[:12], weights[:, :12], weights[:, :6].sum(axis=1) - 1)


def test_the_search_also_runs_uncompiled():
    script = "import runpy, sys; g = runpy.run_path(sys.argv[1])\n"
    script += "print(g['search'](g['small_problem']()).found)"
    plain = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    command = [sys.executable, "-c", script, __file__]
    done = subprocess.run(command, env=plain, capture_output=True, text=True)
    assert done.stdout == f"{search(small_problem()).found}\n", done.stderr
