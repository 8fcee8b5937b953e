"""Studies of instances with rules: costs, no selection found, and none to find."""

import pytest

from knaplab.analysis.comparison import compare
from knaplab.analysis.curves import convergence, traced_runs
from knaplab.analysis.findings import cautions
from knaplab.analysis.instance_runs import runs_on, trace_curves
from knaplab.analysis.results import load_study
from knaplab.charts.sections import effort, gaps, instance, overview
from tests.workflow.project import Project

SOLVER = """
    from knaplab.kit import Solver

    def search(problem, params, run):
        return {}

    SOLVER = Solver(search, forms=("ruled",))
"""
MODEL = "{}\n obj: 3 a + 4 b + 9 c\nSubject To\n need: 2 a + 2 b + 2 c {}\nBinary\n a b c\nEnd\n"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    solvers = ["highs", "everything", "nothing", "ko-tabu"]
    main = {"suites": ["own"], "budget": {"iterations": 1000}, "solvers": solvers}
    project = Project(tmp_path_factory.mktemp("rules"), {"main": main}, {"own": {"folder": "own"}})
    project.write("own/cover.lp", MODEL.format("Minimize", ">= 3"))
    project.write("own/hopeless.lp", MODEL.format("Maximize", ">= 7"))
    project.write("solvers/everything.py", SOLVER.format("problem.profits != 0"))
    project.write("solvers/nothing.py", SOLVER.format("run.best"))
    project.run()
    return load_study(project.results / "main")


def test_costs_have_a_lower_bound_and_gaps_above_it(study):
    cover = study.instances.filter(instance="cover")
    columns = ("minimize", "reference", "reference_status", "upper_bound")
    assert cover.select(columns).row(0) == (True, 7, "optimal", 7)
    assert cover["lp_bound"].item() == pytest.approx(5)
    runs = study.runs.filter(instance="cover")
    assert runs.select("solver", "status", "value", "hit", "above_best_known").rows() == [
        ("highs", "optimal", 7, True, False),
        ("everything", "feasible", 16, False, False),
        ("nothing", "unknown", None, False, False),
    ]
    assert runs["gap_percent"].to_list() == pytest.approx([0, 900 / 7, 900 / 7])
    assert (runs["lp_gap_percent"] >= runs["gap_percent"]).all()
    assert runs["proof"][0] and runs["proof"][1] is None


def test_no_selection_is_a_miss_unless_it_is_proved_that_none_exists(study):
    assert set(study.runs.filter(instance="hopeless")["status"]) == {"infeasible"}
    assert study.instances.filter(instance="hopeless")["reference"].item() is None
    assert study.summary.select("solver", "runs", "unknown_runs", "hit_rate").rows() == [
        ("highs", 2, 0, 1),
        ("everything", 2, 0, 0),
        ("nothing", 2, 1, 0),
    ]
    assert study.summary.filter(solver="nothing")["mean_gap_percent"].item() >= 100
    skipped, unknown = study.about["notices"]
    assert skipped == "ko-tabu is skipped on 2 instances: it takes only the plain problem"
    assert unknown.startswith("nothing found no selection in 1 of its 2 runs")


def test_the_pages_show_costs_and_runs_without_a_selection(study):
    comparison = compare(study)
    assert comparison.settings[0] == "highs" and "nothing" in comparison.settings
    assert all(section.blocks(comparison) for section in (overview, gaps, effort))
    assert any(caution.endswith(": 1 of nothing.") for caution in cautions(comparison))
    curve = convergence(comparison, traced_runs(comparison), "iterations")
    assert curve.filter(setting="everything")["y"][-1] == pytest.approx(900 / 7)
    about, runs = (
        study.instances.filter(instance="cover").row(0, named=True),
        runs_on(study, "cover"),
    )
    assert trace_curves(study, runs, 7, "iterations", minimize=True)["y"].min() == 0
    for shown in (runs, runs.filter(solver="nothing")):
        table = instance.traces(study, about, shown, "reference", "seconds")[-1]
        assert "unknown" in table.frame["status"]
