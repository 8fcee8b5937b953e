"""The real dashboard on a loopback port, and Chromium to look at it."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from knaplab.cli.project import dashboard_command
from knaplab.locations import RESULTS_VARIABLE

PAGES = ("Overview", "Correlation", "Gaps", "Effort", "Compare", "Papers", "Instance", "Solve")
LAPTOP = {"width": 1366, "height": 768}
PATIENCE_MS = 120_000
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_DRAWN = """() =>
    document.querySelector('[data-testid=stApp]')?.dataset.testScriptState == 'notRunning'
    && document.querySelector('.kl-title, .kl-caution')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')
    && [...document.querySelectorAll('[data-testid=stVegaLiteChart]')]
        .every(chart => chart.querySelector('svg.marks .role-mark'))"""


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def serving(results, launch=dashboard_command):
    """Yields the dashboard's address and its process."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    environment = os.environ | {RESULTS_VARIABLE: str(results)}
    server = subprocess.Popen(launch(port), env=environment, stdout=subprocess.DEVNULL)
    try:
        while not _listens(port):
            assert server.poll() is None, "the dashboard did not start"
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}", server
    finally:
        server.kill()
        server.wait()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=OFFLINE)
        try:
            yield browser
        finally:
            browser.close()


def new_page(browser, **options):
    page = browser.new_page(**{"viewport": LAPTOP, "reduced_motion": "reduce", **options})
    page.set_default_timeout(PATIENCE_MS)
    return page


@contextmanager
def watched_page(url, browser):
    """A page that must end with no exception, and ask nothing of any other address."""
    page, asked = new_page(browser, base_url=url), []
    page.on("request", lambda request: asked.append(request.url))
    yield page
    assert page.get_by_test_id("stException").count() == 0
    assert [other for other in asked if not other.removeprefix("blob:").startswith(url)] == []
    page.close()


def download(page, label):
    with page.expect_download() as pending:
        page.get_by_role("button", name=label).first.click()
    return Path(pending.value.path()).read_bytes()


def drawn(page, text=""):
    """Wait until the page shows `text`, its script has ended and every chart has marks."""
    if text:
        page.get_by_test_id("stMain").get_by_text(text).first.wait_for()
    page.wait_for_function(_DRAWN)


def go_to(page, title, heading=None):
    """By the navigation bar, as a user does."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
    page.get_by_role("heading", name=heading or title, exact=True, level=1).wait_for()
    drawn(page)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
