"""What looks like a rule is obeyed or asked about, and its harmless neighbours are just read."""

import warnings

import polars as pl
import pytest

import knaplab
from knaplab import InputError, Instance
from knaplab.formats.writing import format_instances
from tests.tables import understood

TWO = "Project,Value,Cost,{}\nRoof,10,4,2\nBoiler,7,3,5\nSolar,12,6,1\nLimit,,11,6\n"
PLAIN = Instance([10, 7, 12], [[4, 3, 6]], [11])


def with_column(title, cells, limit=""):
    rows = ["Project,Value,Cost", "Roof,10,4", "Boiler,7,3", "Solar,12,6", "Budget,,11"]
    cells = [title, *cells.split("|"), limit]
    return "".join(f"{row},{cell}\n" for row, cell in zip(rows, cells, strict=True))


@pytest.mark.parametrize("label", ["Threshold", "Target", "GOAL", "Quota", "Hours target"])
@pytest.mark.parametrize("profit", [0, 20])
def test_a_target_under_the_limits_is_no_item(label, profit):
    text = TWO.format("Hours") + f"{label},{profit},0,4\n"
    with pytest.raises(InputError, match=r"--keep-row 6.*--skip-row 6"):
        understood(text)
    assert understood(text, keep_rows=6)[0].items == 4


def test_an_item_may_be_called_target():
    assert understood("Shop,Value,Cost\nAldi,1,2\nTarget,3,4\nBudget,,5\n")[0].items == 2
    instance = Instance([3, 0], [[1, 2]], [2], item_names=["a", "Target"])
    assert understood(format_instances([instance], "csv"))[0] == instance


@pytest.mark.parametrize("title", ["Hours (must reach)", "Hours [should meet]", "Hours (floor)"])
def test_a_title_states_a_minimum(title):
    assert understood(TWO.format(title))[0].minimums[1] == 6


@pytest.mark.parametrize("title", ["Area (floor)", "Time to reach", "Hours (must not exceed)"])
def test_a_title_states_no_minimum(title):
    assert understood(TWO.format(title))[0].capacities[1] == 6


@pytest.mark.parametrize("title", ["Load (2nd floor)", "Use (lower estimate)", "H (must exceed)"])
def test_a_title_leaves_the_side_open(title):
    with pytest.raises(InputError, match=r"--capacity .*--minimum"):
        understood(TWO.format(title))


@pytest.mark.parametrize(
    "title",
    ["Required (not)", "Exclude (no)", "Eligible (not)", "Injured", "Can do", "Already approved"],
)
@pytest.mark.parametrize("cells", ["no|no|yes", "||x"])
def test_ticks_that_may_rule_items_in_or_out_are_asked_about(title, cells):
    text = with_column(title, cells)
    with pytest.raises(InputError, match=r"--required .*--excluded .*--ignore"):
        understood(text)
    assert understood(text, excluded=title)[0].excluded.tolist() == [False, False, True]


@pytest.mark.parametrize("remark", ["Cancelled", "withdrawn in May", "Project rejected."])
def test_a_remark_that_calls_an_item_off_is_asked_about(remark):
    text = with_column("Remarks", f"urgent||{remark}")
    with pytest.raises(InputError, match="--excluded Remarks"):
        understood(text)
    assert understood(text, excluded="Remarks")[0].excluded.tolist() == [False, False, True]


@pytest.mark.parametrize("remark", ["requires #1", "Only with project 2", "not with no. 1"])
def test_a_remark_that_numbers_another_item_is_asked_about(remark):
    with pytest.raises(InputError, match=f"{remark}.*--ignore Remarks"):
        understood(with_column("Remarks", f"||{remark}"))


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Injured", "no|no|no"),
        ("Can do", "yes|yes|yes"),
        ("Outdoor", "yes|no|yes"),
        ("Required (yes/no)", "no|no|no"),
        ("Remarks", "needs 2 weeks|see ticket #1|cancelled orders fall"),
    ],
)
def test_a_harmless_column_stops_nothing(title, cells):
    assert understood(with_column(title, cells), strict=False)[0] == PLAIN


@pytest.mark.parametrize("title", ["Needs", "Not with"])
def test_a_row_of_limits_names_no_item(title):
    with pytest.raises(InputError, match=r"cell D5: 'Roof' is not used, and holds an item's name"):
        understood(with_column(title, "||", "Roof"))
    assert understood(with_column(title, "||", "-"))[0] == PLAIN


@pytest.mark.parametrize("title", ["Cost", "Calories"])
def test_maximising_against_minimums_alone_is_warned_of(title, tmp_path):
    (path := tmp_path / "diet.csv").write_text(f"Food,{title},Protein\na,3,20\nb,4,30\nMin,,25\n")
    with pytest.warns(UserWarning, match="every limit is a minimum.*minimize=True"):
        knaplab.read(path, profit=title)
    assert "Warning" not in understood(path.read_text(), profit=title, minimize=True)[1]


def test_python_callers_hear_of_rounding_and_of_columns_left_out(tmp_path):
    columns = {"item": ["a", "b"], "profit": [1, 2], "load": [1 / 3000, 9000 / 7], "tag": ["u"] * 2}
    frame = pl.DataFrame(columns)
    frame.write_csv(path := tmp_path / "plan.csv")
    for read, source in ((knaplab.read, path), (knaplab.from_frame, frame)):
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            read(source, capacities={"load": 2000})
            read(source, capacities={"profit": 2}, ignore=["load", "tag"])
        left_out, rounded = (str(each.message) for each in heard)
        assert "Left out column 'tag'" in left_out
        assert "Rounded 'load'" in rounded
        assert {each.filename for each in heard} == {__file__}
