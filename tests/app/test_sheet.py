import math
from decimal import Decimal

import polars as pl
import pytest

from knaplab import InputError, Instance
from knaplab.model.statement import changed
from widgets import sheet, typed

RULED = Instance(
    [2**60 + 1, -3, 7],
    [[0.1, 1.234, 0.25], [1, -2, 3]],
    [3.125, None],
    minimums=[None, -1.001],
    item_names=["a", "b", "a"],
    resource_names=["profit", "net"],
    allow_negative=True,
    minimize=True,
    required=[0, 1, 0],
    excluded=[1, 0, 0],
    groups=["g; h", ("g", "k"), "g"],
    per_group={"g": (1, None), "k": 1},
    count=(1, 2),
    quantities=[1, math.inf, 4],
    requires=[(2, 1)],
    conflicts=[(0, 2)],
)
SHEETS = {
    "aim": sheet.aim_of(RULED),
    "limits": sheet.limit_sheet(RULED),
    "items": sheet.item_sheet(RULED),
    "groups": sheet.group_sheet(list(RULED.per_group), RULED.per_group),
    "links": sheet.link_sheet(RULED),
}


def with_cell(name, column, row, text):
    edited = SHEETS[name].clone()
    edited[row, column] = text
    return sheet.from_sheets(RULED, **SHEETS | {name: edited})


def test_unedited_sheets_are_the_same_instance():
    assert sheet.from_sheets(RULED, **SHEETS) == RULED
    assert sheet.from_sheets(RULED, SHEETS["aim"], SHEETS["limits"]) == RULED


def test_a_new_row_is_an_item_and_an_empty_one_is_not():
    added = pl.DataFrame({"profit": ["5", None], "weight 0": ["0,05", None], "weight 1": ["1", ""]})
    items = pl.concat([SHEETS["items"], added], how="diagonal")
    edited = sheet.from_sheets(RULED, **SHEETS | {"items": items})
    assert (edited.items, edited.item_names[3], edited.quantities[3]) == (4, "item 4", 1)


@pytest.mark.parametrize(
    ("cell", "keywords"),
    [
        (("limits", "least", 0, "1,5"), {"minimums": [1.5, -1.001]}),
        (("limits", "most", 0, ""), {"capacities": [None, None]}),
        (("items", "group", 2, "K ;g"), {"groups": ["g; h", ("g", "k"), ("k", "g")]}),
        (("items", "quantity", 0, "Unlimited"), {"quantities": [math.inf, math.inf, 4]}),
        (("groups", "most", 1, "2"), {"per_group": {"g": (1, 2), "k": 1}}),
        (("links", "rule", 1, "only with"), {"requires": [(2, 1), (0, 2)], "conflicts": []}),
    ],
)
def test_each_rule_can_be_edited(cell, keywords):
    assert with_cell(*cell) == changed(RULED, **keywords) != RULED


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (("limits", "most", 0, "1,250"), "“At most” for 'profit' is '1,250'.*write 1250 or 1,25$"),
        (("items", "profit", 1, "1.234"), "The cost of 'b' is '1.234'.*write 1234 or 1.2340$"),
        (("items", "weight 1", 1, ""), "'net' of 'b' is empty"),
        (("items", "quantity", 1, "1,5"), "The quantity of 'b' is '1,5': write a whole number"),
        (("items", "item", 1, "bee"), "row 1: unknown item 'b'; did you mean 'bee'"),
        (("groups", "least", 2, "3"), "“At least” for group 'k' is 3, which is above"),
        (("links", "other", 0, None), "row 1: choose an item, a rule and another item"),
    ],
)
def test_a_fault_is_named_in_the_pages_words(cell, message):
    with pytest.raises(InputError, match=message):
        with_cell(*cell)


def test_a_negative_amount_needs_its_tick():
    unticked = SHEETS["aim"]._replace(allow_negative=False)
    with pytest.raises(InputError, match="tick “Allow negative amounts”"):
        sheet.from_sheets(RULED, **SHEETS | {"aim": unticked})


@pytest.mark.parametrize("text", ["1260,5", "1.260,5", "1,260.5", "1 260,50 €", "1.2605e3"])
def test_a_number_may_be_typed_as_in_a_file(text):
    assert typed.amount(text, "here") == Decimal("1260.5")
