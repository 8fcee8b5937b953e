"""Instances as benchmark files. An optimum is written as 0, which means unknown."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from knaplab.formats.benchmark.layouts import check_layout
from knaplab.formats.benchmark.matrices import SHAPES, Shape
from knaplab.formats.benchmark.multiple_choice import read_multiple_choice
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.numbers import to_text
from knaplab.model.problem import Ints

_HOLD_MANY = ("orlib", "mknap2", "pisinger-csv")
_RULER = "+" * 29
_CSV_HEADER = "{title}\nn {items}\nc {capacity}\nz 0\ntime 0.00"
_ITEM_A_LINE = {  # the opening, an item's line with its profit and weight, and the closing
    "pisinger": ["{items} {capacity}", "{} {}"],
    "pisinger-csv": [_CSV_HEADER, "{from_1},{},{},0", "-----\n"],
    "jooken": ["{items}", "{from_0} {} {}", "{capacity}"],
}


def format_benchmark(instances: Sequence[Instance], layout: str) -> str:
    """A text that reads back as the same numbers. Names of items and resources are not kept."""
    check_layout(layout)
    _check_fit(instances, layout)
    lines = []
    if layout == "orlib":
        lines.append(str(len(instances)))
    if layout == "mknap2":
        lines.append(f"This is a collection of {len(instances)} knapsack problems.")
    for instance, title in zip(instances, _titles(instances), strict=True):
        if layout == "mknap2":
            lines += [_RULER, f"problem {title}", _RULER]
        if layout == "gk":
            lines.append(re.sub(r"\W|^(?=\d)", "_", title))
        if layout in SHAPES:
            lines += _matrix_lines(instance, SHAPES[layout])
        elif layout in _ITEM_A_LINE:
            lines += _item_lines(instance, layout, title)
        else:
            lines += _choice_lines(instance)
    return "\n".join(lines) + "\n"


def _check_fit(instances: Sequence[Instance], layout: str) -> None:
    if not instances:
        raise InputError("there is no instance to write")
    if layout == "multidemand":
        raise InputError(
            "the multidemand layout holds problems of six instances each, and is only read; "
            "write a table, lp or mps"
        )
    if len(instances) > 1 and layout not in _HOLD_MANY:
        raise InputError(
            f"the {layout} layout holds one instance, not {len(instances)}; pick one, or use orlib"
        )
    for instance in instances:
        if layout == "multiple-choice":
            _check_choices(instance)
        elif instance.has_rules:
            raise InputError(
                f"{instance.name}: the {layout} layout cannot hold required items, groups, "
                "quantities or any other rule; write a table, lp or mps"
            )
        elif layout not in SHAPES and instance.constraints > 1:
            raise InputError(
                f"{instance.name}: the {layout} layout holds one constraint, not "
                f"{instance.constraints}; use orlib"
            )


def _check_choices(instance: Instance) -> None:
    """The instance must be what its numbers and the sizes of its groups alone would make."""
    with suppress(InputError):
        if read_multiple_choice("\n".join(_choice_lines(instance)), "").instance == instance:
            return
    raise InputError(
        f"{instance.name}: the multiple-choice layout holds capacities, and exactly one of each "
        "group, whose items follow each other; for any other rule, write a table, lp or mps"
    )


def _titles(instances: Sequence[Instance]) -> list[str]:
    """Names that fit on a line, differ, and cannot be taken for a row of dashes."""
    titles = [re.sub(r'[\s\x1a\ufeff,;"]+', " ", instance.name) for instance in instances]
    titles = [title.strip() if title.strip("- ") else "instance" for title in titles]
    if len(set(titles)) == len(titles):
        return titles
    return [f"{title}-{number:02}" for number, title in enumerate(titles)]


def _words(units: Ints, places: int) -> list[str]:
    if not places:
        return list(map(str, units.tolist()))
    return [to_text(unit, places) for unit in units.tolist()]


def _matrix_lines(instance: Instance, shape: Shape) -> Iterator[str]:
    profits, weights, capacities, profit_places, row_places = instance.scaled
    header = {"items": instance.items, "constraints": instance.constraints, "optimum": 0}
    yield " ".join(str(header[part]) for part in shape.header)
    gains, rows = _words(profits, profit_places), map(_words, weights, row_places)
    blocks: dict[str, Iterable[Sequence[str]]] = {
        "profits": [gains],
        "weights": rows,
        "by item": zip(gains, *rows, strict=True) if "by item" in shape.blocks else [],
        "capacities": [list(map(to_text, capacities, row_places))],
        "optimum": [["0"]],
    }
    for block in shape.blocks:
        yield from map(" ".join, blocks[block])


def _item_lines(instance: Instance, layout: str, title: str) -> list[str]:
    profits, weights, (capacity,), profit_places, (places,) = instance.scaled
    pairs = zip(_words(profits, profit_places), _words(weights[0], places), strict=True)
    opening, line, *closing = _ITEM_A_LINE[layout]
    facts = {"title": title, "items": instance.items, "capacity": to_text(capacity, places)}
    lines = [line.format(*pair, from_0=k, from_1=k + 1) for k, pair in enumerate(pairs)]
    return [opening.format(**facts), *lines, *(text.format(**facts) for text in closing)]


def _choice_lines(instance: Instance) -> list[str]:
    """Khan's layout; for groups of several sizes, that of Shojaei et al. with spaces."""
    profits, weights, capacities, profit_places, row_places = instance.scaled
    columns = (_words(profits, profit_places), *map(_words, weights, row_places))
    rows = map(" ".join, zip(*columns, strict=True))
    sizes = [len(members) for members in instance.group_members().values()]
    equal = len(set(sizes)) == 1
    header = [len(sizes), *sizes[:1] * equal, instance.constraints]
    lines = [(" " if equal else "\n").join(map(str, header))]
    lines.append(" ".join(map(to_text, capacities, row_places)))
    for number, size in enumerate(sizes, 1):
        lines += [str(number if equal else size), *islice(rows, size)]
    return lines
