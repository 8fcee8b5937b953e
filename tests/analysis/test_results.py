import shutil
import threading

import polars as pl
import pytest

from knaplab import InputError
from knaplab.analysis.results import FILES, list_studies, load_study
from knaplab.formats.parquet import VERSION_KEY
from tests.analysis.synthetic import by_hand, write_study


def build(folder, value):
    return write_study(folder, by_hand({"a": {"i": [value]}}, items=[value]), build=str(value))


def test_main_studies_come_first_and_other_folders_are_ignored(tmp_path):
    for name in ("arena", "tour", "correlation"):
        build(tmp_path / name, 90)
    (tmp_path / "empty").mkdir()
    (tmp_path / "README.md").write_text("results")
    assert list_studies(tmp_path) == ["correlation", "tour", "arena"]
    assert list_studies(tmp_path / "absent") == []


@pytest.mark.parametrize("name", FILES)
def test_no_file_of_another_build_is_accepted(tmp_path, name):
    old, new = build(tmp_path / "old", 90), build(tmp_path / "new", 95)
    shutil.copy(new / name, old / name)
    with pytest.raises(InputError, match="is being rewritten"):
        load_study(old, patience=0)


def test_coefficients_of_a_later_build_are_refused(tmp_path):
    study = load_study(build(tmp_path, 90))
    assert study.instance("i").name == "i"
    build(tmp_path, 95)
    with pytest.raises(InputError, match="is being rewritten"):
        study.instance("i")


def test_reading_during_rewrites_gives_whole_builds(tmp_path):
    build(tmp_path, 60)
    writer = threading.Thread(target=lambda: [build(tmp_path, v) for v in (70, 60, 70, 60, 80)])
    writer.start()
    while True:
        finished = not writer.is_alive()
        study = load_study(tmp_path, patience=60)
        assert study.runs["value"][0] == study.instances["items"][0] == int(study.build)
        if finished:
            break
    assert study.build == "80"


@pytest.mark.parametrize(
    ("name", "harm", "message"),
    [
        ("runs.parquet", lambda path: path.unlink(), "incomplete.*lacks runs.parquet"),
        ("runs.parquet", lambda path: path.write_bytes(b"PAR1"), "runs.parquet: damaged"),
        ("study.json", lambda path: path.write_text("{"), "study.json: damaged"),
        ("study.json", lambda path: path.write_text("[]"), "names no build"),
        (
            "study.json",
            lambda p: p.write_text('{"build": "one", "notices": 3}'),
            "damaged: notices",
        ),
        (
            "traces.parquet",
            lambda path: pl.DataFrame({"run": [1]}).write_parquet(
                path, metadata={VERSION_KEY: "99"}
            ),
            "upgrade knaplab",
        ),
    ],
)
def test_an_unreadable_study_says_why(tmp_path, name, harm, message):
    harm(build(tmp_path, 90) / name)
    with pytest.raises(InputError, match=message):
        load_study(tmp_path, patience=0)
