"""No finished run is made twice. A solver of the project's own writes down each of its calls."""

import json
import os
import re
import shutil
import signal
import time
from pathlib import Path

import polars as pl
import pytest

from knaplab.experiment.storage.journal import FOLDER, recording, recover
from knaplab.experiment.storage.shard import held_runs, write_shard
from tests.workflow.project import SIZE, UNPROVED, Project

COUNTING = """
    import os, time
    import numpy as np
    from knaplab.kit import Parameters, Solver

    class Params(Parameters):
        shift: int = 0

    def search(problem, params, run):
        draw = int(run.seed)
        if os.path.exists("halt") and len(set(open("calls"))) >= 4:
            open("halted", "w").close()
            time.sleep(1000)
        with open("calls", "a") as calls:
            print(problem.profits.sum(), params.shift, draw, file=calls)
        return np.arange(len(problem.profits)) == (draw + params.shift) % len(problem.profits)

    SOLVER = Solver(search, params=Params)
"""
SUITES = {
    "small": {"generator": "chu-beasley", "params": SIZE, "count": 2},
    "own": {"folder": "problems"},
}
STUDY = {
    "suites": ["small", "own"],
    "seeds": 3,
    "budget": {"iterations": 5},
    "solvers": [{"solver": "counting", "params": {"shift": [0]}}],
}


def table(profit):
    return f"item,profit,cost\na,{profit},2\nb,4,2\nc,5,2\ncapacity,,3\n"


def new_project(folder):
    project = Project(folder, {"main": STUDY}, SUITES, UNPROVED)
    project.write("solvers/counting.py", COUNTING)
    project.write("problems/first.csv", table(1))
    project.write("calls", "")
    return project


def calls(project):
    """Since the last look; a set, as each job warms up on the first of its runs."""
    made = set((project.folder / "calls").read_text().splitlines())
    project.write("calls", "")
    return made


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    project = new_project(tmp_path_factory.mktemp("first"))
    project.run()
    project.made = calls(project)
    assert len(project.made) == 9
    return project


@pytest.fixture
def project(first, tmp_path):
    return first.copy(tmp_path / "project")


def test_edits_make_only_the_new_runs_and_give_a_fresh_studys_tables(first, project, tmp_path):
    made = set(first.made)

    def after_edit(new_runs, **study):
        project.write("config/studies/main.yaml", STUDY | study)
        project.run()
        new = calls(project)
        assert (len(new), new & made) == (new_runs, set())
        made.update(new)

    project.write("config/studies/main.yaml", STUDY | {"seeds": 4})
    assert re.findall(r"(\d+) to run", project.run("--dry-run").stdout) == ["3"]
    after_edit(3, seeds=4)
    project.edit("config/suites.yaml", "count: 2", "count: 3")
    project.write("problems/another.csv", table(2))
    after_edit(8, seeds=4, suites=["own", "small"])
    project.write("problems/first.csv", table(3))
    project.edit("config/suites.yaml", "count: 3", "count: 2\n  first_seed: 1")
    grid = [{"solver": "counting", "params": {"shift": [1, 0]}}]
    after_edit(2 + 8, seeds=2, solvers=grid)

    fresh = project.copy(tmp_path / "fresh")
    for made_here in ("work", "data", "results", ".snakemake"):
        shutil.rmtree(fresh.folder / made_here)
    fresh.run()
    assert project.untimed_tables("main") == fresh.untimed_tables("main")


def test_studies_that_overlap_share_their_runs_even_in_one_session(first, project):
    project.write("config/studies/more.yaml", STUDY | {"seeds": 4, "suites": ["small"]})
    project.write("config/studies/most.yaml", STUDY | {"seeds": 5})
    project.run()
    shards = project.folder.glob("work/solve/*.parquet")
    assert sum(len(seeds) for shard in shards for seeds in held_runs(shard).values()) == 15
    assert not calls(project) & first.made
    assert [project.table(study, "runs").height for study in ("more", "most")] == [8, 15]
    # Nor does Snakemake find a reason of its own without our profile.
    assert project.run("--workflow-profile", "none").ran == []


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_job_keeps_the_runs_that_it_finished(first, tmp_path, stop):
    project = new_project(tmp_path)
    project.write("halt", "")
    process = project.start()
    while not (tmp_path / "halted").exists():
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.05)
    os.killpg(process.pid, stop)
    process.communicate()
    before = calls(project)
    (tmp_path / "halt").unlink()
    project.run()
    assert (len(before), calls(project)) == (4, first.made - before)
    assert project.untimed_tables("main") == first.untimed_tables("main")
    assert not list(tmp_path.glob(f"work/*/{FOLDER}/*"))


def test_one_solver_alone_can_be_made_afresh(first, project):
    project.write("config/studies/main.yaml", STUDY | {"solvers": ["counting", "greedy"]})
    project.run()
    assert "9 to run" in project.run("--dry-run", "--config", "rerun=counting").stdout
    assert calls(project) == set()
    assert project.run("--config", "rerun=counting").ran == ["solve/counting", "tables/main"]
    assert calls(project) == first.made
    assert "did you mean 'counting'" in project.attempt("--config", "rerun=countin").stdout


def test_the_runs_of_two_machines_merge_and_the_tables_say_so(project, tmp_path):
    other = new_project(tmp_path / "other")
    other.write("config/studies/main.yaml", STUDY | {"seeds": 4, "suites": ["own"]})
    other.run("--until", "solve")
    for shard in other.folder.glob("work/solve/*.parquet"):
        elsewhere = pl.read_parquet(shard).with_columns(cpu=pl.lit("Z80"))
        write_shard(project.folder / "work/solve" / shard.name, elsewhere)
    project.write("config/studies/main.yaml", STUDY | {"seeds": 4})
    project.run()
    assert (len(calls(project)), project.table("main", "runs").height) == (2, 12)
    (notice,) = json.loads((project.results / "main/study.json").read_text())["notices"]
    assert "different CPUs" in notice and "on Z80" in notice


def test_a_torn_or_damaged_line_costs_a_journal_only_that_run(tmp_path):
    with pytest.raises(KeyboardInterrupt), recording(tmp_path / f"s-{'0' * 24}.parquet") as keep:
        for seed in range(4):
            keep({"instance_key": "a", "seed": seed, "value": 100.0 + seed})
        raise KeyboardInterrupt
    (journal,) = (tmp_path / FOLDER).iterdir()
    journal.write_bytes(journal.read_bytes().replace(b"101.0", b"901.0")[:-5])
    recover(tmp_path)
    assert [held_runs(shard) for shard in tmp_path.glob("*.parquet")] == [{"a": {0, 2}}]


def test_a_shard_that_snakemake_deletes_with_its_failed_group_comes_back(tmp_path):
    with recording(shard := Path(tmp_path, "s.parquet")) as keep:
        keep({"instance_key": "a", "seed": 7})
    shard.unlink()
    recover(tmp_path)
    assert held_runs(shard) == {"a": {7}}
