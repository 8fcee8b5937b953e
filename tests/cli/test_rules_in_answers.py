"""What `knaplab solve` says of minimums, costs, alternatives and searches that find nothing."""

import json
from pathlib import Path

import pytest

COSTS = "item,cost,jobs\nMill,5,6\nDock,4,4\nShed,2,1\nminimum,,7\n"
CHEAPEST = ("solve", "costs.csv", "--profit", "cost", "--minimize")


@pytest.fixture(autouse=True)
def costs(tmp_path):
    (tmp_path / "costs.csv").write_text(COSTS)


@pytest.fixture
def idle(tmp_path):
    """Writes a solver of problems with rules that returns this, and proves nothing."""

    def write(selection):
        (tmp_path / "solvers").mkdir()
        (tmp_path / "solvers" / "idle.py").write_text(
            "from knaplab.kit import *\n"
            f"SOLVER = Solver(lambda problem, params, run: {selection}, forms=('ruled',))\n"
        )
        return ("--solver", "idle")

    return write


def test_an_answer_starts_with_the_problem_and_ends_with_its_proof(knaplab):
    lines = [" ".join(line.split()) for line in knaplab(*CHEAPEST).stdout.splitlines()]
    expected = [
        "Objective: the least total cost, from 3 items",
        "Limits: 'jobs' at least 7",
        "Item Cost",
        "Resource Used Minimum Surplus",
        "jobs 7 7 0",
        "Value: 7, proved optimal",
    ]
    assert [line for line in lines if line in expected] == expected
    assert lines[-2].startswith("Proof: ")


def test_a_proof_by_highs_says_what_it_rests_on(knaplab):
    assert "HiGHS's floating-point tolerances" in knaplab(*CHEAPEST, "--solver", "highs").stdout


def test_the_best_few_until_there_are_no_more(knaplab):
    done = knaplab(*CHEAPEST, "--top", 5, "--json", "--output", "all.json")
    for text in (done.stdout, Path("all.json").read_text()):
        answers = [json.loads(line) for line in text.splitlines()]
        assert [(each["rank"], each["value"]) for each in answers] == [(1, 7), (2, 9), (3, 11)]
    assert "Only 3 selections keep every rule" in done.stderr
    said = knaplab(*CHEAPEST, "--top", 2).stdout
    assert "Adds: 'Dock'\n  Drops: 'Shed'" in said and "9, proved the next best" in said
    assert "from 1 to" in knaplab(*CHEAPEST, "--top", 0, status=2).stderr


def test_infeasibility_is_explained(knaplab):
    said = knaplab(*CHEAPEST, "--count", 1, "--certificate", "c.json", status=1).stdout
    assert "cannot hold together" in said and "falls by 1, to 6" in said
    assert not Path("c.json").exists()


def test_nothing_found_is_unknown_and_still_bounded(knaplab, idle):
    arguments = (*CHEAPEST, *idle("run.best"))
    assert "no selection costs less than 6" in knaplab(*arguments, status=4).stdout
    answer = json.loads(knaplab(*arguments, "--json", status=4).stdout)
    assert (answer["status"], answer["value"], answer["bound"]) == ("unknown", None, 6)


def test_a_cost_without_a_proof_gets_a_lower_bound(knaplab, idle):
    said = knaplab(*CHEAPEST, *idle("~run.best")).stdout
    assert "Value: 11, at most 5 (83.4 %) above the optimum; no selection costs less than 6" in said


def test_the_relaxation_can_prove_that_nothing_fits(knaplab, idle):
    said = knaplab(*CHEAPEST, "--count", 1, *idle("run.best"), status=1).stdout
    assert "Proof: the linear relaxation" in said and "even if items could be split" in said
