"""Every rule at once, from `Instance` to the answer, against brute force."""

import itertools
import math

import numpy as np
import pytest

import knaplab
from knaplab import InputError, Instance
from knaplab.model.budget import Budget
from knaplab.model.check import audit
from knaplab.model.clauses import clauses_of, keeping
from knaplab.solvers.small import opening
from knaplab.solving.alternatives import next_best
from knaplab.solving.explanation import find_clash
from knaplab.solving.runner import search
from tests.ruled import allowed_selections, best_values, ruled_keywords

TEXTBOOK = ([6, 5, 4], [[3, 2, 2], [1, 0, 2]])


def cases(seed, count):
    rng = np.random.default_rng(seed)
    return (ruled_keywords(rng) for _ in range(count))


@pytest.mark.parametrize(
    ("solver", "first", "count"),
    [("exact", None, 1000), ("auto", None, 300), ("auto", opening, 1000), ("highs", None, 100)],
)
def test_the_optimum_and_infeasibility(solver, first, count):
    for keywords in cases(0, count):
        result, best = (
            search(Instance(**keywords), solver, {}, Budget(10), opening=first),
            best_values(keywords)[:1],
        )
        if solver == "highs" and result.status in ("feasible", "unknown"):
            continue  # numbers beyond its tolerances earn it no proof
        expected = ("optimal", best[0]) if best else ("infeasible", None)
        assert (result.status, result.value) == expected, keywords


@pytest.mark.parametrize("solver", ["exact", "auto", "beam"])
def test_a_bound_is_valid_when_stopped_early(solver):
    for index, keywords in enumerate(cases(1, 400)):
        if not (values := best_values(keywords)):
            continue
        result = knaplab.solve(Instance(**keywords), solver, None, iterations=4 ** (index % 6))
        sense = -1 if keywords["minimize"] else 1
        assert result.status != "infeasible"
        assert result.bound is None or sense * result.bound >= sense * values[0]
        assert result.value is None or result.value in values


@pytest.mark.parametrize("solver", ["exact", "auto"])
def test_the_next_best(solver):
    for keywords in cases(2, 300):
        if not (values := best_values(keywords)):
            continue
        found = knaplab.alternatives(Instance(**keywords), 4, solver)
        assert [(each.status, each.value) for each in found] == [("optimal", v) for v in values[:4]]
        assert len({tuple(each.counts) for each in found}) == len(found)


def has_selection(instance, clauses):
    """By brute force, through the keywords of the instance that keeps only these clauses."""
    part = keeping(instance, clauses)
    cells = [(cell,) if isinstance(cell, str) else cell or () for cell in part.groups or ()]
    keywords = {name: getattr(part, name) for name in ("required", "excluded", "per_group")}
    keywords |= {name: getattr(part, name) for name in ("requires", "conflicts", "count")}
    keywords |= {name: getattr(part, name) for name in ("weights", "capacities", "minimums")}
    return len(allowed_selections(keywords | {"groups": cells, "quantities": part.quantities})) > 0


def test_the_explanation_clashes_is_smallest_and_moves_a_limit_just_far_enough():
    explained = 0
    for keywords in cases(3, 400):
        if math.inf in keywords["quantities"] or best_values(keywords):
            continue  # without their limit, brute force cannot list unlimited copies
        instance, explained = Instance(**keywords), explained + 1
        clash, irreducible, moves = find_clash(instance, decide, seconds=60)
        clauses = clauses_of(instance)
        assert irreducible and not has_selection(instance, clash)
        smaller = itertools.combinations(clauses, len(clash) - 1)
        assert all(has_selection(instance, part) for part in smaller)
        assert moves or not any(c.kind in ("capacity", "minimum", "most", "least") for c in clash)
        for clause, to, least, enough in moves:
            others = [other for other in (clauses if enough else clash) if other != clause]
            short = to - int(np.sign(to - clause.limit))
            assert least and has_selection(instance, [*others, clause._replace(limit=to)])
            assert not has_selection(instance, [*others, clause._replace(limit=short)])
    assert explained > 120


def decide(question, seconds):
    return search(question, "auto", {}, Budget(seconds), opening=opening)


def test_the_explanation_in_words():
    names = {"item_names": ["roof", "vans", "app"], "resource_names": ["cost", "jobs"]}
    instance = Instance(*TEXTBOOK, [4.5, None], minimums=[None, 3], count=(0, 2), **names)
    assert knaplab.solve(instance).reason == (
        "these rules cannot hold together: 'cost' at most 4.5; 'jobs' at least 3. "
        "A selection exists if the capacity of 'cost' rises by 0.5, to 5. "
        "A selection exists if the minimum of 'jobs' falls by 1, to 2."
    )
    assert knaplab.alternatives(instance, 2) == []


def test_an_explanation_without_time_still_clashes_and_says_so():
    instance = Instance(*TEXTBOOK, [4, None], minimums=[None, 3], count=(0, 2))
    assert find_clash(instance, decide, seconds=0) == (clauses_of(instance), False, [])


def test_unproved_alternatives_come_in_order_with_valid_bounds():
    rng = np.random.default_rng(4)
    weights = rng.integers(1, 1000, (6, 16))
    instance = Instance(weights.sum(axis=0) + rng.integers(0, 99, 16), weights, weights.sum(1) // 2)
    true = [each.value for each in knaplab.alternatives(instance, 4, "exact")]
    found = next_best(instance, 4, "beam", {}, Budget(iterations=30))
    values = [each.value for each in found if each.value is not None]
    assert values == sorted(values, reverse=True)
    for each, best in zip(found, true, strict=False):
        assert each.bound is None or each.bound >= best
        assert each.value is None or not audit(instance, each.counts).faults


@pytest.mark.parametrize("solver", ["ko-tabu", "cb-ga", "greedy"])
def test_a_paper_s_solver_refuses_other_forms(solver):
    with pytest.raises(InputError, match="only the plain problem, but this instance has minimums"):
        knaplab.solve(Instance(*TEXTBOOK, [5, None], minimums=[None, 1]), solver)
    with pytest.raises(InputError, match="alternatives need further rules"):
        knaplab.alternatives(Instance(*TEXTBOOK, [5, 2]), 2, solver)
