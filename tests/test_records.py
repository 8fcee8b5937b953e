"""The stored certificates are valid, and above the best-known values."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from knaplab.cli import application
from knaplab.suites.references import best_known

RECORDS = sorted((Path(__file__).parents[1] / "data" / "records").glob("*.json"))


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_a_record_verifies(path, mirror):
    known = best_known()[path.stem]
    outcome = CliRunner().invoke(application, ["verify", str(path), str(mirror / known.file)])
    assert outcome.exit_code == 0, outcome.output
    assert int(json.loads(path.read_text())["value"]) > known.value
