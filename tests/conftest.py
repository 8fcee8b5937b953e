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
def settled_opening(request, monkeypatch):
    """Whether `auto` opens in NumPy would otherwise depend on the tests that ran before."""
    opens = request.node.get_closest_marker("opening") is not None
    monkeypatch.setattr("knaplab.solvers.small.saves_time", lambda budget: opens)
