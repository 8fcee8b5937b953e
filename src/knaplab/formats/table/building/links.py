"""The columns that name other items: dependencies and conflicts."""

from collections import Counter

from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.roles.directory import Directory, offers_choice
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import cell_words, column_words, words
from knaplab.model.errors import InputError, unknown
from knaplab.model.messages import give

Pairs = list[tuple[int, int]]
MOST_COMPARED = 20_000  # names, in search of the nearest


def settled_kind(table: Table, directory: Directory, column: Column, kind: str) -> str:
    """`Exclude` and `Mutually exclusive` may head marks, labels or the names of other items."""
    plain = words.title_key(column.heading) in ("group", "groups")
    sparse = kind == column_words.GROUP and not plain and not column.filled[table.rows].all()
    if kind not in (column_words.EXCLUDED, column_words.EXCLUSIVE) and not sparse:
        return kind
    texts = column.labels(table.rows)
    cells = [text for text in dict.fromkeys(texts) if text]
    if sparse:
        alone = len(cells) == sum(map(bool, texts)) and not column.mostly_numbers(table.rows)
        named = (directory.items(text) for text in cells)
        if (
            alone
            and cells
            and all(
                found and texts[found[0]] != text for text, found in zip(cells, named, strict=True)
            )
        ):
            raise _groups_or_names(column)
        return kind
    unmarked = column_words.GROUP if kind == column_words.EXCLUSIVE else kind
    marks = all(cell_words.answer(cell) is not None or column_words.rule_of(cell) for cell in cells)
    if marks and (kind == column_words.EXCLUDED or len(cells) != 1 or texts.count(cells[0]) > 1):
        return unmarked
    names = {cell: directory.split(cell, either=True) for cell in cells}
    known = [cell for cell in cells if any(map(directory.items, names[cell]))]
    if kind == column_words.EXCLUDED:
        return column_words.CONFLICTS if known else kind
    if not known:
        uses = Counter(words.folded(name) for text in texts for name in names.get(text, ()))
        # If no label is shared, these are no groups, but names that are misspelt.
        return column_words.CONFLICTS if uses and max(uses.values()) == 1 else column_words.GROUP
    pairs = {
        (item, other)
        for item, text in enumerate(texts)
        for name in names.get(text, ())
        for other in directory.items(name)
    }
    sizes = Counter(text for text in texts if names.get(text))
    mutual = all((other, item) in pairs for item, other in pairs)
    if mutual and any(item != other for item, other in pairs):
        return column_words.CONFLICTS
    if min(sizes.values()) == 1 and all(item != other for item, other in pairs):
        return column_words.CONFLICTS
    if all(texts[other] == texts[item] for item, other in pairs):
        return column_words.GROUP  # each is called after one of its items
    raise _groups_or_names(column)


def _groups_or_names(column: Column) -> InputError:
    ways = column.give("group"), column.give("conflicts")
    return column.error("its cells may be labels of groups, or name other items", *ways)


def read_links(table: Table, directory: Directory, column: Column, kind: str) -> Pairs:
    """Each item with each that it names; for dependencies, the one that needs the other first."""
    texts, pairs = column.labels(table.rows), []
    named: dict[str, list[int]] = {"": []}
    for item, text in enumerate(texts):
        if text not in named:
            names = directory.split(text, either=kind == column_words.CONFLICTS)
            named[text] = [_item(table, directory, column, item, name, kind) for name in names]
        if named[text] == [item] and texts.count(text) == 1:
            ways = "correct it", column.give("ignore")
            raise column.error("is this item itself", *ways, row=table.rows[item])
        pairs += [(item, other) for other in named[text] if other != item]
    reverse = [(other, item) for item, other in pairs]
    pairs = {column_words.NEEDED_BY: reverse, column_words.TOGETHER: pairs + reverse}.get(
        kind, pairs
    )
    count = len({frozenset(pair) if kind == column_words.CONFLICTS else pair for pair in pairs})
    what = "Conflicts" if kind == column_words.CONFLICTS else "Dependencies"
    table.notes.append(f"{what}: {quoted(column.title)} states {count:,}")
    return pairs


def _item(
    table: Table, directory: Directory, column: Column, item: int, name: str, kind: str
) -> int:
    found, grid = directory.items(name), table.grid
    if len(found) == 1:
        return found[0]
    place, ignore = column.place(table.rows[item]), column.give("ignore")
    if found:
        first, second = (grid.label(table.rows[each]) for each in found[:2])
        raise InputError(
            f"{place}: {quoted(name)} may be the item of {first} or of {second}",
            "give the items names that differ",
            give("names", "COLUMN", "if another column tells them apart"),
        )
    if offers_choice(name) and all(map(directory.items, directory.split(name, either=True))):
        raise InputError(
            f"{place}: {quoted(name)} offers a choice, but an item needs all those that it names",
            give("rules", '"A" needs "B" or "C"', "with the items' names, and empty the cell"),
            ignore,
        )
    if not (choices := directory.choices()):
        cause = f"{place}: the items have no names for {quoted(name)} to match"
        raise InputError(cause, give("names", "COLUMN"), ignore)
    if len(choices) > MOST_COMPARED:
        choices = [text for text in choices if text[:2] == name[:2]][:MOST_COMPARED] or choices[:1]
    labels = [column.give("group", "if it holds labels of groups")] * (
        kind == column_words.CONFLICTS
    )
    raise InputError(f"{place}: {unknown('item', name, choices)}", "correct it", ignore, *labels)
