import pytest
from click.testing import CliRunner

from knaplab.cli import application


@pytest.fixture(autouse=True)
def no_compiling(monkeypatch):
    """However many small problems a test solves, `auto` opens in NumPy."""
    monkeypatch.setattr("knaplab.solvers.small.saves_time", lambda budget: True)


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        done = CliRunner().invoke(application, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == status, done.output
        return done

    return run
