"""From a grid of cells to an instance, stage by stage, with an account of how it was understood."""

import numpy as np

from knaplab.formats.cells.grid import Grid, quoted
from knaplab.formats.options import Options
from knaplab.formats.table.building.instance import Figures, build
from knaplab.formats.table.layout import Placement, find_layout, no_header
from knaplab.formats.table.questions.asking import unread
from knaplab.formats.table.roles import columns, rows
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.roles.faults import check_faults
from knaplab.formats.table.roles.limits import find_limits
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.roles.totals import Totals
from knaplab.formats.table.table import Table
from knaplab.formats.table.vocabulary import column_words, sum_words, words
from knaplab.formats.table.vocabulary.comparisons import LEAST, MOST
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import MAX_CONSTRAINTS, check_size
from knaplab.model.messages import Message, give

MOST_RESOURCES_LISTED = 25
SPARE_COLUMNS = 20  # for numbers that are no resource: the profit, rules and IDs


def interpret(grid: Grid, name: str, options: Options) -> tuple[Instance, list[str]]:
    if options.rules:
        grid, options = options.rules.prepared(grid, options)
    if (layout := find_layout(grid, options)) is None:
        raise no_header(grid, options)
    _check_width(layout, options)
    try:
        return _interpret(Table(layout.grid, layout.header, options), name)
    except InputError as error:
        if layout.grid is grid or options.items_in:
            raise
        hint = give("items_in", "rows", "if each row is an item, and not each column")
        raise error.or_else(hint) from None


def _interpret(table: Table, name: str) -> tuple[Instance, list[str]]:
    rows.leave_out_skipped(table)
    roles = columns.assign_roles(table)
    labels = rows.row_labels(table, roles)
    find_limits(table, roles, labels)
    check_faults(table, roles, labels)
    table.remarks.update(table.above.tolist())
    above = "left of the titles" if table.grid.original else "above the header"
    table.leave_out_rows(table.above, above)
    columns.assign_resources(table, roles)
    rows.leave_out_remarks(table, roles, labels)
    _check_size(table, roles)

    figures = Figures(table, roles)
    _leave_out_totals(table, roles, labels, figures)
    _leave_out_grand_total(table, roles, figures)
    directory = Directory(table, roles)
    built, rules = build(table, roles, figures, directory, name), table.options.rules
    instance = rules.apply(table, directory, built) if rules else built
    by_row = built if instance.stated and instance.stated.assigned else instance
    instance.unread = unread(table, roles, labels, figures, directory, by_row)
    warnings = _warnings(table, roles, figures) if table.has_profits else []
    return instance, _summary(table, roles) + table.notes + warnings


def _check_width(layout: Placement, options: Options) -> None:
    """Refuse far too many resources at a glance, as studying each column takes a while."""
    grid, most = layout.grid, MAX_CONSTRAINTS + SPARE_COLUMNS + len(options.ignore)
    if grid.width > most:
        fullest = layout.header + 1 + int(np.argmax(grid.filled[layout.header + 1 :]))
        if (count := grid.numeric[:, fullest].sum()) > most:
            raise InputError(
                f"{grid.place(fullest)}: {count:,} columns of numbers are over the limit of "
                f"{MAX_CONSTRAINTS:,} constraints"
            )


def _check_size(table: Table, roles: Roles) -> None:
    if not len(table.rows):
        raise InputError(f"{table.grid.source}: there are no items under the header")
    try:
        check_size(len(table.rows), len(roles.resources))
    except InputError as error:
        raise InputError(f"{table.grid.source}: {error}") from None


def _leave_out_totals(table: Table, roles: Roles, labels: Labels, figures: Figures) -> None:
    numbers = [figures.numbers[column] for column in roles.amounts]
    values = np.array([each.floats() for each in numbers])
    steps = 0.1 ** np.array([max(0, each.places.max()) for each in numbers])
    limits = [figures.limits[column] for column in roles.amounts]
    outer = np.array([each.get(MOST, each.get(LEAST, 0)) for each in limits], float)
    totals = Totals(table, roles, labels, values, steps, outer).find()
    if totals.any():
        table.leave_out_rows(table.rows[totals], "a total, not an item")
        figures.keep(~totals)
        _check_size(table, roles)


def _leave_out_grand_total(table: Table, roles: Roles, figures: Figures) -> None:
    """Under items that run across, a sum of the profits and all resources is no resource."""
    for column in roles.resources[-1:] if table.grid.original else ():
        if sum_words.is_sum(column.keywords) and column not in roles.given:
            others = sum(figures.numbers[c].floats() for c in roles.amounts if c is not column)
            if len(roles.resources) > 1 and np.allclose(figures.numbers[column].floats(), others):
                roles.resources.pop()
                table.notes.append(f"Left out {column.name}: the sum of the others")


def _summary(table: Table, roles: Roles) -> list[str]:
    grid = table.grid
    titles = [quoted(column.title) for column in roles.resources]
    if len(titles) > MOST_RESOURCES_LISTED:
        titles[MOST_RESOURCES_LISTED:] = [f"and {len(titles) - MOST_RESOURCES_LISTED:,} more"]
    first, last = map(grid.number, table.rows[[0, -1]])
    named_by = quoted(roles.names.title) if roles.names else f"their {grid.unit}s"
    aim = "Cost to minimise" if table.options.minimize else "Profit"
    lines = [
        f"Items: {len(table.rows):,}, on {grid.unit}s {first} to {last}, named by {named_by}",
        *[f"{aim}: {quoted(roles.profit.title)}"] * table.has_profits,
        *[f"Resources: {', '.join(titles)}"] * bool(titles),
    ]
    for side, what in ((MOST, "Capacities"), (LEAST, "Minimums")):
        given = [quoted(column.title) for column, sides in roles.given.items() if side in sides]
        sources = roles.sources.get(side, []) + [f"as given for {', '.join(given)}"] * bool(given)
        lines += [f"{what}: {', and '.join(sources)}"] * bool(sources)
    return lines


def _warnings(table: Table, roles: Roles, figures: Figures) -> list[str]:
    """What is read as it is written, and is seldom meant."""
    profit, found = roles.profit, []
    said, title = set(words.words_of(profit.title)), quoted(profit.title)
    if figures.styles[profit].unit == "%" or "%" in profit.title or said & column_words.RATES:
        found.append(
            f"Warning: {title} holds percentages or rates, and they are added up, whatever each "
            "item's size; if each is a return on its cost, multiply it by that cost first"
        )
    meant = (
        table.options.minimize
        or column_words.profit_rank(profit.title)
        or profit in roles.resources
    )
    sides = {side for column in roles.resources for side in figures.limits[column]}
    greatest = f"Warning: the total of {title} is made greatest"
    least = give("minimize", None, "if it is a cost")
    if (
        sides == {LEAST}
        and not table.options.minimize
        and not column_words.profit_rank(profit.title)
    ):
        found.append(Message(f"{greatest}, though every limit is a minimum", least))
    elif said & column_words.COSTS and not meant:
        found.append(Message(greatest, least))
    return found
