"""Where rules come from, and how they steer the reading of their table."""

import io
import json
from decimal import Decimal
from itertools import product

import numpy as np
import openpyxl
import polars as pl
import pytest

import knaplab
from knaplab.formats.reading import read_file
from knaplab.suites.catalog import load_suites
from tests.language.tables import PLAN, STATED, best, reading

RULES = ["maximize sum(Benefit)", "sum(Cost) <= 140"]  # Solar and CRM, 204


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_file_as_any_editor_saves_it(tmp_path, encoding, ending):
    lines = ["MAXIMISE Sum(benefit) # café", "", "\tsum([cost (k€)])\xa0<= 140", "never “crm”"]
    (tmp_path / "r").write_bytes(ending.join(lines).encode(encoding))
    assert best(tmp_path / "r") == [150]


def test_files_and_flags_add_up(command, tmp_path):
    for name, text in (("plan.csv", PLAN), ("a.rules", RULES[0]), ("b.rules", RULES[1])):
        (tmp_path / name).write_text(text, "utf-8")
    given = ("--rules", "a.rules", "--rules", "b.rules", "--rule", 'never "CRM"')
    given += ("--rule", "then minimize count()", "--count", "1")
    assert json.loads(command("solve", "plan.csv", *given, "--json").stdout)["aims"] == [84, 1]
    refused = command("solve", "plan.csv", *given, "--certificate", "a.rules", status=2)
    assert "already uses that file" in refused.stderr


def test_a_frame():
    frame = pl.read_csv(PLAN.encode())
    assert knaplab.solve(knaplab.from_frame(frame, rules=RULES)).value == 204
    fewest = ["minimize count()", "count() >= 1 per Region"]
    assert knaplab.solve(knaplab.from_frame(frame["Project", "Region"], rules=fewest)).value == 2


def test_without_an_aim_the_table_is_read_as_ever():
    with pytest.raises(knaplab.InputError, match="no capacity for 'Risk'"):
        reading("sum(Cost) <= 140")
    assert best("sum(Cost) <= 140", ignore="Risk") == [204]
    assert best(["then minimize count()", "sum(Cost) <= 140"], ignore="Risk") == [204, 2]


def test_a_soft_limit_costs_the_profit_that_a_flag_names():
    assert best("sum(Cost) <= 100 else 1.3 each", profit="Benefit") == [159.5]
    assert best("sum(Cost) >= 300 else 0.5 each") == [20]


@pytest.mark.parametrize(
    ("rules", "table", "value"),
    [
        ("maximize sum(Benefit)", PLAN + "Budget,,140,,\n", 204),
        ("maximize sum(Benefit)", PLAN + "Budget,0,140,,\n", 204),
        ("maximize sum(Benefit)", PLAN + "Budget,140,,,\n", 204),
        ("maximize count()", PLAN + "\nBudget,170\n", 3),
        ("maximize sum(Reach)", PLAN.replace("Benefit", "Reach") + "Budget,140,,,\n", 204),
        ("maximize sum(Hours)", "Job,Hours,Cost\na,5,1\nb,4,8\nc,2,3\nLimit,8,\n", 7),
        ("maximize sum(Cost)", "Job,Cost,Hours\na,5,1\nb,4,8\nc,2,3\nBudget,8,\n", 7),
        ("maximize count()\ncount() <= 1 per Team", "Name,Team\na,x\nb,\nc,x\nd,\n\nDraft\n", 3),
        ('maximize sum(V)\nnever "a"', "Name,V\na,#N/A\nb,1\nc,2\n", 3),
        ('maximize sum(V)\nnever "Mayor’s park"', "Name,V\nMayor's park,3\nb,1\n", 1),
        ('maximize sum(V)\nnever where D = "2027-05-01"', "Name,V,D\na,3,2027-05-01 00:00:00\n", 0),
        ("maximize sum(Cost)", PLAN + "Budget,,139,,\n", 135),
        ("maximize count()", PLAN + "Budget,,170,,\n", 3),
        ("maximize count()", "Job,Cost,Hours\na,5,1\nb,4,8\nc,2,3\nBudget,9,8\n", 2),
        ("minimize sum(Cost)", PLAN + "Minimum,150,,,\n", 95),
        (RULES, "Plan for 2027\n\n" + PLAN + "Total,315,260,,\nDrawn up in May\n", 204),
        ("maximize count()", "Plan for 2027\n\n" + PLAN + "Total,315,260,,\n", 4),
        (RULES, "Project,Roof,Solar,Gym,CRM\nBenefit,45,84,66,120\nCost,75,50,45,90\n", 204),
        (RULES, "Project;Benefit;Cost\nA;1,5;70,5\nB;2,25;69,5\nC;1.000,00;140,01\n", 3.75),
        (RULES, PLAN.replace("Risk", "Must").replace(",3\n", ",\n").replace(",4\n", ",\n"), 129),
        ('maximize count()\n"a" excludes "b"', "Guest\na\nb\nc\n", 2),
        ("maximize sum(V)\naverage(Rate) <= 5%", "N,V,Rate\na,1,4%\nb,2,6%\nc,5,9%\n", 3),
        ("maximize sum(V)\nsum(W) <= 7", "N,V,W,Quantity\na,3,2,unlimited\nb,1,1,\n", 10),
        ('maximize sum(V)\nnever "7"', "ID,Name,V\n7,a,3\n8,b,1\n", 1),
        ('maximize sum(V)\nnever "24"" screen"', 'Name,V\n"24"" screen",3\nb,1\n', 1),
        (
            "maximize sum(V)\nsum(Capacity) <= 20",
            "N,V,W,Capacity\na,1,9,10\nb,2,9,10\nc,4,9,10\n",
            6,
        ),
        ("maximize sum(V)\naverage(Risk) <= 3", "N,V,Risk (max 5)\na,1,1\nb,2,4\nc,4,5\n", 5),
        ("maximize count()\ncount() <= 1 per Team", "Name,Team\nMax,x\nb,x\nMin,y\n", 2),
        ("maximize sum(Total)\nsum(Count) <= 3", "Name,Total,Count\na,3,2\nb,4,2\n", 4),
        ('assign Y from "1", "3"\nmaximize sum(V * Y)\nsum(Y) <= 4', "N,V\na,3\nb,2\n", 11),
    ],
)
def test_tables(rules, table, value):
    assert best(rules, table) == [value]


def test_once_the_aim_is_stated_no_column_raises_a_question():
    table = "Name,V,Available,Stage\na,3,no,Cancelled\nb,2,,\nc,2,,\nd,4,,\n"
    instance, _ = reading("maximize sum(V)", table, strict=True)
    assert not instance.unread.columns and knaplab.solve(instance).value == 11


def test_a_column_of_groups_keeps_its_meaning_and_says_so():
    rules, table = [RULES[0], "count() <= 2 per Group"], PLAN.replace("Region", "Group")
    assert any("also limits each of its groups" in note for note in reading(rules, table)[1])
    assert (best(rules, table), best(rules, table, ignore="Group")) == ([204], [315])


def test_a_column_of_quantities_that_is_summed_says_so():
    rule, table = "maximize sum(Price * Quantity)", "Order,Price,Quantity\na,10,3\n"
    assert any("also gives the copies" in note for note in reading(rule, table)[1])
    assert (best(rule, table), best(rule, table, ignore="Quantity")) == ([90], [30])


@pytest.mark.parametrize(
    ("rule", "asks"),
    [
        ("sum(Outlay) <= 100", True),
        ("sum(V) >= -100 per Name", True),
        ("sum(Outlay) >= -100", False),
        ("sum(-Outlay) <= 100", False),
        ("sum(V) >= 0", False),
    ],
)
def test_a_limit_that_amounts_of_the_other_sign_cannot_reach_is_a_question(rule, asks):
    instance, _ = reading(["maximize sum(V)", rule], "Name,V,Outlay\na,1,-70\nb,2,-60\n")
    assert [(q.kind, q.place) for q in instance.questions] == [("sign", "rule 2")] * asks


def test_the_items_of_an_export_are_not_named_by_a_date():
    table = "born,first,last,V\n1990-01-02,Al,Ames,3\n1991-03-04,Al,Boyd,2\n1992-05-06,Bo,Cole,1\n"
    assert reading("maximize sum(V)", table)[0].item_names == ("Ames", "Boyd", "Cole")


def test_numbers_are_exact():
    table = "Name,V,W\na,1,0.1\nb,1,0.2\nc,1,0.30000001\n"
    assert best("maximize sum(V)\nsum(W * 3) <= 90%", table) == [2]
    big = "Name,V\na,3000000001\nb,3000000000\n"
    rule = "never where V * V * V - 27000000000000000000000000000 > 0"
    assert best(["maximize sum(V * 0.001)", rule], big) == [Decimal(3000000)]


def test_floats_with_all_their_digits_are_rounded_on_the_safe_side():
    table = "Name,V,W\n" + "".join(f"n{k},{k},{k * 1000 / 7!r}\n" for k in range(1, 6))
    instance, notes = reading("maximize sum(V)\nsum(W * 1.0125) <= 1013", table)
    assert any(note.startswith("Rounded 'sum(W * 1.0125) <= 1013'") for note in notes)
    assert knaplab.solve(instance).value == 7


@pytest.mark.parametrize("aim", ["maximize sum(V)", "maximize sum(V) + 1000", "# that of --profit"])
def test_floats_with_all_their_digits_leave_room_for_costs_and_constants(aim):
    items = [(100 / (k + 3), 10 / (k + 7)) for k in range(6)]
    table = "Name,V,W\n" + "".join(f"n{k},{v!r},{w!r}\n" for k, (v, w) in enumerate(items))
    options = {"profit": "V"} if "#" in aim else {}
    [value] = best([aim, "sum(W) <= 3 else 17.25 each"], table, **options)
    sums = (np.array(chosen) @ items for chosen in product((0, 1), repeat=len(items)))
    optimum = max(v - 17.25 * max(w - 3, 0) for v, w in sums) + 1000 * ("+" in aim)
    assert float(value) == pytest.approx(optimum, abs=1e-8)


def test_counts_dependencies_and_conflicts_are_no_rows():
    rules = [*RULES, "count() <= 1 per Region", '"Solar" needs "Roof"', '"Gym" excludes "Roof"']
    instance, _ = reading(rules)
    assert (instance.constraints, len(instance.per_group)) == (1, 2)
    assert (instance.requires.tolist(), instance.conflicts.tolist()) == ([[1, 0]], [[0, 2]])


def workbook(rules, **others):
    book = openpyxl.Workbook()
    book.remove(book.active)
    plan = [[int(c) if c.isdigit() else c for c in line.split(",")] for line in PLAN.splitlines()]
    for name, rows in {"Rules": rules, "Plan": plan, **others}.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "rules",
    [
        [[RULES[0]], [], [RULES[1]]],
        [["Rule", "Why"], [RULES[0], "the board's aim"], [RULES[1], "agreed in May"]],
        [[None, "# Our rules"], [None, RULES[0]], [None, "sum(Cost)", "<=", 140]],
        [[1, RULES[0]], [2, RULES[1]]],
        [RULES],
        [["\n".join(RULES)]],
    ],
)
@pytest.mark.parametrize("options", [{}, {"sheet": "Plan"}])
def test_a_sheet_of_rules(rules, options):
    [instance], _ = read_file("b.xlsx", workbook(rules), strict=True, **options)
    assert knaplab.solve(instance).value == 204


def test_a_sheet_of_rules_comes_before_others_and_picks_its_table():
    other = [["Name", "Value", "Weight"], ["x", 1, 2], ["y", 3, 4]]
    data = workbook([[rule] for rule in RULES], Old=other)
    [instance], _ = read_file("b.xlsx", data, rules="then minimize count()")
    assert knaplab.solve(instance).aims == [204, 2]
    assert [asked.place for asked in instance.questions] == ["b.xlsx, sheet 'Old'"]


@pytest.mark.parametrize("rules", [[["maximze sum(Benefit)"]], [[RULES[0]], ["Spend under 140"]]])
def test_a_mistake_on_the_sheet_is_never_passed_over(rules):
    with pytest.raises(knaplab.InputError, match=rf"sheet 'Rules', row {len(rules)}, character"):
        read_file("b.xlsx", workbook(rules))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (['="sum(Cost) <= " & Plan!C2'], "cell A2: the formula has never been calculated"),
        (["#REF!"], "cell A2: .* is an error value"),
        ([RULES[1], "per Region,"], "row 2, character"),
        ([RULES[1], "else 2"], "expected 'each'"),
    ],
)
def test_no_part_of_a_rule_on_the_sheet_is_dropped(row, cause):
    with pytest.raises(knaplab.InputError, match=cause):
        read_file("b.xlsx", workbook([[RULES[0]], row]))


def test_a_rule_that_is_struck_out_or_hidden_is_a_question():
    book = openpyxl.load_workbook(io.BytesIO(workbook([[rule] for rule in RULES])))
    book["Rules"].row_dimensions[1].hidden = True
    book["Rules"]["A2"].font = openpyxl.styles.Font(strike=True)
    book.save(data := io.BytesIO())
    [instance], _ = read_file("b.xlsx", data.getvalue())
    asked = [(question.kind, question.place[-5:]) for question in instance.questions]
    assert asked == [("hidden", "row 1"), ("struck out", "row 2")]


def test_a_sheet_of_prose_is_a_question():
    data = workbook([["Never spend over 140"], ["Budget = 140"]])
    [instance], _ = read_file("b.xlsx", data, capacities={"Cost": 140}, ignore="Risk")
    assert not instance.stated and "sheet 'Rules'" in instance.questions[-1].place


@pytest.mark.parametrize("rules", ["problems/plan.rules", RULES, "\n".join(RULES)])
def test_a_suite(tmp_path, rules):
    (folder := tmp_path / "problems").mkdir()
    (folder / "plan.csv").write_text(PLAN, "utf-8")
    (folder / "plan.rules").write_text("\n".join(RULES))
    declared = tmp_path / "suites.yaml"
    declared.write_text(json.dumps({"mine": {"folder": "problems", "rules": rules}}))
    suite = load_suites(declared)["mine"]
    [entry], key = suite.build(tmp_path), suite.key()
    assert knaplab.solve(entry.instance).value == 204
    (folder / "plan.rules").write_text(RULES[0])
    assert (load_suites(declared)["mine"].key() != key) == (rules == "problems/plan.rules")


@pytest.mark.parametrize("name", ["capital.xlsx", "capital.ods"])
def test_a_workbook_saved_by_libreoffice(name):
    [instance] = knaplab.read(STATED / name, strict=True)
    assert knaplab.solve(instance).aims == [354, 265]
