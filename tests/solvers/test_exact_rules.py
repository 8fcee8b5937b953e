"""`exact` on problems with rules, against brute force."""

import numpy as np
import pytest

import knaplab
from knaplab.kernels.run import OVERFILLED, new_run
from knaplab.kit import NO_FLOOR, NOTHING, RuledProblem, best_value, improve, tighten
from knaplab.model.problem import Groups
from knaplab.model.reduction import reduce
from knaplab.solvers.exact import prover, root
from knaplab.solvers.exact.presolve import moves
from knaplab.solvers.exact.prover import Prover
from knaplab.solvers.exact.tree import threads as tree
from knaplab.solvers.local.belief_propagation import propagate_beliefs
from knaplab.solvers.lp.relaxation import proved_bound
from knaplab.solvers.portfolio.neighbourhood_search import NeighbourhoodSearch
from knaplab.solvers.steps import ITERATIONS_PER_SECOND as SECOND
from knaplab.solvers.steps import Stepper
from knaplab.suites.generators.registry import generate
from tests.solvers.ruled import (
    SIZES,
    check_proof,
    groups_of,
    mixed_problems,
    optimum,
    outcome,
    ranked,
)

COUNT = 80


@pytest.fixture
def passes_alone(monkeypatch):
    """Nothing but the passes may find a selection."""
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    monkeypatch.setattr(root, "round_and_repair", lambda *_: iter(()))


@pytest.mark.parametrize("size", SIZES)
def test_enumeration_agrees_with_brute_force(size):
    for problem in mixed_problems(size, 30):
        check_proof(problem, optimum(problem))


@pytest.mark.parametrize("size", SIZES)
def test_proofs_agree_with_brute_force_from_any_start(size, passes_alone):
    nodes = infeasible = 0
    for number, problem in enumerate(mixed_problems(size, COUNT, most_items=14)):
        subsets, values = ranked(problem)
        best = values.max(initial=NOTHING)
        start = subsets[np.argmax(values < best)] if len(values) and number % 2 else None
        nodes += check_proof(problem, best, start)["nodes"]
        infeasible += best == NOTHING
    assert nodes > 40
    assert COUNT / 20 < infeasible < COUNT * 0.75


@pytest.mark.parametrize("size", SIZES)
def test_proofs_hold_with_rough_prices_and_with_groups_as_rows(size, passes_alone, monkeypatch):
    monkeypatch.setattr(root, "QUICK_SIMPLEX", -1)
    monkeypatch.setattr(root, "LARGEST_SIMPLEX", -1)
    for number, problem in enumerate(mixed_problems(size, COUNT // 2)):
        monkeypatch.setattr(moves, "SMALL_GROUP", 4 * (number % 2))
        check_proof(problem, optimum(problem))


@pytest.mark.parametrize("name", ["exact", "auto"])
@pytest.mark.parametrize("size", SIZES)
def test_with_the_searches_and_any_budget_the_bound_holds(size, name, monkeypatch):
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    monkeypatch.setattr("knaplab.solvers.portfolio.schedule.HEAD_START", 0)
    for number, problem in enumerate(mixed_problems(size, COUNT // 3, most_items=14)):
        iterations = [None, 1, 300][number % 3]
        value, bound, _ = outcome(name, problem, iterations=iterations)
        assert value <= optimum(problem) <= bound, problem
        assert iterations or value == bound, problem


SEARCHERS = {
    "neighbourhoods": lambda proof, run: NeighbourhoodSearch(proof.root, proof.view).steps(),
    "beliefs": lambda proof, run: propagate_beliefs(proof.root.cores.problem, run),
}


@pytest.mark.parametrize("name", SEARCHERS)
def test_the_searchers_keep_every_rule_and_reach_the_optimum(name, passes_alone):
    tried = reached = 0
    for size in ("small", "large"):
        for problem in mixed_problems(size, 40):
            subsets, values = ranked(problem)
            if len(set(values)) < 2:
                continue
            improve(run := new_run(problem), subsets[-1])
            proof = Prover(problem, run)
            tighten(run, values[0])  # which ends the search there
            Stepper(SEARCHERS[name](proof, run), run).advance(iterations=2000)
            assert not run.state[OVERFILLED], problem
            tried, reached = tried + 1, reached + (best_value(run) == values[0])
    assert reached > 0.8 * tried > 20


def test_the_first_step_rounds_the_relaxation_to_a_selection(monkeypatch):
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    solvable = found = 0
    for problem in mixed_problems("small", 100):
        Prover(problem, run := new_run(problem))
        assert not run.state[OVERFILLED], problem
        solvable += optimum(problem) > NOTHING
        found += best_value(run) > NOTHING
    assert found > 0.8 * solvable > 20


@pytest.mark.parametrize(("threads", "stack_bytes"), [(1, tree.STACK_BYTES), (3, 400_000)])
@pytest.mark.parametrize(
    ("generator", "shape"),
    [
        ("portfolio", {"items": 70, "constraints": 5, "linked": 0.7}),
        ("multidemand", {"items": 26, "constraints": 4, "signed": True}),
        ("multiple-choice", {"items": 40, "options": 4, "constraints": 3}),
    ],
)
def test_agrees_with_highs(generator, shape, threads, stack_bytes, monkeypatch):
    monkeypatch.setattr(tree, "STACK_BYTES", stack_bytes)
    problem = reduce(generate(generator, threads, **shape), ["ruled"]).problem
    value, bound, _ = outcome("highs", problem)
    assert value == bound
    assert check_proof(problem, value, threads=threads)["nodes"] > 0


def test_an_equation_that_only_the_tree_can_refute():
    weights = np.array([[100 + 3 * item for item in range(20)]])  # five make 2 modulo 3
    five = groups_of([(np.arange(20), np.ones(20), 5, 5)])
    problem = RuledProblem(np.arange(20), weights, np.array([640]), np.array([640]), five)
    assert proved_bound(problem) > 0
    assert check_proof(problem, NOTHING)["nodes"] > 0


def test_twenty_thousand_groups_get_a_selection_and_a_close_bound():
    rng, ones = np.random.default_rng(0), np.ones(20_000, np.int64)
    weights = rng.integers(1, 100, (3, 60_000))
    groups = Groups(3 * np.arange(20_001), np.arange(60_000), ones.repeat(3), ones, ones)
    profits = weights.sum(axis=0) + rng.integers(0, 99, 60_000)
    problem = RuledProblem(profits, weights, np.full(3, 900_000), np.full(3, NO_FLOOR), groups)
    value, bound, _ = outcome("exact", problem, iterations=SECOND // 4)
    assert value <= bound < 1.0001 * value
    assert value <= proved_bound(problem) < 1.0001 * value


def test_an_iteration_budget_makes_it_repeatable():
    instance = generate("portfolio", items=600, constraints=12)
    first, second = (knaplab.solve(instance, "auto", None, SECOND // 8) for _ in range(2))
    assert (first.selected == second.selected).all()
    assert first.value < first.bound == second.bound


def test_proves_khans_optima(mirror):
    for number, best in enumerate([173, 364, 1602, 3597, 3905.7, 4799.3], 1):
        (instance,) = knaplab.read(mirror / f"mmkp/I0{number}.txt")
        result = knaplab.solve(instance, "exact", None)
        assert (result.status, float(result.value)) == ("optimal", best)
