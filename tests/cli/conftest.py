import pytest
from click.testing import CliRunner

from knaplab.cli import application


@pytest.fixture
def knaplab(tmp_path, monkeypatch):
    """Runs the command in an empty folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        done = CliRunner().invoke(application, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == status, done.output
        return done

    return run


@pytest.fixture
def own_solver(tmp_path):
    """Writes the solver `own`, whose search has these lines."""

    def write(*lines):
        (tmp_path / "solvers").mkdir()
        (tmp_path / "solvers" / "own.py").write_text(
            "import sys, time\nimport numpy as np\nfrom knaplab.kit import *\n"
            "def search(problem, params, run):\n"
            + "".join(f"    {line}\n" for line in lines)
            + "SOLVER = Solver(search)\n"
        )

    return write
