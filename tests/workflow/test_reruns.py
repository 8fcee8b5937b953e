"""What reruns after each kind of edit to a project. For knaplab's own, see test_fingerprints."""

import shutil

import pytest

from tests.workflow.project import UNPROVED, Project

READER = """
    import numpy as np
    from knaplab.kit import Solver

    def search(problem, params, run):
        with open("item.txt") as file:
            return np.arange(len(problem.profits)) == int(file.read())

    SOLVER = Solver(search)
"""
STUDY = {
    "suites": ["small"],
    "seeds": 2,
    "budget": {"iterations": 20},
    "solvers": ["greedy", "one-item", {"solver": "ko-tabu", "params": {"tenure": [1]}}],
}
KERNEL = "solvers/pick.py"
PICK = """
    from knaplab.kit import kernel

    @kernel
    def pick():
        '''Which item to take.'''
        return 0  # the first
"""
ONE_ITEM = """
    import numpy as np
    from pick import pick
    from knaplab.kit import Solver, kernel

    @kernel
    def mark(selected):
        selected[pick()] = True

    def search(problem, params, run):
        selected = np.zeros(len(problem.profits), bool)
        mark(selected)
        return selected

    SOLVER = Solver(search)
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    other = {**STUDY, "solvers": ["greedy"]}
    folder = tmp_path_factory.mktemp("finished")
    project = Project(folder, {"main": STUDY, "other": other})
    project.write(KERNEL, PICK)
    project.write("solvers/one_item.py", ONE_ITEM)
    project.run()
    return project


@pytest.fixture
def project(finished, tmp_path):
    return finished.copy(tmp_path / "project")


def chosen(project, solver="one-item"):
    runs = project.table("main", "runs").filter(solver=solver)
    return {selected.index(True) for selected in runs["selected"].to_list()}


def test_a_second_run_does_nothing(finished):
    outcome = finished.run()
    assert outcome.ran == []
    assert "Nothing to be done" in outcome.stdout


def test_an_edit_to_a_solver_reruns_it_and_its_tables_alone(project):
    project.edit("solvers/one_item.py", "selected[pick()]", "selected[pick() + 2]")
    assert project.run().ran == ["solve/one-item", "tables/main"]
    assert chosen(project) == {2}


def test_an_edit_to_a_shared_kernel_runs_the_new_machine_code_and_undoing_it_the_old(project):
    assert chosen(project) == {0}
    project.edit(KERNEL, "return 0", "return 1")
    assert project.run().ran == ["solve/one-item", "tables/main"]
    assert chosen(project) == {1}
    project.edit(KERNEL, "return 1", "return 0")
    assert project.run().ran == ["tables/main"]
    assert chosen(project) == {0}


def test_comments_docstrings_and_touch_rerun_nothing(project):
    project.edit(KERNEL, "# the first", "# item zero\n\n")
    project.edit(KERNEL, "Which item to take.", "The item.")
    project.edit("config/suites.yaml", "small:", "# a note\nsmall:")
    for pattern in ("solvers/*.py", "config/**/*.yaml", "Snakefile", "data/**/*.parquet"):
        for path in project.folder.glob(pattern):
            path.touch()
    assert project.run().ran == []


def test_touching_a_file_of_over_a_megabyte_reruns_nothing(tmp_path):
    params = {"items": 1000, "constraints": 30}
    suites = {"large": {"generator": "chu-beasley", "params": params, "count": 40}}
    study = {"suites": ["large"], "solvers": ["greedy"]}
    project = Project(tmp_path, {"main": study}, suites, UNPROVED)
    project.run()
    store = next(tmp_path.glob("data/instances/*.parquet"))
    assert store.stat().st_size > 2**20
    store.touch()
    assert project.run().ran == []


def test_a_new_solver_or_parameter_value_runs_only_what_is_new(project):
    solvers = ["greedy", "one-item", {"solver": "ko-tabu", "params": {"tenure": [1, 2]}}, "mine"]
    project.write("solvers/mine.py", ONE_ITEM)
    project.write("config/studies/main.yaml", {**STUDY, "solvers": solvers})
    assert project.run().ran == ["solve/ko-tabu", "solve/mine", "tables/main"]
    settings = project.table("main", "runs")["setting"].unique(maintain_order=True).to_list()
    assert settings == ["greedy", "one-item", "ko-tabu (tenure=1)", "ko-tabu (tenure=2)", "mine"]


def test_tuning_the_reference_solver_reruns_no_other_solver(project):
    project.edit("config/config.yaml", "iterations: 100000", "iterations: 100001")
    assert project.run().ran == ["prove/highs", "tables/main", "tables/other"]


def test_cores_and_sharding_change_no_value_or_selection(project):
    expected = project.untimed_tables("main")
    shutil.rmtree(project.folder / "work")
    outcome = project.run("--config", "job_seconds=0.08", "studies=main", cores=2)
    assert outcome.ran.count("solve/ko-tabu") == 2
    assert project.untimed_tables("main") == expected


def test_a_forced_solver_shows_in_the_tables_of_every_study_that_shares_it(tmp_path):
    study = {"suites": ["small"], "solvers": ["reader"]}
    project = Project(tmp_path, {"main": study, "other": study}, config=UNPROVED)
    project.write("solvers/reader.py", READER)
    project.write("item.txt", "1")
    project.run()
    for item, forced in ((2, ["solve"]), (3, ["instances", "solve"])):
        project.write("item.txt", str(item))
        project.run("--forcerun", *forced, "--config", "studies=main")
        assert chosen(project, "reader") == {item}
        assert project.run().ran == ["tables/other"]
        assert project.untimed_tables("other") == project.untimed_tables("main")
