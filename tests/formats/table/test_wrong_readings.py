"""Repeated flags, error values, formulas and merged cells: each is obeyed or refused."""

import io
import re
import zipfile

import pytest
import xlsxwriter
from click.testing import CliRunner

from knaplab import InputError, Instance
from knaplab.cli import application
from knaplab.formats.cells.markup import PARSED_WHOLE
from knaplab.formats.writing import format_instances
from tests.tables import INPUTS, understood

TABLE = "item,profit,cost,hours,group|a,4,2,1,g|b,5,3,1,g|c,6,4,2,|budget,,6,3,|minimum,,1,1,"
ERRORS = [
    "#REF!",
    "#N/A",
    "#NV",
    "#BEZUG!",
    "#¡DIV/0!",
    "#¿NOMBRE?",
    "#ЗНАЧ!",
    "#YOK",
    "Err:502",
    "####",
]
PLACES = {
    "a limit": ("budget,,6", "budget,,{}"),
    "a limit with a sign": ("budget,,6", "budget,,<= {}"),
    "every limit": ("budget,,6,3", "budget,,{0},{0}"),
    "a group": ("1,g|c", "1,{}|c"),
    "a name": ("|b,", "|{},"),
    "the last item": ("|budget", "|d,{},,,|budget"),
    "a count": ("item,", "Max items,{}|item,"),
    "a count in one cell": ("1,1,", "1,1,|Max items: {}"),
    "a margin": ("group|a,4,2,1,g|b,5,3,1,g", "Max items|a,4,2,1,{}|b,5,3,1,"),
}


def read(text, **options):
    return understood(text.replace("|", "\n"), **options)[0]


@pytest.mark.parametrize("place", PLACES)
def test_an_error_value_stops_the_reading(place):
    old, new = PLACES[place]
    for error in ERRORS:
        with pytest.raises(InputError, match=r"is an error value|Err' looks like a count"):
            read(TABLE.replace(old, new.format(error)), strict=False)


def test_an_error_that_is_not_used_stops_nothing():
    broken = TABLE.replace("budget,,6", "budget,,#REF!")
    assert read(broken, capacities={"cost": 6}, strict=False) == read(TABLE)
    with pytest.raises(InputError, match="#REF!"):
        read(broken, minimums={"cost": 1})
    assert read(TABLE.replace(",g|", ",#N/A|"), ignore="group").groups is None


def test_labels_may_begin_like_errors():
    assert read(TABLE.replace("1,g|b", "1,#IT|b").replace(",g|", ",#HR|")).groups[:2] == (
        "#IT",
        "#HR",
    )
    instance = Instance([1, 2], [[1, 2]], [2], item_names=["#N/A", "Err:502"])
    assert understood(format_instances([instance], "csv"))[0].item_names == instance.item_names


@pytest.mark.parametrize(
    ("option", "cells", "expected"),
    [
        ("required", ("x,", ",x"), {"required": [1, 1, 0]}),
        ("excluded", ("x,", ",x"), {"excluded": [1, 1, 0]}),
        ("requires", ("c,", ",a"), {"requires": [(0, 2), (1, 0)]}),
        ("conflicts", ("c,", ",a"), {"conflicts": [(0, 2), (0, 1)]}),
        ("group", ("p,q", "p,p"), {"groups": [("1", "2"), ("1", "3"), None]}),
    ],
)
def test_every_column_of_a_repeated_option_is_obeyed(option, cells, expected):
    text = "item,profit,cost,U,V|a,4,2,{}|b,5,3,{}|c,6,4,,|budget,,6,,".format(*cells)
    assert read(text, **{option: ["U", "V"]}) == Instance([4, 5, 6], [[2, 3, 4]], [6], **expected)


@pytest.mark.parametrize("flag", ["--profit", "--count", "--sheet", "--time-limit", "--seed"])
def test_a_flag_with_one_value_cannot_be_repeated(flag):
    run = CliRunner().invoke(application, ["solve", "plan.csv", flag, "1", f"{flag}=2"])
    assert (run.exit_code, run.stderr) == (
        2,
        f"Error: {flag} takes one value, but is given twice: '1' and '2'\n",
    )


@pytest.mark.parametrize("options", [{"profit": ["profit", "cost"]}, {"per_group": ["g=1", "G=2"]}])
def test_nor_can_a_keyword(options):
    with pytest.raises(InputError, match=r"one column|given twice"):
        read(TABLE, **options)


def test_equal_numbers_under_a_limit_are_a_resource():
    assert read("item,profit,weight (max 9)|a,3,4|b,5,4") == Instance([3, 5], [[4, 4]], [9])


def written(rows, **marked):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        for mark in marked.values():
            mark(book, sheet)
    return data.getvalue()


@pytest.mark.parametrize(
    "row",
    [["c", 1, "=1+1"], ["c", 1, 1, '=IF(1,"yes")'], ["Max items", "=1+1"], ["Minimum", None, "=2"]],
)
def test_a_formula_without_its_value_is_refused_beside_one_with_it(row):
    rows = [["item", "profit", "cost", "required"], ["a", 4, 2], ["b", 5, 3], row]
    data = written(
        rows,
        limit=lambda _, sheet: (
            sheet.write("A5", "budget"),
            sheet.write_formula("C5", "=2+2", None, 4),
        ),
    )
    with pytest.raises(InputError, match=r"row 4.*never been calculated"):
        understood(data)


def test_a_large_sheet_shows_its_markup_too():
    rows = [["item", "profit", "cost"], *([f"p{n}", n % 7, 3] for n in range(PARSED_WHOLE // 90))]
    data = written(
        rows,
        struck=lambda book, sheet: sheet.write(
            "A700", "gone", book.add_format({"font_strikeout": 1})
        ),
        hidden=lambda _, sheet: sheet.set_row(900, options={"hidden": True}),
    )
    asked = understood(data, strict=False, capacities={"cost": 9})[0].questions
    assert [q.place.partition("row ")[2] for q in asked] == ["700 ('gone')", "901 ('p899')"]
    with pytest.raises(InputError, match="cells are over the limit"):
        understood(
            written(rows, far=lambda _, sheet: (sheet.write("IV500", 1), sheet.write("A400000", 1)))
        )


def test_a_formula_without_its_value_is_refused_in_ods():
    data = io.BytesIO()
    with (
        zipfile.ZipFile(INPUTS / "libreoffice" / "clean.ods") as old,
        zipfile.ZipFile(data, "w") as new,
    ):
        for name in old.namelist():
            bare = rb'(formula="of:=IF\(\[\.D8[^"]*").*?</table:table-cell>'
            new.writestr(name, re.sub(bare, rb"\1/>", old.read(name)))
    with pytest.raises(InputError, match=r"row 8, column 'Required'.*never been calculated"):
        understood(data.getvalue())


def test_a_damaged_workbook_is_refused():
    data = (INPUTS / "libreoffice" / "clean.xls").read_bytes()
    with pytest.raises(InputError, match="damaged"):
        understood(data[:3000])


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
class TestSavedByLibreOffice:
    """Version 7.4 saved these, with formulas, a merged group, a title and a total."""

    PLAN = Instance(
        [100, 90, 80, 30, 20],
        [[40, 30, 20, 5.5, 10]],
        [60],
        groups=["A", "A", "A", None, None],
        required=[0, 0, 0, 1, 0],
    )

    def read(self, name, kind, **options):
        return understood((INPUTS / "libreoffice" / f"{name}.{kind}").read_bytes(), **options)[0]

    def test_a_clean_one(self, kind):
        assert self.read("clean", kind) == self.PLAN

    def test_an_error(self, kind):
        with pytest.raises(InputError, match=r"row 11, column 'Cost'.*is an error value"):
            self.read("error", kind)

    def test_markup(self, kind):
        instance = self.read("marked", kind, strict=False)
        assert instance == self.PLAN
        assert [(q.kind, q.place.removeprefix("plan, sheet ")) for q in instance.questions] == [
            ("struck out", "'Plan', row 6 ('Press'), row 9 ('Kiosk')"),
            ("hidden", "'Plan', row 7 ('Depot')"),
            ("comment", "'Plan', cell D11"),
            ("sheet", "'Założenia'"),
            ("sheet", "'Old'"),
        ]
