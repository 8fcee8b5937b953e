"""The columns that mark items: required, excluded, their groups and their quantities."""

import re
from collections import Counter
from typing import Any

import numpy as np

from knaplab.formats.cells.grid import quoted
from knaplab.formats.options import Span, span
from knaplab.formats.table.building.amounts import Written
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import (
    cell_words,
    column_words,
    comparisons,
    title_limits,
    words,
)
from knaplab.formats.table.vocabulary.reserved import is_formula
from knaplab.model.limits import UNLIMITED_COPIES
from knaplab.model.messages import give
from knaplab.model.problem import Bools, Ints

MOST_GROUPS_LISTED = 8
_OPTIONAL = [
    *cell_words.NOTHING,
    *words.listed("should, could, should have, could have, nice to have"),
]
_INCLUDED = words.listed("include, included, in, keep, ok")
Groups = list[tuple[str, ...]]


def read_marks(table: Table, column: Column, kind: str) -> tuple[Bools, Bools]:
    """The items that a column requires and excludes. Its cells may say so in their own words."""
    texts = column.labels(table.rows)
    distinct = dict.fromkeys(texts)
    own = {text: column_words.rule_of(text) for text in distinct if cell_words.answer(text) is None}
    own |= {text: column_words.EXCLUDED for text in own if cell_words.calls_off(text)}
    worded = not column_words.rule_of(column.keywords) and bool(
        {column_words.REQUIRED, column_words.EXCLUDED} & {*own.values()}
    )
    meanings: dict[str, str | None] = {}
    for text in distinct:
        answer, said = cell_words.answer(text), own.get(text)
        if said in (column_words.REQUIRED, column_words.EXCLUDED):
            meanings[text] = said
        elif kind == column_words.ALLOWED and (answer is not None or said == kind):
            meanings[text] = column_words.EXCLUDED if answer is False and text else None
        elif answer is not None:
            meanings[text] = kind if answer else None
        elif words.folded(text) in _OPTIONAL + _INCLUDED * (kind != column_words.REQUIRED):
            meanings[text] = None
        elif worded and cell_words.STATUSES.isdisjoint(words.words_of(text)):
            meanings[text] = None  # `draft`, beside `mandatory`
        else:
            other = [column.give("requires", "if it names items")] * (kind == column_words.REQUIRED)
            row, ignore = table.rows[texts.index(text)], column.give("ignore")
            raise column.error("is neither yes nor no", "correct it", ignore, *other, row=row)
    only_ticks = len(distinct) > 1 and column_words.EXCLUDED not in meanings.values()
    if kind == column_words.ALLOWED and only_ticks:
        meanings[""] = column_words.EXCLUDED
    required, excluded = (
        np.array([meanings[text] == rule for text in texts])
        for rule in (column_words.REQUIRED, column_words.EXCLUDED)
    )
    for what, marked, rule in (
        ("Required", required, column_words.REQUIRED),
        ("Excluded", excluded, column_words.EXCLUDED),
    ):
        if (
            marked.any()
            or rule == kind
            or (rule == column_words.EXCLUDED and kind == column_words.ALLOWED)
        ):
            table.notes.append(f"{what} items: {quoted(column.title)} marks {marked.sum():,}")
    return required, excluded


def read_groups(table: Table, column: Column, chosen: bool) -> Groups:
    """Labels that differ only as typing does are one group, under the first spelling."""
    texts = column.labels(table.rows)
    cells = [text for text in dict.fromkeys(texts) if text]
    nothing = set(cell_words.NO_GROUP)
    if column.kind != column_words.GROUP and all(
        cell_words.answer(text) is not None for text in cells
    ):
        # A column of ticks is one group.
        return _noted(
            table, column, [(column.title,) * bool(cell_words.answer(text)) for text in texts]
        )
    if column.kind != column_words.GROUP and not chosen:
        nothing |= {*cell_words.NOTHING, *cell_words.NO} - {"n"}
    lists = _lists(table, column, texts, cells, chosen)
    spellings: dict[str, str] = dict.fromkeys(nothing, "")
    groups: dict[str, tuple[str, ...]] = {"": ()}
    for cell in cells:
        labels = [
            part[1:] if part[:1] == "'" and is_formula(part) else part for part in lists[cell]
        ]
        labels = [spellings.setdefault(words.folded(label), label) for label in labels]
        groups[cell] = tuple(dict.fromkeys(filter(None, labels)))
    return _noted(table, column, [groups[text] for text in texts])


def _lists(
    table: Table, column: Column, texts: list[str], cells: list[str], chosen: bool
) -> dict[str, list[str]]:
    """`g1, g2` is two groups, and `Roof, north` is one."""
    whole = {cell: [cell] for cell in cells}
    if not re.search(r"[,;|\n+&/]| and ", "\0".join(cells)):
        return whole
    plural = words.title_key(column.heading).endswith(("groups", "gruppen", "groupes", "grupos"))
    alone = set(map(words.folded, cells))
    for separator in (r"[,;|\n+&]| and ", r"[,;|\n]", r"[;|\n]"):
        lists = {
            cell: [part.strip(" '\"[]") for part in re.split(separator, cell)] for cell in cells
        }
        lists = {
            c: list(filter(None, parts)) if len(parts) > 1 else [c] for c, parts in lists.items()
        }
        split = {
            words.folded(cell): list(map(words.folded, parts))
            for cell, parts in lists.items()
            if len(parts) > 1
        }
        uses = Counter(part for parts in split.values() for part in set(parts))
        if "&" in separator:  # `R&D` is split only where `R` and `D` are groups too
            if split and alone.issuperset(uses):
                return lists
            continue
        if plural or not alone.isdisjoint(uses):
            return lists
        shared = [part for part, count in uses.items() if count > 1]
        if not shared:
            break
        places = {(part, at) for parts in split.values() for at, part in enumerate(parts)}
        sizes = Counter(map(words.folded, texts))
        if (
            len(places) > len(uses)
            or all(sizes[cell] == 1 for cell in split)
            or "," not in separator
        ):
            return lists
        if not chosen and not re.search(r"[;|\n]", "\0".join(cells)):
            cell = next(cell for cell in cells if shared[0] in split.get(words.folded(cell), ()))
            ways = column.give("group", "if it is one"), "put ';' between them"
            row = table.rows[texts.index(cell)]
            raise column.error("may be one group or several", *ways, row=row)
    for cell in cells:
        if "/" in cell and alone.issuperset(map(words.folded, cell.split("/"))):
            table.notes.append(f"{quoted(cell)} is a group of its own; ';' puts an item in several")
            break
    return whole


def _noted(table: Table, column: Column, groups: Groups) -> Groups:
    sizes = Counter(label for labels in groups for label in labels)
    listed = [f"{label} ({size})" for label, size in list(sizes.items())[:MOST_GROUPS_LISTED]]
    if len(sizes) > MOST_GROUPS_LISTED:
        listed.append(f"and {len(sizes) - MOST_GROUPS_LISTED:,} more")
    usual = not table.options.per_group and title_count(table, column) in (None, (0, 1))
    table.notes.append(
        f"Groups{', one item of each at most' * usual}: {quoted(column.title)} has "
        f"{', '.join(listed) or 'none'}"
    )
    if sizes["0"] > 1:
        table.notes.append("Group 0 counts like any other; if it means no group, empty its cells")
    return groups


def title_count(table: Table, column: Column) -> Span | None:
    """How many items of each group a title such as `Exactly one of` asks for."""
    counts = title_limits.title_counts(column.keywords)
    firm = [(side, number) for side, number in counts if side != comparisons.OPEN]
    if counts and not firm and None not in table.options.per_group:
        number = counts[0][1]
        raise column.error(
            "the title leaves open how many items of each group are chosen",
            give("per_group", number, "for exactly so many"),
            give("per_group", f"0..{number}", "for at most so many"),
        )
    least = max((number for side, number in firm if side != comparisons.MOST), default=0)
    most = min((number for side, number in firm if side != comparisons.LEAST), default=None)
    return span((least, most), column.where) if firm else None


def unlimited_rows(column: Column, rows: Ints) -> Bools:
    found = column.filled[rows] & ~column.numeric[rows]
    texts = column.texts(rows[found])
    endless = {text: words.unaccented(text) in cell_words.UNLIMITED for text in set(texts)}
    found[found] = [endless[text] for text in texts]
    return np.asarray(found)


def read_quantities(table: Table, column: Column, numbers: Written, endless: Bools) -> Any:
    """`numbers` has those of the rows that are not `endless`."""
    rows = table.rows[~endless]
    digits = numbers.digits
    if numbers.places.any():
        scale = np.array([10 ** abs(places) for places in numbers.places.tolist()], object)
        for row in rows[(numbers.places > 0) & (digits % scale != 0)][:1]:
            raise column.error("is not a whole number", row=row)
        digits = np.where(numbers.places > 0, digits // scale, digits * scale)
    for row in rows[digits < 0][:1]:
        raise column.error("is negative", "write 'unlimited' for any number", row=row)
    table.notes.append(f"Quantities: {quoted(column.title)}, and 1 where it is empty")
    quantities = np.full(len(endless), UNLIMITED_COPIES)
    quantities[~endless] = np.where(column.filled[rows], digits, 1)
    return quantities
