"""The rule of verdicts, on simulated experiments whose truth is known."""

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

from knaplab.analysis.claims.estimates import Observed, figure
from knaplab.analysis.claims.rule import REFUTED, TAIL, judge, judge_figure
from knaplab.analysis.claims.spec import Claim

TRIALS = 200
OPTIMUM = 1000.0
ENDS = {  # least, most, ideal
    "hit": (0, 1, 0),
    "gap_percent": (0, 100, 0),
    "value": (0, OPTIMUM, OPTIMUM),
    "iterations": (0, math.inf, 0),
    "measured_correlation": (-1, 1, 0),
}


class World(NamedTuple):
    measure: str
    draw: Callable  # from a generator and a number of seeds, to instances × seeds
    truth: float
    ample: int  # seeds
    keys: tuple = ()

    def observe(self, rng, seeds):
        runs = np.atleast_2d(self.draw(rng, seeds)).astype(float)
        return [Observed(f"{i}", row, *ENDS[self.measure]) for i, row in enumerate(runs)]

    def claim(self, published, **keys):
        keys = {"measure": self.measure, "decimals": 9, **dict(self.keys), **keys}
        return Claim(claim="c", source="s", published=published, **keys)


def rare(rng, chance, size, shape):
    return (rng.random(shape) < chance) * rng.exponential(size, shape)


MIXED = np.array([[0.02], [0.1], [0.5], [0.9], [0.99], [1]])
WORLDS = {
    "a rate": World("hit", lambda rng, n: rng.random(n) < 0.6, 0.6, 600),
    "a rate near 1": World("hit", lambda rng, n: rng.random(n) < 0.97, 0.97, 3000),
    "a count of instances": World(
        "hit", lambda rng, n: rng.random((6, n)) < MIXED, 6 * MIXED.mean(), 60, (("scale", 6),)
    ),
    "a rare count": World(
        "hit", lambda rng, n: rng.random((8, n)) < 0.02, 0.16, 600, (("scale", 8),)
    ),
    "a gap": World("gap_percent", lambda rng, n: rng.gamma(2, 0.25, (3, n)), 0.5, 100),
    "a gap that is mostly 0": World("gap_percent", lambda rng, n: rare(rng, 0.1, 1, n), 0.1, 9000),
    "a gap with rare outliers": World(
        "gap_percent", lambda rng, n: rng.gamma(20, 0.01, n) + rare(rng, 0.02, 3, n), 0.26, 6000
    ),
    "a value": World("value", lambda rng, n: OPTIMUM - rare(rng, 0.1, 50, n), OPTIMUM - 5, 9000),
    "skewed effort": World(
        "iterations", lambda rng, n: rng.lognormal(5, 1.2, n), math.exp(5 + 1.2**2 / 2), 3000
    ),
    "a small count": World("iterations", lambda rng, n: rng.poisson(0.4, n), 0.4, 1500),
    "fresh instances": World(
        "iterations",
        lambda rng, n: rng.gamma(4, 25, (n, 1)) * rng.gamma(2, 0.5, (n, 2)),
        100,
        400,
        (("sampled", True),),
    ),
    "a correlation": World(
        "measured_correlation",
        lambda rng, n: rng.beta(16, 4, (n, 1)),
        0.8,
        120,
        (("sampled", True),),
    ),
    "the best of five": World(
        "value",
        lambda rng, n: OPTIMUM - rng.exponential(20, n),
        OPTIMUM - 4,
        3000,
        (("over_seeds", "best"), ("paper_sample", 5)),
    ),
    "the worst of five": World(
        "gap_percent",
        lambda rng, n: rng.exponential(1, n),
        sum(1 / k for k in range(1, 6)),
        1000,
        (("over_seeds", "worst"), ("paper_sample", 5)),
    ),
}
each_world = pytest.mark.parametrize("world", WORLDS.values(), ids=WORLDS)


def shares(verdicts):
    counts = Counter("refuted" if verdict in REFUTED else verdict for verdict in verdicts)
    return Counter({verdict: found / counts.total() for verdict, found in counts.items()})


def twice_the_margin_off(world):
    """The nearest figures, below and above the truth, that are two of their own margins away."""
    least, most, _ = (end * dict(world.keys).get("scale", 1) for end in ENDS[world.measure])
    side = world.observe(np.random.default_rng(0), 2)
    for sign in (-1, 1):
        false = world.truth
        for _ in range(15):
            false = world.truth + 2 * sign * judge(world.claim(false), [side]).margin
        if least <= false <= most:
            yield false


@each_world
def test_few_runs_neither_confirm_a_false_figure_nor_refute_a_true_one(world):
    rng = np.random.default_rng(1)
    false = [world.claim(f) for f in twice_the_margin_off(world)]
    true = world.claim(world.truth)
    least, most, ideal = (end * true.scale for end in ENDS[world.measure])
    for seeds in (1, 2, 5, 40, world.ample // 10):
        found = [figure(true, world.observe(rng, seeds), TAIL) for _ in range(TRIALS)]
        judged = [judge_figure(true, one, ideal) for one in found]
        assert shares(one.verdict for one in judged)["refuted"] <= 0.05, seeds
        assert all(least <= one.ours.low < one.ours.high <= most for one in judged), seeds
        for claim in false:
            verdicts = (judge_figure(claim, one, ideal).verdict for one in found)
            assert shares(verdicts)["reproduced"] <= 0.05, seeds


@each_world
def test_ample_runs_decide_both_ways(world):
    rng = np.random.default_rng(2)
    sides = [[world.observe(rng, world.ample)] for _ in range(TRIALS // 5)]
    true = world.claim(world.truth)
    assert shares(judge(true, side).verdict for side in sides)["reproduced"] >= 0.9
    for false in twice_the_margin_off(world):
        found = shares(judge(world.claim(false), side).verdict for side in sides)
        assert found["reproduced"] <= 0.05
        if "over_seeds" not in dict(world.keys):  # one batch of the paper's may be that far off
            assert found["refuted"] >= 0.5


@each_world
def test_a_paper_is_not_refuted_by_its_own_luck(world):
    rng, verdicts = np.random.default_rng(3), []
    for _ in range(TRIALS):
        paper = judge(world.claim(1), [world.observe(rng, 5)]).ours.value
        unit = {"decimals": 0, "scale": 5 * world.claim(1).scale} if world.measure == "hit" else {}
        claim = world.claim(paper * (5 if unit else 1), paper_sample=5, **unit)
        verdicts.append(judge(claim, [world.observe(rng, min(world.ample, 50))]).verdict)
    assert shares(verdicts)["refuted"] <= 0.05


def ordered(rng, measure, instances, lead):
    """Two solvers on instances whose difficulty varies far more than the solvers do."""
    if measure == "hit":
        ease = rng.uniform(0, 0.8, (instances, 1))
        runs = [rng.random((instances, 3)) < ease + extra for extra in (lead, 0)]
    else:
        size = rng.lognormal(-0.5, 1, (instances, 1))
        runs = [size * rng.gamma(8, (1 + extra) / 8, (instances, 3)) for extra in (lead, 0)]
    return [
        [Observed(f"{i}", row.astype(float), *ENDS[measure]) for i, row in enumerate(side)]
        for side in runs
    ]


@pytest.mark.parametrize("measure", ["hit", "gap_percent", "iterations"])
def test_orderings_fail_both_ways(measure):
    rng = np.random.default_rng(4)
    claim = Claim(claim="c", source="s", measure=measure, than={}, relation="higher", published=0.2)

    def outcomes(instances, lead, trials=TRIALS):
        drawn = (ordered(rng, measure, instances, lead) for _ in range(trials))
        return shares(judge(claim, sides).verdict for sides in drawn)

    for instances in (1, 3, 8, 25):
        assert outcomes(instances, 0)["reproduced"] <= 0.05
        assert outcomes(instances, 0.2)["refuted"] <= 0.05
    assert outcomes(300, 0.2, 20)["reproduced"] >= 0.9
    assert outcomes(400, 0, 20)["refuted"] >= 0.9


@pytest.mark.parametrize(("hits", "runs"), [(0, 20), (1, 540), (7, 20), (20, 20), (0, 1)])
def test_a_single_rate_gets_the_interval_of_clopper_and_pearson(hits, runs):
    side = [Observed("a", (np.arange(runs) < hits).astype(float), *ENDS["hit"])]
    ours = judge(WORLDS["a rate"].claim(0.5), [side]).ours
    assert ours[1:] == pytest.approx(tuple(stats.binomtest(hits, runs).proportion_ci()), abs=1e-7)


@pytest.mark.parametrize(("instances", "verdict"), [(5, "inconclusive"), (6, "reproduced")])
def test_a_steady_lead_needs_as_many_instances_as_the_sign_test(instances, verdict):
    claim = Claim(claim="c", source="s", measure="gap_percent", than={}, relation="lower")
    sides = [
        [Observed(f"{i}", np.array([gap]), *ENDS["gap_percent"]) for i in range(instances)]
        for gap in (0.25, 0.5)
    ]
    assert judge(claim, sides).verdict == verdict
