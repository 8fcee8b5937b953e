"""Putting the instance together."""

import unicodedata
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from knaplab.formats.options import Span, counts_of_groups
from knaplab.formats.table.building import amounts, links, rounding, rules
from knaplab.formats.table.building.amounts import Written
from knaplab.formats.table.roles.directory import Directory, without_apostrophe
from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import column_words, words
from knaplab.formats.table.vocabulary.comparisons import LEAST, MOST
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.numbers import Decimals
from knaplab.model.problem import Bools, Floats
from knaplab.model.rules import AT_MOST_ONE

_OPTIONS = {MOST: "capacities", LEAST: "minimums"}


class Figures:
    """The numbers of the table's rows, and the resources' limits."""

    def __init__(self, table: Table, roles: Roles) -> None:
        rows = table.rows
        stated = {
            column: {
                side: limit for side, limit in roles.limits.get(column, {}).items() if limit.text
            }
            for column in roles.amounts
        }
        cells = {column: (rows, list(limits.values())) for column, limits in stated.items()}
        self.quantity = next(iter(roles.with_rule(column_words.QUANTITY)), None)
        if self.quantity:
            self.endless = rules.unlimited_rows(self.quantity, rows)
            cells[self.quantity] = (rows[~self.endless], [])
        self.numbers, self.styles = amounts.read_amounts(table, cells, roles.data)
        self.limits: dict[Column, dict[str, Decimal]] = {column: {} for column in stated}
        signed = table.options.allow_negative
        for column, limits in stated.items():
            numbers = self.numbers[column]
            for at, (side, limit) in enumerate(limits.items(), len(rows)):
                self.limits[column][side] = numbers.decimal(at)
                if numbers.digits[at] < 0 and not signed:
                    raise amounts.negative(limit.place, limit.text)
            for side, amount in roles.given.get(column, {}).items():
                self.limits[column][side] = amounts.read_limit(
                    _OPTIONS[side], column.title, amount, self.styles[column], signed
                )
            self.numbers[column] = numbers.at(slice(len(rows)))

    def keep(self, rows: Bools) -> None:
        for column, numbers in self.numbers.items():
            self.numbers[column] = numbers.at(
                rows[~self.endless] if column is self.quantity else rows
            )
        if self.quantity:
            self.endless = self.endless[rows]


def build(
    table: Table, roles: Roles, figures: Figures, directory: Directory, name: str
) -> Instance:
    amounts.check_complete(table, roles)
    for column in () if table.options.allow_negative else roles.resources:
        for row in table.rows[figures.numbers[column].digits < 0][:1]:
            raise amounts.negative(column.place(row), column.cell(row))
    keywords: dict[str, Any] = {"item_names": _item_names(table, roles.names)} | _rules(
        table, roles, directory
    )
    copies = np.ones(len(table.rows))
    if quantity := figures.quantity:
        numbers = figures.numbers[quantity]
        keywords["quantities"] = rules.read_quantities(table, quantity, numbers, figures.endless)
        copies = np.where(figures.endless, np.inf, keywords["quantities"])
    keywords |= _numbers(table, roles, figures, copies)
    options = table.options
    try:
        return Instance(
            name=name,
            resource_names=[column.title for column in roles.resources] or [""],
            allow_negative=bool(options.allow_negative),
            minimize=bool(options.minimize),
            count=options.count,
            **keywords,
        )
    except InputError as error:
        raise InputError(f"{table.grid.source}: {error}") from None


def _numbers(table: Table, roles: Roles, figures: Figures, copies: Floats) -> dict[str, Any]:
    if table.exact:  # all fits as it is written, and needs no room for copies
        copies = np.ones(len(copies))
    rows, fewest = [], copies
    for column in roles.resources:
        numbers, limits = figures.numbers[column], figures.limits[column]
        most = _fitting(numbers, limits.get(MOST), copies)
        fewest = np.minimum(fewest, most)
        rows.append(rounding.resource(column, numbers, limits.get(MOST), limits.get(LEAST), most))
    profits, note = (zeros := Decimals(np.zeros(len(copies), np.int64))), ""
    if table.has_profits:
        profits, note = rounding.profits(roles.profit, figures.numbers[roles.profit], fewest)
    rows = rows or [rounding.Row(zeros, None, None)]  # an instance needs a row
    table.notes += filter(None, [note, *(row.note for row in rows)])
    return {
        "profits": profits,
        "weights": [row.weights for row in rows],
        "capacities": [row.most for row in rows],
        "minimums": [row.least for row in rows],
    }


def _fitting(numbers: Written, most: Decimal | None, copies: Floats) -> Floats:
    """More copies than this overfill the resource, however its numbers are rounded."""
    if most is None or copies.max() < 2 or (weights := numbers.floats()).min() < 0:
        return copies
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        fitting = np.where(weights > float(most) * 1e-6, 1.001 * float(most) / weights + 1, np.inf)
    return np.asarray(np.minimum(copies, fitting))


def _rules(table: Table, roles: Roles, directory: Directory) -> dict[str, Any]:
    required, excluded = np.zeros((2, len(table.rows)), bool)
    pairs: dict[str, links.Pairs] = {"requires": [], "conflicts": []}
    groupings: dict[Column, rules.Groups] = {}
    for column, kind in sorted(roles.rules.items(), key=lambda rule: rule[0].index):
        chosen = column in table.all_named(kind)
        kind = kind if chosen else links.settled_kind(table, directory, column, kind)
        if kind in column_words.LINKS:
            found = links.read_links(table, directory, column, kind)
            pairs["conflicts" if kind == column_words.CONFLICTS else "requires"] += found
        elif kind == column_words.GROUP:
            groupings[column] = rules.read_groups(table, column, chosen)
        elif kind != column_words.QUANTITY:
            wanted, unwanted = rules.read_marks(table, column, kind)
            required, excluded = required | wanted, excluded | unwanted
    return {"required": required, "excluded": excluded, **pairs, **_groups(table, groupings)}


def _groups(table: Table, groupings: dict[Column, rules.Groups]) -> dict[str, Any]:
    """`Group 1` and `Group 2` draw on the same labels; other columns each have their own."""
    families = {c: words.title_key(c.title).rstrip("0123456789 ") for c in groupings}
    spellings: dict[tuple[str, str], str] = {}
    counts: dict[str, Span] = {}
    columns: list[list[Any]] = []
    for column, cells in groupings.items():
        count, labels = rules.title_count(table, column) or AT_MOST_ONE, {}
        for label in dict.fromkeys(chain.from_iterable(cells)):
            labels[label] = label
            if len(groupings) > 1:
                apart = f"{column.title}: {label}" if label in counts else label
                labels[label] = spellings.setdefault((families[column], words.folded(label)), apart)
            counts[labels[label]] = count
        renamed = len(groupings) > 1
        columns.append([[labels[label] for label in cell] for cell in cells] if renamed else cells)
    per_group = counts_of_groups(counts, table.options.per_group, table.grid.source)
    if not counts:
        return {}
    joined = (
        columns[0]
        if len(columns) == 1
        else [[*chain(*cells)] for cells in zip(*columns, strict=True)]
    )
    return {
        "groups": [cell[0] if len(cell) == 1 else cell for cell in joined],
        "per_group": {label: count for label, count in per_group.items() if count != AT_MOST_ONE},
    }


def _item_names(table: Table, column: Column | None) -> list[str]:
    """An item without a name is called after its row, where the user can find it."""
    rows, grid = table.rows, table.grid
    if column is None and not grid.original:
        return [f"{grid.unit} {number}" for number in grid.numbers[rows].tolist()]
    names = column.labels(rows) if column else [""] * len(rows)
    joined = "".join(names)
    if "'" in joined:
        names = list(map(without_apostrophe, names))
    if not joined.isascii():
        names = [unicodedata.normalize("NFC", name).replace("\xa0", " ") for name in names]
    if not all(names):
        names = [name or grid.label(row) for name, row in zip(names, rows.tolist(), strict=True)]
    return names
