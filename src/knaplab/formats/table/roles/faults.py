"""Error values and uncalculated formulas, which stop the reading where they would be used."""

from knaplab.formats.cells.error_values import has_error
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.table import Table
from knaplab.formats.table.vocabulary import comparisons, sum_words
from knaplab.formats.table.vocabulary.comparisons import MOST
from knaplab.formats.table.vocabulary.reserved import names_a_sum
from knaplab.model.errors import InputError


def check_faults(table: Table, roles: Roles, labels: Labels) -> None:
    """A total may have one, and so may a limit that a flag replaces."""
    grid, profit = table.grid, roles.profit
    others = {*table.above, *roles.limit_rows, *table.rows[~profit.numeric[table.rows]]}
    lines = others if b"#" in grid.texts.data or b"Err" in grid.texts.data else ()
    within = {
        (at, row) for row in lines for at, text in enumerate(grid.row(row)) if has_error(text)
    }
    if not (faults := grid.faults | within):
        return
    columns, ignored = {c.index: c for c in table.columns}, table.all_named("ignore")
    used = {
        *[profit] * table.has_profits,
        *roles.rules,
        *roles.limits,
        *roles.given,
        *filter(None, [roles.names]),
    }
    sums = {row for (_, row), _ in grid.markup.sums if not labels.texts[row]}
    items = set(table.rows.tolist()) - sums
    items |= {row for row in range(table.header, max(items, default=0)) if not grid.filled[row]}
    totals: dict[int, None] = {}
    for index, row in sorted(faults, key=lambda cell: cell[::-1]):
        column, label = columns.get(index), labels.texts[row]
        if row in table.skipped or column in ignored:
            continue
        said = comparisons.wording(label)
        replaced = column and ((said and said.side) or MOST) in roles.given.get(column, ())
        if (index, row) in table.used or row in roles.limit_rows:
            weighs = column and column is not profit and column.mostly_numbers(table.rows)
            needed = (weighs or (index, row) in table.used) and not replaced
        elif row in others and _is_limit(label):
            needed = not replaced
        elif column in used:
            needed = row in items and not (sum_words.mentions_total(label) or names_a_sum(label))
        else:  # a limit in the margin has its label on the left, or for a title
            nearby = grid.texts.text((max(index - 1, 0), row)), column.keywords if column else ""
            needed = row in items and any(map(_is_limit, nearby))
        if row in items and column in used and labels.free[row] and sum_words.is_sum(label):
            totals[row] = None
        if needed:
            place, fault = (column or grid).place(row), grid.fault(index, row, label)
            raise InputError(f"{place}: {fault.cause}", *fault.remedies, grid.skip(row))
    table.leave_out_rows([row for row in totals if grid.filled[row]], "a total, not an item")


def _is_limit(label: str) -> bool:
    said = comparisons.wording(label)
    return bool(said and (said.opens or said.closes or said.is_plain()))
