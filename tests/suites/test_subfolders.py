import pytest

from knaplab import InputError
from knaplab.suites.folder import FolderSuite


@pytest.fixture
def suite(tmp_path):
    files = ("top.txt", "a/one.txt", "b/c/one.txt", ".git/x", "__MACOSX/x", "notes/README.md")
    for capacity, name in enumerate(files, 3):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"3 1 0\n4 5 7\n1 2 3\n{capacity}\n")
    (tmp_path / "a" / "up").symlink_to(tmp_path)
    return lambda **keys: FolderSuite(folder=tmp_path, label="mine", **keys)


def test_subfolders_are_passed_over_with_a_notice(suite):
    assert [member.name for member in suite().members()] == ["top"]
    (notice,) = suite().notices()
    assert "passed over (a, b); give the suite 'subfolders: true'" in notice
    assert suite(subfolders=False).notices() == []


def test_included_subfolders_name_their_instances_and_count_in_the_key(suite, tmp_path):
    whole = suite(subfolders=True)
    found = {entry.instance.name: entry.instance.capacities[0] for entry in whole.build(tmp_path)}
    assert (found, whole.notices()) == ({"top": 3, "a/one": 4, "b/c/one": 5}, [])
    key = whole.key()
    (tmp_path / "b").rename(tmp_path / "d")
    assert suite(subfolders=True).key() != key


def test_a_folder_of_subfolders_alone_says_how_to_include_them(suite, tmp_path):
    (tmp_path / "top.txt").unlink()
    with pytest.raises(InputError, match=r"no problem file in .*'subfolders: true'"):
        suite().members()
