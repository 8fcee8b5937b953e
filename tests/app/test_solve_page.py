"""The Solve page in real Chromium, served as someone who knows Streamlit would start it."""

import http.client
import json
import os
import sys
import tomllib
from contextlib import closing, suppress
from pathlib import Path

import polars as pl
import pytest
from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect

from knaplab.cli.flags import READING
from knaplab.formats.decoding import MAX_BYTES
from knaplab.locations import APP
from tests.app import browser
from tests.app.browser import download, drawn, go_to
from tests.support import random_instance
from widgets.reading import LABELS, PANEL

INPUTS = Path(__file__).parents[1] / "inputs"

expect.set_options(timeout=browser.PATIENCE_MS)
pytestmark = pytest.mark.skipif(
    not browser.find_chromium() and not os.environ.get("CI"), reason="needs Chromium on the PATH"
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    def by_hand(port):
        streamlit = Path(sys.executable).with_name("streamlit")
        return [streamlit, "run", os.path.relpath(APP / "streamlit_app.py"), "--server.port", port]

    results = tmp_path_factory.mktemp("results")
    with (
        browser.serving(results, lambda port: by_hand(str(port))) as (url, _),
        browser.chromium() as chromium,
    ):
        yield url, chromium


@pytest.fixture
def page(site):
    with browser.watched_page(*site) as page:
        page.goto("/solve")
        drawn(page, "here is an example")
        yield page


def upload(page, file):
    page.locator("input[type=file]").set_input_files(file)
    drawn(page, f"Working on {file.name if isinstance(file, Path) else file['name']}")


def table_file(text):
    return {"name": "plan.csv", "mimeType": "text/csv", "buffer": text.encode()}


def enter(page, label, text, role="textbox"):
    box = page.get_by_role(role, name=label, exact=True)
    box.fill(text)
    box.blur()


def give(page, flags):
    """Fill in the controls that stand for these flags."""
    panel = page.get_by_test_id("stExpander").filter(has_text=PANEL)
    if panel.locator("details").get_attribute("open") is None:
        panel.locator("summary").click()
    options, words = {f"--{flag}": key for key, (flag, *_) in READING.items()}, iter(flags)
    for option in map(options.get, words):
        if READING[option][1] is bool:
            page.get_by_text(LABELS[option], exact=True).click()
        else:
            enter(page, LABELS[option], next(words))


def solve(page):
    drawn(page)
    page.get_by_role("button", name="Solve", exact=True).click()


def grid(page, name):
    return page.locator(f"[class*=st-key-{name}-]").get_by_test_id("stDataFrame")


def type_in(page, name, across, row, text):
    """A grid is a canvas, which takes a click only once it has settled: click until it opens."""
    drawn(page)
    cells, editor = grid(page, name), page.locator("#portal textarea, #portal input").first
    for _ in range(30):
        cells.click(position={"x": cells.bounding_box()["width"] * across, "y": 16 + 33 * row})
        with suppress(BrowserTimeout):
            editor.wait_for(timeout=1000)
            break
    editor.fill(text)
    editor.press("Enter")
    editor.wait_for(state="detached")


def card(page, label):
    return page.locator(".kl-cards div", has_text=label).locator("strong")


def test_it_answers_only_to_this_machines_names(site):
    def handshake(name):
        with closing(http.client.HTTPConnection(site[0].removeprefix("http://"))) as connection:
            headers = {"Host": name, "Connection": "Upgrade", "Upgrade": "websocket"}
            headers |= {"Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": "a" * 21 + "Q=="}
            connection.request("GET", "/_stcore/stream", headers=headers)
            return connection.getresponse().status

    assert list(map(handshake, ["localhost", "127.0.0.1", "other.invalid"])) == [101, 101, 403]


def test_a_file_that_needs_help_is_solved_once_it_has_it(page):
    settings = tomllib.loads((APP / ".streamlit" / "config.toml").read_text("utf-8"))
    assert settings["server"]["maxUploadSize"] * 2**20 == MAX_BYTES
    expect(page.get_by_test_id("stFileUploader")).to_contain_text("2GB")
    upload(page, INPUTS / "rules" / "negative-row.csv")
    give(page, ["--allow-negative"])
    solve(page)
    expect(card(page, "Total")).to_have_text("13")
    expect(card(page, "How sure")).to_have_text("Proved optimal")


def test_a_planner_compares_selections_and_finds_them_again(page):
    upload(page, INPUTS / "projects-european.csv")
    enter(page, "Best selections", "3", "spinbutton")
    solve(page)
    expect(card(page, "Total value")).to_have_text("825")
    values = page.get_by_role("row", name="Total value").first.get_by_role("cell")
    expect(values).to_have_text(["Total value", "825", "770", "735"])
    totals = pl.read_csv(download(page, "Result as CSV")).filter(item="total")
    assert totals["profit"].to_list() == [825, 770, 735]
    page.get_by_role("button", name="Find out").click()
    drawn(page, "With one limit 10 % looser")
    expect(page.get_by_role("row", name="Year 1").last).to_contain_text("253")
    page.get_by_test_id("stTopNavLink").filter(has_text="Gaps", visible=True).first.click()
    expect(values).to_have_count(0)
    go_to(page, "Solve")
    expect(values).to_have_text(["Total value", "825", "770", "735"])


def test_what_is_typed_changes_the_problem_and_is_kept(page):
    upload(page, table_file("item,profit,cost\n<b>**Roof**</b>,5,130\nVan,3,130.5\n"))
    expect(page.locator(".kl-caution")).to_contain_text("Capacities")
    give(page, ["--capacity", "cost=200"])
    solve(page)
    expect(page.locator(".kl-table td").first).to_have_text("<b>**Roof**</b>")
    type_in(page, "limits", 0.9, 1, "3.500")
    expect(page.locator(".kl-caution")).to_contain_text("write 3500 or 3.5")
    type_in(page, "limits", 0.9, 1, "260,5")
    drawn(page, "The problem has changed")
    solve(page)
    expect(card(page, "Total value")).to_have_text("8")
    page.get_by_text("Least total cost").click()
    enter(page, "Items: at least", "1")
    solve(page)
    expect(card(page, "Total cost")).to_have_text("3")
    page.get_by_test_id("stTopNavLink").filter(has_text="Gaps", visible=True).first.click()
    expect(card(page, "Total cost")).to_have_count(0)
    go_to(page, "Solve")
    answer = json.loads(download(page, "Result as JSON"))
    assert (answer["items"], answer["resources"][0]["capacity"]) == (["Van"], 260.5)


def test_groups_and_dependencies_can_be_typed_in(page):
    page.get_by_text("Groups, dependencies and conflicts").click()
    type_in(page, "items", 0.83, 5, "people")
    grid(page, "groups").filter(has_text="people").wait_for()
    type_in(page, "groups", 0.55, 1, "1")
    type_in(page, "links", 0.2, 1, "Training")
    type_in(page, "links", 0.9, 1, "Heat pump")
    solve(page)
    drawn(page, "exactly 1 item from 'people'")
    drawn(page, "'Training' only with 'Heat pump'")
    expect(card(page, "Total value")).to_have_text("520")


def test_stopping_keeps_the_best_so_far(page):
    hard = random_instance(0, items=150, constraints=20)
    numbers = [150, 20, 0, *hard.profits, *hard.weights.ravel(), *hard.capacities]
    upload(page, table_file(" ".join(map(str, [1, *numbers]))))
    page.get_by_role("combobox", name="Solver", exact=True).click()
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.type("highs")
    page.get_by_role("option", name="highs").click()
    enter(page, "Time limit (s)", "3600", "spinbutton")
    solve(page)
    expect(page.get_by_text("Best so far:")).not_to_contain_text("Best so far: 0.")
    page.get_by_role("button", name="Stop and keep").click()
    expect(card(page, "Total value")).not_to_have_text("0")
