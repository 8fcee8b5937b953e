"""The dashboard and the summary tell proved values from best-known ones, and whose a proof is."""

import subprocess
import sys

import pytest

import knaplab
from tests.app.browser import chromium, drawn, serving, watched_page
from tests.app.test_browser import pytestmark  # noqa: F401
from tests.proofs.test_proof_records import keep, public
from tests.workflow.project import Project

SUITES = {
    "small": {"public": "petersen", "instances": ["pet2", "pet3"]},
    "large": {"public": "chu-beasley", "instances": ["30.250-00", "30.250-20"]},
    "own": {"folder": "own"},
}
COSTS = (
    "Minimize\n obj: 3 a + 4 b + 9 c\nSubject To\n n: 2 a + 2 b + 2 c >= 3\nBinary\n a b c\nEnd\n"
)
STUDY = {"suites": list(SUITES), "solvers": ["highs"], "budget": {"seconds": 0.3}}


@pytest.fixture(scope="module")
def project(tmp_path_factory, mirror):
    """It runs a copy of knaplab without our records, so that it keeps its own alone."""
    config = {"mirror": str(mirror), "references": {"solver": "greedy"}}
    folder = tmp_path_factory.mktemp("shown")
    project = Project(folder, {"main": STUDY}, SUITES, config, own_source=True)
    project.write("own/costs.lp", COSTS)
    project.run()
    before = project.table("main", "instances")["proved_by"].to_list()
    assert before == ["published", "published", None, "published", None]
    for instance in (public(mirror, "pet3"), *knaplab.read(folder / "own/costs.lp")):
        keep(folder / "data/proofs", instance, knaplab.solve(instance, "highs").counts)
    assert project.run().ran == ["tables/main"]
    return project


def test_the_tables_and_the_summary(project):
    columns = ("instance", "reference", "reference_status", "proved_by")
    assert project.table("main", "instances").select(columns).rows() == [
        ("pet2", 8706.1, "optimal", "published"),
        ("pet3", 4015, "optimal", "both"),
        ("30.250-00", 56842, "best-known", None),
        ("30.250-20", 150163, "optimal", "published"),
        ("costs", 7, "optimal", "ours"),
    ]
    command = [sys.executable, "-m", "knaplab", "summary", "--results", project.results]
    said = " ".join(subprocess.check_output(command, text=True).split())
    assert "1 best-known, 4 optimal" in said
    assert "2 published, 1 ours, 1 both published and ours" in said


def test_the_pages(project):
    expected = {
        "pet3": ["Optimum", "proof: both published and ours", "Petersen 1967", "1,234 nodes"],
        "30.250-00": ["Best known value", "not proved"],
        "30.250-20": ["Optimum", "proof: published", "Boussier"],
        "costs": ["Optimum", "proof: ours"],
    }
    with (
        serving(project.results) as (url, _),
        chromium() as browser,
        watched_page(url, browser) as page,
    ):
        page.goto("/")
        drawn(page, "Proofs of the optima: 2 published, 1 ours, 1 both")
        for name, phrases in expected.items():
            page.goto(f"/instance?instance={name}")
            drawn(page, phrases[1])
            text = page.get_by_test_id("stMain").inner_text().lower()
            assert [phrase for phrase in phrases if phrase.lower() not in text] == []
