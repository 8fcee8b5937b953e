"""Flags that several commands share."""

import functools
import json
from collections.abc import Callable, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any, get_args

import click

from knaplab.model.errors import InputError

PATH = click.Path(path_type=Path)
file = click.argument("file", type=PATH, help="A table (CSV, TSV, XLSX) or a benchmark file.")
instance = click.option("--instance", metavar="NAME", help="Only this one of the file's instances.")
param = click.option(
    "--param", multiple=True, metavar="NAME=VALUE", help="A parameter; repeat for more."
)

# For each of `formats.options.Options`: its flag, type, placeholder and help.
READING: dict[str, tuple[str, Any, str | None, str]] = {
    "capacities": ("capacity", list[str], "RESOURCE=AMOUNT", "Set a capacity; repeat for more."),
    "minimums": ("minimum", list[str], "RESOURCE=AMOUNT", "Set a minimum; repeat for more."),
    "minimize": ("minimize", bool, None, "Take the profits for costs, and seek the least."),
    "count": ("count", str, "N|A..B", "How many items to choose in all."),
    "per_group": ("per-group", list[str], "[LABEL=]N|A..B", "How many of each group, or of one."),
    "allow_negative": ("allow-negative", bool, None, "Accept negative weights and limits."),
    "profit": ("profit", str, "COLUMN", "The column of profits, or of costs to minimise."),
    "ignore": ("ignore", list[str], "COLUMN", "Leave out a column, or 'cell C5'; repeat for more."),
    "names": ("names", str, "COLUMN", "The column of the items' names."),
    "required": ("required", list[str], "COLUMN", "A column that marks required items."),
    "group": ("group", list[str], "COLUMN", "A column of groups; see --per-group."),
    "quantity": ("quantity", str, "COLUMN", "The column of copies available."),
    "excluded": ("excluded", list[str], "COLUMN", "A column that marks items ruled out."),
    "requires": ("requires", list[str], "COLUMN", "A column of what each item needs."),
    "conflicts": ("conflicts", list[str], "COLUMN", "A column of what each item rules out."),
    "items_in": ("items-in", str, "rows|columns", "Whether a row or a column is an item."),
    "skip_rows": ("skip-row", list[int], "N", "Leave a line or row out; repeat for more."),
    "keep_rows": ("keep-row", list[int], "N", "Take a row for an item, whatever its name."),
    "blank_as_zero": ("blank-as-zero", bool, None, "Count a resource's empty cells as 0."),
    "strict": ("strict", bool, None, "Stop at an open question."),
    "decimal": ("decimal", str, "point|comma", "The decimal mark."),
    "separator": ("separator", str, "NAME", "comma, semicolon, tab or pipe."),
    "encoding": ("encoding", str, "NAME", "The text's encoding, such as cp1251."),
    "sheet": ("sheet", str, "NAME", "Only this sheet of a workbook."),
    "format": ("format", str, "NAME", "'table', or a benchmark layout such as orlib or sac94."),
}


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Add the flags that say how to read a file; the command gets them as `reading`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        given = {option: arguments.pop(option) for option in READING}
        reading = {k: (list(v) or None) if isinstance(v, tuple) else v for k, v in given.items()}
        reading["capacities"] = assignments(reading["capacities"], "--capacity RESOURCE=AMOUNT")
        reading["minimums"] = assignments(reading["minimums"], "--minimum RESOURCE=AMOUNT")
        reading["rules"] = [*arguments.pop("rules"), *arguments.pop("rule")] or None
        command(**arguments, reading=reading)

    for option, (flag, kind, placeholder, text) in reversed(READING.items()):
        click.option(
            f"--{flag}",
            option,
            type=(get_args(kind) or [kind])[0],
            multiple=bool(get_args(kind)),
            is_flag=kind is bool,
            default=None,
            metavar=placeholder,
            help=text,
        )(run)
    click.option("--rules", multiple=True, type=PATH, metavar="FILE", help="A file of rules.")(run)
    click.option("--rule", multiple=True, metavar="TEXT", help="A rule in words; repeat for more.")(
        run
    )
    return run


def refuse_repeats(command: click.Command, ctx: click.Context, words: Sequence[str]) -> None:
    """Of a flag that takes one value, Click would keep the last and drop the others."""
    given: dict[str, set[str]] = {}
    options = {flag: each for each in command.get_params(ctx) for flag in each.opts}
    rest = iter(takewhile("--".__ne__, words))
    for word in rest:
        flag, attached, value = word.partition("=")
        if isinstance(option := options.get(flag), click.Option) and not option.is_flag:
            values = given.setdefault(option.opts[0], set())
            values.add(value if attached else next(rest, ""))
            if len(values) > 1 and not option.multiple:
                both = " and ".join(map(repr, sorted(values)))
                raise InputError(f"{flag} takes one value, but is given twice: {both}")


def assignments(pairs: Sequence[str] | None, usage: str) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in pairs or ():
        name, _, value = (part.strip() for part in pair.rpartition("="))
        if not name or not value:
            raise InputError(f"expected {usage}, not '{pair}'")
        if name in values:
            raise InputError(f"{usage.split()[0]}: '{name}' is given twice")
        values[name] = value
    return values


def parameters(pairs: Sequence[str]) -> dict[str, Any]:
    """A value is JSON if it can be (5, 0.5, true, null, [1, 2]), and otherwise text."""
    named = assignments(pairs, "--param NAME=VALUE")
    return {name.replace("-", "_"): _value(text) for name, text in named.items()}


def _value(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def check_outputs(source: Path | None, *outputs: Path | None, rules: Any = None) -> None:
    """Before any work is done: each can be written, and none replaces the input or another."""
    from knaplab.formats.saving import check_writable

    taken = [each.resolve() for each in (source, *(rules or ())) if isinstance(each, Path)]
    for output in filter(None, outputs):
        check_writable(output)
        if output.resolve() in taken:
            raise InputError(f"{output}: this command already uses that file; choose another name")
        taken.append(output.resolve())
