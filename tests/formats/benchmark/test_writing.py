"""Properties of writing an instance and reading it again, intact or damaged."""

import random
import re
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from knaplab import InputError, Instance
from knaplab.formats.benchmark import (
    LAYOUTS,
    format_benchmark,
    looks_like_benchmark,
    parse_benchmark,
)
from knaplab.model.statement import changed
from tests.support import random_instance

WRITTEN = [layout for layout in LAYOUTS if layout != "multidemand"]
ONE_ROW = ("pisinger", "pisinger-csv", "jooken")
HOLD_MANY = ("orlib", "mknap2", "pisinger-csv")


@st.composite
def rows(draw, count, lowest=0):
    places = draw(st.sampled_from([0, 0, 2, 9]))
    units = st.integers(lowest, draw(st.sampled_from([3, 1000, 10**17])))
    return [Decimal(draw(units)).scaleb(-places) for _ in range(count)]


@st.composite
def instances(draw, layout):
    items = draw(st.integers(1, 5))
    constraints = 1 if layout in ONE_ROW else draw(st.integers(1, 4))
    table = [draw(rows(items + 1)) for _ in range(constraints)]
    weights, capacities = [row[1:] for row in table], [row[0] for row in table]
    plain = Instance(draw(rows(items, -5)), weights, capacities, name=draw(st.text(max_size=6)))
    return for_layout(plain, layout, draw(st.integers(1, 3)))


def for_layout(instance, layout, options):
    groups = [item // options for item in range(instance.items)]
    return (
        changed(instance, groups=groups, per_group=1) if layout == "multiple-choice" else instance
    )


def read(text, layout=None):
    return [record.instance for record in parse_benchmark(text, "x", layout)]


def sample(layout):
    constraints = 1 if layout in ONE_ROW else 3
    written = [random_instance(seed, 6, constraints) for seed in range(1 + (layout in HOLD_MANY))]
    written = [for_layout(instance, layout, 2) for instance in written]
    return written, format_benchmark(written, layout)


@pytest.mark.parametrize("layout", WRITTEN)
@settings(max_examples=60)
@given(data=st.data())
def test_round_trip(layout, data):
    most = 3 if layout in HOLD_MANY else 1
    written = data.draw(st.lists(instances(layout), min_size=1, max_size=most))
    text = format_benchmark(written, layout)
    assert looks_like_benchmark(text)
    assert read(text) == read(text, layout) == written


@pytest.mark.parametrize("layout", WRITTEN)
def test_no_lost_or_doubled_word_or_line_gives_a_wrong_instance(layout):
    written, text = sample(layout)
    spans = [m.span() for part in (r"[^\s,]+[ ,]?", r".+\n") for m in re.finditer(part, text)]
    for start, end in spans:
        lost = text[:start] + text[end:]
        doubled = f"{text[:end]} {text[start:]}"
        for damaged in (lost, doubled, text[:start]):
            with suppress(InputError):
                found = read(damaged)
                # That layout has no count of instances, so the loss of whole ones cannot show.
                assert found == (written[: len(found)] if layout == "pisinger-csv" else written)


@pytest.mark.parametrize("layout", WRITTEN)
def test_any_damage_gives_instances_or_our_own_error(layout):
    (_, text), rng = sample(layout), random.Random(0)
    for trial in range(100):
        start = rng.randint(0, rng.choice([12, len(text)]))
        junk = "".join(rng.choices("0123456789 \n\r.,-+e#/\x00é٣", k=rng.randint(0, 5)))
        junk = junk if trial % 10 else "9" * 5000
        damaged = text[:start] + junk + text[start + rng.randint(0, rng.choice([3, 200])) :]
        try:
            assert read(damaged, rng.choice([None, layout, rng.choice(LAYOUTS)]))
        except InputError as error:
            assert str(error).startswith("x")


@pytest.mark.parametrize(
    ("written", "layout", "message"),
    [
        ([], "orlib", "no instance"),
        ([random_instance(0)] * 2, "sac94", "holds one instance, not 2"),
        ([random_instance(0)], "pisinger", "holds one constraint, not 5"),
        ([Instance([1], [[1]], [1], required=[True])], "orlib", "cannot hold required items"),
        ([Instance([1], [[1]], [1], minimize=True)], "jooken", "any other rule"),
        ([Instance([1], [[1]], [None])], "sac94", "any other rule"),
        ([Instance([1], [[1]], [1], groups="a")], "multiple-choice", "exactly one of each"),
        ([random_instance(0)], "multidemand", "only read"),
        ([random_instance(0)], "orlb", "did you mean 'orlib'"),
    ],
)
def test_what_a_layout_cannot_hold_is_refused(written, layout, message):
    with pytest.raises(InputError, match=message):
        format_benchmark(written, layout)
