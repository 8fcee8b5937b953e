"""The maximum-entropy model of good selections at a temperature.

Each choice holds an item with a chance in proportion to `exp((p − u·a) / τ)`, where leaving a
lone item out counts as an item of nothing. A row's slack is geometric, with a mean near `τ / u`.
The prices `u` minimise the free energy, which makes each row's mean load and slack add up to its
capacity. As τ falls, the model tends to the linear relaxation.
"""

import math
from typing import NamedTuple

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.kernels.vectors import rare_step, step
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.beam.columns import Columns, Steps, favourites, least_value, spans

CERTAIN = 25.0  # a logit beyond which an item's chance is 0 or 1
NEWTON_ROWS = 200  # with more rows than this, conjugate gradients find the Newton step
GRADIENT_STEPS = 40
NEWTON_STEPS = 30
SAMPLES_PER_ROW = 60  # the Hessian is estimated from about this many items a row
HIGHEST_PRICE = 1e40  # where nothing fits, prices rise without end
CALL_WORK = 10_000  # what a few dozen NumPy calls cost


class Model(NamedTuple):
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


def drawn(columns: Columns, model: Model, noise: float, rng: np.random.Generator) -> Bools:
    """The model's likeliest selection at no noise; at a noise of 1, one by its chances."""
    count = len(model.logits)
    draws = np.where(columns.lone, rng.logistic(size=count), rng.gumbel(size=count))
    return favourites(columns, merits_of(columns, model.logits) + noise * draws)


class _Sums(NamedTuple):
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
    columns: Columns, prices: Floats, tau: float, grain: float, sums: _Sums, first: int, last: int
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
def _sampled(sums: _Sums, grains: float, size: float) -> float:
    """For how many items one stands in the Hessian; 0 if another will stand in for it."""
    part = min(grains * max(size / sums.totals[_TYPICAL], 1.0) ** 2, 1.0)
    sums.totals[_CREDIT] += part
    if sums.totals[_CREDIT] < 1:
        return 0.0
    sums.totals[_CREDIT] -= 1
    return 1 / part


@rare_step
def _add_choice(columns: Columns, tau: float, grain: float, sums: _Sums, choice: int) -> None:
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
def _add_square(columns: Columns, sums: _Sums, item: int, used: int, times: float) -> None:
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


def _evaluate(
    columns: Columns, prices: Floats, tau: float, variance: float
) -> Steps[tuple[Model, float, _Sums]]:
    """The model at these prices, its free energy, and the sums for a Newton step."""
    items, rows = len(columns.profits), len(prices)
    hessian = np.zeros((rows if rows <= NEWTON_ROWS else 1, rows))
    scratch = np.empty(rows), np.empty(rows, np.int64), np.full(rows, -1)
    sums = _Sums(np.empty(items), np.zeros(items), np.zeros(rows), hessian, np.zeros(6), *scratch)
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
    return Model(tau, prices, sums.logits, sums.chances, value, bound, variance), energy, sums


def _newton_step(columns: Columns, model: Model, sums: _Sums) -> Steps[tuple[Floats, float]]:
    """The relative change of each price, and the fall in energy that it promises."""
    tau, prices = model.temperature, model.prices
    scale, slack = prices / tau, mean_slack(prices, tau)
    spare = (columns.capacities - sums.loads + columns.give) * scale
    # With `spare` as the barrier's curvature, a loose row's price falls into place in one step.
    gradient, barrier = spare - slack * scale, np.maximum(np.abs(spare), 1)
    if len(sums.hessian) < len(prices):
        diagonal = sums.hessian[0] * scale**2 + barrier
        step = yield from _conjugate_gradients(columns, model, barrier, diagonal, -gradient)
    else:
        lower = sums.hessian * scale * scale[:, None]
        hessian = lower + lower.T
        np.fill_diagonal(hessian, lower.diagonal() * (1 + 1e-10) + barrier)
        step = -np.linalg.solve(hessian, gradient).astype(float)
        yield len(prices) ** 3 // 100 + 2 * hessian.size
    return step, -tau * float(gradient @ step)


def _conjugate_gradients(
    columns: Columns, model: Model, barrier: Floats, diagonal: Floats, residual: Floats
) -> Steps[Floats]:
    """Solve for a Newton step roughly, with no matrix; SciPy's solver could not pause."""
    doubtful = np.flatnonzero(np.abs(model.logits) < CERTAIN)
    chances, overlaps = model.chances[doubtful], np.empty(len(doubtful))
    scale, step = model.prices / model.temperature, np.zeros_like(residual)
    direction = residual / diagonal
    size = first_size = residual @ direction
    entries = len(columns.rows) * len(doubtful) // len(model.logits)
    for _ in range(GRADIENT_STEPS):
        if not size > 1e-3 * first_size:
            break
        loads = np.zeros_like(step)
        _times_covariance(columns, doubtful, chances, scale * direction, overlaps, loads)
        image = scale * loads + barrier * direction
        length = size / (direction @ image)
        step, residual = step + length * direction, residual - length * image
        size, last_size = residual @ (residual / diagonal), size
        direction = residual / diagonal + size / last_size * direction
        yield entries + CALL_WORK // 2
    return step


@kernel(allocates=False, fastmath=True)
def _times_covariance(
    columns: Columns, items: Ints, chances: Floats, vector: Floats, overlaps: Floats, into: Floats
) -> None:
    first, mean = 0, 0.0
    for last, item in enumerate(items):
        overlap = 0.0
        for entry in range(columns.starts[item], columns.starts[item + 1]):
            overlap += vector[columns.rows[entry]] * columns.weights[entry]
        overlaps[last], mean = overlap, mean + chances[last] * overlap
        if last + 1 < len(items) and columns.choices[items[last + 1]] == columns.choices[item]:
            continue
        for place in range(first, last + 1):
            share = chances[place] * (overlaps[place] - mean)
            for entry in range(columns.starts[items[place]], columns.starts[items[place] + 1]):
                into[columns.rows[entry]] += share * columns.weights[entry]
        first, mean = last + 1, 0.0


def settle(columns: Columns, tau: float, prices: Floats, variance: float = 0.0) -> Steps[Model]:
    """Damped Newton steps from `prices`; `variance` is a guess at the model's own."""
    model, energy, sums = yield from _evaluate(columns, prices, tau, variance)
    hopeless = 2 * least_value(columns) - columns.sizes.sum()
    for _ in range(NEWTON_STEPS):
        step, promise = yield from _newton_step(columns, model, sums)
        if not promise > 0.02 * tau or model.bound < hopeless:
            break
        for length in 0.3 ** np.arange(12):
            prices = np.minimum(model.prices * np.clip(1 + length * step, 0.05, 20), HIGHEST_PRICE)
            trial = yield from _evaluate(columns, prices, tau, model.variance)
            if trial[1] < energy:
                break
        else:
            break
        model, energy, sums = trial
    return model


def settle_for(
    columns: Columns, value: float, heat: float, tau: float, prices: Floats
) -> Steps[Model | None]:
    """From a nearby model, about `heat` times the one that expects `value`; None if none can."""
    model = yield from settle(columns, tau, prices)
    for _ in range(3):
        if model.bound < value - 0.01:
            return None
        ratio = max(model.bound - value, 0.01) / max(model.bound - model.value, 1e-9)
        factor = min(max(heat * ratio**0.75, 0.3), 3.0)
        if 0.9 < factor < 1.1:
            break
        model = yield from settle(columns, model.temperature * factor, model.prices)
    return model


def proved_bound(columns: Columns, model: Model) -> Steps[int]:
    """The Lagrangian bound, plus more than rounding can have taken from it.

    An item's term is a sum of its profit and at most `rows` costs; the bound then adds up a term
    for each choice and each row. A sum errs by less than its length × its terms' sizes × 2**-52.
    """
    items, rows, sizes = len(columns.profits), len(model.prices), np.zeros(2)
    for first, last, work in spans(items, len(columns.rows)):
        _add_sizes(columns, model.prices, sizes, first, last)
        yield work // 2
    terms = float(model.prices @ np.abs(columns.capacities)) + sizes[1]
    margin = 2.0**-51 * ((rows + 8) * sizes[0] + (items + rows + 8) * terms)
    return math.floor(model.bound + margin)


@kernel(allocates=False, fastmath=True)
def _add_sizes(columns: Columns, prices: Floats, sizes: Floats, first: int, last: int) -> None:
    """Add up the sizes of the numbers in the items' terms, and of the terms that can count."""
    for item in range(first, last):
        gain = size = float(columns.profits[item])
        size = abs(size)
        for entry in range(columns.starts[item], columns.starts[item + 1]):
            cost = prices[columns.rows[entry]] * columns.weights[entry]
            gain, size = gain - cost, size + abs(cost)
        sizes[0] += size
        sizes[1] += max(gain, 0.0) if columns.lone[item] else abs(gain)


class Ladder:
    """Models at falling temperatures, which tell the temperature that goes with a value."""

    COOLING = 0.5
    RUNGS = 40

    def __init__(self, columns: Columns, hottest: float, prices: Floats) -> None:
        self.columns, self.rungs = columns, list[Model]()
        self._start = hottest, prices, len(columns.firsts) / 8

    def descend(self) -> Steps[Model]:
        """Add a colder rung."""
        start = self._start
        if self.rungs:
            last = self.rungs[-1]
            start = last.temperature * self.COOLING, last.prices, last.variance * self.COOLING
        self.rungs.append((yield from settle(self.columns, *start)))
        return self.rungs[-1]

    def brackets(self, value: float) -> bool:
        """Whether a rung expects this value, or rules it out, or no colder one is of use."""
        coldest = self.rungs[-1]
        return not coldest.value < value <= coldest.bound or len(self.rungs) >= self.RUNGS

    def temperature(self, value: float) -> float:
        """The temperature at which the model expects this value."""
        values = np.maximum.accumulate([rung.value for rung in self.rungs])
        return float(np.interp(value, values, [rung.temperature for rung in self.rungs]))

    def at(self, tau: float) -> Steps[Model]:
        while self.rungs[-1].temperature * self.COOLING > tau and len(self.rungs) < self.RUNGS:
            yield from self.descend()
        near = min(self.rungs, key=lambda rung: abs(math.log(rung.temperature / tau)))
        return (yield from settle(self.columns, tau, near.prices, near.variance))
