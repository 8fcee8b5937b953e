"""Floats with all their digits, against exact arithmetic on the numbers as they are written."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

from knaplab import InputError, Instance
from knaplab.model.limits import NO_CAPACITY
from knaplab.model.problem import NO_FLOOR
from tests.tables import understood


def table(weights, most, least, copies):
    rows = "".join(f"i{j},1,{weight!r},{copies}\n" for j, weight in enumerate(weights))
    limits = "".join(f"{side},,{v!r},\n" for side, v in (("max", most), ("min", least)) if v)
    return f"item,profit,load,quantity\n{rows}{limits}"


def allowed(weights, most, least, copies):
    """Each selection's verdict as written and as read, and the notes."""
    instance, notes = understood(table(weights, most, least, copies), allow_negative=True)
    exact = [Fraction(repr(weight)) for weight in weights]
    upper, lower = int(instance.scaled.capacities[0]), int(instance.scaled_minimums[0])
    assert (upper == NO_CAPACITY, lower == NO_FLOOR) == (not most, not least)
    upper, lower = upper if most else math.inf, lower if least else -math.inf
    units, verdicts = instance.scaled.weights[0].tolist(), []
    for counts in product(range(copies + 1), repeat=len(weights)):
        load = sum(count * weight for count, weight in zip(counts, exact, strict=True))
        written = (not most or load <= Fraction(repr(most))) and (
            not least or load >= Fraction(repr(least))
        )
        verdicts.append((written, lower <= sum(map(int.__mul__, counts, units)) <= upper))
    return verdicts, notes


@pytest.mark.parametrize("sides", ["most", "least", "both"])
def test_noise_on_short_decimals_changes_no_selection(sides):
    rng, rounded = random.Random(sides), 0
    for _ in range(40):
        weights = [rng.randint(-9, 30) * 0.7 * 0.03 for _ in range(4)] + [480.0]
        limit = sum(rng.sample(weights, 3))
        limit = rng.choice([limit, round(limit, 3)]) or 1.0
        most, least = limit * (sides != "least"), limit * (sides != "most")
        verdicts, notes = allowed(weights, most, least, rng.choice([1, 2]))
        assert all(written == read for written, read in verdicts)
        rounded += "just the same selections" in notes
    assert rounded > 15


@pytest.mark.parametrize("sides", ["most", "least", "both"])
def test_no_selection_breaks_a_limit_as_written(sides):
    rng, rounded = random.Random(sides), 0
    for _ in range(40):
        weights = [rng.uniform(-0.2, 1) * 10 ** rng.randint(-5, 4) for _ in range(5)]
        limit = sum(rng.sample(weights, rng.randint(1, 4)))
        most = limit * (sides != "least")
        least = {"most": 0, "least": limit, "both": limit - 1}[sides]
        verdicts, notes = allowed(weights, most, least, rng.choice([1, 2]))
        assert all(written or not read for written, read in verdicts)
        assert sum(written and not read for written, read in verdicts) <= 1
        rounded += "on the safe side" in notes
    assert rounded > 15


def test_an_item_that_fills_the_capacity_still_fits():
    verdicts, notes = allowed([1 / 3000, 9000 / 7], 1 / 3000, 0, 1)
    assert "on the safe side" in notes
    assert verdicts == [(True, True), (False, False), (True, True), (False, False)]


def test_an_equation_that_no_rounding_keeps_is_refused():
    with pytest.raises(InputError, match=r"no rounding is safe.*--minimum load=AMOUNT"):
        understood(table([1 / 3000, 9000 / 7], 9000 / 7, 9000 / 7, 1))


def test_what_can_be_exact_is_not_rounded():
    instance, notes = understood(table([0.1 + 0.2, 0.5], 1, 0, 1))
    assert instance == Instance([1, 1], [[Decimal("0.30000000000000004"), 0.5]], [1])
    assert "Rounded" not in notes


def test_profits_lose_only_their_noise():
    text = (
        "item,profit,cost\na,5.551115123125783e-17,1\nb,0.020999999999999998,1\nc,144.0,1\nmax,,2"
    )
    assert understood(text)[0].profits.tolist() == [0, 0.021, 144]
