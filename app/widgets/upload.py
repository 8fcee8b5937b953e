"""Where the Solve page's instance comes from: a file or the example, and then any edits."""

from typing import Any

import streamlit as st

from knaplab.charts.blocks import Text
from knaplab.formats.reading import Reading, read_file
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from widgets import draw, sheet

MOST_EDITABLE_CELLS = 50_000


def uploaded_instance() -> Instance:
    file = st.file_uploader("A table of items (CSV, TSV or XLSX), or a benchmark file")
    if file is None:
        draw.blocks([Text(["Until you upload a file, here is an example to edit."])])
        return sheet.EXAMPLE
    instances, notes = _read(file.name, file.getvalue(), _reading_options(file.file_id))
    draw.blocks([Text(notes, folded_as="How the file was understood")])
    if len(instances) == 1:
        return instances[0]
    places = range(len(instances))
    return instances[st.selectbox("Instance", places, format_func=lambda i: instances[i].name)]


def edited(instance: Instance) -> Instance:
    key = hash((instance.digest, instance.item_names, instance.resource_names))
    left, right = st.columns([3, 1])
    items = None
    with left:
        if instance.items * instance.constraints <= MOST_EDITABLE_CELLS:
            draw.heading("Items", "Edit any cell, or add a row. Of a group, at most one is chosen.")
            items = st.data_editor(
                sheet.item_sheet(instance),
                column_config=_item_columns(instance),
                num_rows="dynamic",
                hide_index=True,
                placeholder="",
                key=f"items-{key}",
            )
        else:
            draw.heading("Items", f"{instance.items:,} items: too many to edit here.")
    with right:
        draw.heading("Budgets", "The most of each resource.")
        budgets = st.data_editor(
            sheet.budget_sheet(instance),
            column_config={"resource": "Resource", "budget": _amounts("Budget")},
            disabled=["resource"],
            hide_index=True,
            key=f"budgets-{key}",
        )
    return sheet.from_sheets(instance, items, budgets)


def _amounts(label: str) -> Any:
    return st.column_config.TextColumn(label, alignment="right")


def _item_columns(instance: Instance) -> dict[str, Any]:
    names = instance.resource_names
    return {
        "item": "Item",
        "profit": _amounts("Profit"),
        **{sheet.weight_field(i): _amounts(name) for i, name in enumerate(names)},
        "required": st.column_config.CheckboxColumn("Required", default=False),
        "group": "Group",
        "quantity": _amounts("Quantity"),
    }


def _reading_options(file_id: str) -> dict[str, Any]:
    """What the reader's messages ask for, under the names of the command line's flags."""
    with st.expander("Help with reading the file"):
        columns = st.columns(4)

        def one(place: int, label: str) -> str | None:
            return columns[place].text_input(label, key=f"{file_id}-{label}").strip() or None

        def many(place: int, label: str) -> list[str]:
            text = columns[place].text_area(
                label, placeholder="One a line", key=f"{file_id}-{label}"
            )
            return [line.strip() for line in text.splitlines() if line.strip()]

        return {
            "profit": one(0, "Profit column `--profit`"),
            "names": one(1, "Name column `--names`"),
            "sheet": one(2, "Sheet `--sheet`"),
            "decimal": one(3, "point or comma `--decimal`"),
            "capacities": dict(map(_capacity, many(0, "Resource=amount `--capacity`"))),
            "ignore": many(1, "Columns to ignore `--ignore`"),
            "skip_rows": list(map(_row_number, many(2, "Rows to skip `--skip-row`"))),
            "keep_rows": list(map(_row_number, many(3, "Rows that are items `--keep-row`"))),
            "blank_as_zero": st.checkbox(
                "Empty cells are zero `--blank-as-zero`", key=f"{file_id}-blank"
            ),
        }


def _capacity(line: str) -> tuple[str, str]:
    resource, _, amount = line.rpartition("=")
    if not resource:
        raise InputError(f"'{line}' is no budget: write the resource, then = and the amount")
    return resource.strip(), amount.strip()


def _row_number(line: str) -> int:
    if not line.isdecimal():
        raise InputError(f"'{line}' is no row number")
    return int(line)


@st.cache_resource(max_entries=2, show_spinner="Reading the file")
def _read(name: str, data: bytes, options: dict[str, Any]) -> Reading:
    return read_file(name, data, **options)
