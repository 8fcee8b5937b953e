"""An instance as editable tables of text, and back. Text keeps every digit."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import polars as pl

from knaplab.formats.table.vocabulary.words import folded
from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.model.limits import UNLIMITED_COPIES
from knaplab.model.numbers import to_text
from knaplab.model.rules import AT_MOST_ONE, Labels, Range, members_by_label
from knaplab.model.statement import changed, keywords_of
from widgets import typed

UNLIMITED = "unlimited"
LINKS = {"only with": "requires", "not with": "conflicts"}
ALLOW_NEGATIVE = "Allow negative amounts"


class Aim(NamedTuple):
    minimize: bool
    least: str  # items in all
    most: str
    allow_negative: bool


def weight_field(resource: int) -> str:
    return f"weight {resource}"  # not the resource's name, which may be any other column's too


def aim_of(instance: Instance) -> Aim:
    least, most = instance.count or (0, None)
    negative = keywords_of(instance)["allow_negative"]
    return Aim(instance.minimize, str(least or ""), _count(most), negative)


def item_sheet(instance: Instance) -> pl.DataFrame:
    profits, weights, _, profit_places, row_places = instance.scaled

    def texts(units: Any, places: int) -> list[str]:
        return [typed.plain(to_text(unit, places)) for unit in units]

    copies = instance.quantities.tolist()
    return pl.DataFrame(
        {
            "item": instance.item_names,
            "profit": texts(profits, profit_places),
            **{weight_field(i): texts(row, row_places[i]) for i, row in enumerate(weights)},
            "required": instance.required,
            "excluded": instance.excluded,
            "group": list(map(_group_cell, instance.groups or [None] * instance.items)),
            "quantity": [UNLIMITED if most == UNLIMITED_COPIES else str(most) for most in copies],
        }
    )


def limit_sheet(instance: Instance) -> pl.DataFrame:
    keywords = keywords_of(instance)
    least, most = (
        ["" if limit is None else typed.plain(f"{limit:f}") for limit in keywords[side]]
        for side in ("minimums", "capacities")
    )
    return pl.DataFrame({"resource": instance.resource_names, "least": least, "most": most})


def group_sheet(labels: Sequence[str], counts: Mapping[str, Range]) -> pl.DataFrame:
    rows = [(label, *map(_count, counts.get(label, AT_MOST_ONE))) for label in labels]
    return _text_frame(rows, "group", "least", "most")


def link_sheet(instance: Instance) -> pl.DataFrame:
    names = distinct(instance.item_names)
    rows = [
        (names[item], words, names[other])
        for words, rule in LINKS.items()
        for item, other in getattr(instance, rule)
    ]
    return _text_frame(rows, "item", "rule", "other")


def filled(items: pl.DataFrame) -> pl.DataFrame:
    """Without the empty rows, and with a name in each of the others."""
    texts = pl.col("item", "profit", r"^weight \d+$").fill_null("").str.strip_chars()
    items = items.filter(pl.any_horizontal(texts != ""))
    names = [name or f"item {row}" for row, name in enumerate(items["item"], 1)]
    return items.with_columns(item=pl.Series(names, dtype=pl.String))


def distinct(names: Sequence[str]) -> list[str]:
    uses = Counter(names)
    return [f"{name} (row {row})" if uses[name] > 1 else name for row, name in enumerate(names, 1)]


def groups_in(original: Instance, items: pl.DataFrame) -> list[Labels]:
    """A cell that the instance came with keeps its meaning, even if a label has a semicolon."""
    as_given = {_group_cell(labels): labels for labels in original.groups or ()}
    spellings = {folded(label): label for label in original.per_group}

    def labels(cell: str) -> Labels:
        parts = filter(None, map(str.strip, cell.split(";")))
        return tuple(dict.fromkeys(spellings.setdefault(folded(part), part) for part in parts))

    return [as_given.get(cell) or labels(cell) for cell in items["group"].fill_null("")]


def labels_in(original: Instance, items: pl.DataFrame) -> list[str]:
    return list(members_by_label(groups_in(original, filled(items))))


def from_sheets(
    original: Instance,
    aim: Aim,
    limits: pl.DataFrame,
    items: pl.DataFrame | None = None,
    groups: pl.DataFrame | None = None,
    links: pl.DataFrame | None = None,
) -> Instance:
    """The instance after editing. Without a sheet of items, they and their rules stay."""

    def signed(number: Decimal | None, place: str) -> Decimal | None:
        if number is not None and number < 0 and not aim.allow_negative:
            raise InputError(f"{place} is negative: if that is meant, tick “{ALLOW_NEGATIVE}”")
        return number

    def side(column: str, title: str) -> list[Decimal | None]:
        places = [f"“{title}” for '{name}'" for name in limits["resource"]]
        return list(map(signed, map(typed.limit, limits[column], places), places))

    keywords: dict[str, Any] = {
        "minimums": side("least", "At least"),
        "capacities": side("most", "At most"),
        "minimize": aim.minimize,
        "count": typed.span(aim.least, aim.most, "for the items in all"),
        "allow_negative": True,  # checked here, in the page's words
    }
    if items is None or groups is None or links is None:
        return changed(original, **keywords)
    items = filled(items)
    if not (names := items["item"].to_list()):
        raise InputError("The table “Items” is empty: add a row")

    def weights(row: int, resource: str) -> list[Decimal | None]:
        places = [f"'{resource}' of '{name}'" for name in names]
        return list(map(signed, map(typed.amount, items[weight_field(row)], places), places))

    worth = "cost" if aim.minimize else "profit"
    return changed(
        original,
        **keywords,
        profits=list(map(typed.amount, items["profit"], [f"The {worth} of '{n}'" for n in names])),
        weights=[weights(*resource) for resource in enumerate(limits["resource"])],
        item_names=names,
        required=items["required"].fill_null(False).to_numpy(),
        excluded=items["excluded"].fill_null(False).to_numpy(),
        quantities=list(map(_quantity, items["quantity"], names)),
        groups=groups_in(original, items),
        per_group={g: typed.span(low, high, f"for group '{g}'") for g, low, high in groups.rows()},
        **_pairs(links, distinct(names)),
    )


def _pairs(links: pl.DataFrame, names: list[str]) -> dict[str, list[tuple[int, int]]]:
    positions = {name: position for position, name in enumerate(names)}
    pairs: dict[str, list[tuple[int, int]]] = {rule: [] for rule in LINKS.values()}
    for row, (item, words, other) in enumerate(links.rows(), 1):
        place = f"“Dependencies and conflicts”, row {row}"
        if not (item or other):
            continue
        if not (item and words and other):
            raise InputError(f"{place}: choose an item, a rule and another item")
        for name in (name for name in (item, other) if name not in positions):
            raise InputError(f"{place}: {unknown('item', name, names)}")
        if item == other:
            raise InputError(f"{place}: choose two different items")
        pairs[LINKS[words]].append((positions[item], positions[other]))
    return pairs


def _quantity(text: str | None, name: str) -> float:
    if (text or "").strip().casefold() in (UNLIMITED, "any", "inf", "∞"):
        return math.inf
    most = typed.whole(text, f"The quantity of '{name}'")
    return 1 if most is None else most


def _group_cell(labels: Labels) -> str:
    return labels if isinstance(labels, str) else "; ".join(labels or ())


def _count(number: int | None) -> str:
    return "" if number is None else str(number)


def _text_frame(rows: list[Any], *columns: str) -> pl.DataFrame:
    return pl.DataFrame(rows, dict.fromkeys(columns, pl.String), orient="row")
