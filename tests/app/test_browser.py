"""Real Chromium on the real server, showing what the real workflow wrote."""

import json
import os
import shutil

import polars as pl
import pytest
from playwright.sync_api import expect

from tests.app.browser import (
    PATIENCE_MS,
    choose,
    chromium,
    download,
    drawn,
    find_chromium,
    go_to,
    serving,
    watched_page,
)
from tests.workflow.project import Project

SUITES = {
    "mixed": {
        "generator": "ko",
        "params": {"correlation": ["UC", "SC"], "items": 20, "constraints": 3},
        "count": 2,
    }
}
STUDY = {
    "title": "A **small** study",
    "suites": ["mixed"],
    "seeds": 2,
    "budget": {"iterations": 300},
    "solvers": [
        {"solver": "greedy"},
        {"solver": "oscillation", "label": "oscillation", "params": {"record_path": True}},
        {"solver": "ko-tabu", "params": {"tenure": [1, 3]}},
    ],
    "claims": [
        {"claim": "Twenty items", "source": "Table 1", "published": 20, "measure": "items"}
        | {"where": {"solver": "greedy"}}
    ],
}
CHARTS = {"Correlation": 3, "Gaps": 2, "Effort": 3, "Compare": 1, "Papers": 0, "Instance": 3}

expect.set_options(timeout=PATIENCE_MS)
pytestmark = pytest.mark.skipif(
    not find_chromium() and not os.environ.get("CI"), reason="needs Chromium on the PATH"
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("project"), {"first": STUDY}, SUITES)
    project.run()
    return project


@pytest.fixture(scope="module")
def site(project):
    with serving(project.results) as (url, _), chromium() as browser:
        yield url, browser


@pytest.fixture
def page(site):
    with watched_page(*site) as page:
        yield page


def test_a_filter_holds_on_every_page_and_in_the_url(page):
    page.goto("/")
    drawn(page, "4 settings of 3 solvers, 32 runs, 4 instances")
    expect(page.get_by_role("heading", name="A **small** study")).to_be_visible()
    choose(page, "Solvers", "greedy")
    choose(page, "Solvers", "oscillation")
    drawn(page, "2 solvers, 16 runs, 4 instances")
    for title, charts in CHARTS.items():
        go_to(page, title)
        expect(page.locator("svg.marks")).to_have_count(charts)
        assert "ko-tabu" not in page.get_by_test_id("stMain").inner_text()
        assert page.get_by_test_id("stException").count() == 0
    assert json.loads(download(page, "Certificate"))["format"] == "knaplab-certificate"
    go_to(page, "Solve")
    go_to(page, "Gaps")
    assert "solver=greedy&solver=oscillation" in page.url
    page.reload()
    drawn(page, "2 solvers, 16 runs, 4 instances")


def test_downloads_hold_the_workflows_numbers(page, project):
    page.goto("/")
    drawn(page)
    board = pl.read_csv(download(page, "CSV"))
    means = project.table("first", "runs").group_by("setting").agg(pl.col("gap_percent").mean())
    assert dict(board["Solver", "Mean gap (%)"].rows()) == pytest.approx(dict(means.rows()))
    assert download(page, "LaTeX").startswith(rb"\begin{tabular}")
    assert b">oscillation</text>" in download(page, "SVG")
    assert download(page, "PNG").startswith(b"\x89PNG")


def test_pairs_sweeps_and_claims(page):
    page.goto("/compare")
    page.get_by_text("Two solvers").click()
    drawn(page, "Wins – ties – losses")
    assert "first=" in page.url and "second=" in page.url  # even while they are the defaults
    page.goto("/compare?compare=Two+solvers&first=greedy&second=oscillation")
    drawn(page, "of greedy, on 4 instances")
    page.get_by_text("Parameter sweep").click()
    drawn(page, "Gap by tenure")
    go_to(page, "Papers")
    expect(page.get_by_role("row", name="Twenty items")).to_contain_text("reproduced")


def test_results_come_and_go_without_a_restart(page, project):
    folder = shutil.copytree(project.results / "first", project.results / "second")
    runs = (folder / "runs.parquet").read_bytes()
    page.goto("/?study=second&solver=greedy")
    drawn(page, "1 solver, 8 runs")
    (folder / "runs.parquet").write_bytes(runs[:100])
    drawn(page, "runs.parquet: damaged")
    (folder / "runs.parquet").write_bytes(runs)
    drawn(page, "1 solver, 8 runs")
    go_to(page, "Papers")
    choose(page, "Study", "first")
    expect(page.get_by_role("combobox", name="Paper")).to_have_value("first")
    go_to(page, "Gaps")
    drawn(page, "4 settings of 3 solvers, 32 runs")
