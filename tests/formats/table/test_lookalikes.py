"""Rows and columns that could pass for items, capacities or resources, and are something else."""

import io
from decimal import Decimal

import openpyxl
import pandas as pd
import polars as pl
import pytest
import xlsxwriter

from knaplab import InputError, Instance, from_frame
from knaplab.formats.writing import format_instances
from knaplab.model.limits import MAX_CONSTRAINTS
from tests.tables import as_xlsx, saved, understood

HEADER, ITEMS = "item,profit,cost", "a,10,4|b,20,5|c,35,7"
CLEAN = Instance([10, 20, 35], [[4, 5, 7]], [9])
ROWS = [["item", "profit", "cost"], ["a", 10, 4], ["b", 20, 5], ["c", 35, 7], ["limit", None, 9]]


def read(text, **options):
    return understood(text.replace("|", "\n"), **options)[0]


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}|a,10,4|b,20,5|IT Total,30,9|c,35,7|HR Total,35,7|Grand Total,65,16|limit,,9",
        f"{HEADER}|a,10,4|Subtotal IT,10,4|b,20,5|c,35,7|Subtotal HR,55,12|limit,,9",
        f"{HEADER}|a,10,4|b,20,5|IT Ergebnis,30,9|c,35,7|Gesamtergebnis,65,16|limit,,9",
        f"id,{HEADER}|1,a,10,4|2,b,20,5|3,c,35,7|Total,3 projects,65,16|limit,-,,9",
        f"{HEADER}|{ITEMS}|Total budget,0,9",
        f"{HEADER}|{ITEMS}|Max weight,,9",
        f"Setting,Value,Unit|Rate,5,%||{HEADER}|{ITEMS}|limit,,9",
        f"risk,{HEADER}|Average,a,10,4|Low,b,20,5|Low,c,35,7|,limit,,9",
    ],
)
def test_the_surroundings_are_left_out(text):
    assert read(text, strict=False) == CLEAN


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        (f"{ITEMS}|Total of projects,60,15", 5),
        (f"{ITEMS}|,60,15", 5),
        (f"Portfolio,65,16|{ITEMS}", 2),
        (f"{ITEMS}|Max,35,7", 5),
        (f"{ITEMS}|Count,3,3", 5),
        (f"{ITEMS}|Speed limit signs,TBD,3", 5),
    ],
)
def test_a_doubtful_row_is_put_to_the_user(rows, line):
    text, capacities = f"{HEADER}|{rows}", {"cost": 9}
    with pytest.raises(InputError, match=f"--skip-row {line}"):
        read(text, capacities=capacities)
    assert read(text, capacities=capacities, skip_rows=line) == CLEAN


@pytest.mark.parametrize(
    ("title", "cells", "profit"),
    [
        ("year", [2024, 2025, 2024, 2024], ""),
        ("WBS", [101, 205, 310, 0], 0),
        ("effort", ["1-2", "2-3", "1-2", "4-5"], ""),
        ("effort", ["about 3", "about 4", "about 1", "about 5"], ""),
    ],
)
def test_a_doubtful_column_is_put_to_the_user(title, cells, profit):
    rows = f"{HEADER}|{ITEMS}|limit,{profit},9".split("|")
    text = "|".join(f"{row},{cell}" for row, cell in zip(rows, [title, *cells], strict=True))
    with pytest.raises(InputError, match=f"--ignore {title}"):
        read(text)
    assert read(text, ignore=title) == CLEAN


def test_lookalikes_that_we_write_read_back():
    names = {"item_names": ["all", "Min", "Count", "IT Ergebnis"], "resource_names": ["year"]}
    instance = Instance([65, 10, 20, 35], [[16, 4, 5, 7]], [9], **names)
    again, _ = understood(format_instances([instance], "csv"))
    assert (again, again.item_names) == (instance, instance.item_names)


def test_rules_go_by_their_common_titles():
    instance = read(f"{HEADER},is_required,group_id|a,4,2,yes,7|b,5,3,no,7|limit,,4,,")
    assert (instance.required.tolist(), instance.groups) == ([True, False], ("7", "7"))


@pytest.mark.parametrize(
    ("cell", "amount", "message"),
    [("400", "1.000", "ambiguous"), ("4 kg", "2 t", r"unit \(kg\)"), ("0.4", "90%", "unit")],
)
def test_a_given_capacity_must_be_written_like_its_column(cell, amount, message):
    with pytest.raises(InputError, match=message):
        read(f"{HEADER}|a,1,{cell}", capacities={"cost": amount})


def test_a_percentage_may_limit_percentages():
    assert read(f"{HEADER}|a,1,40%", capacities={"cost": "90%"}) == Instance([1], [[40]], [90])


def test_euros_with_three_digits_after_a_point_are_in_doubt():
    text = f"{HEADER}|a,1,1.425 €|b,2,950 €|limit,,2.005 €"
    with pytest.raises(InputError, match="--decimal comma"):
        read(text)
    assert read(text, decimal="comma") == Instance([1, 2], [[1425, 950]], [2005])


def test_a_sheet_of_settings_is_no_instance():
    data = as_xlsx(Settings=[["Parameter", "Value"], ["Rate", 0.05]], Plan=ROWS)
    assert understood(data, strict=False)[0] == CLEAN


def with_zeros_for_formulas(rows):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return data.getvalue()


def with_nothing_for_formulas(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book)


@pytest.mark.parametrize("save", [with_zeros_for_formulas, with_nothing_for_formulas])
def test_only_a_total_may_be_a_formula_that_was_never_calculated(save):
    with pytest.raises(InputError, match=r"row 6, column 'cost': .*never been calculated"):
        understood(save([*ROWS, ["d", 1, "=2*3"]]), blank_as_zero=True)
    assert understood(save([*ROWS, ["Total", "=SUM(B2:B4)", "=SUM(C2:C4)"]]))[0] == CLEAN


def test_too_many_resources_are_refused_at_a_glance():
    width = MAX_CONSTRAINTS + 100
    with pytest.raises(InputError, match=r"line 2: .*columns of numbers are over the limit"):
        read("profit" + ",r" * width + "|1" + ",1" * width)


@pytest.mark.parametrize("options", [{"decimal": [1]}, {"skip_rows": "3"}, {"ignore": 3.5}])
def test_an_option_of_the_wrong_type_is_our_own_error(options):
    with pytest.raises(InputError, match=next(iter(options))):
        read(f"{HEADER}|{ITEMS}|limit,,9", **options)


def test_an_item_whose_name_is_a_number_is_no_unlabelled_total():
    assert read(f"{HEADER}|a,1,2|b,3,4|2025,4,6|c,1,1|limit,,9").items == 4


def test_a_frame_never_loses_a_named_item():
    frame = pd.DataFrame({"item": ["a", "b"], "profit": [1, None], "cost": [1, None]})
    with pytest.raises(InputError, match="row 1, column 'profit': the number is missing"):
        from_frame(frame, {"cost": 3})


def test_decimals_in_a_frame_are_never_in_doubt():
    frame = pd.DataFrame({"profit": [Decimal("1.400"), 300], "cost": [1, 2]})
    assert from_frame(frame, {"cost": 3}) == Instance([1.4, 300], [[1, 2]], [3])


def test_a_row_of_nan_in_a_frame_is_named():
    frame = pl.DataFrame({"profit": [1.0, float("nan")], "cost": [1.0, float("nan")]})
    with pytest.raises(InputError, match="row 1, column 'profit'"):
        from_frame(frame, {"cost": 3})
