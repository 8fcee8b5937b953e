import textwrap

import pytest

from tests.own.support import HEAD


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file of a project in the current folder; solvers get the usual imports."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(HEAD * ("SOLVER" in text) + textwrap.dedent(text))
        return path

    return write_file
