import numpy as np
import pytest

import knaplab
from knaplab import Instance, solve
from knaplab.model.reduction import reduce
from tests.support import random_instance
from tests.twins import neurogenetic as twin

# Deane and Agarwal (2013), Table 2: all 270 instances, then 500, 250 and 100 items.
TABLE_2 = {
    "kmw": [2.036, 0.777, 1.635, 3.696],
    "st": [1.764, 0.706, 1.355, 3.232],
    "kmw-m": [1.498, 0.599, 1.228, 2.666],
    "st-m": [1.422, 0.565, 1.061, 2.640],
}


def test_table_2_comes_out_to_three_decimals(mirror):
    files = sorted((mirror / "orlib").glob("mknapcb?.txt"))
    instances = [instance for file in files for instance in knaplab.read(file)]
    bounds = np.array([twin.relaxation(reduce(instance).problem)[2] for instance in instances])
    items = np.array([instance.items for instance in instances])
    for name, published in TABLE_2.items():
        gaps = 100 * (1 - np.array([solve(each, name).value for each in instances]) / bounds)
        means = [gaps.mean(), *(gaps[items == count].mean() for count in (500, 250, 100))]
        assert np.round(means, 3).tolist() == published, name


@pytest.mark.parametrize("name", TABLE_2)
@pytest.mark.parametrize(("items", "constraints"), [(7, 1), (33, 9), (130, 30)])
def test_a_pass_matches_its_twin(name, items, constraints):
    for seed, tightness in enumerate((0.3, 0.5, 0.75)):
        instance = random_instance(seed, items, constraints, tightness)
        reduction = reduce(instance)
        expected = reduction.counts(twin.single_pass(reduction.problem, name))
        assert solve(instance, name).counts.tolist() == expected.tolist()


@pytest.mark.parametrize("name", ["kmw", "st"])
def test_the_modification_adds_the_most_profitable_item_that_fits(name):
    instance = Instance([60, 45, 10, 12], [[6, 5, 3, 4]], [10])
    assert solve(instance, name).selected.tolist() == [True, False, False, False]
    assert solve(instance, f"{name}-m").selected.tolist() == [True, False, False, True]


def test_a_full_resource_does_not_stop_the_items_that_need_none_of_it():
    instance = Instance([100, 90, 1], [[5, 5, 0], [0, 0, 1]], [5, 1])
    assert solve(instance, "kmw").selected.tolist() == [True, False, True]


@pytest.mark.parametrize("name", TABLE_2)
def test_a_pass_cut_short_is_still_feasible(name):
    instance = random_instance(0, 400, 5)
    result = solve(instance, name, time_limit=1e-9)
    assert result.status == "feasible"
    assert result.value < solve(instance, name).value
