"""Questions about what a workbook strikes out, hides, merges and comments on."""

from collections.abc import Iterator

from knaplab.formats.cells.grid import among, quoted
from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.table import LONGEST_LINE, Table, describe
from knaplab.formats.table.vocabulary import column_words
from knaplab.model.problem import Bools
from knaplab.model.questions import Question

MOST_ROWS_NAMED = 8


def about_markup(table: Table, roles: Roles, decided: Bools) -> Iterator[Question]:
    """`decided` are the items that are required or excluded, however they look."""
    grid, markup = table.grid, table.grid.markup
    used = {column.index for column in (*roles.amounts, *roles.rules, roles.names) if column}
    obeyed = table.used | {(index, table.header) for index in used}
    struck = [row for index, row in markup.struck if index in used]
    hidden_rows = set(markup.hidden_rows)
    for kind, marked, cells in (
        ("struck out", struck, obeyed.intersection(markup.struck)),
        ("hidden", markup.hidden_rows, {cell for cell in table.used if cell[1] in hidden_rows}),
    ):
        if rows := table.rows[
            among(table.rows, marked) & ~decided & ~table.kept(table.rows)
        ].tolist():
            named = ", ".join(describe(grid, row) for row in rows[:MOST_ROWS_NAMED])
            more = f" and {len(rows) - MOST_ROWS_NAMED:,} more" * (len(rows) > MOST_ROWS_NAMED)
            ways = grid.skip(*rows), grid.keep(*rows, purpose="if it may be chosen")
            yield Question(
                kind, f"{grid.source}, {named}{more}", f"{kind}, but may be chosen", ways
            )
        for cell in sorted(cells):
            yield from table.about_cell(kind, cell, f"{kind}, but obeyed")
    passed = {column.index for column in table.all_named("ignore")}
    passed.update(number - 1 for number in (table.options.skip_rows if grid.original else ()))
    for (index, row), text in markup.comments.items():
        if text.strip() and row not in table.skipped and index not in passed:
            seen = f"its comment {quoted(text, LONGEST_LINE)} is not used"
            yield from table.about_cell("comment", (index, row), seen)
    numbers = {column.index for column in (*roles.amounts, *roles.with_rule(column_words.QUANTITY))}
    for left, top, _, bottom in markup.merged:
        if left in numbers and top < bottom and among(table.rows, [top, bottom]).sum() == 2:
            seen = "merged over several items, but its number counts for the first only"
            yield from table.about_cell("cell", (left, top), seen)
