"""The order in which a pass decides its choices, and the look-ahead that goes with it.

Deciding a choice multiplies the plausible states by exp(its entropy), and divides them by how
much it narrows the Gaussian of the loads to come. Each level takes the choice with the least net
growth, which keeps the beam's widest level as narrow as a greedy rule can.

A choice's covariance is a sum of one square for each of its flips: that of making the flip,
against going on to the later flips and the default. So Σ only ever changes by rank one.
"""

import math
from typing import NamedTuple

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import rare_step, step
from knaplab.model.problem import Floats, Ints
from knaplab.solvers.choices.columns import spans
from knaplab.solvers.steps import Steps


class LookAhead(NamedTuple):
    """As Σ loses a level, `dᵀ Σ⁻¹ d` rises by `hᵀ M h`, where `h` is the level's `vectors @ d`."""

    vectors: Floats  # for each flip `a`: Σ⁻¹ a, where Σ is the covariance of the later levels
    forms: Floats  # for each flip, its row of its level's M
    overlaps: Floats  # for each flip: aᵀ Σ⁻¹ a, and aᵀ Σ⁻¹ μ, where μ is its level's mean


class _Flips(NamedTuple):
    table: Floats
    doubt: Floats
    firsts: Ints
    onward: Floats  # the chance of the choice's later flips and its default
    factors: Floats  # a choice's covariance is the sum of their squares


class _Order(NamedTuple):
    choices: Ints  # one a level
    narrowing: Floats  # for each level, half the log of what it divides det Σ by
    solved: Floats  # Σ⁻¹ f for each factor that is left
    shares: Floats  # fᵀ Σ⁻¹ f


def order_levels(
    table: Floats, doubt: Floats, firsts: Ints, merits: Floats, weight: float
) -> Steps[tuple[Ints, Floats]]:
    """Each level's choice, and how much it narrows the Gaussian.

    `table` has a flip a row, in units of each slack's standard deviation.
    """
    (count, rows), levels, flips = table.shape, len(merits), _factored(table, doubt, firsts)
    solved = flips.factors @ np.linalg.inv(_covariance(flips.factors))
    order = _Order(np.arange(levels), np.zeros(levels), solved, (solved * flips.factors).sum(1))
    yield rows**2 * (count + rows) // 20
    for first, last, work in spans(levels, count**2 * (rows + 40) // 8):
        _place(order, flips, merits, weight, first, last)
        yield work * (levels - first) * 2 // (3 * levels)
    # Where Σ is all but singular, taking variance out of it can overflow. Any order is valid.
    return order.choices, np.nan_to_num(order.narrowing, nan=0, posinf=0, neginf=0)


def look_ahead(table: Floats, doubt: Floats, firsts: Ints) -> Steps[LookAhead]:
    """For flips in their levels' order."""
    (count, rows), levels, most = table.shape, len(firsts) - 1, int(np.diff(firsts).max())
    ahead = LookAhead(*(np.zeros((count, width)) for width in (rows, most, 2)))
    flips, precision = _factored(table, doubt, firsts), np.eye(rows)
    scratch = np.empty((most + 3, max(most, rows)))
    # Backwards, because taking variance out of Σ loses the precision that adding it keeps.
    for first, last, work in spans(levels, count * rows**2 // 6):
        _look_ahead(ahead, flips, precision, scratch, levels - last, levels - first)
        yield work
    return ahead


def total_narrowing(table: Floats, doubt: Floats, firsts: Ints) -> float:
    factors = factors_of(table, doubt, firsts)
    return float(np.linalg.slogdet(_covariance(factors))[1] / 2)


def _covariance(factors: Floats) -> Floats:
    covariance = factors.T @ factors
    np.fill_diagonal(covariance, covariance.diagonal() * (1 + 1e-12) + 1)
    return covariance


def factors_of(table: Floats, doubt: Floats, firsts: Ints) -> Floats:
    """A row for each flip; a choice's covariance is the sum of its rows' squares."""
    return _factored(table, doubt, firsts).factors


def _factored(table: Floats, doubt: Floats, firsts: Ints) -> _Flips:
    flips = _Flips(table, doubt, firsts, np.empty_like(doubt), np.empty_like(table))
    _factor(flips, np.empty(table.shape[1]))
    return flips


@kernel(allocates=False)
def _factor(flips: _Flips, later: Floats) -> None:
    for choice in range(len(flips.firsts) - 1):
        first, last = flips.firsts[choice], flips.firsts[choice + 1]
        onward = 1.0
        for flip in range(first, last):
            onward -= flips.doubt[flip]
        for row in range(len(later)):
            later[row] = 0
        for flip in range(last - 1, first - 1, -1):
            flips.onward[flip] = onward
            deviation = math.sqrt(_variance(flips, flip))
            for row in range(len(later)):
                flips.factors[flip, row] = deviation * (
                    flips.table[flip, row] - later[row] / onward
                )
                later[row] += flips.doubt[flip] * flips.table[flip, row]
            onward += flips.doubt[flip]


@step
def _variance(flips: _Flips, flip: int) -> float:
    return flips.doubt[flip] * flips.onward[flip] / (flips.doubt[flip] + flips.onward[flip])


@kernel(allocates=False, fastmath=True)
def _place(
    order: _Order, flips: _Flips, merits: Floats, weight: float, first: int, last: int
) -> None:
    choices, narrowing, solved, shares = order
    firsts, factors = flips.firsts, flips.factors
    for level in range(first, last):
        pick, least = level, 1e300
        for place in range(level, len(choices)):
            choice, left = choices[place], 1.0
            for flip in range(firsts[choice], firsts[choice + 1]):
                left *= _left_by(shares[flip])
            growth = merits[choice] + weight * math.log(left) / 2
            if growth < least:
                pick, least = place, growth
        choices[pick], choices[level] = choices[level], choices[pick]
        for gone in range(firsts[choices[level]], firsts[choices[level] + 1]):
            swell = 1 / _left_by(shares[gone])
            narrowing[level] += math.log(swell) / 2
            for place in range(level, len(choices)):
                begin = firsts[choices[place]] if place > level else gone + 1
                for flip in range(begin, firsts[choices[place] + 1]):
                    overlap = 0.0
                    for row in range(factors.shape[1]):
                        overlap += solved[gone, row] * factors[flip, row]
                    shares[flip] += swell * overlap * overlap
                    for row in range(factors.shape[1]):
                        solved[flip, row] += swell * overlap * solved[gone, row]


@step
def _left_by(share: float) -> float:
    """The part of det Σ that is left without a factor."""
    return max(1 - share, 1e-9)


@kernel(allocates=False, fastmath=True, no_cpython_wrapper=True)
def _times(matrix: Floats, first: int, vector: Floats, into: Floats, rows: int, width: int) -> None:
    """Multiply by `vector` a corner of the matrix: these many rows, from `first` on."""
    for row in range(rows):
        total = 0.0
        for column in range(width):
            total += matrix[first + row, column] * vector[column]
        into[row] = total


@kernel(allocates=False)
def _look_ahead(
    ahead: LookAhead, flips: _Flips, precision: Floats, scratch: Floats, first: int, last: int
) -> None:
    rows = len(precision)
    for level in range(last - 1, first - 1, -1):
        begin, count = flips.firsts[level], flips.firsts[level + 1] - flips.firsts[level]
        for place in range(count):  # the first rows of `scratch` get all the products aᵀ Σ⁻¹ b
            flip = begin + place
            _times(precision, 0, flips.table[flip], ahead.vectors[flip], rows, rows)
            _times(flips.table, begin, ahead.vectors[flip], scratch[place], count, rows)
            ahead.overlaps[flip, 0] = max(scratch[place, place], 0.0)
            _times(scratch, place, flips.doubt[begin:], ahead.overlaps[flip, 1:], 1, count)
        for place in range(count):
            _widen(ahead, flips, precision, scratch, level, place)


@rare_step
def _widen(
    ahead: LookAhead, flips: _Flips, precision: Floats, scratch: Floats, level: int, place: int
) -> None:
    """Add a factor's square to Σ, and so to its level's M."""
    begin, count = flips.firsts[level], flips.firsts[level + 1] - flips.firsts[level]
    mix, pulls, vector = scratch[-1], scratch[-2], scratch[-3]
    for other in range(count):  # the factor, as a mix of the flips
        later = -flips.doubt[begin + other] / flips.onward[begin + place]
        mix[other] = later if other > place else 1.0 * (other == place)
    _times(scratch, 0, mix, pulls, count, count)
    _times(ahead.forms, begin, pulls, vector, count, count)
    spread, variance = 0.0, _variance(flips, begin + place)
    for other in range(count):  # now Σ⁻¹ × the factor, as a mix of the level's vectors
        mix[other] -= vector[other]
        spread += pulls[other] * mix[other]
    shrink = variance / (1 + variance * max(spread, 0.0))
    for row in range(len(precision)):
        vector[row] = 0
    for other in range(count):
        for row in range(len(precision)):
            vector[row] += mix[other] * ahead.vectors[begin + other, row]
        for column in range(count):
            ahead.forms[begin + other, column] += shrink * mix[other] * mix[column]
    for row in range(len(precision)):
        factor = shrink * vector[row]
        for column in range(len(precision)):
            precision[row, column] -= factor * vector[column]
