"""Users' solvers and imported results, through the real workflow."""

import json
import shutil
import subprocess
import textwrap

import polars as pl
import pytest
from streamlit.testing.v1 import AppTest

from knaplab.analysis.results import load_study
from knaplab.experiment.storage.journal import recover
from knaplab.fingerprints import sources
from knaplab.fingerprints.solver import solver_fingerprint
from knaplab.locations import RESULTS_VARIABLE
from knaplab.solving.registry import solver_file
from tests.own.support import HEAD, SMALL_FILE, command, eventually, has_ended
from tests.workflow.project import Project

needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
SUITES = {"mine": {"folder": "problems"}}


def project_with(folder, solvers, config=None, **keys):
    study = {"suites": ["mine"], "budget": {"iterations": 1}, "solvers": list(solvers), **keys}
    project = Project(folder, {"study": study}, SUITES, config)
    project.write("problems/small.txt", SMALL_FILE)
    for name, text in solvers.items():
        project.write(f"solvers/{name.replace('-', '_')}.py", HEAD + textwrap.dedent(text))
    return project


@needs_compiler
def test_a_solver_reruns_for_whatever_of_the_users_it_loads_and_for_nothing_else(
    tmp_path, monkeypatch
):
    uses_all = """
        import ctypes, importlib, importlib.util, multiprocessing
        sys.path.insert(0, os.path.join(os.path.dirname(__file__), "..", "lib"))
        import on_the_path

        def in_a_worker():
            import lazy
            return lazy.N

        def search(problem, params, run):
            spec = importlib.util.spec_from_file_location("x", "elsewhere/by_path.py")
            spec.loader.exec_module(by_path := importlib.util.module_from_spec(spec))
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                lazy = pool.apply_async(in_a_worker).get(100)
            return Answer(run.best, {
                "on_the_path": on_the_path.N, "lazy": lazy, "by_path": by_path.N,
                "by_name": importlib.import_module("by_" + "name").N,
                "table": int(open("solvers/data/table.txt").read()),
                "native": ctypes.CDLL("./native.so").n(),
            })

        SOLVER = Solver(search, files=["data"])
    """
    other = "SOLVER = Solver(lambda _, __, run: run.best)"
    project = project_with(tmp_path, {"GA-v1.2": uses_all, "other": other})
    modules = {
        **{name: f"lib/{name}.py" for name in ("on_the_path", "lazy", "by_name")},
        "by_path": "elsewhere/by_path.py",
    }

    def write(name, number):
        if name == "native":
            source = f"int n(void) {{ return {number}; }}"
            build = ["cc", "-shared", "-fPIC", "-o", tmp_path / "native.so", "-x", "c", "-"]
            subprocess.run(build, input=source, text=True, check=True)
        elif name == "table":
            project.write("solvers/data/table.txt", str(number))
        else:
            project.write(modules[name], f"N = {number}\n")

    def fingerprints():
        sources.closure.cache_clear()
        return [
            solver_fingerprint(tmp_path / f"solvers/{name}.py") for name in ("GA_v1.2", "other")
        ]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sources, "_read", uncached_under(tmp_path))
    names = [*modules, "table", "native"]
    for name in names:
        write(name, 1)
    project.run()
    project.write("lib/unused.py", "N = 1\n")
    project.write("lib/lazy.py", "N = 1  # a comment\n")
    assert project.run().ran == []

    seen = [fingerprints()]
    for name in names:
        write(name, 22)
        seen.append(fingerprints())
    assert [len(set(column)) for column in zip(*seen, strict=True)] == [len(names) + 1, 1]
    project.run()
    run = project.table("study", "runs").filter(solver="GA-v1.2").row(0, named=True)
    assert [run[f"counter_{name}"] for name in names] == [22] * len(names)


def uncached_under(folder, read=sources._read):
    return lambda path: (read.__wrapped__ if folder in path.parents else read)(path)


@pytest.mark.parametrize("name", ["greedy", "auto"])  # which may answer before it is loaded
def test_a_solver_that_calls_a_built_in_one_by_name_depends_on_it(tmp_path, name):
    calling = f"""
        def search(problem, params, run):
            import knaplab
            return knaplab.solve(knaplab.Instance(*problem[:3]), "{name}").selected

        SOLVER = Solver(search)
    """
    project_with(tmp_path, {"mine": calling}).run("--until", "solve")
    noted = {
        name
        for note in tmp_path.glob("work/solvers/*/later-*")
        for name in json.loads(note.read_text())
    }
    assert noted == {str(solver_file(name))}


def kept_seeds(project):
    return pl.read_parquet(project.folder / "work/solve/*.parquet")["seed"].to_list()


def test_a_run_is_not_kept_if_a_declared_file_changed_under_it(tmp_path):
    edited_meanwhile = """
        def search(problem, params, run):
            if run.seed == 1:
                open("solvers/table.txt", "w").write("new")
            return run.best

        SOLVER = Solver(search, files=["table.txt"])
    """
    project = project_with(tmp_path, {"mine": edited_meanwhile}, seeds=3)
    project.write("solvers/table.txt", "old")
    assert "table.txt changed while 'mine' was running" in project.attempt().stdout
    assert kept_seeds(project) == [0]


def test_a_run_is_not_kept_if_its_library_swallowed_ctrl_c(tmp_path):
    like_scip = """
        import ctypes, signal

        def search(problem, params, run):
            if run.seed == 1:
                libc = ctypes.CDLL(None)
                libc.signal(signal.SIGINT, libc.getpid)  # a handler that Python never hears of
                os.killpg(0, signal.SIGINT)  # the test's Snakemake has a session of its own
            return run.best

        SOLVER = Solver(search)
    """
    project = project_with(tmp_path, {"mine": like_scip}, seeds=3)
    project.attempt()
    recover(tmp_path / "work/solve")
    assert kept_seeds(project) == [0]


def test_a_late_answer_is_not_scored_and_a_hung_program_ends_with_its_job(tmp_path):
    late = """
        def search(problem, params, run):
            improve(run, [1, 0, 0])
            time.sleep(1)
            return [1, 1, 0]
        SOLVER = Solver(search)
    """
    hangs = "SOLVER = Solver(lambda *_: os.system('echo $$ > pid; exec sleep 300'))"
    solvers = {"late": late, "hangs": hangs}
    project = project_with(tmp_path, solvers, {"patience": 1}, budget={"seconds": 0.5})
    assert project.attempt().returncode != 0
    assert eventually(lambda: has_ended((tmp_path / "pid").read_text()))
    (run,) = project.table("study", "runs").iter_rows(named=True)
    assert (run["value"], run["late_value"], run["hit"]) == (4, 9, False)
    assert (run["selected"], run["seconds"] > 1) == ([True, False, False], True)
    assert project.table("study", "traces")["value"].to_list() == [4]
    assert "found a better value too late" in (project.results / "study/study.json").read_text()


@needs_compiler
def test_the_c_example_is_built_and_compared_in_a_new_project(tmp_path):
    assert command("init", tmp_path).returncode == 0
    project = Project.at(tmp_path)
    project.edit("config/studies/example.yaml", "{seconds: 0.05}", "{iterations: 300}")
    project.edit("config/studies/example.yaml", "[generated, mine]", "[mine]")
    project.edit("config/studies/example.yaml", "  - solver: ko-tabu\n", "")
    project.run("--config", "reports=False")
    runs = project.table("example", "runs").filter(solver="kicks")
    assert runs.select("value", "hit", "iterations").rows() == [(200, True, 300)] * 3
    assert "kicks" in project.table("example", "summary")["solver"]


def test_with_no_compiler_the_example_study_leaves_the_c_solver_out(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "no C compiler" in command("init", tmp_path).stdout
    assert "# - solver: kicks" in (tmp_path / "config/studies/example.yaml").read_text()


@pytest.fixture(scope="module")
def with_imports(tmp_path_factory):
    """Nothing here finds more than 7 on `small`, whose optimum is 9 and LP bound 9.5."""
    solvers = {"seven": "SOLVER = Solver(lambda *_: [0, 0, 1])"}
    config = {"reports": True, "references": {"solver": "seven"}}
    tables = ["paper.csv", {"file": "rival.parquet", "label": "rival"}]
    project = project_with(tmp_path_factory.mktemp("imports"), solvers, config, imported=tables)
    project.write("problems/second.txt", SMALL_FILE.replace("4 5 7", "4 6 8"))
    project.write("problems/nested/third.txt", SMALL_FILE)
    project.write("paper.csv", "instance,value\nsmall,9\nsmall,3.5\nsecond,1000\nsecond,10\n")
    rival = {"instance": ["small", "second"], "selection": ["010", "110"], "seconds": [1.0, 3.0]}
    pl.DataFrame(rival).write_parquet(project.folder / "rival.parquet")
    project.run()
    return project


def test_only_checked_rows_set_a_reference_value(with_imports):
    study = load_study(with_imports.results / "study")
    references = dict(study.instances.select("instance", "reference").rows())
    assert references == {"small": 7, "second": 10}
    paper = study.runs.filter(source="paper.csv").sort("value")
    assert paper.select("setting", "status", "above_best_known").unique().rows() == [
        ("paper (unchecked)", "unchecked", False)
    ]
    assert paper["hit"].to_list() == [False, True, True, False]
    assert paper["gap_percent"].to_list() == pytest.approx([50, -200 / 7, 0, None])
    assert study.runs.filter(setting="rival").sort("value")["hit"].to_list() == [False, True]
    notices = "\n".join(study.about["notices"])
    assert "such as 1000 on second, which passes a proved bound" in notices
    assert "subfolders of problems are passed over (nested)" in notices


def test_an_unstated_time_is_never_the_fastest(with_imports):
    from knaplab.analysis.comparison import compare
    from knaplab.charts.sections.overview import blocks

    comparison = compare(load_study(with_imports.results / "study"))
    expected = dict(comparison.scores.select("setting", "expected_seconds").rows())
    assert (expected["paper (unchecked)"], expected["rival"]) == (None, 4)
    assert blocks(comparison)[0].cards[-1].value == "seven"
    assert "paper (unchecked)" in (with_imports.results / "study/report.html").read_text()
    assert "paper (unchecked)" in command("summary", "--results", with_imports.results).stdout


def test_an_edited_table_makes_only_the_tables_again(with_imports, tmp_path):
    project = with_imports.copy(tmp_path / "twin")
    project.write("paper.csv", "instance,value\nsmall,6\n")
    assert project.run("--config", "reports=False").ran == ["tables/study"]
    assert project.table("study", "runs").filter(source="paper.csv")["value"].to_list() == [6]


def draw_page(name):
    import importlib

    from widgets.sidebar import sidebar

    importlib.import_module(f"views.{name}").page(sidebar())


@pytest.mark.parametrize("page", ["overview", "gaps", "effort", "compare", "instance"])
def test_the_dashboard_marks_unchecked_rows(with_imports, monkeypatch, page):
    monkeypatch.setenv(RESULTS_VARIABLE, str(with_imports.results))
    app = AppTest.from_function(draw_page, args=(page,), default_timeout=120).run()
    assert not app.exception
    shown = str([getattr(element, "proto", "") for element in app.main])
    assert shown.count("paper (unchecked)") > 0
