import numpy as np
import pytest

from knaplab import InputError
from knaplab.model.check import audit
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.registry import generate, recipe

SHAPES = [
    ("multidemand", {"items": 10, "constraints": 2}),
    ("multidemand", {"items": 100, "constraints": 60, "tightness": 0.25, "signed": True}),
    ("multidemand", {"items": 800, "constraints": 60, "demands": 50}),
    ("multiple-choice", {"items": 6, "options": 3, "constraints": 30, "tightness": 0.1}),
    ("multiple-choice", {"items": 10_000, "constraints": 10, "tightness": 0.4}),
]


@pytest.mark.parametrize(("generator", "params"), SHAPES)
def test_the_planted_selection_fits_and_the_empty_one_does_not(generator, params):
    made = recipe(generator, params)
    instance, planted = made.generate(3), made.draw(Draws(made.name(3))).planted
    assert (instance.items, instance.constraints) == (made.items, made.constraints)
    assert instance.form == made.form
    assert not audit(instance, planted.astype(int)).faults
    assert audit(instance, np.zeros(made.items, int)).faults


@pytest.mark.parametrize("correlation", [-1, -0.5, 0, 0.9, 1])
def test_the_correlation_is_the_one_asked_for(correlation):
    demanding = generate("multidemand", constraints=7, demands=2, correlation=correlation)
    net = demanding.weights[:5].mean(axis=0) - demanding.weights[5:].mean(axis=0)
    assert np.corrcoef(demanding.profits, net)[0, 1] == pytest.approx(correlation, abs=0.002)
    choosing = generate("multiple-choice", correlation=correlation)
    found = np.corrcoef(choosing.profits, choosing.weights.mean(axis=0))[0, 1]
    assert found == pytest.approx(correlation, abs=0.002)


def test_planting_hardly_loosens_the_limits():
    instance = generate("multidemand", items=250, constraints=20, tightness=0.25)
    limits = np.where(np.isinf(instance.capacities), instance.minimums, instance.capacities)
    assert limits / instance.weights.sum(axis=1) == pytest.approx(0.25, abs=0.01)


@pytest.mark.parametrize(
    ("generator", "params", "message"),
    [
        ("multidemand", {"constraints": 5, "demands": 5}, "fewer than constraints"),
        ("multiple-choice", {"items": 25}, "multiple of options"),
        ("multidemand", {"items": 2}, "too few"),
    ],
)
def test_impossible_shapes_are_refused(generator, params, message):
    with pytest.raises(InputError, match=message):
        generate(generator, **params)
