"""Which runs the planner asks for again after an edit to knaplab itself."""

import json
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

from knaplab.experiment.planning import solver_facts
from knaplab.experiment.planning.staleness import report_is_stale
from knaplab.experiment.storage.journal import recording
from knaplab.fingerprints import known_sources, own_code, sources
from knaplab.fingerprints.instance import instance_fingerprint
from knaplab.formats.store import read_instances, write_instances
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.statement import changed
from knaplab.solving.registry import solver_files
from knaplab.suites import folder, public
from knaplab.suites.generators.ko import Ko
from tests.workflow.project import Project, solver_code

SUITES = {
    "drawn": {"generator": "ko", "params": {"items": 10, "constraints": 1}, "count": 2},
    "published": {"public": "single-constraint", "instances": ["KP1"]},
    "own": {"folder": "problems"},
}
STUDY = {"suites": list(SUITES), "budget": {"iterations": 1}, "solvers": ["all"]}
BUILT_IN = set(solver_files())
ON_KMW_PASSES = {"kmw", "kmw-m", "st", "st-m", "neural", "neurogenetic"}
# The solvers that also run the code in a solver's own file. Any other runs only its own.
ALSO_RUN_BY = {"greedy": {"ko-tabu"}, "beam": {"exact", "auto"}}
SHARED = {
    "beam/*.py": {"beam", "exact", "auto"},
    "exact/tree/*.py": {"exact", "auto"},
    "peers/highs_search.py": {"highs", "auto"},
    "papers/ko/*.py": {"ko-tabu"},
    "papers/double_tabu/*.py": {"double-tabu"},
    "papers/oscillation/*.py": {"oscillation"},
    "papers/neurogenetic/passes.py": ON_KMW_PASSES,
    "small/*.py": {"auto"},
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Each planned run is stored, as a row with no result."""
    project = Project(tmp_path_factory.mktemp("stored"), {"main": STUDY}, SUITES)
    project.write("solvers/mine.py", solver_code("return run.best"))
    project.write("problems/table.csv", "item,profit,cost\na,3,2\nb,4,2\ncapacity,,3\n")
    project.solvers = {task.spec.solver for task in project.due()}
    for task in project.due():
        with recording(project.folder / task.output) as keep:
            for key in task.spec.instances:
                keep({"instance_key": key, "seed": 0})
    assert project.solvers >= BUILT_IN - {"scip", "cp-sat"} | {"mine"} and not project.due()
    return project


@pytest.fixture
def edit(monkeypatch):
    """Adds a statement to files of knaplab, as this process reads them from here on."""
    edited, read_bytes, read_source = set(), Path.read_bytes, sources._read
    reread = cache(read_source.__wrapped__)

    def forget():
        sources.closure.cache_clear()
        known_sources._state.cache_clear()

    def add(pattern):
        files = set(sources.PACKAGE.glob(pattern))
        assert files
        edited.update(files)
        forget()

    def answer_here(command, input, **_):
        """A new Python for each edit would take most of the time."""
        for question in json.loads(input):
            solver_facts._answer(*question)
        return SimpleNamespace(stderr="")

    monkeypatch.setattr(Path, "read_bytes", lambda p: read_bytes(p) + b"\nEDIT = 1" * (p in edited))
    monkeypatch.setattr(sources, "_read", lambda p: (reread if p in edited else read_source)(p))
    monkeypatch.setattr(solver_facts.subprocess, "run", answer_here)
    monkeypatch.setattr(own_code, "loaded_files", set)  # or the tests would be the user's files
    yield add
    forget()


def planned_again(project):
    return {task.spec.solver for task in project.due()}


@pytest.mark.parametrize("name", sorted(BUILT_IN))
def test_an_edit_to_a_solver_reruns_those_that_run_its_code(project, edit, name):
    edit(str(solver_files()[name].relative_to(sources.PACKAGE)))
    assert planned_again(project) == ({name} | ALSO_RUN_BY.get(name, set())) & project.solvers


@pytest.mark.parametrize("files", SHARED)
def test_so_does_an_edit_to_the_code_that_solvers_share(project, edit, files):
    edit(f"solvers/{files}")
    assert planned_again(project) == SHARED[files]


@pytest.mark.parametrize(
    "file", ["model/check.py", "model/reduction/plain.py", "kernels/run.py", "solving/runner.py"]
)
def test_an_edit_to_what_decides_every_run_reruns_every_solver(project, edit, file):
    edit(file)
    assert planned_again(project) == project.solvers


def test_readers_generators_plans_pages_and_messages_are_in_no_runs_fingerprint(project, edit):
    for package in ("formats", "language", "suites", "analysis", "charts", "cli", "workflow"):
        edit(f"{package}/**/*.py")
    for files in ("experiment/*/*.py", "experiment/config.py", "fingerprints/*.py", "__init__.py"):
        edit(files)
    for module in ("explanation", "alternatives", "admission", "solve", "bounds"):
        edit(f"solving/{module}.py")
    for module in ("errors", "wording", "statement", "messages", "questions", "stated"):
        edit(f"model/{module}.py")
    assert planned_again(project) == set()


def instances_due(project):
    return {runs.name for task in project.due() for runs in task.spec.instances.values()}


def test_a_reader_that_reads_other_numbers_reruns_that_instance(project, edit, monkeypatch):
    read = folder._read
    monkeypatch.setattr(
        folder, "_read", lambda *given: [(changed(read(*given)[0][0], profits=[3, 5]), None)]
    )
    edit("formats/table/*.py")
    assert instances_due(project) == {"table"}


def test_a_generator_that_draws_other_numbers_reruns_that_instance(project, edit, monkeypatch):
    generate = Ko.generate
    monkeypatch.setattr(
        Ko,
        "generate",
        lambda made, seed: changed(generate(made, seed), **({"capacities": [7]} if seed else {})),
    )
    edit("suites/generators/ko.py")
    (name,) = instances_due(project)
    assert name.endswith("-01")


@pytest.mark.parametrize(
    "rules",
    [
        lambda order: {"conflicts": [(0, 1), (1, 2)][::order]},
        lambda order: {"requires": [(0, 1), (1, 2)][::order]},
        lambda order: {"groups": [("a", "b")[::order], "a", "b"]},
    ],
)
def test_rules_in_another_order_make_other_runs(rules, tmp_path):
    both = [Instance([3, 4, 5], [[2, 2, 2]], [4], **rules(order)) for order in (1, -1)]
    assert both[0] == both[1]
    write_instances(tmp_path / "store", both)
    first, second = map(instance_fingerprint, read_instances(tmp_path / "store"))
    assert first != second and [first, second] == list(map(instance_fingerprint, both))


def test_a_report_follows_its_templates_and_is_whole(project, monkeypatch):
    def report():
        plan = project.plan(reports=True)
        return next(task for task in plan.targets if task.step == "report")

    before = report()
    monkeypatch.chdir(project.folder)
    project.write("results/main/report.html", "whole")
    project.write(before.output, own_code.content_digest(project.results / "main/report.html"))
    assert not report_is_stale(before)
    project.write("results/main/report.html", "cut")
    assert report_is_stale(before)
    digest_of = own_code._bytes_digest
    monkeypatch.setattr(
        own_code, "_bytes_digest", lambda p, *_: digest_of(p) * (p.suffix != ".css")
    )
    assert report().name != before.name


def test_a_public_file_that_is_read_as_other_numbers_is_refused(mirror, monkeypatch):
    read = public._read_checked

    def misread(*given):
        return [r._replace(instance=changed(r.instance, capacities=[7])) for r in read(*given)]

    monkeypatch.setattr(public, "_read_checked", misread)
    with pytest.raises(InputError, match="'KP1' is read as other numbers"):
        public.PublicSuite(**SUITES["published"]).build(mirror)
