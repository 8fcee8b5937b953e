"""`exact` on problems with rules, against brute force."""

import numpy as np
import pytest

from knaplab.kernels.run import BOUND, OVERFILLED, new_run
from knaplab.kit import NOTHING, best_value, improve
from knaplab.solvers.exact import moves, prover, ruled_root
from knaplab.solvers.exact.prover import Prover
from tests.solvers.ruled import SIZES, mixed_problems, optimum, outcome, ranked

COUNT = 120


def check_proof(problem, best, start=None, threads=1):
    """Pause as often as possible: the bound must hold throughout, and end at the optimum."""
    run = new_run(problem, threads=threads)
    if start is not None:
        improve(run, start)
    proof = Prover(problem, run)
    while run.state[BOUND] > best_value(run):
        assert run.state[BOUND] >= best, problem
        assert not (proof.stalled or run.state[OVERFILLED]), problem
        proof.advance(iterations=1)
    proof.close()
    assert best_value(run) == run.state[BOUND] == best, problem
    return proof.counters


@pytest.fixture
def passes_alone(monkeypatch):
    """Nothing but the passes may find a selection."""
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    monkeypatch.setattr(ruled_root, "round_and_mend", lambda *_: iter(()))


@pytest.mark.parametrize("size", SIZES)
def test_enumeration_agrees_with_brute_force(size):
    for problem in mixed_problems(size, 30):
        check_proof(problem, optimum(problem))


@pytest.mark.parametrize("size", SIZES)
def test_proofs_agree_with_brute_force_from_any_start(size, passes_alone):
    nodes = infeasible = 0
    for number, problem in enumerate(mixed_problems(size, 2 * COUNT, most_items=14)):
        subsets, values = ranked(problem)
        best = values.max(initial=NOTHING)
        start = subsets[np.argmax(values < best)] if len(values) and number % 2 else None
        nodes += check_proof(problem, best, start)["nodes"]
        infeasible += best == NOTHING
    assert nodes > 100
    assert COUNT / 10 < infeasible < COUNT * 1.5


@pytest.mark.parametrize("size", SIZES)
def test_proofs_hold_with_rough_prices_and_with_groups_as_rows(size, passes_alone, monkeypatch):
    monkeypatch.setattr(ruled_root, "QUICK_SIMPLEX", -1)
    monkeypatch.setattr(ruled_root, "LARGEST_SIMPLEX", -1)
    for number, problem in enumerate(mixed_problems(size, COUNT // 2)):
        monkeypatch.setattr(moves, "SMALL_GROUP", 4 * (number % 2))
        check_proof(problem, optimum(problem))


@pytest.mark.parametrize("name", ["exact", "auto"])
@pytest.mark.parametrize("size", SIZES)
def test_with_the_searches_and_any_budget_the_bound_holds(size, name, monkeypatch):
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    monkeypatch.setattr("knaplab.solvers.exact.schedule.HEAD_START", 0)
    for number, problem in enumerate(mixed_problems(size, COUNT // 3, most_items=14)):
        iterations = [None, 1, 300][number % 3]
        value, bound, _ = outcome(name, problem, iterations=iterations)
        assert value <= optimum(problem) <= bound, problem
        assert iterations or value == bound, problem
