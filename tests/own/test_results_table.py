import polars as pl
import pytest

from knaplab import InputError, Instance
from knaplab.experiment.config import Imported
from knaplab.experiment.scoring.imported import read_groups, shard_rows

INSTANCES = {
    "a": Instance([4, 5, 0.1], [[1, 2, 3]], [4]),
    "copies": Instance([4, 5], [[1, 2]], [12], quantities=[12, 1]),
}


@pytest.fixture
def imported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, label=None):
        if isinstance(content, dict):
            pl.DataFrame(content).write_parquet("theirs.table")
        else:
            (tmp_path / "theirs.table").write_text(content)
        tables = [Imported(file="theirs.table", label=label)]
        groups, notices = read_groups(tables, INSTANCES, {"beam"})
        return {g.label: list(shard_rows(g, INSTANCES.__getitem__)) for g in groups}, notices

    return read


@pytest.mark.parametrize(
    "content",
    [
        "instance,selection\na,101",
        "\ufeffInstance; Value ;Selection\r\na;4.10;1 0 1\r\n;;\r\n",
        'instance\tselected\na\t"[True, False, True]"',
        {"instance": ["a"], "value": [4.1000000000000005], "selection": [[1.0, 0.0, 1.0]]},
        {"instance": ["a"], "exact_value": ["4.1"], "selected": [[True, False, True]]},
    ],
)
def test_a_selection_is_checked_however_it_is_written(imported, content):
    groups, notices = imported(content)
    (row,) = groups["theirs"]
    assert (row["status"], row["scaled_value"], row["exact_value"]) == ("feasible", 41, "4.1")
    assert (row["selected"], notices) == ([True, False, True], [])


def test_copies_count(imported):
    (row,) = imported("instance,selection\ncopies,10 1")[0]["theirs"]
    assert (row["value"], row["counts"]) == (45, [10, 1])


def test_rows_without_a_selection_mark_their_solver_and_have_no_exact_value(imported):
    groups, notices = imported(
        "solver,instance,seed,value,selection,status,notes\n"
        "x,a,,9,,,\nx,a,0,9,110,,\ny,a,,8.55,NA,optimal,\nz,a,,,,unknown,\nz,b,,1,,,",
        label="Lai",
    )
    found = {
        label: [(row["seed"], row["status"], row.get("scaled_value")) for row in rows]
        for label, rows in groups.items()
    }
    assert found == {
        "Lai: x (partly unchecked)": [(1, "unchecked", None), (0, "feasible", 90)],
        "Lai: y (unchecked)": [(0, "unchecked", None)],
        "Lai: z": [(0, "unknown", None)],
    }
    assert "1 of 5 rows are left out" in notices[0]
    assert notices[1].endswith("not read: notes")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "needs the column 'instance'"),
        ("instance,best\na,9", "and 'value' or 'selection', but has 'instance', 'best'"),
        ("instance,value\n", "no row below the header"),
        ("instance,value,Value\na,1,2", "'value' is there twice"),
        ("instance,value\na,9\na,1,234", "line 3: 3 cells, but the header has 2"),
        ("instance;value\na;4,1", "line 2: value '4,1' is not a number"),
        ("instance,value\na,inf", "not a number"),
        ("instance,value\na,", "neither a value nor a selection"),
        ('instance,value\na,"9', "line 2: unexpected end"),
        ("instance,value,seconds\na,9,-1", "seconds must be a number from 0 on"),
        ("instance,value\ncopy,9", "unknown instance 'copy'; did you mean 'copies'"),
        ("instance,value,seed\na,9,1\na,5,1", "line 3: the same .* seed as in line 2"),
        ("instance,value,solver\na,9,beam", "already has a solver called 'beam'"),
        ("instance,selection\na,111", "line 2: the selection is infeasible on a"),
        ("instance,selection\na,2 0 0", "2 of '.*' chosen but 1 available"),
        ("instance,selection\na,1 3", "each of the 3 items of a, but this has 2"),
        ("instance,selection\na,1 0.5 0", "holds '0.5'"),
        ("instance,value,selection\na,9.01,110", "value is 9.01, but the selection is worth 9"),
        ({"instance": ["a", None], "value": [1, 2]}, "row 2: no instance"),
        ("PAR1 and no more", "damaged"),
    ],
)
def test_a_mistake_is_named_with_its_place(imported, content, message):
    with pytest.raises(InputError, match=rf"^theirs\.table.*{message}"):
        imported(content)
