"""Limits that stand beside the items, in columns of their own."""

import numpy as np

from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.roles.columns import identifies
from knaplab.formats.table.roles.statements import Statements
from knaplab.formats.table.table import Column
from knaplab.formats.table.vocabulary import comparisons, words

MOST_IN_A_MARGIN = 30


def read_margins(statements: Statements) -> None:
    """A column with the limit for a title, or a list of labels and limits beside the table."""
    table = statements.table
    rows = np.append(table.header, table.rows)
    for column in list(table.unassigned):
        if column in statements.stated or column in statements.resources or identifies(column):
            continue
        if table.is_data(column) and 2 * column.numeric[table.rows].sum() > len(table.rows):
            continue
        cells = rows[column.numeric[rows]]
        if len(cells) > 1 and cells[0] != table.header and statements.is_constant(column):
            cells = (
                cells[column.nonzero(cells)][:1] if _is_sole_limit(statements, column) else cells
            )
        if not 0 < len(cells) <= MOST_IN_A_MARGIN:
            continue
        labels = [_margin_label(statements, column, row, len(cells)) for row in cells.tolist()]
        if not all(labels):
            continue
        for row, label in zip(cells.tolist(), labels, strict=True):
            source = (
                column.name
                if label == column.heading
                else f"{quoted(label)} in {table.grid.label(row)}"
            )
            at, said = (column.index, row), comparisons.wording(label)
            near = [(column.index - 1, row), (column.index, row - 1)]
            table.used.update(
                c
                for c in near
                if min(c) >= 0
                and table.grid.texts.text(c)
                and label.endswith(table.grid.texts.text(c))
            )
            statements.place(
                label, statements.entries(said, column.cell(row), at, source, column.give("ignore"))
            )
        table.margins.append(table.take(column))


def _is_capacity(column: Column) -> bool:
    said = set(words.words_of(column.heading)) - {"available", "availability"}
    return bool(said & (comparisons.SUPPLIES | comparisons.LIMITS))


def _is_sole_limit(statements: Statements, column: Column) -> bool:
    """The same in every row, `Capacity` is one limit; but `Max` may be each item's copies."""
    return bool(statements.mentioned(column.heading) or _is_capacity(column))


def _margin_label(statements: Statements, column: Column, row: int, count: int) -> str:
    """From the title and the cell to the left; empty if neither speaks of a limit."""
    table = statements.table
    left = next((c for c in table.unassigned if c.index == column.index - 1), None)
    beside = left.cell(row) if left and not left.numeric[row] else ""
    heading = "" if column.numeric[table.header] else column.keywords
    if beside and (
        statements.mentioned(beside)
        or statements.counts.is_count(beside)
        or _is_limit(statements, beside)
    ):
        label = beside if comparisons.wording(beside) else f"{heading} {beside}".strip()
        return label if _is_limit(statements, label) or statements.counts.is_count(label) else ""
    first = count == 1 and (row in table.rows[:1] or _is_capacity(column))
    bare = not _is_sole_limit(statements, column) and (statements.stated or statements.roles.given)
    if first and (
        statements.counts.is_count(heading) or (_is_limit(statements, heading) and not bare)
    ):
        return heading
    above = column.cell(row - 1) if row - 1 > table.header else ""
    return above if _is_limit(statements, above) else ""


def _is_limit(statements: Statements, label: str) -> bool:
    said = comparisons.wording(label)
    return bool(said and said.is_plain(statements.title_words))
