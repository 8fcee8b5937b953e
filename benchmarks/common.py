"""What the benchmarks share: suites, a table printer and the hardware's name."""

import os
import platform
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

from knaplab.model.errors import InputError, unknown
from knaplab.model.machine import cpu_model
from knaplab.suites.catalog import Entry, load_suites
from knaplab.suites.download import fetch

ROOT = Path(__file__).resolve().parents[1]
DOWNLOADS = ROOT / "data" / "downloads"


def load_suite(name: str) -> list[Entry]:
    """The entries of a suite in config/suites.yaml; KNAPLAB_MIRROR is tried first for files."""
    try:
        suites = load_suites(ROOT / "config" / "suites.yaml")
        if name not in suites:
            raise InputError(unknown("suite", name, suites))
        for path in suites[name].downloads():
            fetch(path, DOWNLOADS, os.environ.get("KNAPLAB_MIRROR"))
        return suites[name].build(DOWNLOADS)
    except InputError as error:
        raise SystemExit(str(error)) from None


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table; floats get four significant digits."""
    for row in chain([header, ["---"] * len(header)], rows):
        print("|", " | ".join(map(_cell, row)), "|", flush=True)


def hardware() -> str:
    """One line that names the machine."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{cpu_model()}, {cores} cores, {platform.system()}, Python {platform.python_version()}"


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return "" if value is None else str(value)
