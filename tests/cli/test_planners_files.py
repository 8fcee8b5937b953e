"""Each of the files with rules gives its expected answer on the command line."""

import csv
import json
import shlex
from decimal import Decimal

import pytest

from tests.tables import INPUTS

FOLDER = INPUTS / "rules"
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text("utf-8").splitlines()))
MUST_SAY = {
    "sumproduct-row.csv": ["Left out line 6 ('Total selected')"],
    "solver-sheet.xlsx": ["Left out row 6 ('Used')"],
    "percent-profit.csv": ["Warning: 'Profit (%)' holds percentages"],
    "unrounded.csv": ["Rounded 'gain'"],
    "impossible.csv": ["'price'", "'protein'"],
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_expected_answers(knaplab, case):
    flags, status = shlex.split(case["flags"]), int(case["status"] == "infeasible")
    done = knaplab("solve", FOLDER / case["file"], *flags, "--json", status=status)
    answer = json.loads(done.stdout, parse_float=Decimal)
    assert answer["status"] == case["status"]
    assert answer["value"] == (Decimal(case["value"]) if case["value"] else None)
    said = answer["reason"] or done.stderr
    assert all(part in said for part in MUST_SAY.get(case["file"], ()))


def test_a_negative_weight_is_refused_with_its_flag(knaplab):
    refusal = knaplab("solve", FOLDER / "negative-row.csv", status=2).output
    assert "line 2, column 'app needs platform'" in refusal
    assert "--allow-negative" in refusal


@pytest.mark.parametrize(
    ("file", "flags", "value"),
    [
        ("jooken.in", "--count 1", 10),
        ("jooken.in", "--minimize --minimum r1=4", 9),
        ("model.lp", "--minimum cap=6", 16),
        ("multiple-choice.txt", "--per-group 0..1", 20),
        ("exactly-one.csv", "--per-group 1 --per-group WHEELS=0..1", 20),
        ("line-up.csv", "--profit Salary --minimize --minimum AvgPointsPerGame=80", 8000),
    ],
)
def test_the_flags_apply_to_every_kind_of_file(knaplab, file, flags, value):
    done = knaplab("solve", FOLDER / file, *flags.split(), "--json")
    assert json.loads(done.stdout)["value"] == value
