import pytest

from knaplab.solvers.small import forecast


@pytest.fixture(autouse=True)
def compiled_auto(monkeypatch):
    """Or `auto` would settle the tests' small instances in its opening, and leave the rest idle."""
    monkeypatch.setattr(forecast, "MOST_ITEMS", 0)
