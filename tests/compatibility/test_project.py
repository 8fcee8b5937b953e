"""v1/project and v2/project are what `knaplab init` wrote at c16f960 and at d759f74, each with the
work of one run. The second also holds a finished proof, and one stopped in its second round."""

import shutil
from pathlib import Path

import pytest

from knaplab.analysis.results import load_study
from knaplab.formats.parquet import read_table
from knaplab.proofs.rounds import study
from knaplab.proofs.rounds.sources import in_file
from tests.workflow.project import Project


def project_of(version, tmp_path):
    return shutil.copytree(Path(__file__).with_name(version) / "project", tmp_path / "project")


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_it_runs_unchanged_and_its_results_open_before_and_after(version, tmp_path):
    folder = project_of(version, tmp_path)
    if (folder / "solvers/kicks.c").exists() and not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    before = load_study(folder / "results/example")
    Project.at(folder).run("--config", "reports=false", cores=2)
    after = load_study(folder / "results/example")
    assert after.build != before.build
    runs = ("setting", "instance", "seed")
    assert after.runs.select(runs).equals(before.runs.select(runs))
    greedy = [study.runs.filter(solver="greedy")["selected"] for study in (before, after)]
    assert greedy[0].equals(greedy[1])
    facts = ("instance", "digest", "reference", "minimize")
    assert after.instances.select(facts).equals(before.instances.select(facts))


def test_a_proof_goes_on_from_its_open_round_and_a_record_stays(tmp_path, monkeypatch):
    monkeypatch.chdir(project_of("v2", tmp_path))
    results, records = Path("results/prove"), Path("results/prove/proofs")
    record = (records / "workshop.json").read_bytes()
    files = ("hard.csv", "problems/workshop.csv")
    sources = [candidate.source for file in files for candidate in in_file(file)]
    [proof] = study.split(sources, records, {}, core_hours=1, cores=1, part_seconds=60, parts=1)
    study.advance(Path(proof.folder), Path(*proof.parts), proof.seconds)
    study.merge(proof, records)
    said = study.write_tables(sources, records, results)
    assert "hard: optimal, 20,854" in said  # as HiGHS finds
    assert read_table(results / "parts.parquet")["round"].to_list() == [1, 1, 2, 2, 3]
    assert (records / "workshop.json").read_bytes() == record
