"""The pages' examples run, and print what the pages say."""

import re
import shlex
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

from knaplab.cli import flags
from knaplab.formats.options import Options

ROOT = Path(__file__).resolve().parents[2]


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.findall(rf"^```{language}(?: (\S+))?\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def timeless(output):
    return re.sub(r"in [\d.]+ s", "", output).strip()


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", ["../README.md", "planner.md", "command-line.md", "exports.md"])
def test_commands(knaplab, page):
    for name, text in blocks(page, "(?:csv|text)"):
        Path(name).write_text(text, "utf-8")
        example = Path("examples", name)
        assert not example.exists() or example.read_text("utf-8") == text
    steps = [step for _, block in blocks(page, "console") for step in block.split("$ knaplab ")[1:]]
    assert steps
    for step in steps:
        command, _, shown = step.partition("\n")
        status = int("is infeasible" in shown)
        printed = timeless(knaplab(*shlex.split(command), status=status).stdout)
        assert all(part.strip() in printed for part in timeless(shown).split("...")), printed


def test_python():
    names = {}
    for _, code in blocks("python.md", "python"):
        exec(code, names)
    assert names["result"].status == "optimal"


def test_every_reading_option_is_a_documented_flag():
    assert {*flags.READING, "rules"} == {option.name for option in fields(Options)}
    page = (ROOT / "docs" / "files.md").read_text("utf-8")
    assert all(
        f"`--{flag}" in page and f"`{key}" in page for key, (flag, *_) in flags.READING.items()
    )
