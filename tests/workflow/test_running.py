"""How a local run goes: its progress, its processes and its share of the cores."""

import json
import os
import pty
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from itertools import pairwise

import pytest

from knaplab.workflow.cores import cores_among
from tests.workflow.project import ROOT, UNPROVED, Project

WITNESS = """
    import json, os, sys, time
    from knaplab.kit import Parameters, Solver

    class Params(Parameters):
        number: int = 0

    def search(problem, params, run):
        if params.number < 0:
            raise ValueError("my bug")
        began = time.time()
        time.sleep(0.1)
        with open(f"seen-{params.number}.json", "w") as file:
            json.dump([began, time.time(), os.getpid(), sys.orig_argv[2]], file)
        return problem.profits < 0

    SOLVER = Solver(search, params=Params)
"""


def study(*numbers):
    entry = {"solver": "witness", "params": {"number": [*numbers]}}
    return {"suites": ["small"], "solvers": [entry]}


def seen(project):
    return sorted(json.loads(path.read_text()) for path in project.folder.glob("seen-*.json"))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("finished"), {"main": study(1, 2)}, config=UNPROVED)
    project.write("solvers/witness.py", WITNESS)
    outcome = project.run(
        "--logger", "knaplab", "--resources", "physical_cores=1", cores=2, cold=True
    )
    project.lines = outcome.stdout.splitlines()
    return project


@pytest.fixture
def project(finished, tmp_path):
    return finished.copy(tmp_path / "project")


def test_a_pipe_gets_a_few_plain_lines(finished):
    assert "7 jobs to run" in finished.lines
    assert any(line.startswith("7 of 7 jobs done") for line in finished.lines)
    assert len(finished.lines) <= 11 and "\x1b" not in "".join(finished.lines)


def test_jobs_keep_to_the_physical_cores(finished):
    (_, first_ended, *_), (second_began, *_) = seen(finished)
    assert first_ended < second_began


@pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux only")
def test_each_job_is_a_process_of_its_own_forked_from_the_server(finished):
    assert len({process for _, _, process, _ in seen(finished)}) == 2
    assert {module for *_, module in seen(finished)} == {"knaplab.workflow.server"}


def test_without_hooks_jobs_start_by_themselves(project):
    project.write("config/studies/main.yaml", study(1, 2, 3))
    assert project.run("--no-hooks", cold=True).ran == ["solve/witness", "tables/main"]
    assert seen(project)[-1][-1] == "knaplab.experiment.steps"
    assert project.table("main", "runs").height == 9


def test_a_terminal_gets_a_bar_and_a_failure_names_its_log(project, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    project.write("config/studies/main.yaml", study(1, -1))
    screen, terminal = pty.openpty()
    process = project.start("--logger", "knaplab", cold=True, stderr=terminal)
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # when the last process has closed the terminal
        while part := os.read(screen, 4096):
            shown += part
    os.close(screen)
    text = re.sub(r"\x1b\[[\d;?]*\w", "", shown.decode())
    assert process.wait() != 0
    assert "━" in text and "ValueError: my bug" in text and "jobid" not in text
    (log,) = (log for log in project.folder.glob("logs/solve/*") if "my bug" in log.read_text())
    assert f"logs/solve/{log.name}" in text


def test_hyperthreads_count_as_one_core(tmp_path):
    for cpu in range(8):
        (topology := tmp_path / f"cpu{cpu}/topology").mkdir(parents=True)
        (topology / "thread_siblings_list").write_text(f"{cpu % 4},{cpu % 4 + 4}\n")
    assert [cores_among(cpus, tmp_path) for cpus in (range(8), {0, 4}, {0, 1})] == [4, 1, 2]


def test_make_installs_no_development_tools_and_goes_on_without_a_peer(tmp_path):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (pip := tmp_path / ".venv/bin/pip").parent.mkdir(parents=True)
    pip.write_text('#!/bin/bash\necho "$*" >> asked\n[[ $* != *ortools* ]]\n')
    pip.chmod(0o755)
    command = ["make", "install", "PYTHON=true"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "no wheel of ortools" in done.stdout and "no wheel of pyscipopt" not in done.stdout
    assert "dev" not in (tmp_path / "asked").read_text()
    subprocess.run(["make", "tools"], cwd=tmp_path, capture_output=True, check=True)
    assert "[dev]" in (tmp_path / "asked").read_text()


def test_the_manual_shows_the_rule_graph(finished):
    graph = finished.run("--forceall", "--rulegraph", "--config", "reports=true").stdout
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    edges = {(names[start], names[end]) for start, end in re.findall(r"(\d+) -> (\d+)", graph)}
    drawn = set()
    for line in (ROOT / "docs/workflow.md").read_text().splitlines():
        stages = [stage.strip().split(" & ") for stage in line.split("-->")]
        drawn |= {(a, b) for left, right in pairwise(stages) for a in left for b in right}
    assert edges == {edge for edge in drawn if edge[0] != "download"}  # no suite here is public
