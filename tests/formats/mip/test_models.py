"""LP and MPS files are read as the very model that they state, or refused."""

import contextlib
import itertools
import random
from decimal import Decimal

import numpy as np
import pytest

from knaplab import InputError, Instance
from knaplab.formats.reading import read_file
from knaplab.formats.writing import format_instances
from knaplab.model.check import audit
from tests.formats.ruled import ruled_instance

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
    for instance in map(ruled_instance, range(150)):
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


def test_sums_and_ranges_are_worked_out_in_decimals():
    assert read(lp("cap: 0.1 a + 0.2 a + b <= 1")).weights.tolist() == [[0.3, 1, 0]]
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


def random_model(rng):
    """An LP text, and its value at each point that it allows."""
    spans = [
        rng.choice([(0, 1)] * 7 + [(0, 3), (2, 3), (1, 1), (0, 0), (-2, 1), (-2, -1)])
        for _ in "abcd"
    ]
    costs, constant = [rng.randint(-5, 9) for _ in spans], rng.choice([0, 0, 7, -2])
    rows = []
    for _ in range(rng.randint(1, 3)):
        steps = rng.choice([[0, 1], [0, 1, 1, -1], [0, 1, 1, -3], [0, -1, -1, 2], range(-3, 6)])
        least, most = sorted(rng.choices([-1, 0, 0, 0, 1, 1, 1.5, 2, 5], k=2))
        limits = rng.choice([(-99, most), (-99, most), (least, 99), (least, most)])
        rows.append((rng.choices(steps, k=4), *limits))

    def terms(weights):
        return " ".join(f"{weight:+} {name}" for weight, name in zip(weights, "abcd", strict=True))

    lines = [
        f"{terms(w)} >= {lo}" if hi == 99 else f"{lo} <= " * (lo != -99) + f"{terms(w)} <= {hi}"
        for w, lo, hi in rows
    ]
    bounds = [f" {lo} <= {name} <= {hi}" for name, (lo, hi) in zip("abcd", spans, strict=True)]
    rest = "\n".join(["Bounds", *bounds, "General\n a b c d"])
    points = itertools.product(*(range(least, most + 1) for least, most in spans))
    allowed = (x for x in points if all(lo <= np.dot(w, x) <= hi for w, lo, hi in rows))
    text = lp("\n ".join(lines), f"{terms(costs)} {constant:+}", rest)
    return text, sorted((x, np.dot(costs, x) + constant) for x in allowed)


def test_random_models_allow_the_same_points_at_the_same_values():
    rng, ruled = random.Random(0), 0
    for _ in range(400):
        text, expected = random_model(rng)
        instance, found = read(text), []
        ruled += len(instance.counted_groups.least) > 0
        for counts in itertools.product(*(range(most + 1) for most in instance.quantities)):
            if not (checked := audit(instance, np.array(counts))).faults:
                copies = dict(zip(instance.item_names, counts, strict=True))
                point = tuple(copies[name] - copies.get(f"-{name}", 0) for name in "abcd")
                found.append((point, checked.value))
        assert sorted(found) == expected, text
    assert ruled > 100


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
        (lp("a + b <= 1\nLazy Constraints\n a + c <= 1"), "line 6: .*Lazy Constraints"),
        (lp("a + b + 3 <= 4"), "line 5: a constant.*move the constant"),
        (lp("1e-13 a + 1e-13 a + b <= 1"), "write each variable"),
        (lp().removesuffix("End\n"), "end of file"),
        ("max: 3 a + 2 b;\nc1: a + b <= 1;\nint a, b;\n", "lp_solve"),
        (mps().removesuffix("ENDATA\n"), "cut short"),
        (mps("OBJSENSE\n MOST\n"), "MAX or MIN"),
        (mps("OBJNAME\n other\n", " N other\n"), "first row of type N"),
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
