import itertools
import math

import numpy as np
import pytest

from knaplab import InputError, Instance
from knaplab.model.check import audit
from knaplab.model.problem import with_rules
from knaplab.model.reduction import NothingFits, reduce, reduce_ruled
from knaplab.model.statement import changed, understood
from tests.ruled import allowed_selections, best_values, ruled_keywords

SMALL = ([5, 4, 3], [[2, 2, 1]], [4])


def selections_of(reduction):
    """As copies of each item."""
    problem = with_rules(reduction.problem)
    subsets = itertools.product([False, True], repeat=len(problem.profits))
    allowed = filter(problem.allows, (np.array(subset, bool) for subset in subsets))
    found = [(reduction.counts(x), reduction.worth(problem.profits @ x)) for x in allowed]
    return sorted(found, key=lambda pair: -reduction.sense * pair[1])


def test_the_check_agrees_with_brute_force():
    rng = np.random.default_rng(0)
    for keywords in (ruled_keywords(rng, most_items=4) for _ in range(300)):
        instance = Instance(**keywords)
        allowed = set(map(tuple, allowed_selections(keywords).tolist()))
        for counts in itertools.product(range(3), repeat=instance.items):
            assert (not audit(instance, np.array(counts)).faults) == (counts in allowed)


def test_the_reduction_keeps_the_best_selections_and_rules_out_those_named():
    rng = np.random.default_rng(1)
    for keywords in (ruled_keywords(rng, most_items=5) for _ in range(600)):
        instance, earlier, values = Instance(**keywords), [], []
        for _ in range(4):
            try:
                reduction = (
                    reduce_ruled(instance, earlier)
                    if earlier
                    else reduce(instance, ("plain", "ruled"))
                )
            except NothingFits:
                break
            if not (found := selections_of(reduction)):
                break
            assert all(audit(instance, counts)[::2] == (value, []) for counts, value in found)
            assert not any((counts == old).all() for counts, _ in found for old in earlier)
            earlier.append(found[0][0])
            values.append(found[0][1])
        assert values == best_values(keywords)[:4], keywords


def test_an_instance_says_itself_back():
    rng = np.random.default_rng(2)
    for instance in (Instance(**ruled_keywords(rng)) for _ in range(200)):
        assert changed(instance) == instance


def test_each_rule_changes_the_digest_and_no_default_does():
    rules = [
        {},
        {"minimums": [1]},
        {"minimize": True},
        {"groups": "aab"},
        {"groups": "aab", "per_group": 1},
        {"groups": "aab", "per_group": {"a": 1}},
        {"groups": "aab", "per_group": {"a": (1, None)}},
        {"groups": ["a", ("a", "b"), "b"]},
        {"count": 2},
        {"count": (0, 2)},
        {"requires": [(0, 1)]},
        {"requires": [(1, 0)]},
        {"conflicts": [(0, 1)]},
        {"excluded": [0, 1, 0]},
        {"quantities": [1, math.inf, 1]},
    ]
    assert len({Instance(*SMALL, **rule).digest for rule in rules}) == len(rules)
    idle = {"minimums": [None], "count": (0, None), "requires": [], "excluded": [0, 0, 0]}
    assert Instance(*SMALL, **idle, allow_negative=True, per_group=(0, 1)) == Instance(*SMALL)
    assert Instance(*SMALL, conflicts=[(1, 0), (0, 1)]) == Instance(*SMALL, conflicts=[(0, 1)])


def test_a_digest_of_version_1_is_kept():
    instance = Instance(*SMALL, groups=["a", "a", None], required=[0, 0, 1], quantities=[1, 2, 1])
    assert instance.digest[:16] == "f51129133bb43c21"


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"minimums": [-1]}, r"minimums\[0\]: -1 is negative.*allow_negative"),
        ({"minimums": [1, 2]}, "minimums: expected 1 values"),
        ({"count": (3, 2)}, "count: the least, 3, is above the most, 2"),
        ({"count": 1.5}, "count: expected a whole number"),
        ({"per_group": 1}, "per_group: no item has a group"),
        ({"groups": ["north", "south", None], "per_group": {"nort": 1}}, "did you mean 'north'"),
        ({"requires": [(0, 3)]}, r"requires\[0\]: expected two positions from 0 to 2"),
        ({"requires": (0, 1)}, r"requires\[0\]: expected two positions"),
        ({"conflicts": [(-1, 0)]}, r"conflicts\[0\]: expected two positions"),
        ({"conflicts": [(1, 1)]}, "cannot conflict with itself"),
        ({"minimize": "no"}, "minimize: expected True or False"),
    ],
)
def test_a_bad_rule_is_named(keywords, message):
    with pytest.raises(InputError, match=message):
        Instance(*SMALL, **keywords)


@pytest.mark.parametrize("rules", [{}, {"count": 1}])
def test_copies_that_nothing_bounds_are_refused(rules):
    instance = Instance([1, 2], [[1, 0]], [3], quantities=[1, math.inf], **rules)
    with pytest.raises(InputError, match="no limit bounds the copies of 'x2'"):
        reduce(instance)


def test_a_minimum_bounds_the_copies_worth_buying():
    diet = Instance(
        [3, 5], [[2, 4]], [None], minimums=[9], minimize=True, quantities=[math.inf] * 2
    )
    assert selections_of(reduce(diet))[0][1] == 13


def test_many_groups_stay_sparse():
    items = 30_000
    instance = Instance(
        np.ones(items, int), [np.ones(items, int)], [99], groups=np.arange(items) // 3
    )
    problem = reduce(instance, ("plain", "ruled")).problem
    assert (problem.weights.shape, len(problem.groups.least)) == ((1, items), 10_000)


def test_the_problem_in_words():
    instance = Instance(
        [5, 4, 3],
        [[2, 2, 1], [1, 0, 1.5]],
        [4, None],
        minimums=[None, 1.5],
        item_names=["roof", "vans", "app"],
        resource_names=["cost", "jobs"],
        groups=["north", "north", "south"],
        per_group={"south": 1},
        requires=[(0, 2)],
        count=(1, 2),
    )
    assert understood(instance) == [
        "Objective: the highest total profit, from 3 items",
        "Limits: 'cost' at most 4; 'jobs' at least 1.5",
        "Groups: at most 1 item from 'north'; exactly 1 item from 'south'",
        "In all: 1 to 2 items",
        "Dependencies: 'roof' only with 'app'",
    ]
