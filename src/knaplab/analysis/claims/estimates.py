"""From the runs that a claim names to our figure: what is independent, and what may be unseen."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from knaplab.analysis.claims.intervals import Estimate, Sample
from knaplab.analysis.claims.margins import blind_reach, kind_of, least_reach
from knaplab.analysis.claims.spec import Claim
from knaplab.model.problem import Floats, Ints

UNSEEN_DEVIATIONS = 2  # an unseen run strays so many times as far as any that we saw
ENOUGH_VARIED = 30  # runs, to trust their deviations
FEW = 10  # runs: fewer say little even of the measure's size
ENOUGH_DIFFERING = 6  # instances: with fewer, not even a sign test could decide


class Observed(NamedTuple):
    """A measure on one instance."""

    instance: str
    runs: Floats  # by seed
    least: float  # what a run can give
    most: float
    ideal: float  # what it would give at the reference value, or with no effort
    design: str = ""  # instances of one design are drawn alike


class Figure(NamedTuple):
    ours: Estimate  # of the expectation
    repeat: Estimate  # where the paper's own experiment could land


def ideal_of(side: Sequence[Observed]) -> float:
    return float(np.mean([one.ideal for one in side]))


def lacks_seeds(claim: Claim, side: Sequence[Observed]) -> bool:
    """The best of few runs says little about the best of many."""
    extreme = claim.over_seeds != "mean" and claim.random is not False and not claim.sampled
    return extreme and min(len(one.runs) for one in side) < (claim.paper_sample or 0)


def figure(claim: Claim, side: Sequence[Observed], tail: float) -> Figure:
    if claim.random is False and not claim.sampled and all(np.ptp(o.runs) == 0 for o in side):
        value = float(np.mean([one.runs[0] for one in side]))
        return Figure(*[Estimate(value, value, value)] * 2)
    draws = [_draws(claim, one.runs) for one in side]
    size = sum(map(len, draws))
    if claim.sampled:
        size = claim.paper_sample or len(side)
    elif claim.over_seeds != "mean":
        size = len(side)
    elif claim.paper_sample:
        size = claim.paper_sample * len(side)
    ours, repeat = _estimate(claim, side, draws, tail, size)
    if claim.sampled:  # an instance's seeds are then one observation; the paper has one run each
        ours = _estimate(claim, side, [draw.mean(keepdims=True) for draw in draws], tail, size).ours
        repeat = repeat._replace(low=min(repeat.low, ours.low), high=max(repeat.high, ours.high))
    if lacks_seeds(claim, side):
        least, most = _limits(side)
        open_end = {"high": most} if _takes_maximum(claim) else {"low": least}
        ours, repeat = ours._replace(**open_end), repeat._replace(**open_end)
    return Figure(ours, repeat)


def level(claim: Claim, side: Sequence[Observed]) -> float:
    return float(_instance_means(claim, side).mean())


def difference(
    claim: Claim, first: Sequence[Observed], second: Sequence[Observed], tail: float
) -> Estimate:
    """Paired if both sides have the same instances. On a single one, only seeds can vary."""
    (least, most), (other_least, other_most) = _limits(first), _limits(second)
    paired = [one.instance for one in first] == [one.instance for one in second]
    if paired and len(first) > 1:
        found = _paired(claim, first, second, tail)
    else:
        apart = claim.model_copy(update={"random": True, "sampled": not paired})
        found = figure(apart, first, tail).ours.minus(figure(apart, second, tail).ours)
    return found.within(least - other_most, most - other_least)


def _paired(
    claim: Claim, first: Sequence[Observed], second: Sequence[Observed], tail: float
) -> Estimate:
    """The unseen instance differs as much as any that we saw, and either way."""
    means = _instance_means(claim, first), _instance_means(claim, second)
    differences, count = means[0] - means[1], len(first)
    reach = float(np.abs(differences).max())
    if np.count_nonzero(differences) < ENOUGH_DIFFERING:
        kind = kind_of(str(claim.measure))
        reach = max(reach, blind_reach(kind, float(np.mean(means)), ideal_of(first)))
    sample = Sample(differences, np.full(count, 1 / count), np.zeros(count, np.int64))
    return sample.interval(np.full(count, -reach), np.full(count, reach), tail)


def _instance_means(claim: Claim, side: Sequence[Observed]) -> Floats:
    return np.array([_draws(claim, one.runs).mean() for one in side])


def _draws(claim: Claim, runs: Floats) -> Floats:
    """The runs; or the best or worst of each batch, which repeats the paper's experiment."""
    if claim.over_seeds == "mean":
        return runs
    size = _batch(claim, runs)
    batches = runs[: len(runs) // size * size].reshape(-1, size)
    return batches.max(axis=1) if _takes_maximum(claim) else batches.min(axis=1)


def _batch(claim: Claim, runs: Floats) -> int:
    return len(runs) if claim.sampled else min(claim.paper_sample or len(runs), len(runs))


def _takes_maximum(claim: Claim) -> bool:
    return (claim.over_seeds == "best") == (claim.direction == "higher")


def _limits(side: Sequence[Observed]) -> tuple[float, float]:
    return sum(o.least for o in side) / len(side), sum(o.most for o in side) / len(side)


def _estimate(
    claim: Claim, side: Sequence[Observed], draws: Sequence[Floats], tail: float, repeat: int
) -> Figure:
    sizes = np.array([len(draw) for draw in draws])
    weights = np.repeat(1 / (sizes * len(side)), sizes)
    sample = Sample(
        np.concatenate(draws), weights, np.repeat(_strata(side, sizes, claim.sampled), sizes)
    )
    down, up = _reaches(claim, side, sample)
    least, most = np.repeat([(one.least, one.most) for one in side], sizes, axis=0).T
    low, high = np.maximum(sample.centres - down, least), np.minimum(sample.centres + up, most)
    intervals = (sample.interval(low, high, tail, size) for size in (None, repeat))
    return Figure(*(interval.within(*_limits(side)) for interval in intervals))


def _strata(side: Sequence[Observed], sizes: Ints, by_design: bool) -> Ints:
    """An instance with one draw shows no chance alone: it joins its design, or else the rest."""
    names = [
        f"design {one.design}" if by_design or size == 1 else f"instance {one.instance}"
        for one, size in zip(side, sizes, strict=True)
    ]
    strata = np.unique(names, return_inverse=True)[1]
    lone = np.bincount(strata, np.ones(len(side)) if by_design else sizes)[strata] == 1
    return np.unique(np.where(lone, -1, strata), return_inverse=True)[1]


def _reaches(claim: Claim, side: Sequence[Observed], sample: Sample) -> tuple[float, float]:
    """How far below and above its stratum's mean an unseen outcome may lie."""
    kind = kind_of(str(claim.measure))
    if kind == "rate" or len(sample.values) == 1:
        return math.inf, math.inf
    seen = UNSEEN_DEVIATIONS * float(np.abs(sample.deviations).max())
    down = up = least_reach(kind, ideal_of(side))
    if blind := sample.varied < ENOUGH_VARIED:
        few = max(FEW / len(sample.values), 1)
        down = up = few * blind_reach(kind, sample.mean, ideal_of(side))
    if claim.over_seeds != "mean":  # for a batch's best to be poor, all its runs must be
        spread = max(float(np.ptp(one.runs)) for one in side) if blind else 0.0
        near = max(spread, up / _batch(claim, side[0].runs) ** 2)
        down, up = (near, up) if _takes_maximum(claim) else (down, near)
    return max(seen, down), max(seen, up)
