"""Files written in each format version open, whole. Those in v1/ and v2/ are never rewritten."""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest
from click.testing import CliRunner

from knaplab import InputError, read
from knaplab.analysis.claims.views import summary
from knaplab.analysis.results import load_study
from knaplab.charts.export import to_csv
from knaplab.charts.sections import papers
from knaplab.cli import application
from knaplab.experiment import config
from knaplab.formats.certificate import read_certificate, verify
from knaplab.formats.parquet import VERSION_KEY
from knaplab.suites.catalog import load_suites

V1, V2 = Path(__file__).with_name("v1"), Path(__file__).with_name("v2")


def knaplab(*arguments):
    return CliRunner().invoke(application, list(map(str, arguments)))


def test_results_open():
    study = load_study(V1 / "results/tiny")
    sizes = [table.height for table in (study.instances, study.runs, study.summary, study.claims)]
    assert sizes == [3, 9, 4, 1]
    assert study.instances.filter(instance="projects")["reference"].item() == 825
    assert study.traces.height >= 9 and study.paths.height > 0
    assert study.about == json.loads((study.folder / "study.json").read_bytes())
    for run in study.runs.iter_rows(named=True):
        assert study.instance(run["instance"]).profits @ run["selected"] == run["value"]


def test_verdicts_of_the_earlier_rule_are_shown_as_such():
    study = load_study(V1 / "results/tiny")
    caution, table = papers.blocks(study)
    assert "earlier rule" in caution.lines[0] and "A made-up rate" in to_csv(table)
    assert "Of 1 published claim" in summary(study.claims)


def test_study_files_open():
    assert len(config.load_study(V1 / "config/studies/tiny.yaml").solvers) == 2
    assert len(load_suites(V1 / "config/suites.yaml")["small"].members()) == 2


def test_a_certificate_verifies_and_so_does_one_from_a_stored_run(tmp_path):
    problem = V1 / "problems/projects.csv"
    assert "825" in knaplab("verify", V1 / "certificate.json", problem).stdout
    run = load_study(V1 / "results/tiny").runs.filter(instance="projects")["run"][0]
    (tmp_path / "run.json").write_text(knaplab("certificate", V1 / "results/tiny", run).stdout)
    assert knaplab("verify", tmp_path / "run.json", problem).exit_code == 0


def test_version_2_opens_with_its_rules():
    study = load_study(V2 / "results/tiny")
    assert study.runs.select("status", "value").rows() == [("optimal", 9), ("unknown", None)]
    (diet,) = read(V2 / "problems/diet.lp")
    assert study.instance("diet") == diet and diet.minimize and len(diet.requires) == 3
    assert verify(read_certificate(V2 / "certificate.json"), diet) == ("9", [])


def test_a_newer_version_is_refused(tmp_path):
    runs = shutil.copytree(V1 / "results/tiny", tmp_path / "tiny") / "runs.parquet"
    pl.read_parquet(runs).write_parquet(runs, metadata={VERSION_KEY: "99"})
    with pytest.raises(InputError, match="format version 99 is newer than this knaplab"):
        load_study(tmp_path / "tiny")
