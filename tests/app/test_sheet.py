import polars as pl
import pytest

from knaplab import InputError, Instance
from widgets.sheet import budget_sheet, from_sheets, item_sheet

RULED = Instance(
    [2**60 + 1, -3, 7],
    [[0.1, 0.2, 0.25]],
    [0.3],
    resource_names=["profit"],
    required=[0, 1, 0],
    groups=["g", None, "g"],
    quantities=[1, 1, 4],
)


def test_an_unedited_sheet_is_the_same_instance():
    assert from_sheets(RULED, item_sheet(RULED), budget_sheet(RULED)) == RULED
    assert from_sheets(RULED, None, budget_sheet(RULED)) == RULED


def test_a_new_row_is_an_item_and_an_empty_one_is_not():
    added = pl.DataFrame({"profit": ["5", None], "weight 0": ["0.05", None]})
    items = pl.concat([item_sheet(RULED), added], how="diagonal")
    edited = from_sheets(RULED, items, budget_sheet(RULED))
    assert (edited.items, edited.item_names[3], edited.quantities[3]) == (4, "item 4", 1)


@pytest.mark.parametrize("text", ["1,250", "", "lots"])
def test_an_unclear_number_is_refused_by_name(text):
    budgets = budget_sheet(RULED).with_columns(budget=pl.lit(text))
    with pytest.raises(InputError, match="The budget of 'profit' is"):
        from_sheets(RULED, None, budgets)
