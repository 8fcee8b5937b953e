"""Answers speak of the user's rules and items."""

import csv
import io
import json
import re

import numpy as np
import openpyxl
import pytest

import knaplab
from knaplab.formats.certificate import certify, verify
from knaplab.formats.exports import export_results
from knaplab.formats.reading import read_file
from knaplab.formats.result_facts import describe
from knaplab.formats.writing import format_instances
from knaplab.kit import Answer, Solver
from knaplab.model.budget import Budget
from knaplab.solving.solve import run_solver
from tests.language.tables import PLAN, reading

VANS = [
    'assign Van from "big", "small"',
    "maximize sum(Benefit) - 4",
    "then minimize sum(Cost where Van = 'big')",
    "sum(Cost) <= 95 per Van",
    "count() >= 4 else 2.5 each",
]


@pytest.fixture
def vans():
    instance, _ = reading(VANS)
    return instance, knaplab.solve(instance)


def test_the_facts(vans):
    facts = describe(*vans)
    assert (facts["status"], facts["aims"]) == ("optimal", [263.5, 90])
    assert facts["items"] == ["Solar", "Gym", "CRM"]
    assert facts["assigned"] == {"Van": ["small", "small", "big"]}
    assert [(use["name"], use["used"], use.get("penalty")) for use in facts["resources"]] == [
        ("sum(Cost) <= 95 per Van: big", 90, None),
        ("sum(Cost) <= 95 per Van: small", 95, None),
        ("count() >= 4 else 2.5 each", 3, 2.5),
    ]


def test_the_exports(vans):
    rows = list(csv.DictReader(io.StringIO(export_results([vans], "csv").decode("utf-8-sig"))))
    chosen = [(row["item"], row["Van"]) for row in rows if row["status"] == "chosen"]
    assert chosen == [("Solar", "small"), ("Gym", "small"), ("CRM", "big")]
    book = openpyxl.load_workbook(io.BytesIO(export_results([vans], "xlsx")))
    assert [row[1:3] for row in book["Resources"].values][-1] == (VANS[-1], 3)
    for kind in ("lp", "mps"):
        model = format_instances(vans[:1], kind)
        assert b"'sum(Cost) <= 95 per Van: big'" in model and b"'Gym (small)'" in model
        [again] = read_file(f"model.{kind}", model)[0]
        assert knaplab.solve(again).value == 263.5
    with pytest.raises(knaplab.InputError, match="write lp or mps"):
        format_instances(vans[:1], "csv")


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"assigned": {"Van": ["big"] * 3}}, "it breaks the rule sum(Cost) <= 95 per Van: big"),
        ({"assigned": {"Van": ["big", "small", "cart"]}}, "'CRM' cannot take cart"),
        ({"assigned": {"Van": ["big"]}}, "it lists 3 items, but does not assign as many"),
        ({"assigned": None}, "what it assigns is not what the rules assign"),
        ({"copies": [1, 2, 1]}, "2 of 'Gym' chosen but 1 available"),
        ({"items": [2, 3, 5]}, "it lists item 5, but the instance has 4"),
        ({"value": "266"}, "it states the value 266, but its items are worth 263.5"),
        ({"aims": ["263.5", "0"]}, "it states the aims 263.5, 0, but its items come to 263.5, 90"),
    ],
)
def test_a_false_certificate(vans, changes, fault):
    certificate = certify(vans[0], vans[1].counts)
    assert certificate.items == [2, 3, 4] and verify(certificate, vans[0]) == ("263.5", [])
    assert fault in verify(certificate.model_copy(update=changes), vans[0]).faults


def test_a_certificate_binds_the_later_aims_too(vans):
    other, _ = reading([rule.replace("then minimize", "then maximize") for rule in VANS])
    [fault] = verify(certify(vans[0], vans[1].counts), other).faults
    assert "Next objective: minimize sum(Cost where Van = 'big')" in fault


def test_the_command(command, tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN, "utf-8")
    given = ["plan.csv", *(word for rule in VANS for word in ("--rule", rule))]
    printed = command("solve", *given, "--top", 2).stdout
    assert "3 of 4 items chosen" in printed and "Value: 263.5, then 90, proved optimal" in printed
    assert "steps of" not in printed and "constant" not in printed
    assert "leaves out: then minimize" in command("convert", *given, "--to", "lp").stderr
    refused = command("solve", *given, "--solver", "exact", "--checkpoint", "c", status=2)
    assert "one aim" in refused.stderr
    second = command("solve", *given, "--top", 2, "--json").stdout.splitlines()[1]
    assert json.loads(second)["items"] == ["Solar", "CRM"]


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        (
            ['choose where Region = "South"', "sum(Cost) <= 100", "count() <= 3"],
            'these rules cannot hold together: sum(Cost) <= 100; choose where Region = "South". '
            "A selection exists if the right side of 'sum(Cost) <= 100' rises by 35, to 135.",
        ),
        (
            ['assign V from "a", "b"', 'choose "Gym"', '"Gym" needs "CRM"', 'never "CRM"'],
            'these rules cannot hold together: choose "Gym"; "Gym" needs "CRM"; never "CRM".',
        ),
        (
            ["count() >= 1", "average(Cost) <= 40", "sum(Cost) <= 0 else 1 each"],
            "these rules cannot hold together: count() >= 1; average(Cost) <= 40. "
            "A selection exists if the right side of 'count() >= 1' falls by 1, to 0.",
        ),
    ],
)
def test_why_nothing_fits(rules, reason):
    assert knaplab.solve(reading(["maximize sum(Benefit)", *rules])[0]).reason == reason


def test_of_many_values_of_a_per_the_tightest_are_shown(command, tmp_path):
    (tmp_path / "t.csv").write_text("Name,V\n" + "".join(f"n{k},{k}\n" for k in range(1, 41)))
    rules = ("--rule", "maximize sum(V)", "--rule", "sum(V) <= 30 per Name")
    printed = command("solve", "t.csv", *rules).stdout
    assert re.findall(r"per Name: (\w+)", printed) == ["n30", "n29", "n28", "n27", "n26"]
    assert "and 35 more, none tighter" in printed


def with_solver(monkeypatch, search):
    solver = Solver(search, forms=("plain", "ruled"))
    monkeypatch.setattr("knaplab.solving.admission.find_solver", lambda name: solver)


def test_optimal_means_that_every_aim_is_proved():
    rules = ["maximize count()", "then maximize sum(Benefit)", "sum(Cost) <= 140"]
    stopped = run_solver(reading(rules)[0], "auto", {}, Budget(10), watch=lambda progress: True)
    assert (stopped.status, stopped.value, stopped.bound) == ("feasible", 2, 2)


def test_a_solver_that_overpays_a_soft_limit_is_put_right(monkeypatch):
    with_solver(monkeypatch, lambda problem, _, run: Answer(np.arange(len(problem.profits)) > 0))
    instance, _ = reading(["maximize sum(Benefit)", "sum(Cost) <= 100 else 1 each"])
    result = knaplab.solve(instance, "greedy")
    assert (result.status, result.value) == ("feasible", 270 - 85)
