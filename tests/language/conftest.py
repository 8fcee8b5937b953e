import pytest

from tests.cli.conftest import knaplab as command  # noqa: F401


@pytest.fixture(autouse=True)
def no_compiling(monkeypatch):
    """However many small problems a test solves, `auto` opens in NumPy."""
    monkeypatch.setattr("knaplab.solvers.small.saves_time", lambda budget: True)
