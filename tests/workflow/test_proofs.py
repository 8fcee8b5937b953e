"""Proofs as jobs of the real workflow."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from decimal import Decimal

import polars as pl
import pytest

import knaplab
from knaplab.formats.store import read_instances
from knaplab.proofs.records.record import record_of, records_in
from tests.workflow.project import Project

RULED = {
    "demands": {"generator": "multidemand", "params": {"items": 50, "constraints": 10}},
    "options": {"generator": "multiple-choice", "params": {"items": 100, "constraints": 8}},
    "linked": {"generator": "portfolio", "params": {"items": 60, "constraints": 6}},
}
MODEL = "Minimize\n 3.5 a + 4 b + 9 c\nSubject To\n 2 a + 2 b + 2 c >= {}\nBinary\n a b c\nEnd\n"
HARD = {"hard": {"generator": "chu-beasley", "params": {"items": 100, "constraints": 10}}}
ENDLESS = {"hard": {"generator": "chu-beasley", "params": {"items": 250, "constraints": 30}}}


def study(suites, **proofs):
    return {"main": {"suites": list(suites), "proofs": {"forecast_seconds": 0.001, **proofs}}}


def stored(project):
    return [
        each for path in project.folder.glob("data/instances/*") for each in read_instances(path)
    ]


def assert_all_proved(project):
    """Against one run, unsplit."""
    for instance in stored(project):
        peer = knaplab.solve(instance, "exact", time_limit=300)
        record = record_of(instance, project.results / "main/proofs")
        assert peer.status == "optimal" and Decimal(record.optimum) == peer.value


def test_instances_with_rules_are_split_merged_and_recorded(tmp_path):
    project = Project(tmp_path, study(RULED, parts=3), RULED)
    assert "Proved 3 of 3 instances" in project.run(cores=2).stdout
    assert_all_proved(project)
    parts = project.table("main", "parts")
    assert parts["instance"].n_unique() >= 2 and set(parts["part"]) == {1, 2, 3}
    for record in records_in(project.results / "main/proofs"):
        own = parts.filter(instance=record.instance)["seconds"].sum()
        assert sum(each.total for each in record.rounds) == pytest.approx(own, abs=0.01)
        assert own <= record.seconds + 0.001 and record.cpus
    again = project.run("--config", "forecast_seconds=5", "core_hours=1")
    assert not [job for job in again.ran if job.startswith(("advance", "merge"))]


def test_a_users_own_files_need_no_study(tmp_path):
    project = Project(tmp_path, {})
    project.write("my costs.lp", MODEL.format(3))
    project.write("hopeless.lp", MODEL.format(7))
    said = project.run("--config", f"prove={tmp_path}/my costs.lp,hopeless.lp").stdout
    assert "my costs: optimal, 7.5" in said and "hopeless: infeasible" in said
    hopeless, costs = records_in(project.results / "prove/proofs")
    assert (hopeless.optimum, str(tmp_path) in costs.command) == (None, False)

    def knaplab_says(*words):
        return subprocess.check_output([sys.executable, "-m", *words], cwd=tmp_path, text=True)

    assert "Value: 7.5, proved optimal" in knaplab_says(*shlex.split(costs.command))
    assert "my costs: optimal, 7.5" in knaplab_says("knaplab", "summary")
    project.edit("my costs.lp", "4 b", "5 b")
    assert "my costs: optimal, 8.5" in project.run("--config", "prove=my costs.lp").stdout


@pytest.mark.parametrize("fault", ["missing", "doubled"])
def test_there_is_no_proof_without_each_part_once(tmp_path, fault):
    project = Project(tmp_path, study(HARD, parts=3), HARD)
    running = project.start()
    while not list(tmp_path.glob("work/advance/*.done")):
        assert running.poll() is None, running.communicate()[0]
        time.sleep(0.005)
    os.killpg(running.pid, signal.SIGSTOP)
    number = next(tmp_path.glob("work/advance/*.done")).name.split("-")[-2]
    (ended,) = tmp_path.glob(f"work/proofs/*/parts-*/{number}.part")
    other = next(part for part in ended.parent.glob("*.part") if part != ended)
    ended.unlink() if fault == "missing" else ended.write_bytes(other.read_bytes())
    os.killpg(running.pid, signal.SIGCONT)
    said = running.communicate()[0]
    assert running.returncode and "FAILED: merge of" in said and "Nothing is proved" in said
    assert not records_in(project.results / "main/proofs")
    if fault == "doubled":
        assert "hold the same part" in said or "missing" in said
        assert project.attempt().returncode
        ended.unlink()
    assert "Proved 0 of 1" in project.run("--config", "core_hours=0").stdout
    assert (project.table("main", "parts")["seconds"] > 0).sum() == 2
    project.run()
    assert_all_proved(project)


def test_a_proof_outlives_a_kill_and_an_edit_and_keeps_its_cap(tmp_path):
    settings = study(ENDLESS, forecast_seconds=0.5)
    project = Project(tmp_path, settings, ENDLESS)
    running = project.start("--config", "parts=2")

    def saved_parts():
        starts = tmp_path.glob("work/proofs/*/parts-*/*.start")
        return [s for s in starts if s.read_bytes() != s.with_suffix(".part").read_bytes()]

    while not saved_parts():
        assert running.poll() is None, running.communicate()[0]
        time.sleep(0.1)
    os.killpg(running.pid, signal.SIGKILL)
    running.communicate()
    # As after an edit to knaplab, the jobs have other names and the instances are stored anew.
    project.write("config/suites.yaml", {"renamed": ENDLESS["hard"]})
    project.write("config/studies/main.yaml", study(["renamed"], forecast_seconds=0.4)["main"])
    project.run("--config", "core_hours=0")
    before = project.table("main", "proofs").row(0, named=True)
    assert before["seconds"] > 1.5 and project.table("main", "parts")["nodes"].sum() > 0

    cap = before["seconds"] + 3
    said = project.run("--config", f"core_hours={cap / 3600}", "part_seconds=0.5", cores=2).stdout
    after = project.table("main", "proofs").row(0, named=True)
    assert after["status"] == "unfinished" and "core-hours to go" in said
    assert after["nodes"] > before["nodes"] and int(after["bound"]) <= int(before["bound"])
    parts = project.table("main", "parts")
    last = parts.filter(pl.col("round") == pl.max("round"))["seconds"].sum()
    assert parts["round"].max() >= 2 and after["seconds"] >= cap - 0.5
    assert after["seconds"] - last < cap + 2  # only a round's own overrun, and its split
    assert f"| {int(after['bound']):,} |" in (project.results / "main/proofs/README.md").read_text()


def test_a_proof_that_contradicts_the_literature_stops_the_study(tmp_path, mirror):
    suites = {"few": {"public": "petersen", "instances": ["pet2", "pet3"]}}
    config = {"mirror": str(mirror)}
    project = Project(tmp_path, study(suites, forecast_seconds=5), suites, config, own_source=True)
    project.edit("data/reference/best_known.csv", ",4015,", ",4016,")
    outcome = project.attempt()
    assert outcome.returncode and "pet3 DISAGREES WITH THE LITERATURE" in outcome.stdout
    (kept,) = (project.results / "main/proofs").glob("*.json")
    assert json.loads(kept.read_text())["optimum"] == "8706.1"


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("instances=hard-*", "unknown instance 'hard-*'"),
        ("core_hours=-1", "core_hours"),
        ("prove=absent.csv", "absent.csv"),
    ],
)
def test_mistakes_are_named_before_any_job(tmp_path, setting, message):
    outcome = Project(tmp_path, study(HARD), HARD).attempt("--config", setting)
    assert (outcome.returncode, outcome.ran) == (2, []) and message in outcome.stdout
