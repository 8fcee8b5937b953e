"""`knaplab solve` reads its flags alike with and without Typer's checks."""

import functools
import shlex

import pytest
import typer

from knaplab.cli.shortcut import arguments_of
from knaplab.cli.solve import solve


@pytest.fixture
def spied():
    """The command, and the list of what its function is called with."""
    calls, application = [], typer.Typer(add_completion=False)
    application.command()(functools.wraps(solve)(lambda **arguments: calls.append(arguments)))
    return typer.main.get_command(application), calls


def test_every_flag_is_read_as_typer_reads_it(spied):
    command, calls = spied
    lines = [["a=b.csv"], ["--ignore", "--json", "--ignore=a=b", "t.csv", "--seed", "-1"]]
    for option in command.params[1:]:
        [flag] = option.opts
        lines.append(["t.csv", flag] if option.is_flag else [flag, "3", "t.csv", f"{flag}=4"])
    for words in lines:
        command.main(words, standalone_mode=False)
        assert repr(sorted(arguments_of(command, words).items())) == repr(sorted(calls[-1].items()))


@pytest.mark.parametrize(
    "line", ["", "a b", "a -h", "a --help", "a --sed 1", "a --seed", "a --seed x", "a --json=no"]
)
def test_help_and_mistakes_are_left_to_typer(spied, line):
    assert arguments_of(spied[0], shlex.split(line)) is None
