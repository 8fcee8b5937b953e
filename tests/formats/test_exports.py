import csv
import io
import json
import subprocess
import sys
from decimal import Decimal

import numpy as np
import openpyxl

from knaplab import Instance, Result
from knaplab.formats.exports import export_results

NAMES = ["=1+1", "@café", "left out"]
INSTANCE = Instance(
    [Decimal("1234567890123456.78"), 0.1, 1],
    [[0.1, 0.2, 9]],
    [1],
    name="+plan",
    item_names=NAMES,
    resource_names=["=cost"],
    quantities=[1, 3, 1],
)
VALUE = 123456789012345708
SOLVED = [(INSTANCE, Result("feasible", np.array([1, 3, 0]), VALUE, VALUE + 100, 2, 0.5))]


def csv_rows(solved):
    return list(csv.reader(export_results(solved, "csv").decode("utf-8-sig").splitlines()))


def test_json_is_exact():
    answer = json.loads(export_results(SOLVED, "json"), parse_float=Decimal)
    assert answer["value"] == Decimal("1234567890123457.08")
    assert answer["bound"] == Decimal("1234567890123458.08")
    assert answer["gap_percent"] == Decimal("8.11e-14")
    assert (answer["items"], answer["copies"]) == (NAMES[:2], [1, 3])
    use = {"name": "=cost", "used": Decimal("0.7"), "capacity": 1, "slack": Decimal("0.3")}
    assert answer["resources"] == [use]


def test_csv_has_exact_numbers_and_no_formula():
    assert csv_rows(SOLVED) == [
        ["item", "copies", "profit", "'=cost", "status"],
        ["'=1+1", "1", "1234567890123456.78", "0.1", "chosen"],
        ["'@café", "3", "0.3", "0.6", "chosen"],
        ["total", "", "1234567890123457.08", "0.7", "feasible"],
        ["capacity", "", "", "1", ""],
        ["slack", "", "", "0.3", ""],
        ["upper bound", "", "1234567890123458.08", "", ""],
    ]


def test_xlsx_has_exact_numbers_and_no_formula():
    book = openpyxl.load_workbook(io.BytesIO(export_results(SOLVED, "xlsx")))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert list(book["Selection"].values)[1:3] == [
        ("=1+1", 1, "1234567890123456.78", 0.1, "chosen"),
        ("@café", 3, 0.3, 0.6, "chosen"),
    ]
    assert list(book["Resources"].values)[1] == ("+plan", "=cost", 0.7, 1, 0.3)


def test_several_results_share_a_file_even_if_one_is_infeasible():
    other = Instance([1], [[2]], [1], name="other", required=[True])
    solved = [*SOLVED, (other, Result("infeasible", np.array([0]), None, None, 0, 0, reason="r1"))]
    assert csv_rows(solved)[-1] == ["other", "total", "", "", "", "infeasible"]
    book = openpyxl.load_workbook(io.BytesIO(export_results(solved, "xlsx")))
    summary = list(book["Summary"].values)[2]
    assert summary == ("other", "infeasible", None, None, None, 0, "r1", None)
    assert json.loads(export_results(solved, "json").splitlines()[1])["value"] is None


DIET = Instance(
    [4, 5, 9],
    [[1, 2, 3], [3, 4.5, 8]],
    [5, None],
    minimums=[None, 7],
    minimize=True,
    conflicts=[(1, 2)],
    name="diet",
    resource_names=["fat", "protein"],
)
PROOF = "highs, resting on HiGHS's floating-point tolerances"
RANKED = [
    (DIET, Result("feasible", np.array([1, 1, 0]), 9, 8, 0, 0, minimize=True, proof=PROOF)),
    (DIET, Result("unknown", np.array([0, 0, 0]), None, 9, 0, 0, minimize=True)),
]


def test_json_has_costs_minimums_rules_ranks_and_the_proof():
    first, second = map(json.loads, export_results(RANKED, "json").splitlines())
    assert (first["rank"], first["minimize"], first["proof"]) == (1, True, PROOF)
    assert first["gap_percent"] == 12.5
    limits = {"capacity": None, "slack": None, "minimum": 7, "surplus": 0.5}
    assert first["resources"][1] == {"name": "protein", "used": 7.5, **limits}
    assert "Conflicts: 'x2' not with 'x3'" in first["problem"]
    assert (second["rank"], second["status"], second["value"]) == (2, "unknown", None)
    assert second["resources"] == second["items"] == []


def test_tables_have_them_too():
    rows = csv_rows(RANKED)
    assert [row for row in rows if row[1] != "problem"] == [
        ["rank", "item", "copies", "cost", "fat", "protein", "status"],
        ["1", "x1", "1", "4", "1", "3", "chosen"],
        ["1", "x2", "1", "5", "2", "4.5", "chosen"],
        ["1", "total", "", "9", "3", "7.5", "feasible"],
        ["1", "capacity", "", "", "5", "", ""],
        ["1", "slack", "", "", "2", "", ""],
        ["1", "minimum", "", "", "", "7", ""],
        ["1", "surplus", "", "", "", "0.5", ""],
        ["1", "lower bound", "", "8", "", "", PROOF],
        ["2", "total", "", "", "", "", "unknown"],
        ["2", "lower bound", "", "9", "", "", ""],
    ]
    assert rows[-1][-1] == "Conflicts: 'x2' not with 'x3'"
    book = openpyxl.load_workbook(io.BytesIO(export_results(RANKED, "xlsx")))
    assert list(book["Summary"].values)[1][:3] == ("diet", 1, "feasible")
    assert list(book["Problem"].values)[-1] == ("diet", rows[-1][-1])


def test_describing_a_result_loads_no_heavy_library():
    code = "import sys, knaplab.formats.exports; print({'polars', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
