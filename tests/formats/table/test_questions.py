"""What is not used is asked about by its shape, in words that no list holds."""

import csv
import io
import json
import shlex

import openpyxl
import polars as pl
import pytest
import xlsxwriter
import yaml
from click.testing import CliRunner
from openpyxl.comments import Comment
from openpyxl.styles import Font

import knaplab
from knaplab import InputError
from knaplab.cli import application
from knaplab.suites.folder import FolderSuite
from tests.tables import INPUTS, as_csv, as_xlsx, saved, understood

NAMES = ["Dach", "Kessel", "Sporthalle", "Kiosk", "Aufzug", "Portal"]
ROWS = [
    ["Project", "NPV", "Cost"],
    *([name, 20 + at * at, 10 + 3 * at] for at, name in enumerate(NAMES)),
    ["Budget", None, 50],
]
CASES = [
    case
    for case in csv.DictReader(
        (INPUTS / "questions" / "expected.csv").read_text("utf-8").splitlines()
    )
    if case["file"].endswith((".csv", ".xlsx", ".ods", ".xls"))
]


def with_column(title, cells):
    return [[*row, cell] for row, cell in zip(ROWS, [title, *cells.split("|"), ""], strict=True)]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def questions(data, **options):
    return understood(data, strict=False, **options)[0].questions


def solve(*words):
    return CliRunner().invoke(application, ["solve", *map(str, words)])


def assert_settled_either_way(data, asked):
    """Each remedy that has nothing to fill in is accepted, and ends the question."""
    ways = [way for way in asked.remedies if way.option and way.values != ("RULE",)]
    assert ways
    for option, values, _ in ways:
        value = values[0] if option in ("sheet", "quantity") else list(values)
        if option in ("capacities", "minimums"):
            value = dict([values[0].rsplit("=", 1)])
        left = questions(data, **{option: value}, allow_negative=True)
        assert (asked.kind, asked.place) not in [(each.kind, each.place) for each in left]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_sample_files(case):
    run = solve(INPUTS / "questions" / case["file"], *shlex.split(case["flags"]), "--json")
    if case["value"]:
        facts = json.loads(run.stdout)
        assert (facts["value"], facts["status"]) == (float(case["value"]), "optimal")
        assert facts["questions"] == []
    elif case["file"].startswith(("error", "uncalculated")):
        assert run.exit_code == 2
        assert case["names"] in run.stderr.partition(case["file"])[2]
    else:
        asked = [q["place"] + q["seen"] for q in json.loads(run.stdout)["questions"]]
        assert any(case["names"] in text.partition(case["file"])[2] for text in asked)


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Gestrichen", "||x|||"),
        ("Pakollinen", "ei|kyllä|ei|ei|ei|kyllä"),
        ("Отклонён", "нет|нет|да|Нет|нет|нет"),
        ("必須", "|○||○|○|○"),
        ("Kötelező", "-|-|igen|-|-|-"),
        ("Uwagi", '|sponsor "X" się wycofał||||pilne'),
        ("Önce", "|Dach|||Kessel; Portal|"),
        ("Σχόλια", "καλό|ακριβό|μετά το Kessel|φθηνό|νέο|παλιό"),
        ("Huom", "halpa|kallis|vain jos #2 tehdään|uusi|vanha|iso"),
        ("Vastuu (enintään 1)", "Ann|Bo|Cy|Ann|Di|Bo"),
        ("Legal", "Y|N|N|TBC|N|Y"),
        ("備考", "安い|高い|Kesselの後|早い|大|小"),
        ("Frozen?", "TRUE|FALSE|FALSE|FALSE|TRUE|FALSE"),
    ],
)
def test_a_column_is_asked_about(title, cells, turn):
    data = as_csv(turn(with_column(title, cells)))
    (asked,) = questions(data)
    assert asked.kind == "column"
    assert title in asked.place
    assert_settled_either_way(data, asked)


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Owner", "Ann|Bo|Cy|Ann|Di|Bo"),
        ("Właściciel", "Jan Lis|Ewa Sowa||Jan Lis|Ola Bąk|Ewa Sowa"),
        ("Phase", "Phase 1|Phase 2|Phase 3|Phase 1|Phase 2|Phase 3"),
        ("Start", "2027-01-05|2027-02-01|2027-03-01|2027-01-05|2028-01-01|2027-09-09"),
        ("Status", "Not started|Draft|Ready|Draft|Ready|Not started"),
        ("Scope", "new tiles|2 boilers|a floor|a till|a car|a site"),
        ("Currency", "EUR|EUR|EUR|EUR|EUR|EUR"),
        ("Product group", "a|a|b|b|c|c"),
        ("Beschreibung", "Dach neu decken|alt|für Schulen|am Eingang|im Altbau|für Bürger"),
    ],
)
def test_other_columns_are_only_named(title, cells):
    instance, _ = understood(as_csv(with_column(title, cells)))
    assert instance.unread.columns == (title,)


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize("above", [True, False])
@pytest.mark.parametrize(
    "line",
    [
        "IT-ramme: 150",
        "Enintään 3 hanketta",
        "Kessel ei ilman Dach",
        "最多3个项目",
        "Sobre TI: 2020",
        "Projects selected: 3",
        *("Dach+Kiosk: vain toinen", "Kiosk's out", "DachとKioskは不可", "Top3", "Nord:Süd 60:40"),
    ],
)
def test_a_line_is_asked_about(line, above, turn):
    rows = turn(ROWS)
    data = as_csv([[line], [], *rows] if above else [*rows, [], [line]])
    (asked,) = questions(data)
    assert (asked.kind, line in asked.seen) == ("line", True)
    assert_settled_either_way(data, asked)


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize(
    "line",
    [
        *(["Investitionsplan 2027/28"], ["Plan FY27, Q3 (€000)"], ["Stand: 05.01.2027 14:30"]),
        *(["As of 5 May 2027"], ["2027年度投資計画"], ["Prepared by", "Max"], ["Total: 175"]),
        *(["5-year plan v2.1 (in $1,000s)"], ["2027"], ["Plan FY 27/28"], ["案件一覧"]),
        *(["2027年3月15日"], ["Actualizado el 12 de marzo de 2027"], ["Savings in tCO2e"]),
    ],
)
def test_a_title_is_not(line, turn):
    assert not questions(as_csv([line, [], *turn(ROWS)]))


def test_a_remark_beside_the_limits_is_asked_about():
    rows = with_column("Owner", "Ann|Bo|Cy|Ann|Di|Bo")
    rows[-1][-1] = "waarvan 20 voor ICT"
    (asked,) = questions(as_csv(rows))
    assert asked.place == "plan, cell D8"
    assert_settled_either_way(as_csv(rows), asked)


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([*ROWS, ["最多三个项目"]], "line 9"),
        ([*ROWS, ["3-project limit"]], "line 9"),
        ([*ROWS, ["ICT-kehys", 150, 40]], "line 9 ('ICT-kehys')"),
        ([*ROWS[:4], ["Részösszeg", 65, 39], *ROWS[4:]], "line 5 ('Részösszeg')"),
        ([*ROWS[:-1], ["Budget (waarvan 20 voor ICT)", None, 50]], "cell A8"),
        ([*ROWS[:-1], ["Budget ohne Dach", None, 50]], "cell A8"),
        ([["Project", "NPV", "Cost (max 40)"], *ROWS[1:]], "column 'Cost (max 40)'"),
        ([["Project", "NPV (at least 40)", "Cost"], *ROWS[1:]], "column 'NPV (at least 40)'"),
    ],
)
def test_what_may_be_no_item_or_more_than_a_label_is_asked_about(rows, place):
    (asked,) = questions(as_csv(rows))
    assert asked.place == f"plan, {place}"
    assert_settled_either_way(as_csv(rows), asked)


def test_exceptions_to_one_value_are_asked_about():
    stages = ["ok"] * 6 + ["wstrzymany", "nowy"]
    rows = [[f"p{at}", 9, at + 1, stage] for at, stage in enumerate(stages)]
    (asked,) = questions(as_csv([["item", "NPV", "cost", "Stan"], *rows]), capacities={"cost": 9})
    assert "wstrzymany" in asked.seen


def test_a_long_name_is_found_in_a_line():
    name = "Replace the old roof (north) of the main hall"
    (asked,) = questions(as_csv([ROWS[0], [name, 7, 9], *ROWS[1:], [f"{name} entfällt"]]))
    assert asked.seen.endswith("an item's name")


def test_a_line_is_not_ignored_with_the_column_that_it_begins_in():
    rows = [*with_column("Owner", "Ann|Bo|Cy|Ann|Di|Bo"), ["", "", "", "enintään 3"]]
    (asked,) = questions(as_csv(rows), ignore="Owner")
    assert asked.place == "plan, line 9"


def test_blocks_and_lines_are_asked_about_though_rules_state_the_aim():
    rules = ["maximize count()", "sum(Cost) <= 40"]
    beside = [ROWS[0] + [""] * 3, ROWS[1] + ["", "Varaus", 20], *ROWS[2:]]
    assert [asked.place for asked in questions(as_csv(beside), rules=rules)] == ["plan, column F"]
    (asked,) = questions(as_csv([*ROWS[:-1], [], ["Varaus", "", 20]]), rules=rules)
    assert "Varaus" in asked.place


def test_a_limit_in_words_is_asked_about():
    (asked,) = questions(
        as_csv([*ROWS[:-1], ["Budget", "", "ikke fastsat", ""], ["Minimum", "", 9]])
    )
    assert "ikke fastsat" in asked.seen


@pytest.mark.parametrize("row", [["Basen", "", "", "Ola"], ["Max projects", 2, "", "per owner"]])
def test_an_item_without_numbers_and_a_narrowed_count_are_asked_about(row):
    (asked,) = questions(as_csv([*with_column("Owner", "Ann|Bo|Cy|Ann|Di|Bo"), row]))
    assert row[-1] in asked.seen


def test_a_suite_names_its_own_keys(tmp_path):
    (tmp_path / "plan.csv").write_bytes(as_csv(with_column("Zrušeno", "|x||||")))
    (notice,) = FolderSuite(folder=tmp_path, label="own").notices()
    options = yaml.safe_load(notice.split("`")[3])
    assert options == {"options": {"excluded": ["Zrušeno"]}}
    suite = FolderSuite(folder=tmp_path, label="own", **options)
    assert (suite.notices(), suite.contents[0][0].instance.excluded.sum()) == ([], 1)


def test_a_sheet_is_asked_about_unless_it_is_empty():
    data = as_xlsx(Plan=ROWS, Oletukset=[["Hankkeita enintään", 3]], Sheet3=[])
    (asked,) = questions(data)
    assert asked.place == "plan, sheet 'Oletukset'"
    assert_settled_either_way(data, asked)


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize("kind", ["struck out", "hidden", "comment"])
def test_markup_is_asked_about(kind, turn):
    book = openpyxl.Workbook()
    for row in turn(ROWS):
        book.active.append(row)
    cell = book.active["A3" if turn is list else "C1"]
    if kind == "hidden":
        sheet = book.active
        (sheet.row_dimensions[3] if turn is list else sheet.column_dimensions["C"]).hidden = True
    else:
        cell.font = Font(strike=kind == "struck out")
        cell.comment = Comment("peruttu", "") if kind == "comment" else None
    (asked,) = questions(saved(book))
    assert asked.kind == kind
    assert (cell.coordinate if kind == "comment" else "Kessel") in asked.place
    assert_settled_either_way(saved(book), asked)


def workbook(rows):
    return openpyxl.load_workbook(io.BytesIO(as_xlsx(rows)))


@pytest.mark.parametrize(("cell", "place"), [("D3", "row 3 ('Kessel')"), ("A8", "cell A8")])
def test_a_struck_id_or_label_is_asked_about(cell, place):
    book = workbook(with_column("ID", "a1|a2|a3|a4|a5|a6"))
    book["Plan"][cell].font = Font(strike=True)
    (asked,) = questions(saved(book))
    assert (asked.kind, asked.place) == ("struck out", f"plan, sheet 'Plan', {place}")


def test_a_limit_merged_over_two_resources_is_asked_about():
    rows = with_column("Hours", "1|2|3|4|5|6")
    rows[-1][-1] = 30
    book = workbook([*rows, ["Minimum", None, 20]])
    book["Plan"].merge_cells("C9:D9")
    (asked,) = questions(saved(book))
    assert asked.place.endswith("cell C9")


def test_a_sheet_of_nothing_but_a_formula_is_asked_about():
    (asked,) = questions(as_xlsx(Plan=ROWS, Varaus=[["=Plan!C8-20"]]))
    assert asked.place == "plan, sheet 'Varaus'"


def test_a_damaged_xls_is_refused():
    with pytest.raises(InputError, match="damaged"):
        questions((INPUTS / "questions" / "merged.xls").read_bytes()[:1500])


def test_a_text_box_is_asked_about():
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(ROWS):
            sheet.write_row(at, 0, row)
        sheet.insert_textbox("F2", "nur eines der Bäder")
    (asked,) = questions(stream.getvalue())
    assert asked.place.endswith("cell F2")
    assert "Bäder" in asked.seen
    assert_settled_either_way(stream.getvalue(), asked)


def test_an_error_stops_nothing_in_a_total_or_in_a_limit_that_a_flag_replaces():
    plain = understood(as_csv(ROWS))[0]
    assert understood(as_csv([*ROWS, ["Total", "#DIV/0!", 105]]))[0] == plain
    broken = as_csv([*ROWS[:-1], ["Budget", None, "#REF!"]])
    assert understood(broken, strict=False, capacities={"Cost": 50})[0] == plain


def test_outlays_are_asked_about_beside_a_small_inflow_and_in_a_rule():
    data = "item,NPV,cash\na,5,(40)\nb,7,(60)\nc,1,{}\n"
    (asked,) = questions(data.format(2), allow_negative=True, capacities={"cash": 80})
    assert asked.kind == "sign"
    (asked,) = questions(data.format(-2), rules="sum(cash) <= 80")
    assert asked.kind == "sign"
    assert not questions(data.format(-2), rules="sum(-cash) <= 80")


def test_outlays_in_brackets_are_asked_about():
    data = "item,NPV,cash\na,5,(4)\nb,7,(6)\nAvailable,,8\n"
    (asked,) = questions(data, allow_negative=True)
    assert asked.remedies[0][:2] == ("minimums", ("cash=-8",))
    instance, _ = understood(data, allow_negative=True, minimums={"cash": -8})
    assert knaplab.solve(instance).value == 7


@pytest.mark.parametrize(("budget", "kinds"), [(4, []), (7, ["same name"])])
def test_items_of_one_name_are_asked_about_if_two_are_chosen(budget, kinds):
    data = f"item,NPV,cost\nMost,9,4\nmost,8,3\nKino,1,3\nBudget,,{budget}\n"
    result = knaplab.solve(understood(data, strict=False)[0])
    assert [asked.kind for asked in result.questions] == kinds
    with pytest.raises(InputError, match="called 'Most'"):
        understood(data)
    understood(data, keep_rows=[2, 3])
    understood(data, rules="count() <= 1 per [item]")


def test_the_verdict_stands_beside_the_questions(tmp_path):
    rows = [
        [*a, b[-1]]
        for a, b in zip(
            with_column("Veto rady", "|ano||||"), with_column("Kdo", "a|b|c|a|b|c"), strict=True
        )
    ]
    (path := tmp_path / "plan.csv").write_bytes(as_csv(rows))
    verdict, question, choose, never, ignore, unused = solve(path).stdout.splitlines()[-6:]
    assert verdict.endswith(", optimal for the rules above")
    assert question.startswith(f"Open question: {path}, column 'Veto rady'")
    assert unused == "Columns not used: 'Kdo'"
    for remedy in (choose, never, ignore):
        assert ", proved optimal" in solve(path, *shlex.split(remedy)[:2], "--strict").stdout
    strict = solve(path, "--strict")
    assert (strict.exit_code, "Veto rady" in strict.stderr) == (2, True)


def test_python_hears_of_questions_in_its_own_words():
    frame = pl.DataFrame({"value": [4, 5, 6], "cost": [1, 2, 3], "Utgår": ["x", None, None]})
    with pytest.warns(UserWarning, match="Open question: .*excluded='Utgår'"):
        instance = knaplab.from_frame(frame, {"cost": 4})
    assert knaplab.solve(instance).questions == instance.questions != ()
    with pytest.raises(InputError, match="Utgår"):
        knaplab.from_frame(frame, {"cost": 4}, strict=True)


@pytest.mark.parametrize(
    "name",
    [
        "projects",
        "projects-european",
        "projects-formatted",
        "projects-rules",
        "projects-total-row",
        "rules/do-nothing",
    ],
)
def test_clean_files_raise_none(name):
    assert not questions((INPUTS / f"{name}.csv").read_bytes())
