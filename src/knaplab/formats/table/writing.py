"""An instance as a table that reads back exactly, whatever its names are."""

import polars as pl

from knaplab.formats.sheets import Cells, decimal_texts, number_cells, text_cells, with_apostrophes
from knaplab.formats.table import words
from knaplab.formats.table.grid import PADDING, trimmed
from knaplab.formats.table.totals import outer_sums
from knaplab.model.instance import Instance
from knaplab.model.problem import Ints
from knaplab.model.rules import Labels


def table_columns(instance: Instance, separator: str | None) -> list[Cells]:
    """The columns for a text with this separator, or, given None, for a workbook."""
    profits, weights, capacities, profit_places, row_places = instance.scaled
    # An item that happens to equal the others' sum is plainly an item if a total follows.
    total = bool(outer_sums([profits, *weights]))

    def amounts(title: str, units: Ints, places: int, capacity: int | None) -> Cells:
        foot = [int(units.sum())] * total + [capacity]
        texts = decimal_texts(units, places).append(decimal_texts(foot, places))
        if separator == "\t":  # 1.234 alone would not show that its point is a decimal one
            texts = texts.str.replace(r"^-?[1-9][0-9]{0,2}\.[0-9]{3}$", "${0}0")
        return number_cells(title, texts)

    footer = ["total"] * total + ["capacity"]
    columns = [
        text_cells("item", _item_names(instance).append(pl.Series(footer))),
        amounts("profit", profits, profit_places, None),
        *map(amounts, _titles(instance), weights, row_places, capacities.tolist()),
    ]
    for rule in _rules(instance):
        columns.append(rule._replace(texts=rule.texts.extend_constant(None, len(footer))))
    return columns


def _item_names(instance: Instance) -> pl.Series:
    names = trimmed(pl.Series(instance.item_names, dtype=pl.String))
    names = names.fill_null("x" + pl.int_range(1, len(names) + 1, eager=True).cast(pl.String))
    return with_apostrophes(names, words.RESERVED_NAME)


def _titles(instance: Instance) -> list[str]:
    titles = [" ".join(name.strip(PADDING).split()) for name in instance.resource_names]
    titles = [title or f"r{number}" for number, title in enumerate(titles, 1)]
    return [f"'{title}" if words.is_reserved_title(title) else title for title in titles]


def _rules(instance: Instance) -> list[Cells]:
    columns = []
    if instance.required.any():
        columns.append(text_cells("required", ["yes" if r else None for r in instance.required]))
    if instance.groups:
        labels = _group_labels(instance)
        groups = pl.Series([labels.get(group) for group in instance.groups], dtype=pl.String)
        columns.append(text_cells("group", with_apostrophes(groups, words.FORMULA)))
    if (instance.quantities != 1).any():
        columns.append(number_cells("quantity", decimal_texts(instance.quantities, 0)))
    return columns


def _group_labels(instance: Instance) -> dict[Labels, str]:
    """Labels that stay apart on reading, where `A` and `a` are one group."""
    taken = {"", *words.NO_GROUP}
    labels: dict[Labels, str] = {}
    for number, group in enumerate(instance.group_members(), 1):
        label = " ".join(group.strip(PADDING).split())
        while words.folded(label) in taken:
            label = f"{label} ({number})".lstrip()
        taken.add(words.folded(label))
        labels[group] = label
    return labels
