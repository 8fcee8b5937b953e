import numpy as np
import pytest

from knaplab import InputError, Instance
from knaplab.model.check import audit
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.irregular import KINDS
from knaplab.suites.generators.registry import GENERATORS, generate, recipe
from knaplab.suites.measures import mean_absolute_correlation, measured_correlation, tightness


def irregular(kind, constraints=20, items=400):
    return generate("irregular", kind=kind, constraints=constraints, items=items)


@pytest.mark.parametrize(
    ("generator", "digest"),
    [
        ("ko", "2bd68ab003db"),
        ("sweep", "3afa78f9f6ed"),
        ("chu-beasley", "e8c5bee7935a"),
        ("one-constraint", "c8d8d6c63e0c"),
        ("irregular", "02e72a9b597a"),
    ],
)
def test_the_numbers_never_change(generator, digest):
    assert generate(generator, seed=1).digest.startswith(digest)
    assert generate(generator, seed=2) != generate(generator, seed=1)


@pytest.mark.parametrize("generator", GENERATORS)
def test_every_parameter_shows_in_the_name(generator):
    plain = recipe(generator, {})
    others = {"linked": 0.9, "items": 7, "constraints": 2, "tightness": 0.501, "largest": 50}
    others |= {"family": "weakly", "kind": "groups", "demands": 1, "signed": True, "options": 5}
    others["correlation"] = "SC" if generator == "ko" else -0.5
    for key in plain.model_dump():
        assert plain.model_copy(update={key: others[key]}).name(0) != plain.name(0)


@pytest.mark.parametrize(
    ("label", "low", "high"),
    [("WC", 0.56, 0.69), ("MC", 0.84, 0.91), ("SC", 0.96, 0.99), ("EC", 0.9997, 0.9999)],
)
def test_kos_classes_lie_within_the_correlations_of_his_table_1(label, low, high):
    drawn = [generate("ko", seed, correlation=label, items=60) for seed in range(20)]
    assert low < np.mean([measured_correlation(instance) for instance in drawn]) < high


def test_his_uncorrelated_class_matches_only_without_signs():
    instance = generate("ko", items=40, constraints=200)
    assert abs(measured_correlation(instance)) < 0.04
    assert 0.11 < mean_absolute_correlation(instance) < 0.17


@pytest.mark.parametrize(("items", "low", "high"), [(20, 4, 5), (40, 8, 10), (60, 11, 15)])
def test_kos_capacities_have_the_stated_ranges(items, low, high):
    capacities = generate("ko", items=items, constraints=100).capacities
    assert set(capacities) == set(range(1000 * low, 1000 * high + 1, 1000))


@pytest.mark.parametrize("items", [3, 10, 2000])
@pytest.mark.parametrize("target", [-1, -0.9, 0, 0.333, 0.99, 1])
def test_the_sweep_hits_its_target_in_every_row(items, target):
    instance = generate("sweep", correlation=target, items=items, tightness=0.3)
    for row in instance.weights:
        assert np.corrcoef(instance.profits, row)[0, 1] == pytest.approx(target, abs=0.002)
    assert tightness(instance) == pytest.approx(0.3, abs=0.001)
    assert instance.weights.min() >= 1


def test_chu_beasley_profits_are_the_mean_weight_and_up_to_500():
    instance = generate("chu-beasley", items=2000, constraints=10, tightness=0.25)
    bonus = instance.profits - instance.weights.mean(axis=0)
    assert -0.5 <= bonus.min() < 5 and 495 < bonus.max() <= 500.5
    assert tightness(instance) == pytest.approx(0.25, abs=1e-5)


@pytest.mark.parametrize(
    ("family", "low", "high"),
    [
        ("weakly", -10, 10),
        ("strongly", 10, 10),
        ("inverse-strongly", -10, -10),
        ("subset-sum", 0, 0),
    ],
)
def test_the_families_tie_profit_to_weight(family, low, high):
    instance = generate("one-constraint", family=family, items=500, largest=100)
    assert set(instance.profits - instance.weights[0]) == set(range(low, high + 1))
    assert instance.profits.min() >= 1


def test_irregular_instances_have_their_traits():
    assert (irregular("sparse").weights > 0).mean() < 0.2
    assert np.ptp(np.log10(irregular("mixed-scales").capacities)) > 7
    heavy = irregular("heavy-tails").profits
    assert heavy.max() > 20 * np.median(heavy)
    assert (irregular("groups").weights[5:].sum(axis=0) == 1).all()
    packing = irregular("set-packing")
    assert set(packing.weights.ravel()) == {0, 1} and set(packing.capacities) == {1}
    assert tightness(irregular("very-tight")) < 0.05 < 0.94 < tightness(irregular("very-loose"))
    idle = irregular("never-binding")
    assert (idle.weights.sum(axis=1) <= idle.capacities).sum() == 10
    assert np.ptp(irregular("equal-profits").profits) == 0


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("constraints", "items"), [(1, 1), (1, 30), (2, 5), (30, 2)])
def test_irregular_instances_come_in_any_size(kind, constraints, items):
    assert irregular(kind, constraints, items).weights.shape == (constraints, items)


@pytest.mark.parametrize(
    ("generator", "params", "message"),
    [
        ("swep", {}, "did you mean 'sweep'"),
        ("sweep", {"tightnes": 0.5}, "did you mean 'tightness'"),
        ("sweep", {"correlation": 1.5}, "less than or equal to 1"),
        ("sweep", {"items": 2}, "at least 3 items"),
        ("ko", {"items": 10**9}, "over the limit"),
        ("ko", {"seed": -1}, "0 or more"),
        ("one-constraint", {"constraints": 2}, "constraints"),
    ],
)
def test_bad_parameters(generator, params, message):
    with pytest.raises(InputError, match=message):
        generate(generator, **params)


def test_measures_leave_out_rows_that_have_none():
    instance = Instance([1, 2, 3], [[3, 2, 1], [0, 0, 0], [2, 2, 2]], [3, 5, 6])
    assert measured_correlation(instance) == pytest.approx(-1)
    assert tightness(instance) == 0.75
    flat = Instance([4, 4], [[0, 0]], [1])
    assert measured_correlation(flat) is tightness(flat) is None
    assert tightness(Instance([1], [[2]], [4], quantities=[8])) == 0.25


@pytest.mark.parametrize("items", [1, 50, 700])
def test_a_portfolio_admits_its_planted_selection(items):
    portfolio = recipe("portfolio", {"items": items})
    planted = portfolio.draw(Draws(portfolio.name(0))).planted
    assert not audit(portfolio.generate(0), planted.astype(np.int64)).faults
