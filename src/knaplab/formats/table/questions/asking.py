"""All the questions about a table."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

import numpy as np

from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.building.instance import Figures
from knaplab.formats.table.questions.columns import UnusedColumn
from knaplab.formats.table.questions.lines import Lines
from knaplab.formats.table.questions.markup import about_markup
from knaplab.formats.table.questions.rows import about_rows
from knaplab.formats.table.roles.columns import identifies
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import column_words
from knaplab.formats.table.vocabulary.comparisons import LEAST, MOST
from knaplab.model.instance import Instance
from knaplab.model.messages import give
from knaplab.model.problem import Floats
from knaplab.model.questions import MOST_OF_A_KIND, Question, Unread
from knaplab.model.wording import listed


def unread(
    table: Table,
    roles: Roles,
    labels: Labels,
    figures: Figures,
    directory: Directory,
    instance: Instance,
) -> Unread:
    values = np.array([figures.numbers[column].floats() for column in roles.amounts])
    sums = values.sum(axis=1).tolist()
    lines, questions, others = Lines(table, roles, directory, sums), [*table.questions], []
    first = min(column.index for column in (*roles.amounts, roles.names) if column)
    across, ignored = table.grid.original, table.all_named("ignore")
    for column in (c for c in (*table.unused, *table.margins) if c not in ignored):
        data = table.is_data(column) and (column.filled[table.rows].any() or not across)
        if data and not _is_block(table, column, first):
            continue
        texts = table.unused_texts(column)
        above = across and column.index < first and 2 * texts.count("") >= len(texts)
        if above or data or not any(texts):
            title = "" if column in table.margins else column.heading
            questions += lines.about_column(column, [title, *texts])
        elif _completes_names(table, roles, column, texts):
            continue
        elif asked := UnusedColumn(table, directory, column, texts).question():
            questions.append(asked)
        elif not identifies(column):
            others.append(column.title)
    questions += islice(lines.questions(labels), MOST_OF_A_KIND)
    questions += about_rows(table, roles, values)
    decided = (instance.required | instance.excluded)[: len(table.rows)]
    questions += islice(about_markup(table, roles, decided), MOST_OF_A_KIND)
    questions += _about_signs(roles, figures)
    return Unread(tuple(questions), tuple(others), tuple(_about_names(table, roles, instance)))


def _is_block(table: Table, column: Column, first: int) -> bool:
    """A few cells with no title, or beyond an empty column, are not data on the items."""
    between = range(*sorted((first, column.index)))
    apart = not column.heading or not {c.index for c in table.columns}.issuperset(between)
    named = table.options.rules and table.options.rules.mentions(column)
    return apart and not named and not column.filled[table.rows].all()


def _completes_names(table: Table, roles: Roles, column: Column, texts: list[str]) -> bool:
    """As `Option` does, with `replace` and `repair` for each project."""
    names = (
        roles.names.labels(table.rows) if roles.names and column.kind == column_words.NAMES else []
    )
    return len(set(names)) < len(set(zip(names, texts, strict=False))) == len(texts)


def _about_signs(roles: Roles, figures: Figures) -> Iterator[Question]:
    """A limit that cannot bind, as when outlays are written as negative numbers."""
    for column in roles.resources:
        limits, amounts = figures.limits[column], figures.numbers[column].floats()
        for side, sign, option in ((MOST, 1, "minimums"), (LEAST, -1, "capacities")):
            alone = limits.keys() == {side}
            if alone and _is_unreachable(
                sign * amounts, sign * limits[side], bool(figures.quantity)
            ):
                seen = f"its {side}, {limits[side]:f}, cannot bind: the amounts have the other sign"
                meant = give(option, f"{column.title}={-limits[side]:f}", "to limit their size")
                ways = meant, column.give("ignore", "if it has no limit")
                yield Question("sign", column.where, seen, ways)


def _is_unreachable(amounts: Floats, most: Decimal, copies: bool) -> bool:
    """Whether a maximum binds nothing, because the amounts, but for a few, are negative."""
    above, below = amounts[amounts > 0].sum(), -amounts[amounts < 0].sum()
    return bool(most >= 0 and below and (not above or (not copies and above <= most < below)))


def _about_names(table: Table, roles: Roles, instance: Instance) -> Iterator[tuple[str, Question]]:
    names = list(map(str.casefold, instance.item_names[: len(table.rows)]))
    if not roles.names or len(set(names)) == len(names):
        return
    rows: dict[str, list[int]] = {name: [] for name, count in Counter(names).items() if count > 1}
    for item in np.flatnonzero(~table.kept(table.rows) & ~instance.excluded[: len(names)]).tolist():
        rows.get(names[item], []).append(item)
    for name, items in rows.items():
        if len(items) > 1 and not _kept_apart(instance, items):
            grid, lines = table.grid, table.rows[items].tolist()
            place = f"{grid.source}, {grid.unit}s {listed(list(map(grid.number, lines)))}"
            one = give("rules", f"count() <= 1 per [{roles.names.title}]", "for alternatives")
            ways = one, grid.keep(*lines, purpose="if each is an item of its own")
            called = quoted(instance.item_names[items[0]])
            seen = f"items that are all called {called} may be chosen together"
            yield name, Question("same name", place, seen, ways)


def _kept_apart(instance: Instance, items: list[int]) -> bool:
    cells = [instance.groups[item] if instance.groups else None for item in items]
    shared = set.intersection(
        *({cell} if isinstance(cell, str) else set(cell or ()) for cell in cells)
    )
    return any(instance.per_group[label][1] in (0, 1) for label in shared)
