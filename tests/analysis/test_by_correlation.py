import numpy as np
import pytest

from knaplab.analysis import by_correlation
from knaplab.analysis.by_correlation import class_scores, crossed
from knaplab.analysis.comparison import compare
from knaplab.analysis.correlation_findings import correlation_findings, hardest_to_solve, orders
from knaplab.analysis.findings import equals_of_leader


def study(study_of, values, classes, items, **more):
    """`values` has a list for each setting: what it finds on each instance, of 100."""
    names = [f"i{index:03}" for index in range(len(classes))]
    runs = {
        s: {name: [v] for name, v in zip(names, found, strict=True)} for s, found in values.items()
    }
    measured = [{"UC": 0.0, "EC": 1.0}[label] for label in classes]
    fixed = {"constraints": [5] * len(names), "tightness": [0.5] * len(names)}
    columns = {"correlation": classes, "measured_correlation": measured, "items": items}
    return compare(study_of(runs, **columns, **fixed, **more))


def test_size_is_held_fixed(study_of):
    # The gap depends on the size alone, and one class has more of the large instances.
    items = [10, 10, 10, 50, 10, 50, 50, 50, 99]
    values = {"a": [100 if size == 10 else 90 for size in items]}
    comparison = study(study_of, values, ["UC"] * 4 + ["EC"] * 5, items)
    instances = crossed(comparison.instances)
    assert instances.height == 8  # only one class has 99 items
    assert class_scores(comparison, instances)["gap"].to_list() == pytest.approx([5, 5])


def test_classes_of_other_sizes_are_not_compared(study_of):
    comparison = study(study_of, {"a": [100, 90]}, ["UC", "EC"], [10, 50])
    assert crossed(comparison.instances).is_empty()


def test_a_reversal_a_steady_order_and_hard_proofs_are_told(study_of):
    values = {"a": [100] * 12 + [98] * 12, "b": [97] * 12 + [100] * 12, "c": [50] * 24}
    proofs = [0.01] * 12 + [2.0] * 12
    comparison = study(study_of, values, ["UC"] * 12 + ["EC"] * 12, [10] * 24, proof_seconds=proofs)
    said = " ".join(correlation_findings(comparison, crossed(comparison.instances)))
    assert "2 keep the same order in every class and 1 changes places" in said
    assert "a beats b on uncorrelated (UC), but loses on extremely correlated (EC)" in said
    assert "took longest on extremely correlated (EC): their median time is 2 s, 200 times" in said


@pytest.mark.parametrize(("count", "apart"), [(3, False), (20, True)])
def test_a_class_is_harder_to_solve_only_on_evidence(study_of, count, apart):
    values = {"a": [100] * 2 * count, "b": [100] * count + [99] * count, "c": [50] * 2 * count}
    comparison = study(study_of, values, ["UC"] * count + ["EC"] * count, [10] * 2 * count)
    hard, _, shown = hardest_to_solve(comparison, crossed(comparison.instances))
    assert (hard["correlation"], shown) == ("EC", apart)


def test_few_instances_show_no_order_and_no_interval_is_a_point(study_of):
    values = {"a": [100] * 6, "b": [97] * 6}
    comparison = study(study_of, values, ["UC"] * 3 + ["EC"] * 3, [10] * 6)
    instances = crossed(comparison.instances)
    assert [order[2:] for order in orders(comparison, instances)] == [([], [])]
    scores = class_scores(comparison, instances)
    for measure in ("gap", "hit_percent"):
        assert (scores[f"{measure}_low"] >= 0).all()
        assert (scores[f"{measure}_low"] < scores[f"{measure}_high"]).all()


@pytest.mark.parametrize(
    ("interval", "draw", "true"),
    [
        ("share_interval", lambda rng, n: (rng.random(n) < 0.9) * 1.0, 0.9),
        ("mean_interval", lambda rng, n: rng.exponential(1, n) * (rng.random(n) < 0.3), 0.3),
        ("median_interval", lambda rng, n: rng.lognormal(0, 2, n), 1.0),
    ],
)
@pytest.mark.parametrize("count", [6, 40])
def test_intervals_cover_the_truth(interval, draw, true, count):
    rng, weights = np.random.default_rng(0), np.full(count, 1 / count)
    unseen = [1.0] * (interval == "mean_interval")
    ends = [
        getattr(by_correlation, interval)(draw(rng, count), weights, *unseen) for _ in range(500)
    ]
    assert np.mean([low <= true <= high for _, low, high in ends]) >= 0.93


@pytest.mark.parametrize(("count", "equals"), [(12, []), (60, ["b"])])
def test_as_good_needs_evidence(study_of, count, equals):
    values = {"a": [100] * count, "b": [100] * count, "c": [100] * (count - 1) + [90]}
    assert equals_of_leader(study(study_of, values, ["UC"] * count, [10] * count)) == equals
