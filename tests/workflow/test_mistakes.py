"""Bad configuration stops the workflow with a plain message, and loses nothing."""

import shutil
import subprocess
import sys

import pytest

from knaplab.experiment.planning.plan import make_plan
from knaplab.experiment.steps import instances
from knaplab.model.errors import InputError
from tests.workflow.project import ROOT, SUITES

KO = {"solver": "ko-tabu", "params": {"tenure": 1}}  # which the built project has checked
STUDY = {"suites": ["small"], "budget": {"iterations": 5}, "solvers": [KO]}
CLAIM = {"claim": "c", "source": "s", "published": 1, "measure": "hit"}


@pytest.fixture
def project(project, monkeypatch):
    monkeypatch.chdir(project.folder)
    return project


@pytest.mark.parametrize(
    ("arguments", "change", "message"),
    [
        (["studys=main"], {}, "unknown key 'studys'; did you mean 'studies'?"),
        (["studies=mian"], {}, "unknown study 'mian'; did you mean 'main'?"),
        ([], {"solvers": ["ko-taboo"]}, "unknown solver 'ko-taboo'; did you mean 'ko-tabu'?"),
        (
            [],
            {"solvers": [{"solver": "ko-tabu", "params": {"tenur": 2}}]},
            "main.yaml: solvers[0]: solver 'ko-tabu': unknown parameter 'tenur'; "
            "did you mean 'tenure'?",
        ),
    ],
)
def test_the_workflow_names_the_nearest_choice(project, arguments, change, message):
    before = project.untimed_tables("main")
    project.write("config/studies/main.yaml", STUDY | change)
    outcome = project.attempt("--config", "offline=true", *arguments)
    assert outcome.returncode != 0
    assert message in outcome.stdout
    assert "Traceback" not in outcome.stdout
    assert project.untimed_tables("main") == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"budget": {"second": 1}}, "budget: unknown key 'second'; did you mean 'seconds'"),
        ({"seeds": 0}, "seeds: input should be greater than 0"),
        ({"suites": ["smal"]}, "unknown suite 'smal'; did you mean 'small'"),
        ({"suites": []}, "no 'suites'"),
        ({"solvers": [KO, KO]}, "would run twice"),
        ({"claims": [CLAIM | {"where": {"solver": "kotabu"}}]}, "did you mean 'ko-tabu'"),
        ({"claims": [CLAIM | {"where": {"params": {"tenure": 9}}}]}, "no entry in 'solvers'"),
        ({"claims": [CLAIM | {"where": {"iteration_limit": 7}}]}, "unknown iteration_limit '7'"),
        ({"choices": [{"name": "n", "params": {"tenure": 9}}]}, r"choices\[0\] \('n'\): no entry"),
        ({"claims": [CLAIM | {"measure": "hits"}]}, "unknown measure 'hits'; did you mean 'hit'"),
        ({"claims": [CLAIM | {"measure": "status"}]}, "unknown measure 'status'"),
        ({"claims": [CLAIM | {"relation": "lower"}]}, "needs both 'than' and 'relation'"),
    ],
)
def test_planning_names_the_place_and_cause(project, change, message):
    project.write("config/studies/main.yaml", STUDY | change)
    with pytest.raises(InputError, match=message) as error:
        make_plan({})
    assert "main.yaml" in str(error.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [("seeds: 1\nseeds: 2", "line 2: the key 'seeds' is given twice"), ("a: [\n", "line 2")],
)
def test_broken_yaml_names_the_line(project, text, message):
    project.write("config/studies/main.yaml", text)
    with pytest.raises(InputError, match=message):
        make_plan({})


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("SOLVER = (\n", r"mine\.py, line 1"),
        ("\nSOLVER = 1 / 0\n", r"mine\.py, line 2: ZeroDivisionError"),
        ("SOLVER = 1\n", r"must be a knaplab\.kit\.Solver"),
    ],
)
def test_a_solver_file_that_cannot_load_is_named(project, code, message):
    project.write("solvers/mine.py", code)
    project.write("config/studies/main.yaml", STUDY | {"solvers": ["mine"]})
    with pytest.raises(InputError, match=message):
        make_plan({})


def test_hidden_files_are_no_studies_and_two_files_cannot_share_a_name(project):
    project.write("config/studies/._main.yaml", "\0")
    assert list(make_plan({}).tables) == ["main"]
    project.write("config/studies/main.yml", STUDY)
    with pytest.raises(InputError, match="name the same study"):
        make_plan({})


def test_a_suite_edited_during_a_run_is_not_stored_under_its_old_name(project):
    (task,) = (task for task in make_plan({}).tasks.values() if task.step == "instances")
    project.edit("config/suites.yaml", "items: 24", "items: 25")
    with pytest.raises(InputError, match="changed after the run began"):
        instances.run(task.spec, project.folder / task.output)


def test_solvers_that_cannot_run_are_skipped_with_a_notice(project):
    solver = "from knaplab.kit import Solver\nSOLVER = Solver(print, needs=('no_such_package',))"
    project.write("solvers/mine.py", solver)
    project.write("config/studies/main.yaml", STUDY | {"solvers": ["mine", "wekp", "ko-tabu"]})
    plan = make_plan({})
    assert plan.tables["main"].spec.notices == [
        "mine is skipped: pip install no_such_package",
        "wekp is skipped on 3 instances: it takes at most 1 constraint",
    ]
    assert {t.spec.solver for t in plan.tasks.values() if t.step == "solve"} == {"ko-tabu"}


def test_the_shipped_studies_plan_without_numba_or_a_mip_solver(tmp_path):
    shutil.copytree(ROOT / "config", tmp_path / "config")
    script = """
import sys
from knaplab.workflow.session import Session
assert len(Session({"protocol": "full"}, leading=True).plan.tables) >= 7
assert not {"numba", "highspy", "pyscipopt", "ortools"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


def public_study(project):
    project.write("config/suites.yaml", SUITES | {"classics": {"public": "petersen"}})
    project.write("config/studies/public.yaml", STUDY | {"suites": ["classics"]})


def test_a_corrupt_download_is_named_while_other_studies_run(project):
    public_study(project)
    project.write("config/studies/main.yaml", STUDY | {"seeds": 2})
    project.write("mirror/orlib/mknap1.txt", "1 2 3")
    outcome = project.attempt("--config", "mirror=mirror")
    assert outcome.returncode != 0
    closing = outcome.stdout.partition("FAILED: download classics")[2]
    assert all(word in closing for word in ("mknap1.txt", "checksum", "KNAPLAB_MIRROR"))
    assert "Traceback" not in outcome.stdout
    assert project.table("main", "runs").height == 6
    assert not (project.folder / "data/downloads/orlib/mknap1.txt").exists()


def test_a_damaged_download_in_place_is_fetched_again(project, mirror):
    public_study(project)
    project.write("data/downloads/orlib/mknap1.txt", "7 6 10 38")
    project.run("--config", f"mirror={mirror}")
    pet2 = project.table("public", "instances").filter(instance="pet2").row(0, named=True)
    assert (pet2["reference"], pet2["reference_status"]) == (8706.1, "optimal")
    assert pet2["reference_source"] == "file"
