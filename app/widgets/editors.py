"""The tables and controls in which a problem is stated. Edits outlive a visit elsewhere."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import polars as pl
import streamlit as st

from knaplab.model.instance import Instance
from widgets import draw, sheet

MOST_EDITABLE_CELLS = 50_000
AIMS = ("Highest total profit", "Least total cost")


@dataclass
class _Sheet:
    key: str
    shape: Hashable
    given: pl.DataFrame  # Streamlit holds the edits to this, but only while it is on the screen
    latest: pl.DataFrame


class Draft:
    """One instance and the edits to it."""

    def __init__(self, original: Instance) -> None:
        self.original, self.key, self.aim = original, uuid4().hex, sheet.aim_of(original)
        self._sheets: dict[str, _Sheet] = {}
        self._stated: tuple[Any, Instance] | None = None

    def editor(
        self,
        name: str,
        make: Callable[[pl.DataFrame | None], pl.DataFrame],
        shape: Hashable = None,
        **options: Any,
    ) -> pl.DataFrame:
        """`make` gives the table to start from, given the last one, whenever `shape` changes."""
        kept = self._sheets.get(name)
        if not kept or kept.key not in st.session_state or kept.shape != shape:
            given = make(kept.latest if kept else None)
            kept = self._sheets[name] = _Sheet(f"{name}-{uuid4().hex}", shape, given, given)
        kept.latest = st.data_editor(
            kept.given, hide_index=True, placeholder="", key=kept.key, **options
        )
        return kept.latest

    def instance(self, aim: sheet.Aim, *sheets: pl.DataFrame) -> Instance:
        said = (aim, [each.rows() for each in sheets])
        if not self._stated or self._stated[0] != said:
            self._stated = said, sheet.from_sheets(self.original, aim, *sheets)
        return self._stated[1]


def edited(instance: Instance) -> Instance:
    if instance.stated:
        draw.heading("Items", "The workbook's sheet Rules states the problem: edit it there.")
        return instance
    draft: Draft | None = st.session_state.get("draft")
    if not draft or not same(draft.original, instance):
        draft = st.session_state["draft"] = Draft(instance)
    editable = instance.items * instance.constraints <= MOST_EDITABLE_CELLS
    if editable:
        items = _items(draft)
    else:
        draw.heading("Items", f"{instance.items:,} items: too many to edit here.")
    left, right = st.columns(2, gap="large")
    with left:
        limits = _limits(draft)
    with right:
        aim = _aim(draft)
    if not editable:
        return draft.instance(aim, limits)
    stated = instance.groups or len(instance.requires) or len(instance.conflicts)
    with st.expander("Groups, dependencies and conflicts", expanded=bool(stated)):
        left, right = st.columns([2, 3], gap="large")
        with left:
            groups = _groups(draft, items)
        with right:
            links = _links(draft, items)
    return draft.instance(aim, limits, items, groups, links)


def same(one: Instance, other: Instance) -> bool:
    """In their names too."""
    names = [(i.name, i.item_names, i.resource_names, i.groups) for i in (one, other)]
    return one is other or (one == other and names[0] == names[1])


def _amounts(label: str, **options: Any) -> Any:
    return st.column_config.TextColumn(label, alignment="right", **options)


def _items(draft: Draft) -> pl.DataFrame:
    draw.heading(
        "Items",
        "Edit any cell, or add a row. Put a semicolon between several groups. "
        f"A quantity may be “{sheet.UNLIMITED}”.",
    )
    resources = enumerate(draft.original.resource_names)
    columns = {
        "item": "Item",
        "profit": _amounts("Profit or cost"),
        **{sheet.weight_field(row): _amounts(name) for row, name in resources},
        "required": st.column_config.CheckboxColumn("Required", default=False),
        "excluded": st.column_config.CheckboxColumn("Excluded", default=False),
        "group": "Groups",
        "quantity": _amounts("Quantity"),
    }
    return draft.editor(
        "items",
        lambda last: sheet.item_sheet(draft.original) if last is None else last,
        column_config=columns,
        num_rows="dynamic",
    )


def _limits(draft: Draft) -> pl.DataFrame:
    draw.heading("Limits", "An empty cell is no limit. For an exact amount, fill in both.")
    return draft.editor(
        "limits",
        lambda last: sheet.limit_sheet(draft.original) if last is None else last,
        column_config={"resource": "Resource", **_ends()},
        disabled=["resource"],
    )


def _ends() -> dict[str, Any]:
    return {"least": _amounts("At least"), "most": _amounts("At most")}


def _aim(draft: Draft) -> sheet.Aim:
    def kept(name: str) -> dict[str, Any]:
        return {"key": f"{draft.key}-{name}", "persist_state": "session"}

    draw.heading("Aim")
    first = draft.aim
    aim = st.radio(
        "Aim",
        AIMS,
        int(first.minimize),
        horizontal=True,
        label_visibility="collapsed",
        **kept("aim"),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        least = st.text_input("Items: at least", first.least, width=110, **kept("least"))
        most = st.text_input("Items: at most", first.most, width=110, **kept("most"))
        negative = st.checkbox(sheet.ALLOW_NEGATIVE, first.allow_negative, **kept("negative"))
    return sheet.Aim(aim == AIMS[1], least or "", most or "", negative)


def _groups(draft: Draft, items: pl.DataFrame) -> pl.DataFrame:
    labels = sheet.labels_in(draft.original, items)
    draw.heading("Groups", "How many items of each. Name an item’s groups in the table above.")

    def make(last: pl.DataFrame | None) -> pl.DataFrame:
        fresh = sheet.group_sheet(labels, draft.original.per_group)
        return fresh if last is None else fresh.update(last, on="group", include_nulls=True)

    columns = {"group": "Group", **_ends()}
    return draft.editor("groups", make, tuple(labels), column_config=columns, disabled=["group"])


def _links(draft: Draft, items: pl.DataFrame) -> pl.DataFrame:
    names = sheet.distinct(sheet.filled(items)["item"].to_list())
    draw.heading("Dependencies and conflicts", "Add a row for each pair of items.")
    choice = st.column_config.SelectboxColumn
    return draft.editor(
        "links",
        lambda last: sheet.link_sheet(draft.original) if last is None else last,
        tuple(names),
        column_config={
            "item": choice("Item", options=names),
            "rule": choice("Rule", options=list(sheet.LINKS), default=next(iter(sheet.LINKS))),
            "other": choice("Other item", options=names),
        },
        num_rows="dynamic",
    )
