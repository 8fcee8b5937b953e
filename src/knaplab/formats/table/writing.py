"""An instance as a table that reads back exactly, whatever its names and rules are."""

import re
from collections import Counter

import numpy as np
import polars as pl

from knaplab.formats.cells.grid import Grid
from knaplab.formats.cells.series import texts_of
from knaplab.formats.cells.texts import PADDING
from knaplab.formats.options import Options
from knaplab.formats.sheets import Cells, decimal_texts, number_cells, text_cells
from knaplab.formats.table.building.amounts import FLOAT_LIKE
from knaplab.formats.table.interpret import interpret
from knaplab.formats.table.roles.counts import COUNT, PER_GROUP
from knaplab.formats.table.roles.sentences import EXACT, NEGATIVES
from knaplab.formats.table.roles.totals import NOISE, outer_sums
from knaplab.formats.table.vocabulary import cell_words, words
from knaplab.formats.table.vocabulary.reserved import ROW_WORDS, is_reserved_name, is_reserved_title
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import NO_CAPACITY, UNLIMITED_COPIES
from knaplab.model.problem import NO_FLOOR, Ints
from knaplab.model.rules import AT_MOST_ONE, Range
from knaplab.model.statement import has_negatives

LONGEST_LABEL = 100
_PLAIN = re.compile(r"\w(?:[\w .()/-]*[\w)])?")


def table_columns(instance: Instance, separator: str | None) -> list[Cells]:
    """The columns for a text with this separator, or, given None, for a workbook."""
    profits, weights, capacities, profit_places, row_places = instance.scaled
    # An item that happens to equal the others' sum is plainly an item if a total follows.
    total = bool(outer_sums(np.vstack([profits, weights]).astype(float), 10 * NOISE))
    demands = bool((instance.scaled_minimums != NO_FLOOR).any())

    def amounts(title: str, units: Ints, places: int, most: int | None, least: int) -> Cells:
        limits = [most, *[least] * demands]
        stated = [None if limit in (NO_CAPACITY, NO_FLOOR) else limit for limit in limits]
        foot = decimal_texts([int(units.sum())] * total + stated, places)
        if most == NO_CAPACITY and least == NO_FLOOR:
            foot[int(total)] = "unlimited"
        texts = decimal_texts(units, places).append(foot)
        if separator == "\t":  # 1.234 alone would not show that its point is a decimal one
            texts = texts.str.replace(r"^-?[1-9][0-9]{0,2}\.[0-9]{3}$", "${0}0")
        return number_cells(title, texts)

    names, labels = _item_names(instance), _group_labels(instance)
    footer = ["total"] * total + ["capacity"] + ["minimum"] * demands
    aim = "value (minimize)" if instance.minimize else "profit"
    limits = capacities.tolist(), instance.scaled_minimums.tolist()
    columns = [
        text_cells("item", _marked(names) + footer + _statements(instance, labels)),
        amounts(aim, profits, profit_places, None, NO_FLOOR),
        *map(amounts, _titles(instance), weights, row_places, *limits),
        *_rules(instance, labels),
        *_links(instance, names),
    ]
    height = len(columns[0].texts)
    columns = [
        c._replace(texts=c.texts.extend_constant(None, height - len(c.texts))) for c in columns
    ]
    if instance.form != "plain" or instance.stated:
        _check_reads_back(instance, columns)
    return columns


def _check_reads_back(instance: Instance, columns: list[Cells]) -> None:
    texts = texts_of([pl.Series([column.title]).append(column.texts) for column in columns])
    grid = Grid("the table", texts, np.arange(texts.starts.shape[1]) + 1)
    try:
        again = interpret(grid, instance.name, Options(decimal="."))[0]
        cause = "" if again == instance else "it would be read as another problem"
    except InputError as error:
        cause = str(error)
    if cause:
        raise InputError(
            f"no table can hold '{instance.name}' under its present names ({cause}); rename its "
            "items, resources or groups, or write an LP file"
        )


def _item_names(instance: Instance) -> list[str]:
    return [name.strip(PADDING) or f"x{j}" for j, name in enumerate(instance.item_names, 1)]


def _marked(names: list[str]) -> list[str]:
    marked = list(names)
    odd = [at for at, name in enumerate(names) if not name[0].isalnum() or ":" in name]
    for at in {*words.mentioning(names, ROW_WORDS), *odd}:
        if is_reserved_name(names[at].lstrip("'")):
            marked[at] = f"'{names[at]}"
    return marked


def _titles(instance: Instance) -> list[str]:
    titles = [" ".join(name.strip(PADDING).split()) for name in instance.resource_names]
    titles = [title or f"r{number}" for number, title in enumerate(titles, 1)]
    return [f"'{title}" if is_reserved_title(title) else title for title in titles]


def _statements(instance: Instance, labels: dict[str, str]) -> list[str]:
    """What belongs to no item and no resource, a line each."""
    lines = [NEGATIVES] * has_negatives(instance)
    profits, weights, capacities, *_ = instance.scaled
    limits = np.append(
        capacities[capacities != NO_CAPACITY],
        instance.scaled_minimums[instance.scaled_minimums != NO_FLOOR],
    )
    longest = max(np.abs(units).max(initial=0) for units in (profits, weights, limits))
    if instance.quantities.max() > 1 and longest >= FLOAT_LIKE:
        lines.append(EXACT)
    if instance.count:
        lines.append(f"{COUNT}: {_range(instance.count)}")
    usual = next(iter(Counter(instance.per_group.values()).most_common(1)), (AT_MOST_ONE,))[0]
    if usual != AT_MOST_ONE:
        lines.append(f"{PER_GROUP}: {_range(usual)}")
    return lines + [
        f"{PER_GROUP} {labels[group]}: {_range(count)}"
        for group, count in instance.per_group.items()
        if count != usual
    ]


def _range(count: Range) -> str:
    least, most = count
    if most is None:
        return f"at least {least}"
    return f"exactly {least}" if least == most else f"{least}..{most}"


def _rules(instance: Instance, labels: dict[str, str]) -> list[Cells]:
    columns = [
        text_cells(title, ["yes" if each else None for each in marked])
        for title, marked in (("required", instance.required), ("excluded", instance.excluded))
        if marked.any()
    ]
    if instance.groups:
        cells = [(cell,) if isinstance(cell, str) else cell or () for cell in instance.groups]
        title = "groups" if max(map(len, cells)) > 1 else "group"
        columns.append(
            text_cells(title, ["; ".join(map(labels.__getitem__, c)) or None for c in cells])
        )
    if (instance.quantities != 1).any():
        texts = decimal_texts(instance.quantities, 0)
        endless = np.flatnonzero(instance.quantities == UNLIMITED_COPIES)
        columns.append(number_cells("quantity", texts.scatter(endless, "unlimited")))
    return columns


def _group_labels(instance: Instance) -> dict[str, str]:
    """Labels that stay whole and apart on reading, where `A` and `a` are one group."""
    taken = {"", *cell_words.NO_GROUP}
    labels = {}
    for number, group in enumerate(instance.per_group, 1):
        label = " ".join(group.strip(PADDING)[:LONGEST_LABEL].split())
        if not _PLAIN.fullmatch(label) or " and " in label:
            label = " ".join(word for word in re.findall(r"\w+", label) if word != "and")
        while words.folded(label) in taken:
            label = f"{label or 'group'} ({number})"
        taken.add(words.folded(label))
        labels[group] = label
    return labels


def _links(instance: Instance, names: list[str]) -> list[Cells]:
    """Items are referred to by name, or by an ID where names repeat or could be lists."""
    if not len(instance.requires) and not len(instance.conflicts):
        return []
    keys = {words.unaccented(name).removesuffix(".0").lstrip("'") for name in names}
    columns, references = [], names
    if len(keys) < len(names) or not all(map(_PLAIN.fullmatch, names)):
        prefix = "#" * (1 + max(key.count("#") for key in keys))
        references = [f"{prefix}{number}" for number in range(1, len(names) + 1)]
        columns.append(text_cells("id", references))
    for title, pairs in (("depends on", instance.requires), ("not with", instance.conflicts)):
        lists: list[list[str]] = [[] for _ in names]
        for item, other in pairs.tolist():
            lists[item].append(references[other])
        if len(pairs):
            columns.append(text_cells(title, ["; ".join(each) or None for each in lists]))
    return columns
