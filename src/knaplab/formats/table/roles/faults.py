"""Error values and uncalculated formulas, which stop the reading where they would be used."""

from knaplab.formats.table import comparisons, words
from knaplab.formats.table.cells.error_values import has_error
from knaplab.formats.table.reserved import names_a_sum
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.table import Table
from knaplab.model.errors import InputError


def check_faults(table: Table, roles: Roles, labels: Labels) -> None:
    """A total may have one, and so may a limit that a flag replaces."""
    grid, profit = table.grid, roles.profit
    faults = set(grid.faults)
    for row in (*table.above, *roles.limit_rows, *table.rows[~profit.numeric[table.rows]]):
        faults |= {(index, row) for index, cell in enumerate(grid.row(row)) if has_error(cell)}
    if not faults:
        return
    columns, ignored = {c.index: c for c in table.columns}, table.all_named("ignore")
    used = {profit, roles.names, *roles.rules, *roles.limits, *roles.given}
    sums = {row for (_, row), _ in grid.markup.sums if not labels.texts[row]}
    items = set(table.rows.tolist()) - sums
    items |= {row for row in range(table.header, max(items, default=0)) if not grid.filled[row]}
    for index, row in sorted(faults, key=lambda cell: cell[::-1]):
        column, label = columns.get(index), labels.texts[row]
        said = (
            comparisons.wording(label)
            if row in roles.limit_rows or not profit.numeric[row]
            else None
        )
        side = (said and said.side) or comparisons.MOST
        if row in table.skipped or column in ignored:
            continue
        if (index, row) in table.used or row in roles.limit_rows:
            weighs = column and column is not profit and column.mostly_numbers(table.rows)
            replaced = column and side in roles.given.get(column, ())
            needed = (weighs or (index, row) in table.used) and not replaced
        elif said and (said.opens or said.closes or said.is_plain()):
            needed = True
        elif row in items and column in used - {None}:
            needed = not (words.mentions_total(label) or names_a_sum(label))
        else:  # a limit in the margin has its label on the left, or for a title
            beside = (
                grid.texts.text((index - 1, row))
                if index and not grid.numeric[index - 1, row]
                else ""
            )
            nearby = map(comparisons.wording, [beside, column.keywords if column else ""])
            needed = row in items and any(each and each.is_plain() for each in nearby)
        if needed:
            place = column.place(row) if column else grid.place(row)
            fault = grid.fault(index, row, label)
            raise InputError(f"{place}: {fault.cause}", *fault.remedies, grid.skip(row))
