"""The pilot: a weighted sample of a wide beam, which finds the cut that gives each level's width.

A beam narrow enough to need no sampling is searched by the pilot alone.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import within
from knaplab.model.problem import Floats, Ints
from knaplab.solvers.beam.parts import MAX_CHILDREN
from knaplab.solvers.beam.sweep import SHELF, Beam, Singles, SweepPlan, children, expand

SAMPLE = 500  # at most half a shelf
BINS = 256
SCORE_RANGE = 32.0  # states this far behind the leader are always dropped
# Good states have more descendants, so they are sampled more often.
_PROMISE = np.exp(-0.5 * SCORE_RANGE / BINS * np.arange(BINS + 1))


class Pilot(NamedTuple):
    widths: Floats  # wanted
    cuts: Singles
    reached: Floats  # the widths that the cuts are expected to give
    weights: Floats  # how many states each sampled one stands for
    bins: Ints
    histogram: Floats
    promise: Floats


def new_pilot(widths: Floats) -> Pilot:
    cuts, reached = np.full(len(widths), -np.inf, np.float32), np.zeros(len(widths))
    most = MAX_CHILDREN * SAMPLE + 1
    scratch = np.empty(most), np.empty(most, np.int64), np.zeros(BINS + 1)
    scratch[0][0] = 1
    return Pilot(widths, cuts, reached, *scratch, _PROMISE)


@kernel(allocates=False)
def fly(plan: SweepPlan, beam: Beam, pilot: Pilot, first: int, last: int) -> None:
    """Take the sample through some levels. Once none of it fits, the rest need no cut."""
    for level in range(first, last):
        parents, pilot.cuts[level] = beam.sizes[level], np.inf
        ways = plan.firsts[level + 1] - plan.firsts[level] + 1
        expand(plan, beam, level, pilot.cuts[level], ways * SHELF)
        if beam.sizes[level + 1] != ways * parents:  # a score has overflowed
            beam.sizes[level + 1], pilot.cuts[level] = 0, -np.inf
        if beam.sizes[level + 1]:
            for way in range(1, ways):
                for state in range(parents):
                    pilot.weights[way * parents + state] = pilot.weights[state]
            _choose_cut(pilot, level, _count_scores(plan, beam, pilot, level))
            _thin(plan, beam, pilot, level)


@kernel(allocates=False)
def _count_scores(plan: SweepPlan, beam: Beam, pilot: Pilot, level: int) -> float:
    """Fill the histogram of the children's scores; returns the best, at which it starts."""
    scores, rows = children(plan, beam, level)
    size, limits, leader = beam.sizes[level + 1], plan.limits[level], np.float32(1e30)
    for state in range(size):
        if plan.checked[level] and not within(beam.loads, rows[state], limits, len(limits)):
            scores[state] = np.inf
        leader = min(leader, scores[state])
    for place in range(BINS + 1):
        pilot.histogram[place] = 0
    for state in range(size):
        place = int(min((scores[state] - leader) * (BINS / SCORE_RANGE), BINS))
        pilot.bins[state] = place
        pilot.histogram[place] += pilot.weights[state]
    return float(leader)


@kernel(allocates=False)
def _choose_cut(pilot: Pilot, level: int, leader: float) -> None:
    width = pilot.widths[level]
    total, place = 0.0, 0
    while place < BINS and total + pilot.histogram[place] <= width:
        total += pilot.histogram[place]
        place += 1
    part = (width - total) / pilot.histogram[place] if place < BINS else 0.0
    pilot.cuts[level] = leader + max(place + part, 0.1) * (SCORE_RANGE / BINS)
    pilot.reached[level] = width if place < BINS else total


@kernel(allocates=False)
def _thin(plan: SweepPlan, beam: Beam, pilot: Pilot, level: int) -> None:
    """Keep the children below the cut or, if they are too many, a systematic sample of them."""
    scores, rows = children(plan, beam, level)
    weights, bins, cut = pilot.weights, pilot.bins, pilot.cuts[level]
    size, mass = np.uint64(0), 0.0
    for state in range(beam.sizes[level + 1]):
        score, weight, place = scores[state], weights[state], bins[state]
        scores[size], rows[size], weights[size], bins[size] = score, rows[state], weight, place
        mass += (score < cut) * weight * pilot.promise[place]
        size += np.uint64(score < cut)
    if size > SAMPLE:
        credit, count, size, rate = 0.5, np.int64(size), np.uint64(0), (SAMPLE - 1) / mass
        for state in range(count):
            chance = min(weights[state] * pilot.promise[bins[state]] * rate, 1.0)
            scores[size], rows[size] = scores[state], rows[state]
            weights[size] = weights[state] / chance
            credit += chance
            size = np.uint64(credit)
    beam.sizes[level + 1] = size
