import itertools

import pytest

from knaplab.fingerprints.sources import closure

FILES = {
    "main.py": "import numpy\nfrom . import near\n\ndef f():\n    import plain\n",
    "near.py": "A = 1\n",
    "plain.py": "from deep.part import B\n",
    "deep/__init__.py": "",
    "deep/part.py": '"""Doc."""\nB = 2\n',
    "unused.py": "C = 3\n",
}


@pytest.fixture
def closure_of(tmp_path):
    numbers = itertools.count()

    def build(changes):
        folder = tmp_path / str(next(numbers))
        (folder / "deep").mkdir(parents=True)
        for name, text in (FILES | changes).items():
            (folder / name).write_text(text)
        return closure(folder / "main.py")

    return build


@pytest.mark.parametrize("file", ["main.py", "near.py", "deep/__init__.py", "deep/part.py"])
def test_code_in_any_imported_file_counts(closure_of, file):
    assert closure_of({file: FILES[file] + "D = 4\n"}).digest != closure_of({}).digest


def test_comments_docstrings_and_other_files_do_not(closure_of):
    changed = closure_of({"deep/part.py": "# why\n\nB = (2)\n", "unused.py": "C = 4\n"})
    assert changed.digest == closure_of({}).digest
    assert changed.libraries == {"numpy"}


def test_a_solver_in_a_folder_is_followed_into_the_projects_own_modules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solver, shared = tmp_path / "solvers/mine/__init__.py", tmp_path / "shared.py"
    solver.parent.mkdir(parents=True)
    solver.write_text("import shared")
    shared.write_text("A = 1")
    assert closure(solver).files == {solver, shared}
