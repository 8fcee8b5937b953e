from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from knaplab import InputError, Instance
from knaplab.formats.store import read_instances, write_instances
from knaplab.model.limits import check_size
from knaplab.model.numbers import to_decimal, to_number


@pytest.mark.parametrize(
    "row",
    [
        [0.57, 0.44, 1],
        np.array([0.57, 0.44, 1]),
        np.array([0.57, 0.44, 1], np.float32),
        [Decimal("0.570"), Fraction(11, 25), np.int8(1)],
    ],
)
def test_numbers_mean_the_decimals_that_they_print_as(row):
    scaled = Instance([1, 2, 3], [row], [1.5]).scaled
    assert (scaled.weights.tolist(), scaled.capacities.tolist()) == ([[57, 44, 100]], [150])


@given(st.lists(st.integers(0, 10**15 - 1), min_size=1, max_size=5), st.integers(0, 20))
def test_floats_of_15_digits_are_exact(units, places):
    numbers = [to_decimal(unit, places) for unit in units]
    scaled = Instance([float(n) for n in numbers], [[1] * len(units)], [1]).scaled
    assert [to_decimal(unit, scaled.profit_places) for unit in scaled.profits] == numbers


def test_a_long_int_beside_a_float_is_not_rounded():
    assert Instance([10**17 + 1, 0.5], [[1, 1]], [1]).scaled.profits.tolist() == [10**18 + 10, 5]


def test_values_come_back_in_a_type_that_holds_them():
    assert [to_number(87061, 1), to_number(5, 0)] == [8706.1, 5]
    assert to_number(10**18 + 1, 2) == Decimal("10000000000000000.01")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], [[1, 2], [3]], [1, 1]), r"weights\[1\]: expected 2 values.*found 1"),
        (([1, 2], [[1, 2]], [1, 1]), "capacities: expected 1 values"),
        (([1], [1], [1]), "weights are a list of rows"),
        (([1, float("nan")], [[1, 2]], [1]), r"profits\[1\]: NaN is not a finite"),
        (([1, 2], np.array([[1, np.inf]]), [1]), r"weights\[0\]\[1\]: Infinity"),
        (([1, 2], [[1, -0.5]], [1]), r"weights\[0\]\[1\]: -0.5 is negative"),
        (([1, None], [[1, 2]], [1]), r"profits\[1\]: None is not a decimal"),
        (([1, Fraction(1, 3)], [[1, 2]], [1]), r"profits\[1\]"),
        (([1, 2], [[1, 2]], [-1]), r"capacities\[0\]: -1 is negative"),
        (([2**61] * 8, [[1] * 8], [1]), r"profits: .* 2\*\*62"),
        (([1, 2], [[1e-20, 1]], [1]), "round them"),
        (([], [[]], [1]), "at least one item"),
    ],
)
def test_bad_input_names_the_place(arguments, message):
    with pytest.raises(InputError, match=message):
        Instance(*arguments)


@pytest.mark.parametrize("rule", [{"quantities": [1, 1.5]}, {"required": [0, 2]}])
def test_rules_must_be_whole_numbers(rule):
    with pytest.raises(InputError, match=r"\[1\] \('b'\)"):
        Instance([1, 2], [[1, 2]], [2], item_names="ab", **rule)


def test_limits_lie_above_real_use():
    check_size(1_000_000, 50)
    check_size(50_000, 1_000)
    with pytest.raises(InputError, match="cells"):
        check_size(1_000_000, 1_000)


def test_an_instance_does_not_share_its_callers_arrays():
    profits = np.array([1, 2])
    instance = Instance(profits, [[1, 2]], [2])
    profits[0] = 9
    assert instance.profits.tolist() == [1, 2]


def test_the_store_returns_instances_exactly(tmp_path):
    rules = {"required": [1, 0], "groups": [None, "g"], "quantities": [1, 10**15]}
    ruled = Instance([0.5, -2], [[1, 2], [0.001, 0]], [2.25, 7], name="b", item_names="xy", **rules)
    plain = Instance([1], [[2]], [3], name="a")
    write_instances(tmp_path / "store", [plain, ruled])
    assert read_instances(tmp_path / "store") == [plain, ruled]
    assert read_instances(tmp_path / "store", ["b"])[0].item_names == ("x", "y")


@pytest.mark.parametrize(
    "keywords",
    [
        {"capacities": {0: 6}},
        {"minimums": {0: 3}},
        {"groups": {0: "a", 1: "a"}},
        {"quantities": {0: 2, 1: 2}},
        {"requires": [{1, 0}]},
    ],
)
def test_a_dict_or_a_set_is_not_read_as_a_list(keywords):
    with pytest.raises(InputError, match=f"{next(iter(keywords))}.* a (dict|set)"):
        Instance([1, 2], [[1, 2]], **{"capacities": [6]} | keywords)


def test_an_instance_takes_the_limits_that_another_reports():
    first = Instance([1, 2], [[1, 2], [3, 4]], [2, None], minimums=[None, 3])
    assert (
        Instance(first.profits, first.weights, first.capacities, minimums=first.minimums) == first
    )


def test_a_missing_label_of_pandas_is_no_group():
    labels = pd.Series(["a", None, "a"], dtype="string")
    assert Instance([1, 2, 3], [[1, 2, 3]], [4], groups=labels).groups == ("a", None, "a")
