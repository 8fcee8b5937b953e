"""An instance as two editable tables of text, and back. Text keeps every digit."""

import re
from decimal import Decimal

import polars as pl

from knaplab.analysis.selection import with_capacities
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.numbers import to_text

_PLAIN_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")
EXAMPLE = Instance(
    [95, 260, 140, 180, 75, 210],
    [[30, 80, 55, 45, 20, 90], [4, 11, 3, 9, 5, 6]],
    [200, 22],
    name="example",
    item_names=["New website", "Second press", "Heat pump", "Export office", "Training", "Depot"],
    resource_names=["Cost", "Staff months"],
)


def weight_field(resource: int) -> str:
    return f"weight {resource}"  # not the resource's name, which may be any other column's too


def item_sheet(instance: Instance) -> pl.DataFrame:
    profits, weights, _, profit_places, row_places = instance.scaled
    uses = {
        weight_field(i): [to_text(weight, row_places[i]) for weight in row]
        for i, row in enumerate(weights)
    }
    return pl.DataFrame(
        {
            "item": instance.item_names,
            "profit": [to_text(profit, profit_places) for profit in profits],
            **uses,
            "required": instance.required,
            "group": [label or "" for label in instance.groups or [None] * instance.items],
            "quantity": [str(quantity) for quantity in instance.quantities],
        }
    )


def budget_sheet(instance: Instance) -> pl.DataFrame:
    _, _, capacities, _, row_places = instance.scaled
    budgets = list(map(to_text, capacities, row_places))
    return pl.DataFrame({"resource": instance.resource_names, "budget": budgets})


def from_sheets(original: Instance, items: pl.DataFrame | None, budgets: pl.DataFrame) -> Instance:
    """The instance after editing; with no `items`, the original's stay."""
    resources = budgets["resource"].to_list()
    limits = [_number(text, f"The budget of '{name}'") for name, text in budgets.rows()]
    if items is None:
        return with_capacities(original, limits)
    texts = pl.col("item", "profit", r"^weight \d+$").fill_null("").str.strip_chars()
    items = items.filter(pl.any_horizontal(texts != ""))
    names = [name or f"item {row}" for row, name in enumerate(items["item"], 1)]

    def numbers(cells: pl.Series, what: str) -> list[Decimal]:
        return [_number(c, f"{what} of '{name}'") for c, name in zip(cells, names, strict=True)]

    return Instance(
        numbers(items["profit"], "The profit"),
        [numbers(items[weight_field(i)], f"'{name}'") for i, name in enumerate(resources)],
        limits,
        name=original.name,
        item_names=names,
        resource_names=resources,
        required=items["required"].fill_null(False).to_numpy(),
        groups=items["group"].str.strip_chars().to_list(),
        quantities=numbers(items["quantity"].replace("", None).fill_null("1"), "The quantity"),
    )


def _number(text: str | None, place: str) -> Decimal:
    text = (text or "").strip()
    if not _PLAIN_NUMBER.fullmatch(text):
        found = f"'{text}'" if text else "empty"
        raise InputError(f"{place} is {found}: write a plain number, such as 1250.5")
    return Decimal(text)
