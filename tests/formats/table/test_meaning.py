"""What cells mean, and that doubt ends in a message whose flag settles it."""

import io
from decimal import Decimal

import openpyxl
import pytest

from knaplab import InputError, Instance
from knaplab.formats.reading import read_file
from knaplab.model.limits import MAX_CONSTRAINTS, MAX_ITEMS
from tests.tables import as_xlsx, project_rows, saved, understood

PLAIN = Instance([4, 5], [[2, 3]], [4])


def lines(text):
    return text.replace("|", "\n")


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        ("item,worth,cost|a,4,2|b,5,3|limit,,4", "--profit COLUMN", {"profit": "Worth"}),
        (
            "item,npv,revenue,cost|a,4,9,2|b,5,9,3|limit,,,4",
            "'npv' and 'revenue'.*--profit npv",
            {"profit": "npv", "ignore": "revenue"},
        ),
        (
            "item,profit,profit,cost|a,1,4,2|b,1,5,3|limit,,,4",
            r'--profit "profit \(column B\)"',
            {"profit": "profit (column C)", "ignore": "profit (column B)"},
        ),
        ("item,profit,cost|a,4,2|b,5,3", "--capacity cost=AMOUNT", {"capacities": {"COST": "$4"}}),
        (
            "item,profit,cost,rank|a,4,2,7|b,5,3,1|limit,,4,",
            "line 4: no capacity for 'rank'.*--ignore rank",
            {"ignore": ["rank"]},
        ),
        (
            "item,profit,cost,load|a,4,2,7 crates|b,5,3,1 crate|limit,,4,9 crates",
            "in place of '9 crates'",
            {"ignore": ["load"]},
        ),
        (
            "item,profit,staff number|a,4,2|b,5,3|limit,,9",
            "looks like an ID",
            {"capacities": {"staff number": 4}},
        ),
        ("item,profit,N|a,4,2|b,5,3|limit,,9", "--capacity N=AMOUNT", {"capacities": {"N": 4}}),
        (
            "item,profit,quantity|a,4,2|b,5,3|limit,,4",
            "looks like the quantity column",
            {"capacities": {"quantity": 4}},
        ),
        ("item,profit,cost|a,4,2|b,5,3|limit,,4|budget,,6", "--skip-row 5", {"skip_rows": [5]}),
        ("item,profit,cost|a,4,2|b,5,3|Total,8,5|limit,,4", "--skip-row 4", {"skip_rows": 4}),
        ("item,profit,cost|a,4,2|Total,5,3|limit,,4", "--keep-row 3", {"keep_rows": [3]}),
        (
            "item,profit,cost|a,4,2|Budget,5,3",
            "--keep-row 3",
            {"keep_rows": [3], "capacities": {"cost": 4}},
        ),
        ("item,profit,cost|a,4,2|b,5,3|limit,,4|Budget used,,5", "--skip-row 5", {"skip_rows": 5}),
        ("item;profit;cost|a;4;2,000|b;5;3|limit;;4", "line 2.*--decimal", {"decimal": "comma"}),
        ("item\tprofit\tcost|a\t4\t2.000|b\t5\t3|limit\t\t4", "--decimal", {"decimal": "."}),
    ],
)
def test_the_flag_in_the_message_settles_the_doubt(text, message, options):
    with pytest.raises(InputError, match=message):
        understood(lines(text))
    assert understood(lines(text), **options)[0] == PLAIN


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,4,2|b,n/a,3", "line 3, column 'profit': 'n/a' is not a number"),
        ("a,4,2|b,n/a,n/a", "line 3, column 'profit'"),
        ("a,4,nan", "line 2, column 'cost': 'nan' is not a number"),
        ("a,4,2|b|c,1,1", "line 3, column 'profit': the number is missing"),
        ("a,4,2|b;5;3", "line 3: 'b;5;3' is one cell"),
        ("a,4,1,400", "line 2: 4 cells, but the header has 3"),
        ('"a,4,2|b,5,3', "line 2: a cell opens with a quotation mark"),
        ("a,4,$2|b,5,3 €", r"column 'cost': .*different units \(\$, €\)"),
        ("a,4,20%|b,5,30%", "some numbers are percentages"),
        ('a,4,2.5|b,5,"3,5"', "line 3, column 'cost': '3,5' is not a number with a decimal point"),
        ("a,4,300|b,5,1.400", "line 3, column 'cost': '1.400' is ambiguous"),
        ("a,4,1.2k", "'1.2k' is not a number"),
        ("a,4,(2)", r"line 2, column 'cost': \(2\) is negative"),
        ("a,4,1e400", r"line 2, column 'cost'.*2\*\*62"),
        ("a,4,1e-40", "over the limit of 30 decimals"),
        ("a,99999999999999999999,1", r"line 2, column 'profit'.*2\*\*62"),
        ("a,-9223372036854775808,1", r"line 2, column 'profit'.*2\*\*62"),
        ("a,3e18,1|b,3e18,2", r"column 'profit'.*2\*\*62"),
        ("a,1,1|b,2,5|c,3,1|Everything,6,7", "line 5: .* equals the sum of all the rows"),
    ],
)
def test_a_bad_row_is_named(rows, message):
    with pytest.raises(InputError, match=message):
        understood(lines(f"item,profit,cost|{rows}|capacity,,4"))


def test_a_comma_in_a_number_does_not_shift_it_into_the_notes():
    with pytest.raises(InputError, match="line 3: 5 cells"):
        understood(lines("item,profit,cost,notes|a,4,2,|b,5,1,400,|c,1,1,ok|limit,,2000,"))


def test_a_column_at_odds_with_the_others_decimal_mark_is_refused():
    with pytest.raises(InputError, match="'1,400' is ambiguous"):
        understood(lines("item;profit;hours|a;4,50;300|b;5,00;1,400|limit;;3,000"))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.234", "1.234"),
        ("1,234", "1234"),
        ("1,23,456.5", "123456.5"),
        ("1.234.567", "1234567"),
        ("0,125", "0.125"),
        (".5", "0.5"),
        ("−3", "-3"),
        ("-$1,250.75", "-1250.75"),
        ("($40.10)", "-40.1"),
        ("€-0,5", "-0.5"),
        ("1.5E-3", "0.0015"),
        ("2e+3 EUR", "2000"),
        ("12 h", "12"),
        ("'7", "7"),
        ("$ -", "0"),
        ("0.123456789012345678", "0.123456789012345678"),
        ("9007199254740993", "9007199254740993"),
        ("5.000000000000000000000000", "5"),
    ],
)
def test_numbers_are_exact(cell, value):
    instance, _ = understood(f'item,profit,cost\na,"{cell}",1\nb,0,1\nlimit,,1')
    assert instance == Instance([Decimal(value), 0], [[1, 1]], [1])


def test_empty_cells_are_zero_only_on_request():
    text = lines("item,profit,cost,hours|a,4,2,|b,5,,3|limit,,4,4")
    with pytest.raises(InputError, match=r"line 2, column 'hours'.*--blank-as-zero"):
        understood(text)
    assert understood(text, blank_as_zero=True)[0].weights.tolist() == [[2, 0], [0, 3]]


def test_items_may_have_names_like_keywords():
    names = ["Total rewrite", "Budget tool", "Max", "capacity", "profit", "#1"]
    rows = "".join(f"{name},{n + 1},{9 - n}\n" for n, name in enumerate(names))
    assert understood(f"item,profit,cost\n{rows}limit,,9")[0].item_names == tuple(names)


def test_a_table_needs_no_names():
    instance, _ = understood(lines("profit,cost|4,2|5,3|capacity,4"))
    assert (instance, instance.item_names) == (PLAIN, ("line 2", "line 3"))


def test_the_capacity_label_may_stand_in_an_index_without_a_title():
    assert understood(lines(",profit,cost|0,4,2|1,5,3|capacity,,4"))[0] == PLAIN


def test_rules_are_read_however_they_are_typed():
    text = "Item,Profit,Cost,Required,Group,Qty|a,4,2,YES,Roof,|b,5,3,no, roof.,2.0|c,1,1,,-,0"
    instance, _ = understood(lines(text), capacities={"cost": 9})
    assert instance.required.tolist() == [True, False, False]
    assert instance.groups == ("Roof", "Roof", None)
    assert instance.quantities.tolist() == [1, 2, 0]


@pytest.mark.parametrize(
    ("title", "cell", "message"),
    [("required", "maybe", "neither yes nor no"), ("quantity", "1.5", "not a whole number")],
)
def test_a_bad_rule_is_named(title, cell, message):
    with pytest.raises(InputError, match=f"line 2, column '{title}': .*{message}"):
        understood(lines(f"item,profit,cost,{title}|a,4,2,{cell}|limit,,4,"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"profit": "profti"}, "did you mean 'profit'"),
        ({"capacities": {"cots": 1}}, "did you mean 'cost'"),
        ({"capacities": {"cost": "lots"}}, "not a plain number"),
        ({"capacities": {"cost": -1}}, "negative"),
        ({"capacities": {"cost": 1}, "ignore": "cost"}, "two roles"),
        ({"skip_rows": 9}, "there is no line 9"),
        ({"ignored": "cost"}, "did you mean 'ignore'"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"encoding": "utf\0"}, "unknown encoding"),
        ({"encoding": "undefined"}, "not valid undefined; give --encoding"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(InputError, match=message):
        understood(lines("item,profit,cost|a,4,2|limit,,4"), **options)


def test_a_codec_that_yields_half_a_character_is_refused():
    with pytest.raises(InputError, match="not valid utf-7"):
        understood(lines("item,profit,cost|+2AA-,4,2|limit,,4"), encoding="utf-7")


@pytest.mark.parametrize(
    ("path", "message"),
    [(io.StringIO(), "not StringIO"), (None, "path of a file"), ("\0", "no such")],
)
def test_what_is_no_path_is_named(path, message):
    with pytest.raises(InputError, match=message):
        read_file(path)


def test_a_group_called_zero_is_pointed_out():
    table = "item,profit,cost,group|a,4,2,{0}|b,5,3,{0}|limit,,9,"
    assert "Group 0 counts like any other" in understood(lines(table.format(0)))[1]
    assert "Group 0" not in understood(lines(table.format(1)))[1]


def test_stored_numbers_mean_what_a_spreadsheet_prints():
    rows = [["item", "profit", "cost"], ["a", 1.234, 0.1 + 0.2], ["b", "2,5", 1e-12]]
    instance, _ = understood(as_xlsx([*rows, ["limit", None, 1 / 3]]))
    assert instance == Instance([1.234, 2.5], [[0.3, 1e-12]], [0.333333333333333])


def test_text_in_a_workbook_keeps_its_digits_and_its_doubt():
    def book(cell):
        return as_xlsx([["item", "profit", "cost"], ["a", cell, 0.5], ["limit", None, 1]])

    assert understood(book("9007199254740993"))[0].profits[0] == 9007199254740993
    with pytest.raises(InputError, match=r"row 2, column 'profit': '1\.234' is ambiguous"):
        understood(book("1.234"))


def test_an_error_cell_is_never_empty():
    rows = [[], [None, "item", "profit", "cost"], [None, "a", 4, "#DIV/0!"], [None, "limit", 0, 4]]
    with pytest.raises(InputError, match="row 3, column 'cost': '#ERROR!'"):
        understood(as_xlsx(rows), blank_as_zero=True)


def test_a_merged_group_cell_holds_for_each_of_its_rows():
    book = openpyxl.Workbook()
    book.active.append([None, "item", "profit", "cost", "group"])
    for row in (["a", 4, 2.5, 7], ["Infinity", 5, 3], ["c", 1, 1], ["limit", None, 4]):
        book.active.append([None, *row])
    book.active.merge_cells("E2:E3")
    instance, _ = understood(saved(book))
    assert (instance.groups, instance.item_names[1]) == (("7", "7", None), "Infinity")


def test_each_sheet_with_a_table_is_an_instance():
    data = as_xlsx(Notes=[["Read me", "first"]], Blank=[], Low=project_rows(), High=project_rows())
    instances, notes = read_file("plan.xlsx", data)
    assert [instance.name for instance in instances] == ["Low", "High"]
    assert "Left out sheet 'Notes': no table" in notes
    assert len(read_file("plan.xlsx", data, sheet="High").instances) == 1


def test_tables_beyond_the_limits_are_refused():
    with pytest.raises(InputError, match=f"limit of {MAX_ITEMS:,} items"):
        understood("profit,cost\n" + "1,1\n" * (MAX_ITEMS + 20_000))
    with pytest.raises(InputError, match="columns are over the limit"):
        understood("profit" + ",r" * 10 * MAX_CONSTRAINTS + "\n1,1")
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    with pytest.raises(InputError, match="cells are over the limit"):
        understood(saved(book))


def test_a_benchmark_file_takes_capacities_but_no_columns():
    text = "1\n2 1 0\n4 5\n2 3\n9\n"
    assert understood(text, capacities={"r1": "4"})[0] == PLAIN
    with pytest.raises(InputError, match="'profit' is for tables"):
        understood(text, profit="npv")
