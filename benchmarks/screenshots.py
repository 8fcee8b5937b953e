"""Retake the pictures in docs/images from the workflow's results.

python -m benchmarks.screenshots [RESULTS]
"""

import argparse
from pathlib import Path

from tests.app.browser import chromium, drawn, new_page, serving

IMAGES = Path(__file__).parents[1] / "docs" / "images"
# A picture's page, its theme, and the heading at which it ends.
PICTURES = {
    "overview": ("", "light", "Leaderboard"),
    "correlation": ("correlation", "dark", "Against correlation, in figures"),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="?", default="results")
    with serving(parser.parse_args().results) as (url, _), chromium() as browser:
        for name, (path, theme, end) in PICTURES.items():
            page = new_page(browser, color_scheme=theme, viewport={"width": 1366, "height": 1600})
            page.goto(f"{url}/{path}")
            drawn(page, end)
            height = page.get_by_role("heading", name=end).bounding_box()["y"] - 6
            clip = {"x": 0, "y": 0, "width": 1366, "height": height}
            page.screenshot(path=IMAGES / f"{name}.png", clip=clip)
            print(IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
