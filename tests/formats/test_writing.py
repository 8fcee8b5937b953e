"""Written instances read back exactly, and damaged ones are refused or differ only in a cell."""

import contextlib
import io
import math
import random
from decimal import Decimal

import highspy
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from knaplab import InputError, Instance, read
from knaplab.formats.writing import format_instances
from knaplab.model.statement import changed
from tests.tables import INPUTS, understood

TRICKY = ["Total", "capacity", "profit", "id", "quantity", "=1+1", "'=x", "'total", "-", "A", "a"]
TRICKY += ["1,5", "1;2;3", "item", 'say "hi"', "two\nlines", "<r>x</r>", "sub total", "'t Zand"]
names = st.sampled_from(TRICKY) | st.text(max_size=6)
PROJECTS = read(INPUTS / "projects-rules.csv")


@st.composite
def instances(draw):
    items, rows = draw(st.integers(1, 6)), draw(st.integers(1, 3))

    def each(strategy, count=items):
        return draw(st.lists(strategy, min_size=count, max_size=count))

    def numbers(count, least):
        places, most = (
            draw(st.sampled_from([0, 0, 2, 3, 20])),
            draw(st.sampled_from([3, 9999, 10**17])),
        )
        return [
            Decimal(units).scaleb(-places) for units in each(st.integers(least * most, most), count)
        ]

    lines = [numbers(items + 1, 0) for _ in range(rows)]
    rules = {
        "required": each(st.booleans()),
        "groups": each(st.none() | names),
        "quantities": each(st.integers(0, 3) | st.just(10**17)),
    }
    return Instance(
        numbers(items, -1),
        [line[:-1] for line in lines],
        [line[-1] for line in lines],
        item_names=each(names),
        resource_names=each(names, rows),
        **(rules if draw(st.booleans()) else {}),
    )


def read_back(instance, kind):
    """Not strictly: random names repeat, and random limits may never bind."""
    return understood(format_instances([instance], kind), strict=False)[0]


@settings(max_examples=60)
@given(instance=instances())
@example(instance=Instance([1, 2, 3, 6], [[1, 1, 1, 3]], [4]))
@example(instance=Instance([1.234], [[2.345]], [3.456]))
def test_writing_then_reading_returns_the_instance(instance):
    for kind in ("csv", "tsv", "xlsx", "lp", "mps"):
        assert read_back(instance, kind) == instance, kind


RULE_WORDS = ["Min", "demand", "Used", "at least", "<=", "depends on", "cost (min)", "select", "7"]
RULE_WORDS += [
    "a and b",
    "b",
    "a; b",
    "none",
    "Max items",
    "per group",
    "Budget: 5",
    "x <= 3",
    "7.0",
]


@st.composite
def ruled_instances(draw):
    plain = draw(instances())
    items, rows = range(plain.items), range(plain.constraints)
    words = names | st.sampled_from(RULE_WORDS)
    limit, count = (
        st.none() | st.integers(-3, 3),
        st.sampled_from([0, 1, (0, 1), (2, None), (1, 3)]),
    )
    pairs = st.lists(st.tuples(*[st.sampled_from(items)] * 2).filter(lambda p: p[0] != p[1]))
    rules = {
        "weights": [[draw(st.integers(-9, 9)) for _ in items] for _ in rows],
        "capacities": [draw(limit) for _ in rows],
        "minimums": [draw(limit) for _ in rows],
        "item_names": [draw(words) for _ in items],
        "resource_names": [draw(words) for _ in rows],
        "groups": [draw(st.lists(words, max_size=3)) for _ in items],
        "quantities": [draw(st.sampled_from([1, 2, math.inf])) for _ in items],
        "excluded": [draw(st.booleans()) for _ in items],
        "minimize": draw(st.booleans()),
        "count": draw(st.none() | count),
        "requires": draw(pairs) if len(items) > 1 else [],
        "conflicts": draw(pairs) if len(items) > 1 else [],
    }
    ruled = changed(plain, allow_negative=True, per_group=None, **rules)
    return changed(ruled, per_group={label: draw(count) for label in ruled.per_group})


@settings(max_examples=60)
@given(instance=ruled_instances())
def test_a_table_carries_every_rule(instance):
    for kind in ("csv", "tsv", "xlsx"):
        assert read_back(instance, kind) == instance, kind


@pytest.mark.parametrize("kind", ["csv", "tsv", "xlsx"])
def test_names_come_back_as_they_were(kind):
    titles = [name for name in TRICKY if "\n" not in name]
    weights = [range(len(TRICKY))] * len(titles)
    named = {"item_names": TRICKY, "resource_names": titles}
    instance = Instance(weights[0], weights, [5] * len(titles), **named)
    again, _ = understood(format_instances([instance], kind), strict=False)
    assert (again.item_names, again.resource_names) == (tuple(TRICKY), tuple(titles))


def test_no_sheet_has_a_name_that_excel_reserves():
    named = [Instance([1], [[1]], [1], name=name) for name in ("history", "History", "'a'")]
    book = openpyxl.load_workbook(io.BytesIO(format_instances(named, "xlsx")))
    assert book.sheetnames == ["history (2)", "History (3)", "_a_"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_any_damage_gives_our_error_or_an_instance(kind):
    data, rng, refused = format_instances(PROJECTS, kind), random.Random(0), 0
    for _ in range(150):
        at, junk = (
            rng.randrange(len(data)),
            rng.choices(b'\x00\xff",;\n\t-.e9 ', k=rng.randrange(3)),
        )
        try:
            instance, _ = understood(data[:at] + bytes(junk) + data[at + rng.randrange(4) :])
        except InputError:
            refused += 1
        else:  # a workbook has checksums, so it can reveal all damage
            assert kind == "csv" or [instance] == PROJECTS
    assert refused > 30


def test_a_lost_or_doubled_separator_never_changes_the_instance():
    data = (INPUTS / "projects.csv").read_bytes()
    (clean,), header = read(INPUTS / "projects.csv"), data.index(b"\n")
    for at in (at for at, byte in enumerate(data) if byte in b",\n" and at > header):
        for damaged in (data[:at] + data[at + 1 :], data[:at] + b"," + data[at:]):
            with contextlib.suppress(InputError):
                assert understood(damaged)[0] == clean, damaged


def test_a_table_cut_short_before_its_last_number_is_refused():
    data = (INPUTS / "projects.csv").read_bytes()
    for end in range(0, data.rindex(b","), 3):
        with pytest.raises(InputError):
            understood(data[:end])


@pytest.mark.parametrize("kind", ["lp", "mps"])
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (PROJECTS[0], 720),
        (read(INPUTS / "quantities.csv")[0], 40),
        (
            Instance([-0.5, 3.25, 4], [[0.1, 0.57, 0.44], [0, 0, 0]], [1, 0], required=[1, 0, 0]),
            3.5,
        ),
        # Three copies of one item beat the best mix, 2 + 1, which the group forbids.
        (
            Instance(
                [3, 5], [[2, 3]], [7], groups="gg", quantities=[3, 1], item_names=["a\nEnd", "é"]
            ),
            9,
        ),
    ],
)
def test_highs_finds_the_optimum_of_the_model(tmp_path, kind, instance, optimum):
    path = tmp_path / f"model.{kind}"
    path.write_bytes(format_instances([instance], kind))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(optimum if kind == "lp" else -optimum)


@pytest.mark.parametrize("kind", ["lp", "mps"])
def test_models_keep_every_digit(kind):
    instance = Instance([Decimal("0.123456789012345678")], [[9007199254740993]], [10**18])
    words = format_instances([instance], kind).decode().replace("-", "").split()
    assert {"0.123456789012345678", "9007199254740993", str(10**18)} <= set(words)
