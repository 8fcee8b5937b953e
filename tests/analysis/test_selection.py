from dataclasses import replace

import numpy as np
import pytest

from knaplab import Instance, solve
from knaplab.analysis import words
from knaplab.analysis.selection import item_table, resource_table, value_of_more
from knaplab.model import figures

PLAN = Instance([5, 4, 2], [[0.6, 0.4, 0.1], [1, 1, 1]], [1, 4], resource_names=["cost", "staff"])


def exactly(instance):
    return solve(instance, "highs")


def test_items_and_resources():
    counts = np.array([0, 1, 1])
    assert item_table(PLAN, counts)["weight"].to_list() == pytest.approx([42.5, 32.5, 17.5])
    assert resource_table(PLAN, counts).rows() == [
        ("cost", "0.5", "1", "0.5", 50),
        ("staff", "2", "4", "2", 50),
    ]


def test_what_more_budget_buys():
    base = replace(exactly(PLAN), status="optimal")
    table = value_of_more(PLAN, base, 10, exactly)
    assert table.select("resource", "capacity", "value", "gain").rows() == [
        ("cost", "1.1", "11", "2"),
        ("staff", "4", "9", "0"),
    ]
    assert table["proved"][0]
    assert not value_of_more(PLAN, replace(base, status="feasible"), 10, exactly)["proved"].any()


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (words.share, 99.99, ">99.9"),
        (words.share, 0.01, "<0.1"),
        (words.share, 100, "100"),
        (figures.number, 0.0000123, "1.23e−5"),
        (figures.number, 999.7, "1,000"),
        (figures.amount, 2**62 - 1, "4,611,686,018,427,387,903"),
        (figures.amount, "-1200.50", "−1,200.5"),
        (figures.amount, 1200.0, "1,200"),
    ],
)
def test_numbers_are_never_rounded_into_a_falsehood(show, value, text):
    assert show(value) == text


def test_a_lower_minimum_saves_cost_and_no_limit_is_no_capacity():
    plan = Instance([5, 4, 2], [[6, 4, 1]], [None], minimums=[7], minimize=True)
    base = solve(plan)
    assert resource_table(plan, base.counts).rows() == [("r1", "7", None, None, "7", "0", None)]
    assert item_table(plan, base.counts)["weight"][0] == pytest.approx(600 / 7)
    table = value_of_more(plan, base, 20, solve)
    assert table.rows() == [("r1", "at least", "6", "5", "2", "2", True)]
