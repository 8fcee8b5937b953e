"""Rules in the many ways that people write them: each is obeyed, or stops with a flag."""

import csv
import io
import math
import re
from itertools import zip_longest

import pandas as pd
import pytest
import xlsxwriter

from knaplab import InputError, Instance, from_frame
from knaplab.model.statement import changed
from tests.tables import as_csv, as_xlsx, understood

FOOD = "burger,5,4,20|fries,6,3,3|shake,7,4,6|wrap,3,5,25"
MEAL = "item,value,price,protein"
DIET = Instance([5, 6, 7, 3], [[4, 3, 4, 5], [20, 3, 6, 25]], [8, None], minimums=[None, 20])
CAPPED = changed(DIET, capacities=[8, 20], minimums=None)
WORK = "Platform,1,5|App,12,4|Training,7,4|Signs,3,2"
PLAN = Instance([1, 12, 7, 3], [[5, 4, 4, 2]], [10])


def cells(text):
    rows = list(csv.reader(text.split("|")))
    rows = [[int(c) if re.fullmatch(r"-?\d+", c) else c or None for c in row] for row in rows]
    return [[*row, *[None] * (max(map(len, rows)) - len(row))] for row in rows]


def turned(rows):
    return list(map(list, zip_longest(*rows)))


def as_sheet(rows):
    """Unlike openpyxl, this keeps `=` a text."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number + 1, 1, row)
    return data.getvalue()


def read(text, **options):
    """The same from commas, semicolons and a workbook."""
    rows = cells(text)
    first, *others = [
        understood(data, **options)[0] for data in (as_csv(rows), as_csv(rows, ";"), as_sheet(rows))
    ]
    assert others == [first, first]
    return first


def plan(title, *column, last=""):
    rows = f"project,NPV,cost|{WORK}|budget,,10".split("|")
    added = [title, *column, *[""] * (4 - len(column)), last]
    return "|".join(f'{row},"{cell}"' for row, cell in zip(rows, added, strict=True))


MINIMUMS = [
    *(f"{MEAL}|{FOOD}|,,{signs}|limit,,8,20" for signs in ("<=,>=", "≤,≥", "=<,=>", "max,min")),
    f"{MEAL}|{FOOD}|sense,,at most,At least|RHS,,8,20",
    f"{MEAL}|{FOOD}|capacity,,8,20|type,,'<=,'>=",
    f"{MEAL}|,,<=,>=|,,8,20|{FOOD}",
    f"{MEAL}|{FOOD}|,,,>=|Vorgabe,,8,20",
    f"{MEAL}|{FOOD}|,max,<=,>=|Target,,8,20",
    f"{MEAL}|{FOOD}|limit,,<= 8,>=20",
    f"{MEAL}|{FOOD}|,,≤8,≥ 20",
    f"{MEAL}|{FOOD}|limit,,8,at least 20",
    f"{MEAL}|{FOOD}|<=,,8,|>=,,,20",
    f"{MEAL}|{FOOD}|max,,8,none|min,,-,20",
    f"{MEAL}|{FOOD}|max,0,8,|min,0,,20",
    f"{MEAL}|MINIMUM:,,,20|{FOOD}|Budget,,8,",
    *(
        f"{MEAL}|{FOOD}|budget,,8,|{label},,,20"
        for label in (
            *("At least", "Lower bound", "Demand", "Required", "Min. required", "Needed"),
            *("Daily nutritional requirement", "Mindestbedarf", "mindestens", "Mínimo", "Besoin"),
            *("au moins", "Minimum protein", "min_required", "Limit (min)"),
        )
    ),
    *(
        f"item,value,{titles}|{FOOD}|limit,,8,20"
        for titles in (
            *("price,protein (min)", "price [MAX],protein [MIN]", "Max price,Min protein"),
            *("price_max,protein_min", "price,protein (at least)", "price <=,protein >="),
            *("price,protein (minimum)", "Preis (max.),Eiweiß (mind.)", "maxPrice,minProtein"),
            *("price,Minimum protein", 'price,"protein (g, min)"', "price,protein (≥)"),
        )
    ),
    f"item,value,price (max),protein (min)|{FOOD}|capacity,,8,20",
    f"item,value,price <= 8,protein (min 20)|{FOOD}",
    f"item,value,price (max 8),protein ≥ 20|{FOOD}",
    f"item,value,price,protein (min)|{FOOD}|budget,,8,20",
    f"{MEAL}|{FOOD}|limit,,8,20|type,,capacity,minimum required",
    f"{MEAL}|{FOOD}|limit,,8,20|sense,,L,G",
    f"{MEAL}|{FOOD}|limit,,8,20 or more",
    f"{MEAL},sense|{FOOD}|limit,,8,,<=|limit,,,20,>=",
    f"{MEAL}|{FOOD}||Resource,Min,Max|price,,8|protein,20",
    f"Budgets|price,8|Minimums|protein,20||{MEAL}|{FOOD}",
    f"max,,8,|min,,,20|{MEAL}|{FOOD}",
    f",,<=,>=|Limit,,8,20||{MEAL}|{FOOD}",
    f",protein,price|Min,20,|Max,,8||{MEAL}|{FOOD}",
    f"{MEAL}|{FOOD}||,price,protein|Max,8,|Min,,20",
    f"Budget,8|Min protein,20||{MEAL}|{FOOD}",
    f"Budget: 8|protein >= 20|{MEAL}|{FOOD}",
    f"{MEAL}|{FOOD}||Max price,8|Protein required,20",
    f"{MEAL}|{FOOD}||Total price,7,<=,8|Protein,23,>=,20",
    f"{MEAL},,Max price,8|{FOOD.replace('|', ',,Min protein,20|', 1)}",
    f"{MEAL},Max price,Min protein|{FOOD.replace('|', ',8,20|', 1)}",
]


@pytest.mark.parametrize("text", MINIMUMS)
def test_a_minimum(text):
    assert read(text) == DIET


@pytest.mark.parametrize("text", [text for text in MINIMUMS if text.startswith("item")][:42:3])
def test_a_minimum_with_a_column_an_item(text):
    assert understood(as_csv(turned(cells(text))))[0] == DIET


@pytest.mark.parametrize(
    ("foot", "least", "most"),
    [
        (",,<=,=|limit,,8,26", 26, 26),
        ("max,,8,|exactly,,,26", 26, 26),
        ("limit,,8,=26", 26, 26),
        ("limit,,8,20..30", 20, 30),
        ("limit,,8,20 to 30", 20, 30),
        ("upper limit,,8,30|lower limit,,,20", 20, 30),
        ("limit,,8,unlimited", None, None),
    ],
)
def test_ranges_and_equations(foot, least, most):
    expected = changed(DIET, capacities=[8, most], minimums=[None, least])
    assert read(f"{MEAL}|{FOOD}|{foot}") == expected


@pytest.mark.parametrize(
    "text",
    [
        f"item,value,price,time (min)|{FOOD}|limit,,8,20",
        f"item,value,price,Assembly (min)|{FOOD}|available,,8,20",
        f"item,value,price,Dauer|,,EUR,min|{FOOD}|Budget,,8,20",
        f"item,value,price,duration|,,,min|{FOOD}|limit,,8,20",
        f"item,value,price,risk (max 25)|{FOOD}|limit,,8,20",
        f"{MEAL}|{FOOD}|Budget,,8,|Protein available,,,20",
        f"item,value,price,Floor area|{FOOD}|Budget,,8,|Floor area available,,,20",
        f"item,value,price,floor space|{FOOD}|Budget,,8,||Floor space limit,20",
        f"item,value,price,Lower deck|{FOOD}|Budget,,8,||Lower deck capacity,20",
        f"Prepared by,Max|Minimum rate of return,10%|{MEAL}|{FOOD}|limit,,8,20",
        *(
            f"{MEAL}|{FOOD.replace('wrap', name)}|limit,,8,20"
            for name in ("Min", "Floor", "Actual")
        ),
        f"Budget,2027|{MEAL}|{FOOD}|limit,,8,20",
        f"Budget plan 2027|Count: 4|Number of items,4|Budget,8|{MEAL}|{FOOD}|limit,,8,20",
    ],
)
def test_what_only_looks_like_a_minimum(text):
    assert read(text, strict=False) == CAPPED


@pytest.mark.parametrize(
    "text",
    [
        f"{MEAL}|{FOOD}|,,<=,>|limit,,8,20",
        f"{MEAL}|{FOOD}|,,<=,>=|max,,8,20",
        f"{MEAL}|{FOOD}|budget,,8,|target,,,20",
        f"{MEAL}|{FOOD}|budget,,8,|Budget required,,,20",
        f"item,value,price,CPU (min)|{FOOD}|capacity,,8,20",
        f"{MEAL},note|{FOOD}|limit,,8|limit,,,20,this is a minimum",
        f"item,value,price,Min protein|{FOOD}|capacity,,8,20",
        f"item,value,price (max),time (min)|{FOOD}|limit,,8,20",
        f"item,value,price,time|{FOOD}|limit,,8,20 min",
        f"item,value,price,time|{FOOD}|budget,,8,|Limit (min),,,20",
        f"item,value,price,power|{FOOD}|budget,,8,|Demand limit,,,20",
        f"item,value,price,time|{FOOD}|limit,,8||Time limit: 20 min",
        f"item,value,price,protein (target)|{FOOD}|limit,,8,20",
    ],
)
def test_a_limit_of_doubtful_side_is_put_to_the_user(text):
    with pytest.raises(InputError, match=r"--capacity .*=AMOUNT.* --minimum "):
        read(text)
    title = cells(text)[0][3]
    assert read(text, minimums={title: 20}) == DIET
    assert read(text, capacities={title: 20}) == CAPPED


@pytest.mark.parametrize(
    ("title", "column", "pairs"),
    [
        *(
            (title, ["", "Platform"], [(1, 0)])
            for title in (
                *("Depends On", "depends_on", "dependsOn", "REQUIRES", "Prerequisite(s)", "Needs"),
                *("Predecessor", "Abhängig von", "Dépend de", "Requiere", "Requires project"),
            )
        ),
        *(
            ("depends on", ["-", cell, "none", "n/a"], [(1, 0), (1, 2)])
            for cell in (
                *("Platform; Training", "platform,TRAINING", "Platform and Training"),
                *("Platform & Training", "Platform+Training", "['Platform', 'Training']"),
                *("Platform Training", "Platform, and Training.", "Platform;Training;"),
            )
        ),
        ("Required by", ["App, Signs"], [(1, 0), (3, 0)]),
        ("Together with", ["App"], [(0, 1), (1, 0)]),
    ],
)
def test_dependencies(title, column, pairs):
    assert read(plan(title, *column)) == changed(PLAN, requires=pairs)


@pytest.mark.parametrize(
    "text",
    [
        "ID,name,NPV,cost,Depends on (ID)|1,a,1,5|2,b,12,4,1;3|3,c,7,4,0|4,d,3,2|,budget,,10",
        "id,NPV,cost,prereq 1,prereq 2|7,1,5|8,12,4,7.0,9.0|9,7,4|6,3,2|budget,,10",
        'code,task,NPV,cost,needs|P1,a,1,5|P2,b,12,4,"p1, c"|P3,c,7,4|P4,d,3,2|,budget,,10',
        'needs,item,NPV,cost|,"Roof, north",1,5|"Roof, north, R&D",b,12,4|,R&D,7,4|,d,3,2|,max,,10',
    ],
)
def test_items_go_by_name_or_id(text):
    assert read(text) == changed(PLAN, requires=[(1, 0), (1, 2)])


@pytest.mark.parametrize(
    ("title", "column", "rules"),
    [
        *(
            (title, ["", "Training / Signs", "App"], {"conflicts": [(1, 2), (1, 3)]})
            for title in (
                *("Not with", "Conflicts", "incompatible_with", "Excludes", "Exclude", "Nicht mit"),
                *("Mutually exclusive with", "Mutually exclusive", "Can't go with"),
            )
        ),
        ("Mutually Exclusive", ["", "Training", "App"], {"conflicts": [(1, 2)]}),
        ("mutually_exclusive", ["no", "x", "X", "no"], {"groups": [None, "g", "g", None]}),
        ("Either/or", ["", "1", "1", "2"], {"groups": [None, "g", "g", "h"]}),
        ("Exclusive", ["", "App", "App"], {"groups": [None, "g", "g", None]}),
        ("group", ["a; b", "b;c", "c; a"], {"groups": [("a", "b"), ("b", "c"), ("a", "c"), None]}),
        ("group", ["a, b", "b, c", "a, c"], {"groups": [("a", "b"), ("b", "c"), ("a", "c"), None]}),
        ("group", ["a & b", "b", "A"], {"groups": [("a", "b"), "b", "a", None]}),
        ("group", ["Roof, north", "Roof, north", "R&D", "R&D"], {"groups": "gghh"}),
        ("Exactly one of", "aabb", {"groups": "aabb", "per_group": 1}),
        ("At least one of", "aabb", {"groups": "aabb", "per_group": (1, None)}),
        *(
            (f"Group {note}", "aaab", {"groups": "aaab", "per_group": allowed})
            for note, allowed in (
                *(("(max 2)", (0, 2)), ("(min 1)", (1, None)), ("[at least two]", (2, None))),
                *(("(min 1, max 2)", (1, 2)), ("(1..2)", (1, 2)), ("(<= 2)", (0, 2))),
                *(("(2 max)", (0, 2)), ("(one or more)", (1, None)), ("1 (up to 2)", (0, 2))),
                *(("(pick exactly 2)", 2), ("1", (0, 1))),
            )
        ),
        *(
            (title, ["", cell, "no"], {"excluded": [0, 1, 0, 0]})
            for title, cell in (
                *(("Exclude?", "Y"), ("EXCLUDED", "1"), ("Banned", "TRUE"), ("is_excluded", "x")),
                *(("Ausgeschlossen", "ja"), ("Do not select", "✓"), ("exclude", "exclude")),
            )
        ),
        ("Eligible", ["yes", "no", "yes", "yes"], {"excluded": [0, 1, 0, 0]}),
        ("Available", ["yes", "no", "yes", "yes"], {"excluded": [0, 1, 0, 0]}),
        ("Stock", ["inf", "2"], {"quantities": [math.inf, 2, 1, 1]}),
        ("Locked", ["", "yes"], {"required": [0, 1, 0, 0]}),
        ("Qty", ["∞", "2", "", "No limit"], {"quantities": [math.inf, 2, 1, math.inf]}),
    ],
)
def test_the_other_columns_of_rules(title, column, rules):
    assert read(plan(title, *column)) == changed(PLAN, **rules)


@pytest.mark.parametrize(("unit", "same"), [("k€", "EUR 000"), ("$m", "million USD")])
def test_a_budget_in_other_units_is_put_to_the_user(unit, same):
    table = f"project,NPV,cost ({unit})|{WORK}|"
    with pytest.raises(InputError, match=r"other units.*--capacity"):
        read(f"{table}|Budget (€),10000")
    assert read(f"{table}|Budget (€),10000", capacities={f"cost ({unit})": 10}) == PLAN
    assert read(f"{table}|Budget ({same}),10") == PLAN


def test_a_rule_in_numbers_stays_a_resource():
    instance = read(plan("mutually exclusive", *"0110", last="1"))
    assert instance == Instance(PLAN.profits, [[5, 4, 4, 2], [0, 1, 1, 0]], [10, 1])


@pytest.mark.parametrize(
    ("title", "column", "message"),
    [
        (
            "depends on",
            ["", "Platfrom"],
            "line 3.*unknown item 'Platfrom'; did you mean 'Platform'",
        ),
        ("not with", ["", "Signs; Trainig"], "did you mean 'Training'"),
        ("mutually exclusive", ["", "Trainig"], "did you mean 'Training'"),
        ("depends on", ["", "Platform or Signs"], "offers a choice"),
        ("mutually exclusive", ["yes (with App)", "yes (with Platform)"], "unknown item"),
        ("depends on", ["", "App"], "this item itself"),
        ("exclude", ["", "later"], "neither yes nor no"),
        ("choose one", "aabb", "--per-group 1"),
        ("Group (1-2)", "1122", "--per-group 0..2"),
        ("Group (pick 2)", "aabb", "--per-group 0..2"),
        ("group", ["a, x", "a, x", "a, y", "a, y"], "one group or several; give --group group"),
    ],
)
def test_a_bad_rule_is_named(title, column, message):
    with pytest.raises(InputError, match=message):
        read(plan(title, *column))


@pytest.mark.parametrize(
    ("title", "column", "option", "rules"),
    [
        ("after", ["", "Platform"], "requires", {"requires": [(1, 0)]}),
        ("Bemerkung", ["", "signs; training"], "conflicts", {"conflicts": [(1, 2), (1, 3)]}),
        (
            "rival",
            ["App", "Platform", "Signs", "Training"],
            "conflicts",
            {"conflicts": [(0, 1), (2, 3)]},
        ),
        ("include", ["yes", "no", "no", "no"], "required", {"required": [1, 0, 0, 0]}),
        *(
            (title, ["x"], "excluded", {"excluded": [1, 0, 0, 0]})
            for title in ("drop", "Rejected", "Do not fund", "Out of scope")
        ),
        *(
            (title, "aabb", "group", {"groups": "aabb"})
            for title in ("One per team", "Pick only one", "Max 1 a site", "Group (all or none)")
        ),
        ("Needs (any)", ["", "Platform; Signs"], "requires", {"requires": [(1, 0), (1, 3)]}),
        ("Quantity (min)", "2111", "quantity", {"quantities": [2, 1, 1, 1]}),
        (
            "status",
            ["mandatory", "optional", "excluded"],
            "required",
            {"required": [1, 0, 0, 0], "excluded": [0, 0, 1, 0]},
        ),
        ("exclusion class", ["s", "s"], "group", {"groups": ["s", "s", None, None]}),
        ("notes", ["cheap", "only if Platform is done", "late"], "ignore", {}),
        ("comment", ["", "runs on the Platform"], "ignore", {}),
        ("Alternatives", ["s", "s"], "group", {"groups": ["s", "s", None, None]}),
        ("one of", ["App", "Platform"], "conflicts", {"conflicts": [(0, 1)]}),
        ("how many", ["unlimited"], "quantity", {"quantities": [math.inf, 1, 1, 1]}),
        ("stage", ["draft", "Mandatory", "idea"], "required", {"required": [0, 1, 0, 0]}),
        ("notes", ["cheap", "Platform", "late", "risky"], "ignore", {}),
    ],
)
def test_a_column_that_looks_like_a_rule_is_put_to_the_user(title, column, option, rules):
    text = plan(title, *column)
    with pytest.raises(InputError, match=f'--{option} "?{re.escape(title)}'):
        read(text)
    assert read(text, **{option: title}) == changed(PLAN, **rules)
    assert read(text, ignore=title) == PLAN


@pytest.mark.parametrize(
    ("title", "column"),
    [
        ("category", ["IT", "IT", "Training", "Training"]),
        ("notes", ["needs a permit", "not before May", "Training is needed", "cheap"]),
        ("Required by", ["2027-01-05", "2027-03-01"]),
        ("approved", ["yes", "no", "yes", "yes"]),
        ("short name", ["Platform", "App", "Train", "Signs"]),
    ],
)
def test_other_text_is_left_out(title, column):
    instance, notes = understood(as_csv(cells(plan(title, *column))), strict=False)
    assert instance == PLAN
    assert f"Left out column '{title}': text" in notes


@pytest.mark.parametrize(
    "remark",
    [
        *("App requires Platform", "Note: choose at most three", "cost + hours <= 12"),
        *("Mandatory projects", "App and Signs are mutually exclusive", "Minimum return,8%"),
        *("Projects to choose,3", "Minimise the cost", "Max projects per team,2"),
        *("Min cost per project,,3", "cost of IT <= 4", "the cost is a minimum", "Minimum?,,yes"),
        *("App -> Platform", "App,Platform", "Conflicts", "App and Signs are alternatives"),
        "We need 2 projects or more",
    ],
)
def test_a_row_that_looks_like_a_rule_is_put_to_the_user(remark):
    data = as_csv(cells(f"project,NPV,cost|{WORK}|budget,,10|{remark}"))
    with pytest.raises(InputError, match="--skip-row 7"):
        understood(data)
    assert understood(data, skip_rows=7)[0] == PLAN


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("Max projects,3", (0, 3)),
        ("Max. number of projects,,3", (0, 3)),
        ("Minimum number of items: 2", (2, None)),
        ("items to choose: 2..3", (2, 3)),
        ("Min projects,1|Max projects,2", (1, 2)),
    ],
)
def test_a_count_in_the_table_yields_to_the_flag(line, count):
    table = f"project,NPV,cost|{WORK}|budget,,10"
    assert read(f"{table}|{line}") == read(f"{line}|{table}") == changed(PLAN, count=count)
    assert read(f"{table}|{line}", count=1) == changed(PLAN, count=1)


TICKED = "project,NPV,cost,select|Platform,1,5,1|App,12,4,1|Training,7,4,0|Signs,3,2,0"


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{TICKED}|{row}|budget,,10"
            for row in (
                *("Total,13,9,2", "Used,,9", "SUMPRODUCT,13,9", ",13,9", "Total NPV,13"),
                *("Selected,13,9|Remaining,,1", "Verbraucht,13,9|,,<=", "Cost used,,9"),
            )
        ),
        f"{TICKED}|budget,,10|,,>=|Used,13,9",
        f"{TICKED.replace(',1|', ',0|')}|Total selected,0,0|budget,,10",
        f"{TICKED.replace(',1|', ',yes|').replace(',0', ',no')}|Chosen,13,9|budget,,10",
        f"{TICKED}|Used,12,4|,,<=|Available,,10",
    ],
)
def test_what_a_selection_uses_is_no_item(text):
    assert read(text, ignore="select") == PLAN
    assert understood(as_csv(turned(cells(text))), ignore="select")[0] == PLAN


@pytest.mark.parametrize("row", ["Our plan,13,9", "Total selected,12,4", "Used,12,4"])
def test_a_doubtful_sum_is_put_to_the_user(row):
    data = as_csv(cells(f"{TICKED}|{row}|budget,,10"))
    with pytest.raises(InputError, match="--skip-row 6"):
        understood(data, ignore="select")
    assert understood(data, ignore="select", keep_rows=6)[0].items == 5


@pytest.mark.parametrize("limit", ["", "2"])
def test_the_ticks_are_no_resource(limit):
    with pytest.raises(InputError, match=r"choice of items.*--ignore select"):
        read(f"{TICKED}|budget,,10,{limit}")


def test_a_sumproduct_is_known_by_its_formula():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(cells(f"{TICKED}|Scenario,,|budget,,10")):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B6", "=SUMPRODUCT(B2:B5,$D$2:$D$5)", None, 8)
        sheet.write_formula("C6", "=SUMPRODUCT(C2:C5,$D$2:$D$5)", None, 9)
    assert understood(data.getvalue(), ignore="select")[0] == PLAN


@pytest.mark.parametrize(
    "text",
    [
        "Capital plan||Investment,1,2,3,4,Budget|NPV,1,12,7,3|Cash,5,4,4,2,10",
        ",A,B,C,D,,Limit|cost,5,4,4,2,<=,10|value,1,12,7,3",
        "Project,A,B,C,D,Total value,Max|NPV,1,12,7,3,23|cost,5,4,4,2,15,10",
        "Item,A,B,C,D|Value,1,12,7,3|Weight,5,4,4,2||Capacity,10",
        "Details,Values|Item,A,B,C,D,Max,Remarks|NPV,1,12,7,3,,fine|cost,5,4,4,2,10,fine",
        "Item,A,B,C,D,Max|NPV,1,12,7,3|cost,5,4,4,2,10|Total,6,16,11,5,10",
        "Max,A,B,C,D,Item|,1,12,7,3,NPV|10,5,4,4,2,cost",
        "Capacity,10|Values,1,12,7,3|Weights,5,4,4,2",
        "item,value,weight,capacity|a,1,5,10|b,12,4,10|c,7,4,10|d,3,2,10",
        "value,weight,Capacity|1,5,0|12,4,0|7,4,10|3,2,0",
        "Max weight,item,value,weight|10,a,1,5|,b,12,4|,c,7,4|,d,3,2",
        "item,value,weight,,|a,1,5,,|b,12,4,,Capacity|c,7,4,,10|d,3,2",
        "value,weight,,Resource,Limit|1,5,,weight,10|12,4|7,4|3,2",
        f"Knapsack capacity =,10|item,value,weight|{WORK}",
        "Budget,10|item,cost,value|a,5,1|b,4,12|c,4,7|d,2,3",
        f"item,value,weight|{WORK}|Capacity,10",
    ],
)
def test_shapes(text):
    assert read(text) == PLAN


def test_flags_name_rows_and_columns_where_items_run_across():
    text = "Project,A,B,C,D,E,Budget|NPV,1,12,7,3,9|cost,5,4,4,2,?,10|rank,1,2,3,4,5"
    with pytest.raises(InputError, match=r"--ignore rank.*--items-in rows"):
        read(text)
    with pytest.raises(InputError, match=r"column F, row 'cost'.*--ignore \"column F\""):
        read(text, ignore="rank")
    assert read(text, ignore=["rank", "E"]) == PLAN
    assert understood(as_csv(cells(text)), skip_rows=4, ignore="column F")[0] == PLAN


@pytest.mark.parametrize(
    ("foot", "options"),
    [
        ("", {"capacities": {"amount": 6}}),
        ("|Limit,6", {}),
        ("|Target,6", {"capacities": {"amount": 6}}),
    ],
)
def test_one_column_is_profit_and_resource(foot, options):
    instance = read(f"invoice,amount|a,4|b,5|c,2{foot}", profit="amount", **options)
    assert instance == Instance([4, 5, 2], [[4, 5, 2]], [6])


def test_a_bare_list_of_amounts():
    instance, _ = understood("Amount\n4\n5\n2\n", profit="amount", capacities={"amount": 6})
    assert instance == Instance([4, 5, 2], [[4, 5, 2]], [6])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"item,value (minimize),price,protein|{FOOD}|max,,8|min,,,20", {}),
        (f"{MEAL}|{FOOD}|,min,<=,>=|limit,,8,20", {}),
        (f"item,cost (min),price,protein|{FOOD}|max,,8|min,,,20", {"profit": "cost"}),
    ],
)
def test_the_table_may_say_that_it_minimises(text, options):
    assert read(text, **options) == changed(DIET, minimize=True)


def test_a_minimum_on_the_profit_needs_its_flag():
    text = f"{MEAL}|{FOOD}|max,,8|min,9,,20"
    with pytest.raises(InputError, match="--minimum value=AMOUNT"):
        read(text)
    assert read(text, minimums={"value": 9}).minimums.tolist() == [9, -math.inf, 20]


def test_a_sheet_of_rules_is_not_passed_over():
    data = as_xlsx(Plan=cells(plan("notes")), More=[["project", "depends on"], ["App", "Platform"]])
    with pytest.raises(InputError, match=r"sheet 'More'.*--sheet Plan"):
        understood(data)
    assert understood(data, sheet="Plan")[0] == PLAN


def test_a_frame_takes_the_rules_and_the_options():
    frame = pd.DataFrame(
        {"id": [1, 2, 3], "cost": [4, 5, 6], "fill": [1, -2, 3], "depends on": [None, 1, 2]}
    )
    options = {"minimize": True, "allow_negative": True, "count": (1, 2)}
    expected = Instance(
        [4, 5, 6], [[1, -2, 3]], [None], minimums=[-1], requires=[(1, 0), (2, 1)], **options
    )
    assert from_frame(frame, profit="cost", minimums={"fill": -1}, **options) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": "3..2"}, "--count: the least count, 3, is above"),
        ({"count": "some"}, "--count: expected a whole number"),
        ({"count": ".."}, "--count: expected a whole number"),
        ({"per_group": ["1", "2"]}, "given twice"),
        ({"per_group": {"rof": 1}}, "--per-group: unknown group 'rof'; did you mean 'roof'"),
        ({"per_group": 1, "ignore": "group"}, "no item has a group.*--group COLUMN"),
        ({"minimums": {"cots": 1}}, "--minimum: .*did you mean 'cost'"),
        ({"minimums": {"cost": -1}}, "--allow-negative"),
        ({"minimize": "no"}, "expected True or False"),
        ({"items_in": "cols"}, "--items-in: .*did you mean 'columns'"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(InputError, match=message):
        read(plan("group", "roof", "roof"), **options)
