"""The stored certificates are valid, above the reference values, and all listed."""

from decimal import Decimal
from functools import cache
from pathlib import Path

import polars as pl
import pytest

import knaplab
from knaplab.experiment.config import Config, load_study, study_files
from knaplab.experiment.scoring.records import keep_records, listing, records_in
from knaplab.formats.certificate import certify, read_certificate, verify, write_certificate
from knaplab.formats.parquet import write_table
from knaplab.formats.store import write_instances
from knaplab.suites.catalog import load_suites
from knaplab.suites.references import all_references

ROOT = Path(__file__).parents[1]
RECORDS = ROOT / "data" / "records"


@cache
def instances_in(file):
    return {instance.name: instance for instance in knaplab.read(file)}


def test_every_record_verifies(mirror):
    for path in RECORDS.glob("*.json"):
        known = all_references()[path.stem]
        value, faults = verify(read_certificate(path), instances_in(mirror / known.file)[path.stem])
        assert not faults and Decimal(value) > known.value, path


def test_the_list_is_that_of_the_certificates():
    kept = records_in(RECORDS)
    assert len(kept) == len(list(RECORDS.glob("*.json"))) > 0
    assert (RECORDS / "README.md").read_text("utf-8") == listing(kept)


def test_the_hunt_runs_only_when_named_and_covers_every_open_instance(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert "tour" in study_files(Config()) and "records" not in study_files(Config())
    study = load_study(study_files(Config(studies="records"))["records"], seconds=3)
    assert study.budget.seconds == 3
    suites = load_suites("config/suites.yaml")
    hunted = {member.name for name in study.suites for member in suites[name].members()}
    assert hunted == {name for name, row in all_references().items() if not row.optimal}


@pytest.fixture
def hunt(tmp_path, monkeypatch):
    """Keeps the records of runs on a small stand-in for a public instance, whose value is 5."""
    instance = knaplab.Instance([5, 6, 7], [[1, 1, 1]], [1], name="ct1-01-1")
    row = all_references()[instance.name]._replace(value=Decimal(5), digest=instance.digest[:16])
    monkeypatch.setattr(
        "knaplab.experiment.scoring.records.all_references", lambda: {instance.name: row}
    )

    def keep(*items, hunted=instance):
        runs = pl.DataFrame(
            {
                "value": [5 + j for j in items],
                "selected": [[k == j for k in range(3)] for j in items],
            }
        )
        shared = {
            "instance": hunted.name,
            "solver": "beam",
            "status": "feasible",
            "seed": 0,
            "counts": None,
        }
        runs = runs.with_columns(pl.lit(x).alias(key) for key, x in shared.items())
        write_table(tmp_path / "runs.parquet", runs.with_columns(above_best_known=True))
        write_instances(tmp_path / "coefficients.parquet", [hunted])
        notice = keep_records(tmp_path, tmp_path / "records")
        return [certificate.value for _, certificate in records_in(tmp_path / "records")], notice

    return instance, keep


def test_a_certificate_gives_way_only_to_a_better_one(hunt, tmp_path):
    _, keep = hunt
    assert [keep(*items)[0] for items in ([0], [1], [1, 2, 0], [1])] == [[], ["6"], ["7"], ["7"]]
    assert "0 above a dedicated solver's value, 1 above a MIP run's value" in keep(1)[1]
    page = (tmp_path / "records" / "README.md").read_text()
    assert "| 7 | 5 | [1](#sources) | not known |" in page and "1. MIP runs of Vasko" in page


def test_a_namesake_sets_no_record_and_a_false_certificate_is_refused(hunt, tmp_path):
    instance, keep = hunt
    assert (
        keep(2, hunted=knaplab.Instance([5, 6, 9], [[1, 1, 1]], [1], name=instance.name))[0] == []
    )
    false = certify(instance, [0, 1, 0]).model_copy(update={"value": "99"})
    write_certificate(tmp_path / "records" / f"{instance.name}.json", false)
    with pytest.raises(knaplab.InputError, match="states the value 99"):
        keep(2)
