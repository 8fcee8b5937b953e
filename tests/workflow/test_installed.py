"""knaplab as a user installs it: outside the checkout, and read-only."""

import json
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import polars as pl
import pytest
import requests
from streamlit.testing.v1 import AppTest

from tests.workflow.project import ROOT, Project

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_under(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The working tree as a git repository of its own."""
    folder = tmp_path_factory.mktemp("source")
    data = ("data/reference", "data/records", "data/proofs")
    for name in ("src", "config", "profiles", "workflow", "app", *data):
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / name, folder / name, symlinks=True, ignore=ignore)
    for name in ("Snakefile", "pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for step in (["init"], ["add", "."], ["commit", "--message=test"]):
        run(*git, *step)
    return folder


def install(package, site):
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, package)
    return {
        path.relative_to(site): path.read_bytes()
        for path in files_under(site)
        if ".dist-info" not in str(path)
    }


def test_an_installed_copy_solves_runs_a_study_and_shows_it(source, tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source)
    (wheel,), site = tmp_path.glob("*.whl"), tmp_path / "site"
    assert install(wheel, site) == install(f"git+{source.as_uri()}", tmp_path / "from-git")
    run(sys.executable, "-m", "compileall", "-q", site)  # as pip does
    run("chmod", "-R", "a-w", site)
    installed = files_under(site)  # root ignores the modes, so also check that nothing changes
    assert site / "knaplab/py.typed" in installed
    assert site / "knaplab/bundled/data/proofs/README.md" in installed

    environment = os.environ | {"PYTHONPATH": str(site)}
    here = {"cwd": tmp_path, "env": environment}
    assert str(site) in run(sys.executable, "-c", "import knaplab; print(knaplab.__file__)", **here)
    knaplab, project = site / "bin/knaplab", tmp_path / "project"
    answer = run(knaplab, "solve", ROOT / "examples/projects.csv", "--json", **here)
    assert (json.loads(answer)["value"], json.loads(answer)["status"]) == (825, "optimal")

    run(knaplab, "init", project, **here)
    here["cwd"] = project
    Project.at(project).edit("config/studies/example.yaml", "seconds: 0.05", "iterations: 50")
    run(Path(sysconfig.get_path("scripts")) / "snakemake", "--cores", 2, **here)
    runs = pl.read_parquet(project / "results/example/runs.parquet")
    assert runs.filter(solver="noisy-greedy", instance="workshop")["value"].max() == 200
    assert "data:image/svg+xml" in (project / "results/example/report.html").read_text()
    assert "noisy-greedy (noise=0.1)" in run(knaplab, "summary", **here)
    assert_dashboard_shows(knaplab, site / "knaplab/bundled/app/streamlit_app.py", here)
    assert files_under(site) == installed
    run("chmod", "-R", "u+w", site)


def assert_dashboard_shows(knaplab, script, here):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = subprocess.Popen([knaplab, "app", "--port", str(port)], **here)
    try:
        for _ in range(600):
            assert server.poll() is None
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        assert requests.get(f"http://127.0.0.1:{port}", timeout=30).ok
    finally:
        server.terminate()
        server.wait()
    assert "noisy-greedy" in run(sys.executable, __file__, script, **with_tests_on_path(here))


def with_tests_on_path(here):
    path = here["env"]["PYTHONPATH"] + os.pathsep + str(ROOT)
    return here | {"env": here["env"] | {"PYTHONPATH": path}}


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "Snakefile").write_text("mine")
    done = subprocess.run(
        [sys.executable, "-m", "knaplab", "init", tmp_path], capture_output=True, text=True
    )
    assert (done.returncode, [path.name for path in tmp_path.iterdir()]) == (2, ["Snakefile"])
    assert "Snakefile already exists" in done.stderr


def test_the_manuals_solver_is_the_one_that_init_writes():
    code = (ROOT / "docs/add-a-solver.md").read_text().split("```python\n")[1].split("```")[0]
    assert code == (ROOT / "src/knaplab/template/solvers/noisy_greedy.py").read_text()
    assert len(code.splitlines()) <= 30


if __name__ == "__main__":  # draws the installed dashboard's first page and prints its text
    page = AppTest.from_file(sys.argv[1], default_timeout=120).run()
    assert not page.exception
    print([getattr(element, "proto", "") for element in page.main])
