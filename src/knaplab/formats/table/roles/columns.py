"""What each column is for."""

import re

import numpy as np

from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import cell_words, column_words, words
from knaplab.formats.table.vocabulary.column_words import (
    GROUP,
    IDENTIFIER,
    NAMES,
    PROFIT,
    QUANTITY,
    REQUIRED,
)
from knaplab.formats.table.vocabulary.comparisons import LEAST, MOST
from knaplab.model.errors import InputError
from knaplab.model.messages import Remedy, give
from knaplab.model.problem import Ints

RULE_OPTIONS = (
    REQUIRED,
    column_words.EXCLUDED,
    GROUP,
    QUANTITY,
    column_words.REQUIRES,
    column_words.CONFLICTS,
)
FEWEST_NUMBERED = 5
SAMPLE = 1000  # cells enough to tell what a column of texts holds
# Titles of quantities if a cell says `unlimited`; with numbers alone they may be resources.
_STOCKS = words.listed("stock, in stock, available, availability, supply, max, limit, units, count")
_NEGATION = re.compile(
    r"(?:not?|never|nicht|non|pas|inverse|inverted|reversed)(?: (?:required|excluded|allowed))?|"
    r"(?:1|x|yes|y|true) (?:if |means )?(?:not\b.*|optional)|0 (?:if |means )?yes\b.*"
)
# In brackets after the title of a rule, these make it another rule than the one given here.
_ALTERING = {
    column_words.REQUIRES: (
        words.spaced("any one either or not"),
        "an item needs all that it names",
    ),
    GROUP: (words.spaced("all together bundle"), "it marks alternatives"),
    QUANTITY: (words.spaced("min minimum least exact exactly fixed required"), "it is the most"),
}
_AMOUNT = re.compile(r"\W{0,3}[0-9]")
_DATE = re.compile(
    r"[0-9]{1,4}(?:[-/][0-9]{1,4}|\.[0-9]{1,2}\.[0-9]{2,4}|[- ][A-Za-z]{3,9}[- ][0-9]{2,4})"
)
_FULL_DATE = re.compile(r"\b(?:19[5-9]|20[0-9])[0-9]\b|^[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2}$")


def sample(column: Column, rows: Ints) -> list[str]:
    """The column's filled cells, or evenly spread ones if they are many."""
    filled = rows[column.filled[rows]]
    return column.texts(filled[:: len(filled) // SAMPLE + 1])


def assign_roles(table: Table) -> Roles:
    """All but the resources, which are known only once the limits are."""
    options = table.options
    for column in table.all_named("ignore"):
        table.leave_out_column(column, "as asked")
    given: dict[Column, dict[str, object]] = {}
    for option, side in (("capacities", MOST), ("minimums", LEAST)):
        for title, amount in getattr(options, option).items():
            column = table.named(title, option)
            if side in given.setdefault(column, {}):
                raise InputError(f"{quoted(column.title)} is given twice", option=option)
            given[column][side] = amount
    chosen = {role: table.take(c) for role in (PROFIT, NAMES) for c in table.all_named(role)}
    rules = {table.take(c): role for role in RULE_OPTIONS for c in table.all_named(role)}
    for column in given.keys() - {chosen.get(PROFIT)}:
        table.take(column)
    profit = chosen.get(PROFIT) or _profit(table, list(given))
    items = table.rows[profit.numeric[table.rows]]
    for column in list(table.unassigned):
        kind = _rule(column, items)
        kind = None if table.is_data(column) and not column_words.rule_of(column.keywords) else kind
        if kind and not (kind in (GROUP, QUANTITY) and table.all_named(kind)):
            rules[table.take(column)] = kind
    roles = Roles(profit, chosen.get(NAMES) or _names(table, items), rules, given)
    _check_single(roles.with_rule(QUANTITY), QUANTITY)
    # `Group ID` beside `Group name` is one grouping twice, unlike `Group 1` beside `Group 2`.
    if not options.group:
        _check_single([c for c in roles.with_rule(GROUP) if c.kind == GROUP], GROUP)
    for column, kind in rules.items():
        if column not in table.all_named(kind):
            _check_brackets(column, kind)
    return roles


def _check_brackets(column: Column, kind: str) -> None:
    """`Depends on (any)` and `Required (not)` are not the rules that their first words name."""
    notes = " ".join(re.findall(r"[(\[](.*?)[)\]]", column.keywords))
    said = words.words_of(re.sub(r"(?i)if any|one or more|names? or ids?", "", notes))
    if kind in (REQUIRED, column_words.EXCLUDED, column_words.ALLOWED) and _NEGATION.fullmatch(
        " ".join(said)
    ):
        ways = [
            column.give(REQUIRED, "if it marks items that must be chosen"),
            column.give(column_words.EXCLUDED, "if they must not"),
        ]
    elif kind in _ALTERING and _ALTERING[kind][0].intersection(said):
        ways = [column.give(kind, f"if {_ALTERING[kind][1]}")]
    else:
        return
    raise column.error(f"{quoted(notes)} may change the rule", *ways, column.give("ignore"))


def _profit(table: Table, limited: list[Column]) -> Column:
    for columns in (table.unassigned, limited):
        numeric = [column for column in columns if column.numeric[table.rows].any()]
        ranks = [column_words.profit_rank(column.keywords) for column in numeric]
        best = max([1, *ranks])
        if found := [column for column, rank in zip(numeric, ranks, strict=True) if rank == best]:
            _check_single(found, PROFIT)
            return found[0] if columns is limited else table.take(found[0])
    raise InputError(f"{table.grid.source}: no profit column is left", give(PROFIT, "COLUMN"))


def _rule(column: Column, items: Ints) -> str | None:
    kind = column_words.rule_of(column.keywords)
    if kind == column_words.NEEDED_BY and all(map(_FULL_DATE.search, sample(column, items))):
        return None  # `Required by` may head deadlines
    key = words.title_key(column.keywords)
    if (
        not kind
        and key in _STOCKS
        and any(words.unaccented(c) in cell_words.UNLIMITED for c in sample(column, items))
    ):
        return QUANTITY
    if not kind and key in ("available", "availability"):
        answers = {cell_words.answer(cell) for cell in sample(column, items)}
        ticks = answers and None not in answers and not column.numeric[items].any()
        return column_words.ALLOWED if ticks else None
    return kind


def _check_single(found: list[Column], role: str) -> None:
    if len(found) > 1:
        raise InputError(
            f"{found[0].grid.source}: {' and '.join(quoted(column.title) for column in found)} "
            f"could each be the {role} column",
            found[0].give(role, "or the like, and ignore the others"),
        )


def _names(table: Table, rows: Ints) -> Column | None:
    """A column so titled; or else text that differs from row to row; or else identifiers."""

    def preference(column: Column) -> int | None:
        if not column.filled[rows].any():
            return None
        textual = not column.mostly_numbers(rows)
        if column.kind == NAMES:
            return column_words.TITLES[NAMES].index(words.title_key(column.heading)) + 100 * (
                not textual
            )
        if column.kind == IDENTIFIER:
            return 200 if textual and not column.heading else 300
        if not textual:  # items that run across are often headed 1, 2, 3
            heads = table.grid.original and not table.grid.present[: column.index, rows].any()
            return 300 if heads and column.filled[rows].all() and _counts(column, rows) else None
        texts = column.texts(rows[:: len(rows) // SAMPLE + 1])
        varied = 2 * len(set(texts) - {""}) > len(texts)
        if not varied or holds_amounts(column, rows):
            return None
        # Among an export's many columns, the least repeated text that is no date serves best.
        repeats = 1 - len({text for text in texts if not _DATE.match(text)}) / len(texts)
        return 200 + int(50 * repeats) * table.is_data(column)

    ranked = [(rank, c) for c in table.unassigned if (rank := preference(c)) is not None]
    return table.take(min(ranked, key=lambda pair: pair[0])[1]) if ranked else None


def holds_amounts(column: Column, rows: Ints) -> bool:
    """Numbers, or what is meant as such: a column of `5 crates` must not pass for notes."""
    if column.mostly_numbers(rows):
        return True
    texts = sample(column, rows)
    amounts = sum(bool(_AMOUNT.match(text)) and not _DATE.match(text) for text in texts)
    # Names such as `1. Roof` stand in the first column.
    return 2 * amounts > len(texts) and not column.is_first


def assign_resources(table: Table, roles: Roles) -> None:
    """A resource is a column with a limit. Other numbers are never dropped on a guess."""
    _check_double_meanings(table, roles)
    found = {*roles.given, *({roles.profit} & roles.limits.keys())}
    undecided = []
    for column in list(table.unassigned):
        if table.is_data(column) and (identifies(column) or column not in roles.limits):
            table.unused.append(table.take(column))
        elif identifies(column):
            table.leave_out_column(column, "identifies the items")
        elif column in roles.limits:
            found.add(table.take(column))
        elif holds_amounts(column, table.rows) or _has_worded_limit(table, roles, column):
            undecided.append(column)
        else:
            table.leave_out_column(column, "text" if column.filled[table.rows].any() else "empty")
    if undecided:
        raise _no_capacity(table, undecided, roles.limit_rows)
    if rules := table.options.rules:
        summed = [*[roles.profit] * rules.own_aim, *filter(rules.sums, table.unused)]
        roles.data = [column for column in summed if column not in found]
    elif not found:
        raise InputError(
            f"{table.grid.source}: no column of numbers is left to be a resource",
            roles.profit.give("capacities", "if the profit itself has a limit"),
        )
    roles.resources = sorted(found, key=lambda column: column.index)


def _has_worded_limit(table: Table, roles: Roles, column: Column) -> bool:
    """Durations or `about 3`, with the like as a capacity, are a resource that cannot be read."""

    def is_amount(text: str) -> bool:
        return (
            bool(re.search("[0-9]", text) and not _FULL_DATE.search(text)) and text.count(" ") < 4
        )

    if column.is_first or not any(is_amount(column.cell(row)) for row in roles.limit_rows):
        return False
    texts = column.texts(table.rows[:SAMPLE])
    return 2 * sum(map(is_amount, texts)) > len(texts)


def identifies(column: Column) -> bool:
    return column.kind in (IDENTIFIER, NAMES) or column_words.may_identify(column.keywords)


def _check_double_meanings(table: Table, roles: Roles) -> None:
    """A limit under `Quantity` or `Staff number` casts doubt on what the title says."""

    def has_limit(column: Column) -> bool:
        return any(limit.text.strip("0.,") for limit in roles.limits.get(column, {}).values())

    for column, rule in list(roles.rules.items()):
        if column not in roles.limits or column in table.all_named(rule):
            continue
        signed = any(cell.startswith("-") for cell in sample(column, table.rows))
        if (
            column.kind != rule
            and column.mostly_numbers(table.rows)
            and (has_limit(column) or signed)
        ):
            del roles.rules[column]  # the rule in the textbook's way, as a row of numbers
            table.unassigned.append(column)
        elif has_limit(column):
            role = column.give(rule if rule in RULE_OPTIONS else "ignore")
            counts = [give("per_group", "N", "with it for a count")] * (rule == GROUP)
            raise _resource_or(column, f"the {rule} column", role, *counts)
    guessed_names = roles.names if table.options.names is None else None
    through = np.sort(np.append(table.rows, np.array(roles.limit_rows, int)))
    for column in filter(has_limit, filter(None, [guessed_names, *table.unassigned])):
        if column is guessed_names or identifies(column):
            doubtful = not (column_words.says_id(column.heading) or _counts(column, through))
        else:
            leads = column.is_first and len(table.rows) >= FEWEST_NUMBERED
            doubtful = leads and _counts(column, through)
        if doubtful:
            raise _resource_or(column, "an ID", column.give("ignore"))
        if column_words.is_ordinal(column.keywords):
            raise _resource_or(column, "a year or a rank", column.give("ignore"))
        if (
            is_ticked(column, table.rows)
            and words.title_key(column.heading) in column_words.DECISIONS
        ):
            count = give("count", "N", "with it for a number of items")
            raise _resource_or(column, "the choice of items", column.give("ignore"), count)
    if roles.profit.numeric[roles.limit_rows].any():  # the empty cells have been filled with 0
        for column in table.unassigned:
            zero = column in roles.limits and not has_limit(column)
            if zero and column.nonzero(table.rows).all() and not identifies(column):
                raise _resource_or(column, "an ID", column.give("ignore"))


def is_ticked(column: Column, rows: Ints) -> bool:
    """Whether it is the column of 0 and 1 that a spreadsheet's solver fills in."""
    if not column_words.is_decision(column.keywords):
        return False
    cells = sample(column, rows[:-1])  # the last may be their sum
    return bool(cells) and all(cell_words.answer(cell) is not None for cell in cells)


def _counts(column: Column, rows: Ints) -> bool:
    """Whether a column counts 1, 2, 3 straight through these rows."""
    cells = column.grid.numerals.at((column.index, rows[column.filled[rows]]))
    whole = all(form.marks and not form.mark for form in cells.in_use())
    return whole and bool((np.diff(cells.digits) == 1).all())


def _resource_or(column: Column, other: str, *remedies: Remedy) -> InputError:
    resource = column.give("capacities", "if it is a resource")
    return column.error(f"this looks like {other}, but has a capacity", *remedies, resource)


def _no_capacity(table: Table, columns: list[Column], limit_rows: list[int]) -> InputError:
    first, grid = columns[0], table.grid
    titles = ", ".join(quoted(column.title) for column in columns[:25])
    place, remedy = (
        grid.source,
        f"add a {grid.unit if grid.original else 'row'} labelled 'capacity'",
    )
    for row in sorted(limit_rows, key=lambda row: not first.filled[row])[:1]:
        place, cell = grid.place(row), first.cell(row)
        remedy = f"write a number in place of {quoted(cell)}" if cell else "fill in the cell"
    if is_ticked(first, table.rows):
        return first.error(
            "this looks like an earlier choice of items",
            first.give("ignore", "to choose afresh"),
            first.give(REQUIRED, "to keep those items"),
            first.give("capacities", "if it is a resource"),
        )
    copies = [first.give(QUANTITY, "for copies")] * (words.title_key(first.title) in _STOCKS)
    others = *first.either_limit, first.give("ignore", "if it is no resource"), *copies
    return InputError(f"{place}: no capacity for {titles}", remedy, *others)
