"""A control for each of the reader's options, and its messages in the names of those controls."""

import re
from typing import Any

import streamlit as st

from knaplab.cli.flags import READING
from knaplab.model.errors import InputError
from knaplab.model.messages import Message, Remedy
from knaplab.model.wording import listed

PANEL = "Help with reading the file"
# Each option's label, and an example of what to type.
SECTIONS = {
    "Columns": {
        "profit": ("Profit column", ""),
        "names": ("Name column", ""),
        "group": ("Group column", "One a line"),
        "quantity": ("Quantity column", ""),
        "required": ("Required column", "One a line"),
        "excluded": ("Excluded column", "One a line"),
        "requires": ("Depends-on column", "One a line"),
        "conflicts": ("Not-with column", "One a line"),
    },
    "Limits and counts": {
        "capacities": ("Capacities", "Cost=300, one a line"),
        "minimums": ("Minimums", "Jobs=20, one a line"),
        "per_group": ("Items of each group", "1, or Site=0..2, one a line"),
        "count": ("Items in all", "6, or 2..4"),
    },
    "What to leave out": {
        "ignore": ("Columns to ignore", "One a line"),
        "skip_rows": ("Rows to skip", "Their numbers, one a line"),
        "keep_rows": ("Rows that are items", "Their numbers, one a line"),
        "sheet": ("Only this sheet", ""),
    },
    "How it is written": {
        "decimal": ("Decimal mark", ""),
        "separator": ("Separator", ""),
        "items_in": ("Items are in", ""),
        "encoding": ("Encoding", "cp1251"),
        "format": ("File layout", "table, orlib, lp"),
        "minimize": ("Profits are costs", ""),
        "allow_negative": ("Negative amounts are meant", ""),
        "blank_as_zero": ("Empty cells are zero", ""),
        "strict": ("Stop at an open question", ""),
    },
}
LABELS = {option: label for part in SECTIONS.values() for option, (label, _) in part.items()}
CHOICES = {
    "decimal": ("point", "comma"),
    "separator": ("comma", "semicolon", "tab", "pipe"),
    "items_in": ("rows", "columns"),
}


def controls(key: str, opened: bool) -> None:
    with st.expander(PANEL, expanded=opened):
        for section in SECTIONS.values():
            for place, (option, (label, example)) in enumerate(section.items()):
                if place % 4 == 0:
                    columns = st.columns(4, vertical_alignment="top")
                with columns[place % 4]:
                    _control(option, label, example, f"{key}-{option}")


def _control(option: str, label: str, example: str, key: str) -> None:
    kept: dict[str, Any] = {"key": key, "persist_state": "session"}
    kind = READING[option][1]
    if kind is bool:
        st.checkbox(label, **kept)
    elif option in CHOICES:
        st.selectbox(label, CHOICES[option], None, placeholder="As found", **kept)
    elif kind is str:
        st.text_input(label, placeholder=example, **kept)
    else:
        st.text_area(label, placeholder=example, height=68, **kept)


def options(key: str) -> dict[str, Any]:
    """What the controls say. They are drawn later, once it is known whether they are needed."""
    typed = {option: st.session_state.get(f"{key}-{option}") for option in LABELS}
    return {option: _value(option, given) for option, given in typed.items() if given}


def _value(option: str, given: Any) -> Any:
    kind, label = READING[option][1], LABELS[option]
    if kind in (bool, str):
        return given if kind is bool else given.strip() or None
    lines = [line.strip() for line in given.splitlines() if line.strip()]
    if kind == list[int]:
        numbers = re.findall(r"[^\s,;]+", given)
        for wrong in (number for number in numbers if not number.isdecimal()):
            raise InputError(f"“{label}”: '{wrong}' is no row number")
        return list(map(int, numbers))
    if option not in ("capacities", "minimums"):
        return lines
    limits = {}
    for line in lines:
        resource, _, amount = (part.strip() for part in line.rpartition("="))
        if not resource:
            raise InputError(f"“{label}”: for '{line}', write the resource, then = and the amount")
        if resource in limits:
            raise InputError(f"“{label}”: '{resource}' is given twice")
        limits[resource] = amount
    return limits


def in_page_words(message: str) -> str:
    """With this page's controls for remedies; those that it has no control for are left out."""
    if not isinstance(message, Message):
        return message
    remedies = [way for way in message.remedies if way.option is None or way.option in LABELS]
    option = message.option if message.option in LABELS else None
    return Message(message.cause, *remedies, option=option).worded(_setting, "use")


def _setting(remedy: Remedy) -> str:
    values = [str(value) for value in remedy.values if value not in ("COLUMN", "NAME", "N")]
    return f"“{LABELS[str(remedy.option)]}”" + f" set to {listed(values)}" * bool(values)
