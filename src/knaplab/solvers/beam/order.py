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
from knaplab.solvers.beam.columns import SLICE, Steps


class Order(NamedTuple):
    """As Σ loses a choice, `dᵀ Σ⁻¹ d` rises by `hᵀ M h`, where `h` is its look-ahead × `d`."""

    choices: Ints  # one a level
    lookahead: Floats  # for each flip `a`: Σ⁻¹ a, where Σ is the covariance of the later levels
    forms: Floats  # for each flip, its row of its choice's M
    overlaps: Floats  # for each flip: aᵀ Σ⁻¹ a, and aᵀ Σ⁻¹ μ, where μ is its choice's mean
    narrowing: Floats  # for each choice, half the log of what it multiplies det Σ by


class _Flips(NamedTuple):
    table: Floats
    doubt: Floats
    firsts: Ints
    onward: Floats  # the chance of the choice's later flips and its default
    factors: Floats  # a choice's covariance is the sum of their squares


def order_levels(
    table: Floats, doubt: Floats, firsts: Ints, merits: Floats, weight: float
) -> Steps[Order]:
    """`table` has a flip a row, in units of each slack's standard deviation."""
    (count, rows), levels, most = table.shape, len(merits), int(np.diff(firsts).max())
    flips = _Flips(table, doubt, firsts, np.empty(count), np.empty((count, rows)))
    _factor(flips, np.empty(rows))
    covariance = flips.factors.T @ flips.factors
    np.fill_diagonal(covariance, covariance.diagonal() * (1 + 1e-12) + 1)
    solved = flips.factors @ np.linalg.inv(covariance)
    shares = (solved * flips.factors).sum(axis=1)
    yield rows**2 * (count + rows) // 20
    tables = (np.zeros((count, width)) for width in (rows, most, 2))
    order = Order(np.arange(levels), next(tables), next(tables), next(tables), np.zeros(levels))
    each = count / levels
    step = max(1, int(8 * SLICE / (each * max(count, rows) * (rows + 40))))
    for first in range(0, levels, step):
        last = min(first + step, levels)
        _place(order.choices, flips, solved, shares, merits, weight, first, last)
        yield int(each**2 * (last - first) * (levels - first) * (rows + 40) / 12)
    # Backwards, because taking variance out of Σ loses the precision that adding it keeps.
    precision, scratch = np.eye(rows), np.empty((most + 3, max(most, rows)))
    for last in range(levels, 0, -step):
        _look_ahead(order, flips, precision, scratch, max(last - step, 0), last)
        yield int(each * min(step, last) * rows**2 / 6)
    return order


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
    choices: Ints,
    flips: _Flips,
    solved: Floats,
    shares: Floats,
    merits: Floats,
    weight: float,
    first: int,
    last: int,
) -> None:
    """Fill some levels, keeping `solved` at Σ⁻¹ f and `shares` at fᵀ Σ⁻¹ f for the factors left."""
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
    order: Order, flips: _Flips, precision: Floats, scratch: Floats, first: int, last: int
) -> None:
    rows = len(precision)
    for level in range(last - 1, first - 1, -1):
        choice = order.choices[level]
        begin, count = flips.firsts[choice], flips.firsts[choice + 1] - flips.firsts[choice]
        for place in range(count):  # the first rows of `scratch` get all the products aᵀ Σ⁻¹ b
            flip = begin + place
            _times(precision, 0, flips.table[flip], order.lookahead[flip], rows, rows)
            _times(flips.table, begin, order.lookahead[flip], scratch[place], count, rows)
            order.overlaps[flip, 0] = max(scratch[place, place], 0.0)
            _times(scratch, place, flips.doubt[begin:], order.overlaps[flip, 1:], 1, count)
        for place in range(count):
            order.narrowing[choice] += _widen(order, flips, precision, scratch, choice, place)


@rare_step
def _widen(
    order: Order, flips: _Flips, precision: Floats, scratch: Floats, choice: int, place: int
) -> float:
    """Add a factor's square to Σ, and so to its choice's M; returns its narrowing."""
    begin, count = flips.firsts[choice], flips.firsts[choice + 1] - flips.firsts[choice]
    mix, pulls, ahead = scratch[-1], scratch[-2], scratch[-3]
    for other in range(count):  # the factor, as a mix of the flips
        later = -flips.doubt[begin + other] / flips.onward[begin + place]
        mix[other] = later if other > place else 1.0 * (other == place)
    _times(scratch, 0, mix, pulls, count, count)
    _times(order.forms, begin, pulls, ahead, count, count)
    spread, variance = 0.0, _variance(flips, begin + place)
    for other in range(count):  # now the same for its look-ahead, as a mix of theirs
        mix[other] -= ahead[other]
        spread += pulls[other] * mix[other]
    shrink = variance / (1 + variance * max(spread, 0.0))
    for row in range(len(precision)):
        ahead[row] = 0
    for other in range(count):
        for row in range(len(precision)):
            ahead[row] += mix[other] * order.lookahead[begin + other, row]
        for column in range(count):
            order.forms[begin + other, column] += shrink * mix[other] * mix[column]
    for row in range(len(precision)):
        factor = shrink * ahead[row]
        for column in range(len(precision)):
            precision[row, column] -= factor * ahead[column]
    return math.log(variance / shrink) / 2
