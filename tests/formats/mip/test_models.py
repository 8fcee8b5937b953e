"""LP and MPS files are read as the very model that they state, or refused."""

import contextlib
import random
from decimal import Decimal

import numpy as np
import pytest

from knaplab import InputError, Instance, solve
from knaplab.formats.reading import read_file
from knaplab.formats.writing import format_instances
from knaplab.model.check import audit
from tests.formats.ruled import ruled_instance
from tests.tables import INPUTS

QUESTIONS = INPUTS / "questions"
SMALL = Instance([10, 7, 9], [[3, 2, 4]], [6])


def read(text, **options):
    return read_file("model", text.encode(), **options).instances[0]


def lp(rows="cap: 3 a + 2 b + 4 c <= 6", aim="10 a + 7 b + 9 c", rest="Binary\n a b c"):
    return f"\\ a comment\nMaximize\n obj: {aim}\nSubject To\n {rows}\n{rest}\nEnd\n"


def mps(head="OBJSENSE\n MAX\n", rows="", columns="", rhs=" R cap 6\n", rest=""):
    return (
        f"NAME small\n{head}ROWS\n N obj\n L cap\n{rows}COLUMNS\n M 'MARKER' 'INTORG'\n"
        f" a obj 10 cap 3\n b obj 7 cap 2\n c obj 9 cap 4\n{columns} M 'MARKER' 'INTEND'\n"
        f"RHS\n{rhs}{rest}ENDATA\n"
    )


@pytest.mark.parametrize("kind", ["lp", "mps"])
def test_our_exports_read_back_with_their_rules_and_names(kind):
    for instance in map(ruled_instance, range(100)):
        again = read(format_instances([instance], kind).decode())
        assert again == instance
        for names in ("item_names", "resource_names", "per_group"):
            assert getattr(again, names) == getattr(instance, names)


def test_an_edited_export_is_read_as_edited():
    text = format_instances([SMALL], "lp").decode().replace("Binary", " r7: x1 - x3 = 0\nBinary")
    assert audit(read(text), np.array([1, 1, 0])).faults
    text = format_instances([SMALL], "mps").decode().replace("UP BOUND x2 1", "FX BOUND x2 2")
    assert audit(read(text), np.array([1, 1, 0])).faults
    assert audit(read(text), np.array([0, 2, 0])) == (14, [4, 2], [])


@pytest.mark.parametrize(
    ("text", "minimize"),
    [
        (lp(), False),
        (lp().replace("Maximize", "MIN").replace("Subject To", "s.t."), True),
        (mps(), False),
        (mps("OBJSENSE MAXIMIZE\n"), False),
        (mps("OBJSENSE\n    min\n"), True),
        (mps(""), True),
        ("*SENSE:Maximize\n" + mps(""), False),
    ],
)
def test_the_sense(text, minimize):
    assert read(text) == Instance([10, 7, 9], [[3, 2, 4]], [6], minimize=minimize)
    assert read(text).item_names == ("a", "b", "c")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("9007199254740993", "9007199254740993"),
        ("1e-13", "1e-13"),
        ("0.10000000000000001", "0.1"),
        ("0.10000000000000002", "0.10000000000000002"),
        ("0.100000000000000001", "0.100000000000000001"),
    ],
)
def test_numbers_are_the_files_own(written, meant):
    expected = Instance([10, 7, 9], [[Decimal(meant), 0, 1]], [1])
    assert read(lp(f"cap: {written} a + c <= 1")) == expected
    text = mps(rhs=" R cap 1\n").replace("cap 3", f"cap {written}").replace("cap 4", "cap 1")
    assert read(text.replace(" cap 2", "")) == expected


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("brackets.lp", 24),
        ("unbounded-integers.mps", 0),
        ("model.mps.gz", 17),
        ("spaces.mps", -7),
        ("column-called-name.mps", -8),
    ],
)
def test_files_that_solvers_stumble_over(name, value):
    (instance,), _ = read_file(QUESTIONS / name)
    result = solve(instance, "highs")
    assert (instance.name, result.value, result.status) == (name.split(".")[0], value, "optimal")


@pytest.mark.parametrize(
    "text",
    [
        lp().replace("\\ a comment", "").replace("\n", " "),
        lp("cap :3a+2b+4c=<6;").replace("Subject To", "subject to:"),
        lp("6 >= 3 * a - -2 b + 4\n c"),
        lp("Lazy Constraints 2\n cap[a:b]: 3 a + 2 b + 4 c <= 6"),
        lp(rest="Bounds\n a free\n -Inf <= b <= 1e+30\nBinaries\n a b c\nsemi\nSOS"),
        lp("3 a-1 + 2 e1 + 4 x[-1] <= 6", "10 a-1 + 7 e1 + 9 x[-1]", "bin\n a-1 e1 x[-1]"),
        mps().replace("\n ", "\n").replace(" L cap", "l cap").replace("R cap", "cap"),
        mps("OBJSENSE MAX\nOBJNAME obj\n").replace("ROWS", "ROWS\n N other"),
        mps().replace(" L cap", "LAZYCONS 2\n L cap"),
        mps(rest="BOUNDS\n BV a\n BV b 1.\n LI c 0\n UI c 1D0 $ a remark\n"),
        mps().replace(" a ", " RHS ").replace(" b ", " OBJSENSE ").replace(" c ", " name "),
    ],
)
def test_dialects(text):
    assert read(text, strict=True) == SMALL


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        (lp("cap: 3 a + 2 b + 4 cc <= 6"), "perhaps misspelt: 'cc'"),
        (lp(rest="Binary\n a b\nGenrals\n c"), "used nowhere: Genrals"),
        (lp(rest="Bounds\n a <= 5\nBinary\n a b c"), "despite wider bounds: a"),
        (lp(rest="Bounds\n a <= 5\n a Free\nGeneral\n a b c"), "keeps its upper bound"),
        (mps(rest="BOUNDS\n UI B aa 2\n"), "used nowhere: aa"),
        (mps(rest="BOUNDS\n UP B a 2\n UP C b 2\n"), "all sets of BOUNDS"),
        (mps() + "QUADOBJ\n a a 1\n", "left out, from line 16"),
    ],
)
def test_what_may_be_meant_otherwise_is_an_open_question(text, seen):
    (question,) = read(text, capacities={"cap": 5}).questions
    assert seen in question.seen
    with pytest.raises(InputError, match="1 open question"):
        read(text, strict=True)


def test_sums_and_ranges_are_worked_out_in_decimals():
    assert read(lp("cap: 0.1 a + 0.2 a + b <= 1")).weights.tolist() == [[0.3, 1, 0]]
    assert read(lp("cap: 1e-13 a + 1e-13 a + b <= 1")).weights.tolist() == [[2e-13, 1, 0]]
    ranged = read(mps(rhs=" R cap 0.3\n", rest="RANGES\n R cap 0.1\n"))
    assert (ranged.minimums[0], ranged.capacities[0]) == (0.2, 0.3)


def test_too_many_digits_are_rounded_so_that_nothing_overfills():
    text = lp("cap: 0.30000000000000004 a + 700.7 b + 900 c <= 701")
    (instance,), notes = read_file("model", text.encode())
    assert audit(instance, np.array([1, 1, 0])).faults
    assert any(note.startswith("Rounded 'cap'") for note in notes)


def test_a_capacity_can_be_set_and_the_other_rules_stay():
    text = lp("cap: 3 a + 2 b + 4 c <= 6\n pair: a + b <= 1\n need: a - c <= 0")
    instance = read(text, capacities={"cap": 7, "pair": 2})
    assert (instance.capacities.tolist(), instance.requires.tolist()) == ([7, 2], [[0, 2]])


def test_thousands_of_sparse_rows_become_rules():
    kinds = ("v{0} + v{1} + v{2} = 1", "v{0} - v{2} <= 0", "2 v{1} + 2 v{2} <= 3")
    rows = [kind.format(j, j + 1, j + 2) for j in range(0, 6000, 3) for kind in kinds]
    names = [f"v{j}" for j in range(6000)]
    rows.append(" + ".join(f"{j % 7 + 1} {name}" for j, name in enumerate(names)) + " <= 9000")
    instance = read(lp("\n ".join(rows), "v0", "Binary\n " + " ".join(names)))
    rules = instance.per_group, instance.requires, instance.conflicts
    assert (instance.constraints, *map(len, rules)) == (1, 2000, 2000, 2000)


def test_fixed_and_slack_variables_may_be_continuous():
    rest = "Bounds\n one = 2.5\n 0 <= s <= 2\nBinary\n a b c"
    instance = read(lp("cap: 3 a + 2 b + 4 c + 2 one + s = 11", "10 a + 7 b + 9 c + 2 one", rest))
    assert (instance.minimums[0], instance.capacities[0]) == (4, 6)
    assert audit(instance, np.array([1, 1, 0, 1])) == (22, [5], [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lp(rest="Binary\n a b"), "'c' is continuous"),
        (lp(rest=""), "'a', 'b', 'c' are continuous"),
        (lp(rest="Binary\n a b\nBounds\n c <= 2\nSemi-continuous\n c"), "'c' is semi-continuous"),
        (lp(aim="a + [ b^2 ]/2"), "quadratic"),
        (lp("a + [ a * b ] <= 1"), "line 5: quadratic"),
        (lp("a = 1 -> b = 0"), "line 5: indicator"),
        (lp(rest="Binary\n a b c\nSOS\n s: S1:: a:1 b:2"), "SOS"),
        (lp("a + b <= 1\nUser Cuts\n a + c <= 1"), "line 6: .*User Cuts"),
        (lp().replace("Maximize", "Maximize multi-objectives"), "line 2: .*multi-objectives"),
        (lp("a + b <= 1 + c\n - a + c <= 1"), "line 5: expected a new line after the limit"),
        (lp("a + b <= 1,5"), "line 6: expected .* found the keyword 'Binary'"),
        (lp("a + b >= 1 <= 2"), "line 5: expected a row's label or its terms"),
        (lp("1 <= a + b >= 2"), "line 5: of two limits"),
        (lp("a + b >= inf"), "'r1' is infinite"),
        (lp("1e20 a + b <= 1"), "line 5: 1e20 is too large"),
        (lp(aim="a b"), "line 3: expected .* found 'b'"),
        (lp(aim="a + 3 bin"), "line 3: the keyword 'bin' is out of place"),
        (lp("a <= 1\n st + b <= 1"), "line 6: the keyword 'st' is out of place"),
        (lp(rest="Binary\n a\n end\n b c"), "line 8: the keyword 'end' is out of place"),
        (lp(rest="Binary\n a b c\n a+b<=1"), "line 8: expected the name of a binary"),
        (lp("a + b + 3 <= 4"), "line 5: a constant.*move the constant"),
        (lp().removesuffix("End\n"), "end of file"),
        ("max: 3 a + 2 b;\nc1: a + b <= 1;\nint a, b;\n", "lp_solve"),
        (mps().removesuffix("ENDATA\n"), "cut short"),
        (mps("OBJSENSE\n MOST\n"), "MAX or MIN"),
        (mps("OBJNAME\n cap\n"), "unknown row of type N 'cap'"),
        (mps(rows=" G cap\n"), "line 7: two rows have the same name"),
        (mps(columns=" d cup 1\n"), "line 12: unknown row 'cup'; did you mean 'cap'"),
        (mps(columns=" d cap 1,5\n"), "line 12: expected a number, found '1,5'"),
        (mps(rest="BOUND\n UP B a 2\n"), "line 15: unknown section 'BOUND'"),
        (mps(rest="BOUNDS\n UP B a 2\n UP B a 3\n"), "line 17: a duplicate upper bound"),
        (mps(rest="BOUNDS\n BV B a\n UP B a 3\n"), "'a' is binary, and has a bound beyond"),
        (mps(rest="BOUNDS\n SC B a 2\n"), "line 16: 'a' is semi-continuous"),
        (mps(rest="QCMATRIX cap\n a a 1\n"), "line 15: knaplab cannot hold QCMATRIX"),
        ((QUESTIONS / "negative-upper.mps").read_text(), "'a' has a negative upper bound"),
        (mps(columns=" c cap 5\n"), "duplicate"),
        (mps(columns=" a obj 1\n"), "same name"),
        (mps(rhs=" R cap 6\n S cap 7\n"), "duplicate"),
        (mps(rest="INDICATORS\n IF cap a 1\n"), "INDICATORS"),
    ],
)
def test_anything_else_is_refused_by_name(text, message):
    with pytest.raises(InputError, match=f"^model.*{message}"):
        read(text)


@pytest.mark.parametrize("kind", ["lp", "mps"])
def test_any_damage_gives_our_error_or_an_instance(kind):
    text, rng = format_instances([ruled_instance(5)], kind).decode(), random.Random(0)
    for _ in range(300):
        at, junk = rng.randrange(len(text)), "".join(rng.choices("\n -+.e9:<x\\é'", k=2))
        with contextlib.suppress(InputError):
            assert read(text[:at] + junk + text[at + rng.randrange(9) :], format=kind).items


def test_fixed_mps_may_have_spaces_in_names():
    lines = [
        "NAME          TEST",
        "ROWS",
        " N  COST",
        " L  MY ROW",
        "COLUMNS",
        "    MARKER    'MARKER'                 'INTORG'",
        "    MY X      COST              -1.5   MY ROW             2.0",
        "    Y         COST              -1.0   MY ROW             3.0",
        "    MARKER    'MARKER'                 'INTEND'",
        "RHS",
        "    RHS       MY ROW             4.0",
        "RANGES",
        "    RNG       MY ROW             2.1",
        "BOUNDS",
        " UP BND       MY X               2.5",
        "ENDATA",
    ]
    instance = read("\n".join(lines))
    rules = {"minimums": [1.9], "minimize": True, "quantities": [2, 1]}
    assert instance == Instance([-1.5, -1], [[2, 3]], [4], **rules)
    assert (instance.item_names, instance.resource_names) == (("MY X", "Y"), ("MY ROW",))
