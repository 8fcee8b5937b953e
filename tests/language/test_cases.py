"""Problems as people bring them, with optima that were found apart from knaplab."""

import csv
import json
from decimal import Decimal

import pytest

from tests.language.tables import STATED

CASES = list(csv.DictReader((STATED / "expected.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["rules"])
def test_each_is_proved_and_its_certificate_holds(case, command, request):
    table = STATED / case["table"]
    if case["table"].startswith("samples/"):
        table = request.getfixturevalue("mirror").parent / case["table"]
        if not table.exists():
            pytest.skip("needs the games' exports, in a folder 'samples' beside the mirror")
    given, impossible = (table, "--rules", STATED / case["rules"]), case["status"] == "infeasible"
    done = command("solve", *given, "--json", "--certificate", "c.json", status=impossible)
    facts = json.loads(done.stdout, parse_float=Decimal)
    assert (facts["status"], facts["questions"]) == (case["status"], [])
    assert facts["aims"] == list(map(Decimal, case["values"].split()))
    if not impossible:
        assert f"with value {facts['value']}" in command("verify", "c.json", *given).stdout


def test_a_stored_certificate_of_version_3_holds(command):
    given = (
        STATED / "vans.csv",
        "--rules",
        STATED / "vans.rules",
        "--rule",
        "then minimize count()",
    )
    assert "with value 290" in command("verify", STATED / "vans-certificate.json", *given).stdout
