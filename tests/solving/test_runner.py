import textwrap

import pytest

import knaplab
from knaplab import InputError, Instance, SolverError
from knaplab.model.budget import Budget
from knaplab.solving.solve import run_solver

SMALL = Instance([4, 5, 6.5], [[0.1, 0.2, 0.3]], [0.3])


@pytest.fixture
def solver(tmp_path, monkeypatch):
    """Writes a user's solver with the given body, and returns its name."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "solvers").mkdir()

    def write(body, name="mine"):
        head = "import numpy as np\nfrom knaplab.kit import *\ndef search(problem, params, run):\n"
        body = textwrap.indent(textwrap.dedent(body), "    ")
        (tmp_path / f"solvers/{name}.py").write_text(f"{head}{body}\nSOLVER = Solver(search)")
        return name

    return write


def test_decimals_are_exact_and_only_a_bound_earns_optimal(solver):
    result = knaplab.solve(SMALL, solver("return [1, 1, 0]"))
    assert (result.value, result.bound, result.status) == (9, None, "feasible")
    assert result.selected.tolist() == [True, True, False]
    result = knaplab.solve(SMALL, solver("tighten(run, 90); return [1, 1, 0]", "proving"))
    assert (result.bound, result.status) == (9, "optimal")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return [1, 0, 1]", "'r1' needs 0.4 but its capacity is 0.3"),
        ("problem.capacities[:] = 99; return [1, 1, 1]", "infeasible"),
        ("return [0, 1]", "must return 3 values"),
        ("return [0, 0.5, 0]", "must return 3 values"),
        ("return Answer(run.best, {'rate': 0.7})", "'rate' must be a whole number"),
        ("return None", "must return 3 values"),
        ("improve(run, np.ones(3, bool)); return [0, 0, 0]", "recorded an infeasible"),
        ("tighten(run, 80); return [1, 1, 0]", "bound below"),
        ("problem.profits[0] = 999; improve(run, np.arange(3) < 1); return run.best", "changed"),
    ],
)
def test_nothing_a_solver_says_is_trusted(solver, body, message):
    with pytest.raises(SolverError, match=message):
        knaplab.solve(SMALL, solver(body))


def test_the_recorded_best_wins_over_a_worse_return(solver):
    body = "spend(run, 3); improve(run, np.arange(3) < 2); spend(run, 4); return [1, 0, 0]"
    result = knaplab.solve(SMALL, solver(body))
    assert (result.value, result.iterations_to_best, result.iterations) == (9, 3, 7)


def test_a_watcher_stops_the_run_and_keeps_its_best(solver):
    body = "improve(run, np.arange(3) > 1)\nwhile not exhausted(run): pass\nreturn run.best"
    result = run_solver(SMALL, solver(body), {}, Budget(), watch=lambda seen: seen.value == 6.5)
    assert result.value == 6.5


def test_compilation_moves_the_start_of_the_clock(solver):
    body = """
        import numba
        before = run.started[0]
        numba.njit(lambda: 1)()
        return Answer(run.best, {"moved": run.started[0] > before})
    """
    assert knaplab.solve(SMALL, solver(body)).counters == {"moved": 1}


def test_required_items_that_do_not_fit_name_the_resource():
    instance = Instance([1, 1], [[4, 3]], [6], resource_names=["cash"], required=[1, 1])
    result = knaplab.solve(instance, "greedy")
    assert (result.status, result.value, result.selected.any()) == ("infeasible", None, False)
    assert "'cash' needs 7 but its capacity is 6" in result.reason


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"solver": "gredy"}, "did you mean 'greedy'"),
        ({"solver": "../kit"}, "unknown solver"),
        ({"solver": "ko-tabu", "tenur": 1}, "did you mean 'tenure'"),
        ({"solver": "ko-tabu", "tenure": "long"}, "tenure: input should be a valid integer"),
        ({"time_limit": -1}, "time limit"),
        ({"iterations": 1.5}, "iterations must be a whole number"),
        ({"threads": 0}, "threads"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        knaplab.solve(SMALL, **arguments)


def test_a_users_solver_cannot_shadow_ours(solver):
    solver("return run.best", "greedy")
    with pytest.raises(InputError, match="name of a built-in solver"):
        knaplab.solve(SMALL, "other")
