import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[1]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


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
