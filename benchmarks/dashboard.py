"""The dashboard on a million made-up runs, timed in Chromium from click to drawn charts.

python -m benchmarks.dashboard [--instances N] [--seeds N]
"""

import argparse
import tempfile
import time
from pathlib import Path

from benchmarks.common import print_table
from tests.analysis.synthetic import at_random, write_study
from tests.app.browser import PAGES, chromium, drawn, new_page, serving

SETTINGS = 19
FIRST_DRAW_SECONDS, FILTER_SECONDS, MEMORY_GB = 2, 1, 2
FILTERS = {
    "Overview": "",
    "Correlation": "items=100",
    "Gaps": "constraints=5",
    "Effort": "items=100&constraints=5",
    "Compare": "suite=suite-0&suite=suite-1",
    "Instance": "",
}


def timed(action, *arguments):
    started = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - started


def visit(page, url):
    page.goto(url)
    drawn(page)


def click_and_wait(page, option):
    before = page.get_by_test_id("stMain").inner_text()
    option.click()
    changed = "before => document.querySelector('[data-testid=stMain]').innerText != before"
    page.wait_for_function(changed, arg=before)
    drawn(page)
    # A chart keeps its old marks until Vega has drawn the new, which holds up the next frames.
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def measure(page, url, title):
    """Seconds for a fresh visit, and for the dearest filter: one that keeps every run."""
    first = timed(visit, page, f"{url}/{'' if title == 'Overview' else title.lower()}")
    if title not in FILTERS:
        return first, None
    # No two pages get the same filters, so that none is answered from the cache.
    visit(page, f"{page.url}?{FILTERS[title]}")
    return first, timed(
        click_and_wait, page, page.get_by_test_id("stSidebar").get_by_text("LP bound")
    )


def peak_gigabytes(server):
    status = Path(f"/proc/{server.pid}/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    return float("nan")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=5264)
    parser.add_argument("--seeds", type=int, default=10)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as results:
        write_study(Path(results, "large"), at_random(SETTINGS, options.instances, options.seeds))
        with serving(results) as (url, server), chromium() as browser:
            page = new_page(browser)
            cold = timed(visit, page, url)
            times = {title: measure(page, url, title) for title in PAGES}
            memory = peak_gigabytes(server)
    runs = SETTINGS * options.instances * options.seeds
    print(f"{runs:,} runs; the first visit to a cold server took {cold:.1f} s.\n")
    first = f"first draw (target {FIRST_DRAW_SECONDS} s)"
    narrow = f"filter, all runs kept (target {FILTER_SECONDS} s)"
    print_table(("page", first, narrow), [(title, *seconds) for title, seconds in times.items()])
    print(f"\nThe server's peak memory: {memory:.2f} GB (target {MEMORY_GB} GB).")


if __name__ == "__main__":
    main()
