"""Each column's maximum and minimum, from labels, signs, titles and flags, which must agree."""

from dataclasses import replace

from knaplab.formats.cells.error_values import has_error
from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.roles.limit_rows import LimitRows
from knaplab.formats.table.roles.margins import read_margins
from knaplab.formats.table.roles.roles import Labels, Limit, Roles, Stated
from knaplab.formats.table.roles.statements import Statements
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import (
    column_words,
    comparisons,
    limit_cells,
    title_limits,
    unit_words,
    words,
)
from knaplab.formats.table.vocabulary.comparisons import EXACTLY, LEAST, MOST, OPEN
from knaplab.formats.table.vocabulary.reserved import names_a_sum
from knaplab.formats.table.vocabulary.title_limits import Mark
from knaplab.model.errors import InputError
from knaplab.model.messages import Remedy, give
from knaplab.model.questions import Question

_SIDES = {MOST: (MOST,), LEAST: (LEAST,), EXACTLY: (MOST, LEAST)}
_TURNED = {MOST: LEAST, LEAST: MOST}
_RENAME = Remedy(None, (), "take it out of the title if not")
_SCALES = words.spaced("rating score risk priority grade points stars level")


def find_limits(table: Table, roles: Roles, labels: Labels) -> None:
    statements = Statements(table, roles, labels)
    rows = LimitRows(table, roles, labels, statements)
    rows.read()
    read_margins(statements)
    statements.counts.apply()
    marks = {c: mark for c in statements.numbers if (mark := title_limits.title_mark(c.keywords))}
    signs = _signs(table, roles, labels, rows.signs)
    _read_titles(table, roles, statements, marks)
    # Beside `cost (max)`, the `(min)` of another title is hardly minutes.
    paired = any(mark.side == MOST and mark.apart for mark in (*marks.values(), *signs.values()))
    for column, entries in statements.stated.items():
        if column not in table.unused:
            hints = [hint for hint in (signs.get(column), marks.get(column)) if hint]
            _settle(table, roles, column, entries, [] if column in roles.rules else hints, paired)
    _check_unread(roles, statements)
    _settle_aim(table, roles, marks.get(roles.profit), rows.signs.get(roles.profit, ""))
    for column, sides in roles.given.items():
        hint = signs.get(column) or marks.get(column)
        if (
            hint
            and hint.side in _TURNED
            and hint.side not in (*sides, *roles.limits.get(column, ()))
        ):
            table.notes.append(f"{quoted(column.title)} has no {hint.side}: its limit is given")


def _signs(
    table: Table, roles: Roles, labels: Labels, cells: dict[Column, str]
) -> dict[Column, Mark]:
    """A sign compares what is used with the limit; or the reverse, if the limit stands first."""
    if roles.sign_row is None:
        return {}
    following = table.rows[table.rows > roles.sign_row][:1]
    used_follows = any(names_a_sum(labels.texts[row]) for row in following)
    reverse = used_follows and roles.sign_row - 1 in roles.limit_rows
    signs = {}
    for column, cell in cells.items():
        if side := comparisons.side_of(cell):
            if reverse and comparisons.has_symbol(cell):
                said = comparisons.wording(labels.texts[roles.sign_row - 1])
                side = _TURNED.get(side, side)
                side = side if said and said.side == side else OPEN
            signs[column] = Mark(side, minutes=words.title_key(cell.strip("()[]")) == "min")
    table.notes.append(f"Signs: {table.grid.label(roles.sign_row)}")
    return signs


def _read_titles(
    table: Table, roles: Roles, statements: Statements, marks: dict[Column, Mark]
) -> None:
    """Limits such as that of `cost (max 100)`; in `risk (max 5)`, it may be the top of a scale."""
    for column, mark in list(marks.items()):
        if not mark.amount:
            continue
        del marks[column]
        by_sign = comparisons.has_symbol(column.heading)
        side = mark.side if by_sign or _SCALES.isdisjoint(words.words_of(column.title)) else OPEN
        of_profit = column is roles.profit and (by_sign or side == LEAST)
        if column not in statements.resources and not of_profit:
            continue
        if not by_sign and (of_profit or (mark.side == MOST and column in statements.stated)):
            table.notes.append(f"The number in the title {quoted(column.title)} is not its limit")
            stated = {entry.limit.text for entry in statements.stated.get(column, ())}
            if side != OPEN and column not in roles.given and mark.amount not in stated:
                option = "minimums" if side == LEAST else "capacities"
                ways = give(option, f"{column.title}={mark.amount}", "if it is"), _RENAME
                seen = "the number in its title is not taken for a limit"
                table.questions.append(Question("column", column.where, seen, ways))
            continue
        if side == OPEN and table.is_data(column):
            continue
        limit, source = Limit(mark.amount, False, column.where), f"the title {quoted(column.title)}"
        statements.add(column, [Stated(limit, side, True, source, ())])


def _settle(
    table: Table,
    roles: Roles,
    column: Column,
    entries: list[Stated],
    hints: list[Mark],
    paired: bool,
) -> None:
    given, title = roles.given.get(column, {}), quoted(column.title)
    sources: dict[str, Stated] = {}
    two_sided = len({entry.side or MOST for entry in entries}) > 1
    if two_sided:  # the labels say it all
        hints = [hint for hint in hints if hint.side not in _TURNED]
    for entry in entries:
        side = _side(table, column, entry, hints, paired)
        timed = unit_words.is_time(column.title) and unit_words.mentions_minutes(entry.source)
        if side == LEAST and timed and not two_sided:
            side = OPEN
        if side not in _SIDES and given:
            table.notes.append(f"Left out {entry.source}: the limit of {title} is given")
        elif side not in _SIDES:
            raise InputError(
                f"{entry.limit.place}: it is not clear whether {entry.limit.text} is the most or "
                f"the least of {title}",
                *column.either_limit,
                "both for an exact amount",
                *entry.skip,
            )
        for each in _SIDES.get(side, ()):
            if each in given:
                continue
            _check_scale(column, entry)
            earlier = sources.setdefault(each, entry)
            if earlier.limit.text != entry.limit.text:
                raise InputError(
                    f"{table.grid.source}: both {earlier.source} and {entry.source} look like the "
                    f"{each} of {title}",
                    *(entry.skip or earlier.skip),
                )
            roles.limits.setdefault(column, {})[each] = entry.limit
            if entry.source not in roles.sources.setdefault(each, []):
                roles.sources[each].append(entry.source)
    unlimited = not any(limit.text for limit in roles.limits.get(column, {}).values())
    if unlimited and (column in roles.rules or not column.mostly_numbers(table.rows)):
        roles.limits.pop(column, None)


def _check_scale(column: Column, entry: Stated) -> None:
    label = entry.source.partition("(")[2]  # after the number of its row
    scales = {unit_words.money_scale(text) for text in (column.title, label)}
    if len(scales - {None}) > 1:
        raise InputError(
            f"{entry.limit.place}: {entry.source} is in other units than {quoted(column.title)}",
            "write it in the column's",
            *column.either_limit,
        )


def _side(table: Table, column: Column, entry: Stated, hints: list[Mark], paired: bool) -> str:
    sides = set()
    for hint in hints:
        disagrees = entry.side not in (None, OPEN, hint.side)
        if hint.minutes and entry.side != LEAST:
            timed, active = unit_words.is_time(column.title), unit_words.is_activity(column.title)
            if not paired and (timed or (active and disagrees)):
                table.notes.append(f"The 'min' of {quoted(column.title)} is taken for minutes")
            else:
                sides.add(OPEN if timed or (not paired and (active or disagrees)) else LEAST)
        else:
            sides.add(OPEN if disagrees and not hint.apart else hint.side)
    if entry.side and (entry.firm or not sides):
        sides.add(entry.side)
    return OPEN if len(sides) > 1 else next(iter(sides), MOST)


def _check_unread(roles: Roles, statements: Statements) -> None:
    """What was meant as a limit, and has not become one."""
    in_use = {limit.text for limits in roles.limits.values() for limit in limits.values()}
    in_use |= {str(amount) for amounts in roles.given.values() for amount in amounts.values()}
    for label, entry in statements.unplaced:
        if entry.limit.text in in_use and (entry.side != LEAST or _has_minimum(roles)):
            statements.table.notes.append(f"Left out {entry.source}: it repeats a limit")
            continue
        raise InputError(
            f"{statements.table.grid.source}: {entry.source} looks like a limit, but "
            f"{quoted(label)} does not say on what",
            *entry.skip,
            *(give(side, "RESOURCE=AMOUNT", "with it") for side in ("capacities", "minimums")),
        )
    for row in roles.limit_rows:
        for column in statements.resources:
            cell = column.cell(row)
            unread = any(map(str.isdigit, cell)) and not limit_cells.amounts_of(cell)
            if (
                unread
                and not has_error(cell)
                and column in roles.limits
                and column not in roles.given
            ):
                raise column.error("is not a number", "correct it", *column.either_limit, row=row)


def _has_minimum(roles: Roles) -> bool:
    return any(LEAST in sides for sides in (*roles.limits.values(), *roles.given.values()))


def _settle_aim(table: Table, roles: Roles, mark: Mark | None, sign: str) -> None:
    """Whether the table says that its profits are costs."""
    profit, options = roles.profit, table.options
    limited = profit in roles.limits or profit in roles.given
    says_min = words.title_key(sign) in ("min", "minimum") and not limited
    if options.minimize:
        return
    if says_min or comparisons.minimizes(f"{profit.keywords} {sign}"):
        table.options = replace(options, minimize=True)
    elif comparisons.sign_of(sign) and not limited and not words.title_key(sign):
        raise profit.error(f"it has the sign {quoted(sign)}, but no limit", *profit.either_limit)
    elif mark and mark.side == LEAST and not limited and not unit_words.is_time(profit.title):
        costs = not column_words.COSTS.isdisjoint(words.words_of(profit.title))
        if costs and mark.apart:
            table.options = replace(options, minimize=True)
        elif options.profit is None:
            ways = give("minimize", None, "if so"), profit.give("profit", "if it is to be greatest")
            raise profit.error("the title may mean that the total is to be least", *ways)
