"""The solver `exact` and its parts, against brute force and plain dynamic programming."""

import math
from fractions import Fraction

import numpy as np
import pytest

import knaplab
from knaplab import Instance
from knaplab.kernels.run import BOUND, STOPPED, new_run
from knaplab.kit import improve, spent
from knaplab.model.reduction import reduce
from knaplab.solvers.exact import passes, prover
from knaplab.solvers.exact.dp import expanding_core
from knaplab.solvers.exact.presolve.reduction import merge_twins, simplify
from knaplab.solvers.exact.prover import Prover
from knaplab.solvers.exact.tree import threads as tree
from knaplab.solvers.exact.tree.nodes import AT_LEAST, AT_MOST, EXACTLY
from knaplab.solvers.exact.tree.threads import Tree
from knaplab.solvers.lp.dual_simplex import DualSimplex
from knaplab.solvers.lp.lagrangian import dual_bound
from knaplab.solvers.lp.relaxation import lagrangian_bound, relax
from knaplab.solvers.steps import ITERATIONS_PER_SECOND as SECOND
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.irregular import heavy_tails
from knaplab.suites.references import best_known
from tests.solvers.ruled import check_proof
from tests.support import brute_force, random_instance

HUGE = 2**57  # sixteen of these stay below the limit on a row's total


def plain(rng, shape):
    return rng.integers(1, 1000, shape)


def ties(rng, shape):
    return rng.integers(1, 4, shape)


def zeros(rng, shape):
    return plain(rng, shape) * (rng.random(shape) < 0.4)


def twins(rng, shape):
    return rng.integers(1, 30, shape)[..., np.arange(shape[-1]) % 3]


def divisible(rng, shape):
    return rng.integers(1, 20, shape) * rng.choice([2, 6, 1000])


def huge(rng, shape):
    return rng.integers(1, HUGE, shape)


def huge_beside_tiny(rng, shape):
    return rng.integers(1, 9, shape) + HUGE * (rng.random(shape) < 0.4)


def every_scale(rng, shape):
    return rng.integers(1, 2 ** rng.integers(1, 58, shape))


def near_ties(rng, shape):
    return rng.choice([10**6, 10**12, 2**53, HUGE]) + rng.integers(0, 9, shape)


KINDS = [plain, ties, zeros, twins, divisible, huge, huge_beside_tiny, every_scale, near_ties]


def awkward_problems(kind, count, rows=None):
    """Small problems whose capacities are within one of some selection's loads."""
    rng = np.random.default_rng([KINDS.index(kind), count, rows or 0])
    while count:
        shape = rows or rng.choice([2, 2, 3, 4, 7, 9]), rng.integers(3, 13)
        weights = kind(rng, shape)
        other = kind if rng.random() < 0.5 else KINDS[rng.integers(len(KINDS))]
        profits = weights[0] + rng.choice([0, 5]) if rng.random() < 0.2 else other(rng, shape[1:])
        loads = weights @ (rng.random(shape[1]) < rng.uniform(0.3, 0.8))
        capacities = np.maximum(loads + rng.integers(-1, 2, shape[0]), 1)
        problem = reduce(Instance(profits, weights, capacities)).problem
        if (problem.weights.sum(axis=1) > problem.capacities).any():
            count -= 1
            yield problem


def ranked(problem):
    """Every feasible selection, best first, and their values."""
    profits, weights, capacities = problem
    subsets = np.arange(2 ** len(profits))[:, None] >> np.arange(len(profits)) & 1 == 1
    subsets = subsets[(subsets @ weights.T <= capacities).all(axis=1)]
    order = np.argsort(-(subsets @ profits))
    return subsets[order], subsets[order] @ profits


def search_tree(problem, cutoff, count):
    search = Tree(
        problem, np.ones(len(problem.profits), np.int64), tree.first_nodes(problem, count)
    )
    while not search.finished:
        search.advance(cutoff, 10**6, math.inf, pool=None)
    return search.best_stack.found, search.best_stack.selected


@pytest.fixture
def no_enumeration(monkeypatch):
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)


@pytest.mark.parametrize("kind", KINDS)
def test_the_tree_finds_the_optimum_from_any_cutoff_below_it(kind):
    for number, problem in enumerate(awkward_problems(kind, 100)):
        optimum = int(ranked(problem)[1][0])
        count = number % 14  # a wrong guess at the number of items may only cost time
        for cutoff in (0, optimum - 1):
            value, selected = search_tree(problem, cutoff, count)
            assert value == problem.profits @ selected == optimum, problem
            assert (problem.weights @ selected <= problem.capacities).all()
        assert search_tree(problem, optimum, count)[0] == -1


@pytest.mark.parametrize("rows", [None, 1])
@pytest.mark.parametrize("kind", KINDS)
def test_proofs_agree_with_brute_force_from_any_start(kind, rows, no_enumeration):
    for number, problem in enumerate(awkward_problems(kind, 45, rows)):
        subsets, values = ranked(problem)
        runner_up = subsets[np.argmax(values < values[0])]
        check_proof(problem, values[0], [None, subsets[-2], runner_up][number % 3])


@pytest.mark.parametrize("kind", KINDS)
def test_enumeration_agrees_with_brute_force(kind):
    for problem in awkward_problems(kind, 20):
        check_proof(problem, ranked(problem)[1][0])


@pytest.mark.parametrize("kind", KINDS)
def test_the_root_bound_is_never_below_its_exact_value(kind):
    for problem in awkward_problems(kind, 20):
        problem = simplify(problem).problem
        relaxation = DualSimplex(problem)
        for _ in relaxation.pivots():
            prices = np.array([Fraction(price) for price in relaxation.prices])
            gains = problem.profits.astype(object) - prices @ problem.weights.astype(object)
            exact = prices @ problem.capacities.astype(object) + np.maximum(gains, 0).sum()
            root = dual_bound(problem, relaxation.prices)
            assert root.base + Fraction(root.excess) >= exact


@pytest.mark.parametrize(("items", "constraints"), [(50, 2), (300, 30), (5000, 5)])
def test_the_relaxation_reaches_the_lp_bound(items, constraints):
    problem = reduce(random_instance(0, items, constraints)).problem
    relaxation = DualSimplex(problem)
    assert len(list(relaxation.pivots())) < 20 * constraints
    bound = lagrangian_bound(problem, relax(problem).prices)
    assert dual_bound(problem, relaxation.prices).bound == math.floor(bound)


def test_the_limits_on_the_count_cover_each_count_once():
    holds = {AT_MOST: int.__le__, EXACTLY: int.__eq__, AT_LEAST: int.__ge__}
    for guess in (0.0, 0.4, 7.0, 7.9):
        for count in range(20):
            assert sum(holds[sense](count, limit) for sense, limit in tree._counts(guess)) == 1


def test_decimals_are_exact(no_enumeration):
    rng = np.random.default_rng(0)
    for _ in range(40):
        weights = rng.integers(1, 9, (2, 12))
        instance = Instance(
            rng.integers(100, 110, 12) / 100, weights / 10, weights[:, :5].sum(1) / 10
        )
        result = knaplab.solve(instance, "exact", time_limit=None)
        assert (result.status, result.scaled_value) == ("optimal", brute_force(instance))


def test_totals_just_below_the_limit(no_enumeration):
    rng = np.random.default_rng(0)
    for number in range(80):
        table = rng.integers(1, 9, (2 + number % 3, 12))
        for row, giants in zip(table, rng.integers(1, 4, len(table)), strict=True):
            row[rng.choice(12, giants, replace=False)] += (2**62 - 200) // giants
        loads = table[1:] @ (rng.random(12) < 0.6)
        instance = Instance(table[0], table[1:], np.maximum(loads - 1, 1))
        result = knaplab.solve(instance, "exact", time_limit=None)
        assert (result.status, result.scaled_value) == ("optimal", brute_force(instance))


def two_row_optimum(problem):
    profits, weights, (first, second) = problem
    best = np.zeros((first + 1, second + 1), np.int64)
    for profit, (one, two) in zip(profits, weights.T, strict=True):
        gained = best[: first + 1 - one, : second + 1 - two] + profit
        best[one:, two:] = np.maximum(best[one:, two:], gained)
    return best[-1, -1]


def wide_problem(seed, items=150):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 25, (2, items))
    profits = weights.sum(axis=0) * 50 + rng.integers(0, rng.choice([2, 30, 500]), items)
    return reduce(Instance(profits, weights, rng.integers(150, 400, 2))).problem


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("stack_bytes", [tree.STACK_BYTES, 100_000])
def test_deep_trees_with_threads_and_with_little_memory(threads, stack_bytes, monkeypatch):
    monkeypatch.setattr(tree, "STACK_BYTES", stack_bytes)
    for seed in range(6):
        problem = wide_problem(seed)
        check_proof(problem, two_row_optimum(problem), threads=threads)


def test_a_tree_over_many_columns_agrees_with_dynamic_programming():
    for seed in range(5):
        problem = wide_problem(seed, 400)
        optimum = two_row_optimum(problem)
        count = relax(problem).fractions.sum()
        assert search_tree(problem, optimum - 1, count)[0] == optimum


@pytest.mark.parametrize("constraints", [5, 10, 17])
def test_agrees_with_highs(constraints):
    instance = random_instance(constraints, 30, constraints)
    ours, theirs = (knaplab.solve(instance, name, None) for name in ("exact", "highs"))
    assert (ours.status, ours.value) == (theirs.status, theirs.value) == ("optimal", ours.bound)


def test_scaling_up_to_the_limit_keeps_the_optimum():
    problem = reduce(random_instance(3, 60)).problem
    optimum = knaplab.solve(Instance(*problem), "exact", None).value
    noise, factor = np.random.default_rng(0).integers(0, 100, problem.weights.shape), 2**45
    scaled = Instance(
        problem.profits * factor + noise[0],
        problem.weights * factor + noise,
        problem.capacities * factor + factor - 1,
    )
    result = knaplab.solve(scaled, "exact", None)
    assert (result.status, result.value // factor) == ("optimal", optimum)


def test_a_larger_budget_tightens_the_bound_until_the_proof():
    instance = random_instance(1, 80, 10)
    proof = knaplab.solve(instance, "exact", None)
    budgets = [1, SECOND // 1000, proof.iterations // 4, proof.iterations + 1]
    results = [knaplab.solve(instance, "exact", None, budget) for budget in budgets]
    bounds = [result.bound for result in results]
    assert bounds[0] > bounds[1] > bounds[2] > bounds[3] == proof.value
    assert all(r.value > 0 and r.iterations <= b for r, b in zip(results, budgets, strict=True))


def test_easier_passes_lower_the_bound_while_a_hard_one_lasts(monkeypatch):
    instance = Instance(*heavy_tails(Draws("heavy-tails-5x500-00"), 5, 500)[:3])
    helped = knaplab.solve(instance, "exact", None, SECOND)
    monkeypatch.setattr(passes, "LEAST_OVERDUE", math.inf)
    alone = knaplab.solve(instance, "exact", None, SECOND)
    assert max(helped.value, alone.value) <= helped.bound < alone.bound


def test_bounds_hold_when_every_pass_is_overdue(monkeypatch):
    monkeypatch.setattr(passes, "LEAST_OVERDUE", 0)
    monkeypatch.setattr(passes, "OVERDUE", 0)
    for seed in range(6):
        problem = wide_problem(seed)
        check_proof(problem, two_row_optimum(problem))


def test_a_long_last_pass_lowers_the_bound_on_its_way(monkeypatch):
    problem = reduce(random_instance(1, 80, 10)).problem
    best = knaplab.solve(Instance(*problem), "exact", None)
    monkeypatch.setattr(passes, "BOUNDING_SHARE", 1.0)
    monkeypatch.setattr("knaplab.solvers.exact.one_pass.LONGEST_ROUND", 200_000)

    def bounds_of_the_last_pass():
        improve(run := new_run(problem), best.selected)
        proof, bounds = Prover(problem, run), set()
        while run.state[BOUND] > best.value:
            proof.advance(iterations=1)
            if proof.passes.in_last:
                bounds.add(int(run.state[BOUND]))
        return bounds

    by_open_nodes = bounds_of_the_last_pass()
    monkeypatch.setattr(passes, "LONG_PASS", 0)
    assert len(bounds_of_the_last_pass()) > len(by_open_nodes)


def test_a_core_too_large_for_the_tree_is_left_to_the_beam(monkeypatch):
    instance = random_instance(0, 60)
    monkeypatch.setattr(passes, "MOST_CELLS", 0)
    limited = knaplab.solve(instance, "exact", None, SECOND // 20)
    proof = knaplab.solve(instance, "exact", None)
    assert (limited.counters["nodes"], limited.iterations) == (0, SECOND // 20)
    assert limited.value <= proof.value == proof.bound < limited.bound


def test_the_stop_flag_ends_the_search_with_a_valid_bound():
    problem = reduce(random_instance(1, 80, 10)).problem
    run = new_run(problem)
    proof = Prover(problem, run)
    proof.advance(iterations=SECOND // 200)
    run.state[STOPPED], before = 1, spent(run)
    proof.advance()
    assert spent(run) == before
    assert run.state[BOUND] > knaplab.solve(Instance(*problem), "exact", None).value


def test_presolve_leaves_the_essentials():
    weights = [[4, 6, 8, 0], [1, 1, 1, 5]]
    reduced = simplify(reduce(Instance([10, 20, 30, 7], weights, [13, 8])).problem)
    assert [array.tolist() for array in reduced.problem] == [[1, 2, 3], [[2, 3, 4]], [6]]
    assert (reduced.outer(4), reduced.inner(56)) == (47, 4)
    assert reduced.expand(np.array([True, False, True])).tolist() == [True, False, True, True]


def test_identical_items_become_lots_of_as_many_as_fit():
    instance = Instance([3] * 40 + [5], [[2] * 40 + [3], [1] * 41], [21, 30])
    reduced = merge_twins(simplify(reduce(instance).problem))
    assert sorted(reduced.copies) == [1, 1, 2, 3, 4]


def test_identical_items_do_not_blow_up_the_proof():
    instance = Instance([1] * 400, [[6, 4] * 200, [4, 6] * 200], [495, 495])
    result = knaplab.solve(instance, "exact", None, iterations=SECOND // 20)
    assert (result.status, result.value) == ("optimal", 98)


def test_near_ties_beyond_the_precision_of_floats_are_proved_at_once():
    _, weights, capacities = reduce(random_instance(0, 60, 3)).problem
    extras = np.random.default_rng(0).integers(0, 50, 60)
    small, large = (
        knaplab.solve(Instance(base + extras, weights, capacities), "exact", None, SECOND // 4)
        for base in (10**4, 2**55)
    )
    assert small.status == large.status == "optimal"
    assert divmod(small.value, 10**4) == divmod(large.value, 2**55)


def family(name, seed, items, largest):
    rng = np.random.default_rng(seed)
    weights, tenth = rng.integers(1, largest, items), largest // 10
    profits, weights = {
        "uncorrelated": (rng.integers(1, largest, items), weights),
        "strongly": (weights + tenth, weights),
        "inverse-strongly": (weights, weights + tenth),
        "almost-strongly": (weights + tenth + rng.integers(0, tenth // 20 + 1, items), weights),
        "subset-sum": (weights, weights),
        "even-odd": (2 * weights, 2 * weights),
    }[name]
    return Instance(profits, [weights], [int(weights.sum() * rng.uniform(0.2, 0.7)) | 1])


FAMILIES = [
    "uncorrelated",
    "strongly",
    "inverse-strongly",
    "almost-strongly",
    "subset-sum",
    "even-odd",
]


def one_row_optimum(problem):
    best = np.zeros(problem.capacities[0] + 1, np.int64)
    for profit, weight in zip(problem.profits, problem.weights[0], strict=True):
        best[weight:] = np.maximum(best[weight:], best[:-weight] + profit)
    return best[-1]


@pytest.mark.parametrize("name", FAMILIES)
def test_one_constraint_agrees_with_plain_dynamic_programming(name):
    for seed in range(12):
        problem = reduce(family(name, seed, 20 + 15 * seed, 1000)).problem
        check_proof(problem, one_row_optimum(problem))


@pytest.mark.parametrize("kind", KINDS)
def test_pairing_and_cardinality_bounds_hold_when_used_at_once(kind, no_enumeration, monkeypatch):
    monkeypatch.setattr(expanding_core, "PATIENCE", 0)
    for problem in awkward_problems(kind, 40, rows=1):
        check_proof(problem, ranked(problem)[1][0])


def test_the_tree_takes_over_when_the_states_outgrow_their_memory(monkeypatch):
    monkeypatch.setattr(expanding_core, "MOST_STATES", 4)
    problem = reduce(family("almost-strongly", 0, 60, 1000)).problem
    assert check_proof(problem, one_row_optimum(problem))["nodes"] > 0


@pytest.mark.parametrize(
    ("name", "items", "largest"),
    [
        *((name, 5000, 10**6) for name in FAMILIES if name != "almost-strongly"),
        ("strongly", 1000, 10**9),
        ("subset-sum", 200, 10**10),
        ("subset-sum", 36, 10**16),
    ],
)
def test_one_constraint_with_large_coefficients_is_proved(name, items, largest):
    result = knaplab.solve(family(name, 1, items, largest), "exact", None, iterations=2 * SECOND)
    assert result.status == "optimal"


@pytest.mark.parametrize("file", ["orlib/mknap1.txt", "orlib/mknap2.txt", "orlib/mknapcb1.txt"])
def test_proves_the_published_optima(file, mirror):
    known = [float(row.value) for row in best_known().values() if row.file == file]
    results = [knaplab.solve(instance, "exact", None) for instance in knaplab.read(mirror / file)]
    assert [(result.value, result.bound) for result in results] == list(
        zip(known, known, strict=True)
    )
