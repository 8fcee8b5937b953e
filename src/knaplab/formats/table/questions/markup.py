"""Questions about what a workbook strikes out, hides, merges and comments on."""

from collections.abc import Iterator

from knaplab.formats.cells.grid import among, quoted
from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.table import LONGEST_LINE, Table
from knaplab.formats.table.vocabulary import column_words
from knaplab.model.problem import Bools
from knaplab.model.questions import Question


def about_markup(table: Table, roles: Roles, decided: Bools) -> Iterator[Question]:
    """`decided` are the items that are required or excluded, however they look."""
    grid, markup = table.grid, table.grid.markup
    used = {column.index for column in (*roles.amounts, *roles.rules, roles.names) if column}
    obeyed = table.used | {(index, table.header) for index in used}
    passed = {column.index for column in table.all_named("ignore")}
    passed.update(number - 1 for number in (table.options.skip_rows if grid.original else ()))
    struck = [row for index, row in markup.struck if index not in passed]
    labels = {(index, row) for index, row in markup.struck if row in roles.limit_rows}
    labels = {(index, row) for index, row in labels if not grid.present[:index, row].any()}
    hidden_rows = set(markup.hidden_rows)
    for kind, marked, cells in (
        ("struck out", struck, obeyed.intersection(markup.struck) or labels),
        ("hidden", markup.hidden_rows, {cell for cell in table.used if cell[1] in hidden_rows}),
    ):
        rows = table.rows[among(table.rows, marked) & ~decided]
        yield from table.about_items(kind, rows, f"{kind}, but may be chosen")
        for cell in sorted(cells):
            yield from table.about_cell(kind, cell, f"{kind}, but obeyed")
    for (index, row), text in markup.comments.items():
        if text.strip() and row not in table.skipped and index not in passed:
            seen = f"its comment {quoted(text, LONGEST_LINE)} is not used"
            yield from table.about_cell("comment", (index, row), seen)
    numbers = {column.index for column in (*roles.amounts, *roles.with_rule(column_words.QUANTITY))}
    for left, top, right, bottom in markup.merged:
        read = (left, top) in table.used or (left in used and among(table.rows, [top]).any())
        if read and grid.present[left, top] and any(left < index <= right for index in used):
            seen = f"merged over several {grid.column_unit}s, but it counts for the first only"
            yield from table.about_cell("cell", (left, top), seen)
        if left in numbers and top < bottom and among(table.rows, [top, bottom]).sum() == 2:
            seen = "merged over several items, but its number counts for the first only"
            yield from table.about_cell("cell", (left, top), seen)
