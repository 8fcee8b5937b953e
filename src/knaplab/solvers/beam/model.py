"""The maximum-entropy model of good selections, at given prices and a temperature.

Each choice holds an item with a chance in proportion to `exp((p − u·a) / τ)`, where leaving a
lone item out counts as an item of nothing. A row's slack is geometric, with a mean near `τ / u`.
"""

import math
from typing import NamedTuple

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import rare_step, step
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.choices.columns import CALL_WORK, Columns, favourites, spans
from knaplab.solvers.steps import Steps

CERTAIN = 25.0  # a logit beyond which an item's chance is 0 or 1
NEWTON_ROWS = 200  # with more rows than this, only the Hessian's diagonal is summed
SAMPLES_PER_ROW = 60  # the Hessian is estimated from about this many items a row


class GibbsModel(NamedTuple):
    temperature: float
    prices: Floats
    logits: Floats  # the log of each item's odds against the likeliest other way of its choice
    chances: Floats
    value: float  # the expected profit
    bound: float  # the Lagrangian bound at these prices, as floats give it
    variance: float  # Σ q (1 − q): how many items are in doubt


def mean_slack(prices: Floats, tau: float) -> Floats:
    return 1 / np.expm1(np.minimum(prices / tau, 100))


def merits_of(columns: Columns, logits: Floats) -> Floats:
    """The log of each item's odds against being out if it is lone, else against the likeliest."""
    return np.where(columns.lone, logits, np.minimum(logits, 0))


def drawn(columns: Columns, model: GibbsModel, noise: float, rng: np.random.Generator) -> Bools:
    """The model's likeliest selection at no noise; at a noise of 1, one by its chances."""
    count = len(model.logits)
    draws = np.where(columns.lone, rng.logistic(size=count), rng.gumbel(size=count))
    return favourites(columns, merits_of(columns, model.logits) + noise * draws)


class Sums(NamedTuple):
    logits: Floats
    chances: Floats
    loads: Floats
    hessian: Floats  # a half, to which its transpose adds the other; or one row, its diagonal
    totals: Floats
    departures: Floats  # of an item's weights from its choice's mean
    used: Ints  # the rows of the choice in hand
    marks: Ints  # for each row, the last choice that listed it


_GAIN, _SOFTNESS, _LOSS, _VARIANCE, _TYPICAL, _CREDIT = range(6)


@kernel(allocates=False, fastmath=True)
def _add_choices(
    columns: Columns, prices: Floats, tau: float, grain: float, sums: Sums, first: int, last: int
) -> None:
    rows, weights = columns.rows, columns.weights
    for item in range(columns.firsts[first], columns.firsts[last]):
        begin, end = np.uint64(columns.starts[item]), np.uint64(columns.starts[item + 1])
        cost = 0.0
        for entry in range(begin, end):
            cost += prices[rows[entry]] * weights[entry]
        gain = columns.profits[item] - cost
        if not columns.lone[item]:
            sums.logits[item] = gain
            if item + 1 == columns.firsts[columns.choices[item] + 1]:
                _add_choice(columns, tau, grain, sums, columns.choices[item])
            continue
        logit = sums.logits[item] = gain / tau
        if logit < -CERTAIN:
            continue
        odds = math.exp(-abs(logit)) if logit < CERTAIN else 0.0
        chance = sums.chances[item] = (1.0 if logit > 0 else odds) / (1 + odds)
        variance = chance * (1 - chance)
        sums.totals[_GAIN] += max(gain, 0.0)
        sums.totals[_SOFTNESS] += math.log1p(odds)
        sums.totals[_LOSS] += abs(logit) * odds / (1 + odds)
        sums.totals[_VARIANCE] += variance
        for entry in range(begin, end):
            sums.loads[rows[entry]] += chance * weights[entry]
        times = _sampled(sums, variance / grain, columns.sizes[item])
        if not times:
            continue
        for entry in range(begin, end):
            row, share = rows[entry], variance * times * weights[entry]
            if len(sums.hessian) < len(prices):
                sums.hessian[0, row] += share * weights[entry]
                continue
            for other in range(begin, entry + np.uint64(1)):
                sums.hessian[row, rows[other]] += share * weights[other]


@step
def _sampled(sums: Sums, grains: float, size: float) -> float:
    """For how many items one stands in the Hessian; 0 if another will stand in for it."""
    part = min(grains * max(size / sums.totals[_TYPICAL], 1.0) ** 2, 1.0)
    sums.totals[_CREDIT] += part
    if sums.totals[_CREDIT] < 1:
        return 0.0
    sums.totals[_CREDIT] -= 1
    return 1 / part


@rare_step
def _add_choice(columns: Columns, tau: float, grain: float, sums: Sums, choice: int) -> None:
    """A choice of several items, whose `logits` so far hold their profits less their costs."""
    logits, chances, totals = sums.logits, sums.chances, sums.totals
    first, last = columns.firsts[choice], columns.firsts[choice + 1]
    top, second = first, -math.inf
    for item in range(first + 1, last):
        second = max(second, min(logits[item], logits[top]))
        top = item if logits[item] > logits[top] else top
    gain, odds, used = logits[top], 0.0, 0
    for item in range(first, last):
        logits[item] = (logits[item] - gain) / tau
        chances[item] = math.exp(logits[item]) if logits[item] > -CERTAIN else 0.0
        odds += chances[item]
    for item in range(first, last):
        chances[item] /= odds
        totals[_LOSS] -= chances[item] * logits[item]
        for entry in range(columns.starts[item], columns.starts[item + (chances[item] > 0)]):
            row, load = columns.rows[entry], chances[item] * columns.weights[entry]
            if sums.marks[row] != choice:
                sums.marks[row], sums.used[used], sums.departures[row] = choice, row, 0
                used += 1
            sums.loads[row] += load
            sums.departures[row] -= load
    logits[top] = max((gain - second) / tau, 1e-9)
    totals[_GAIN] += gain
    totals[_SOFTNESS] += math.log(odds)
    for item in range(first, last):
        variance = chances[item] * (1 - chances[item]) / 2
        totals[_VARIANCE] += variance
        times = _sampled(sums, variance / grain, columns.sizes[item])
        if times:
            _add_square(columns, sums, item, used, chances[item] * times)


@rare_step
def _add_square(columns: Columns, sums: Sums, item: int, used: int, times: float) -> None:
    departures, diagonal = sums.departures, len(sums.hessian) < len(sums.loads)
    for entry in range(columns.starts[item], columns.starts[item + 1]):
        departures[columns.rows[entry]] += columns.weights[entry]
    for place in range(used):
        row = sums.used[place]
        share = times * departures[row]
        for other in sums.used[place * diagonal : place + 1]:
            sums.hessian[0 if diagonal else row, other] += share * departures[other]
    for entry in range(columns.starts[item], columns.starts[item + 1]):
        departures[columns.rows[entry]] -= columns.weights[entry]


def evaluate(
    columns: Columns, prices: Floats, tau: float, variance: float
) -> Steps[tuple[GibbsModel, float, Sums]]:
    """The model at these prices, its free energy, and the sums for a Newton step."""
    items, rows = len(columns.profits), len(prices)
    hessian = np.zeros((rows if rows <= NEWTON_ROWS else 1, rows))
    scratch = np.empty(rows), np.empty(rows, np.int64), np.full(rows, -1)
    sums = Sums(np.empty(items), np.zeros(items), np.zeros(rows), hessian, np.zeros(6), *scratch)
    sums.totals[_TYPICAL] = columns.sizes[:: 1 + items // 256].mean()
    grain = max(variance / (SAMPLES_PER_ROW * max(rows, 10)), 1e-5)
    for first, last, work in spans(len(columns.firsts) - 1, 2 * len(columns.rows) + 20 * items):
        _add_choices(columns, prices, tau, grain, sums, first, last)
        yield work // 2 + CALL_WORK
    gain, softness, loss, variance, _, _ = sums.totals.tolist()
    bound, given = float(prices @ columns.capacities) + gain, float(prices @ columns.give)
    # Unlike `p·q`, this hardly depends on how far the prices have converged.
    slack = mean_slack(prices, tau)
    value = bound + min(given - float(prices @ slack), 0) - tau * loss
    energy = bound + given + tau * (softness + np.log1p(slack).sum())
    return GibbsModel(tau, prices, sums.logits, sums.chances, value, bound, variance), energy, sums
