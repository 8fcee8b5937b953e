import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[1]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# One worker takes all of these, so that no two compile the same kernel at once.
COMPILING = ("solvers/", "solving/", "proofs/")
# Meanwhile the others take what needs few kernels. The rest is short, and evens out the end.
ORDER = (*COMPILING, "app/", "analysis/", "own/", "workflow/", "compatibility/")


def pytest_xdist_auto_num_workers():
    """One more than the cores, since the tests of the browser and the workflow often wait."""
    return (os.cpu_count() or 1) + 1


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    def file_of(item):
        return item.path.relative_to(ROOT / "tests").as_posix()

    def place(item):
        return next((n for n, part in enumerate(ORDER) if file_of(item).startswith(part)), 99)

    items.sort(key=place)
    for item in items:
        group = "compiling" if file_of(item).startswith(COMPILING) else file_of(item)
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(scope="session")
def mirror():
    """The folder of public benchmark files, which the project does not ship."""
    named = os.environ.get("KNAPLAB_MIRROR")
    if not named or not (ROOT / named / "orlib").is_dir():
        pytest.skip("needs the public benchmark files: set KNAPLAB_MIRROR to a mirror folder")
    return (ROOT / named).resolve()


@pytest.fixture(autouse=True)
def as_in_a_new_process(monkeypatch):
    """`auto` opens in NumPy until it is loaded, which an earlier test may have done."""
    monkeypatch.setattr("knaplab.solvers.small._work_so_far", 0.0)
