"""All that a pass needs at each level, worked out beforehand and rounded to 16 bits.

A state is a set of flips: choices decided against the model's default. Its loads are what those
flips add to each row; the last row is minus the profit, so that "beats the incumbent" is one
more constraint. Its score, `Σ |z| over the flips + ½ dᵀ Σ⁻¹ d`, is minus the log of the chance
that it leads to a selection sought: `d` is what the undecided choices must make up for, and `Σ`
their covariance. A level changes it by a quadratic in one dot product for each of its flips.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knaplab.kernels.vectors import NARROW, WIDE
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.beam.columns import NONE, Columns, Steps, dense, favourites, held_by, runs
from knaplab.solvers.beam.order import Order, order_levels
from knaplab.solvers.beam.prices import CALL_WORK, Model, mean_slack, merits_of

Shorts = NDArray[np.int16]
Singles = NDArray[np.float32]
LARGEST = 2**15 - 1
EXCESS, EXCESS_VARIANCE = 2.0, 20.0  # of the profit over the need, in temperatures
ORDER_NOISE = 0.01
RISE = 0.8  # how much narrower the beam is before its widest level
FINER = 128  # a spare lane holds what rounding took from a row, this much finer
DEVIATIONS = 5.0  # how far from their mean the loads may stray before they wrap round


class Style(NamedTuple):
    """The choices that vary from pass to pass."""

    order_weight: float = 1.0
    fall: float = 0.25  # how much narrower the beam is after its widest level


class Plan(NamedTuple):
    firsts: Ints  # level k's flips are firsts[k] to firsts[k + 1]
    shelves: Ints  # where the states with k levels decided are kept
    flips: Shorts  # what each adds to the loads
    lookahead: Shorts
    terms: Singles  # for each flip, the parabolas of keeping the default and of making it
    forms: Singles  # with several flips to a level, the part of the quadratic that all share
    limits: Shorts  # loads above these, after a level, can no longer end within the capacities
    checked: Bools  # the levels whose limits are likely to matter
    changes: Ints  # `flips`, exactly
    room: Ints  # what the defaults leave of each capacity; last, the gain to beat, negated


class Layout(NamedTuple):
    plan: Plan
    outs: Ints  # the item that each flip takes out, or NONE
    intos: Ints
    defaults: Bools  # one an item
    entropy: Floats  # the log of how many states are plausible after each level

    def selection(self, made: Bools) -> Bools:
        """The defaults, with these flips made."""
        selected, flips = np.append(self.defaults, False), np.flatnonzero(made[: len(self.outs)])
        selected[self.outs[flips]], selected[self.intos[flips]] = False, True
        return selected[:-1]


class _Flips(NamedTuple):
    firsts: Ints
    outs: Ints
    intos: Ints
    costs: Floats  # the log of the default's odds against each
    doubt: Floats  # the chance of each

    def total(self, numbers: Floats) -> Floats:
        """For each choice, the sum over its flips."""
        return _by_choice(np.add, numbers, self.firsts)


class _Rows(NamedTuple):
    """What is known of each row, the profit's last."""

    room: Ints
    slack: Floats  # its mean in the selections sought
    deviations: Floats  # of the slack, rounding included
    scales: Floats  # the factors into 16 bits
    refined: Ints  # the rows that get a second lane


def lay_out(
    columns: Columns, model: Model, need: int, style: Style, rng: np.random.Generator
) -> Steps[Layout]:
    """Plan a pass that accepts profits from `need` up and steers for what the model expects."""
    count, each_row = len(columns.profits), np.arange(len(columns.capacities))
    # The noise parts twins.
    merits = np.clip(merits_of(columns, model.logits), -30, 30) + rng.normal(0, 0.01, count)
    defaults = favourites(columns, merits)
    flips = _flips_from(columns, defaults, merits)
    table = np.zeros((count + 1, len(each_row) + 1), np.int64)  # its last row is for NONE
    table[:-1, :-1], table[:-1, -1] = dense(columns, np.arange(count), each_row), -columns.profits
    changes = table[flips.intos] - table[flips.outs]
    room = np.append(columns.capacities, -need) - defaults @ table[:-1]
    scales = _scales(changes.astype(float), flips.doubt, room)
    rows = _describe_rows(columns, model, need, room, scales)

    entropies = flips.total(flips.doubt * flips.costs) - np.log1p(-flips.total(flips.doubt))
    noisy = entropies + rng.normal(0, ORDER_NOISE, len(entropies)) * np.sqrt(entropies)
    standard = changes / rows.deviations
    order = yield from order_levels(standard, flips.doubt, flips.firsts, noisy, style.order_weight)
    counts = np.diff(flips.firsts)[order.choices]
    moved, firsts = runs(flips.firsts[order.choices], counts), np.append(0, np.cumsum(counts))
    flips, changes = _Flips(firsts, *(numbers[moved] for numbers in flips[1:])), changes[moved]
    order = Order(order.choices, *(numbers[moved] for numbers in order[1:4]), order.narrowing)
    lookahead, terms, forms = _scoring(rows, changes, flips, order)

    scaled = changes * rows.scales
    steps = np.rint(scaled)
    limits, checked = _limits(rows, steps, flips)
    steps = np.column_stack([steps, np.rint((scaled - steps)[:, rows.refined] * FINER)])
    limits = np.column_stack([limits, np.full((len(limits), len(rows.refined)), LARGEST)])
    tables = _lanes(steps), _lanes(lookahead), terms, forms, _lanes(limits)
    plan = Plan(firsts, np.append(0, firsts + 1), *tables, checked, changes, room)
    yield 10 * CALL_WORK + 20 * changes.size
    entropy = np.cumsum((entropies - order.narrowing)[order.choices])
    return Layout(plan, flips.outs, flips.intos, defaults, entropy)


def _flips_from(columns: Columns, defaults: Bools, merits: Floats) -> _Flips:
    items, merits = np.flatnonzero(columns.lone | ~defaults), np.append(merits, 0)
    choices = columns.choices[items]
    outs, intos = held_by(columns, defaults)[choices], np.where(defaults[items], NONE, items)
    costs = merits[outs] - merits[intos]
    odds, firsts = np.exp(-costs), np.searchsorted(choices, np.arange(len(columns.firsts)))
    return _Flips(firsts, outs, intos, costs, odds / (1 + np.bincount(choices, odds)[choices]))


def _by_choice(combine: np.ufunc, numbers: Floats, firsts: Ints) -> Floats:
    return numbers if len(numbers) < len(firsts) else combine.reduceat(numbers, firsts[:-1])


def _describe_rows(columns: Columns, model: Model, need: int, room: Ints, scales: Floats) -> _Rows:
    tau = model.temperature
    slack = np.minimum(mean_slack(model.prices, tau), columns.widths)
    variances = np.append(slack * (1 + slack), EXCESS_VARIANCE * tau**2)
    slack = np.append(slack, max(EXCESS * tau, model.value - need))
    rounding = np.where(scales < 1, 2 / scales**2, 0)  # the variance that it adds to a load
    spare_lanes = max(lanes_for(len(room)), WIDE) - len(room)
    refined = np.flatnonzero(rounding > variances / 4)[:spare_lanes]
    rounding[refined] /= (FINER / 3) ** 2
    return _Rows(room, slack, np.sqrt(variances + rounding + 1 / 12), scales, refined)


def _scoring(
    rows: _Rows, changes: Ints, flips: _Flips, order: Order
) -> tuple[Floats, Singles, Singles]:
    """The look-ahead in whole numbers, and how a score changes with its dot products."""
    per_lane = order.lookahead / (rows.deviations * rows.scales)
    per_lane = np.column_stack([per_lane, per_lane[:, rows.refined] / FINER])
    units = np.maximum(np.abs(per_lane).sum(axis=1), 1e-300) / LARGEST
    lookahead = np.rint(per_lane / units[:, None])
    # With the rounded vector on both sides, its error counts only for what is left to make up.
    rounded = lookahead[:, : len(rows.room)] * units[:, None] * rows.scales
    counts, doubt = np.diff(flips.firsts), flips.doubt
    levels = np.repeat(np.arange(len(counts)), counts)
    offsets = _from_the_end(flips.total(changes * doubt[:, None])) + rows.slack - rows.room
    shifts, (own, with_mean) = (offsets[levels] * rounded).sum(axis=1), order.overlaps.T
    keeping = flips.total(doubt * with_mean)[levels] / 2
    forms = np.column_stack([units, shifts, -doubt, order.forms]).astype(np.float32)
    places = np.arange(len(doubt))
    forms[places, 3 + places - flips.firsts[levels]] /= 2
    terms = np.empty((len(doubt), 2, 5), np.float32)  # in the order that `sift` takes them
    # A level's only flip has the shared part in its own parabolas, which saves a step.
    terms[:, :, :4] = np.where(counts[levels, None] == 1, forms[:, [0, 1, 3, 2]], [1, 0, 0, 0])[
        :, None
    ]
    terms[:, 1, 3] += 1
    terms[:, 0, 4], terms[:, 1, 4] = keeping, keeping + own / 2 - with_mean + flips.costs
    return lookahead, terms, forms


def _from_the_end(table: Floats) -> Floats:
    """For each level, the sum over it and all later ones."""
    return np.cumsum(table[::-1], axis=0)[::-1]


def _scales(changes: Floats, doubt: Floats, room: Ints) -> Floats:
    """Each row's factor into 16 bits; a whole number, and so exact, if the weights are small."""
    sizes = np.abs(changes)
    likely = DEVIATIONS * np.sqrt(doubt @ changes**2) + np.abs(room) + 2 * sizes.max(axis=0)
    scales = LARGEST / np.maximum(np.minimum(likely, sizes.sum(axis=0)) * 1.02, 1)
    return np.where(scales < 1, scales, np.floor(scales))


def _limits(rows: _Rows, steps: Floats, flips: _Flips) -> tuple[Floats, Bools]:
    room, slack, scales = rows.room * rows.scales, rows.slack * rows.scales, rows.scales
    relief = np.minimum(_by_choice(np.minimum, steps, flips.firsts), 0)
    later_relief = _from_the_end(relief) - relief
    limits = room - later_relief + np.where(scales < 1, 3, 0)  # a margin for rounding
    weighted = steps * flips.doubt[:, None]
    means, squares = flips.total(weighted), flips.total(weighted * steps)
    headroom = _from_the_end(means) - means - later_relief
    deviations = np.sqrt(np.maximum(_from_the_end(squares) - squares, 0))
    checked = ((headroom <= deviations + slack / 2) & (squares > 0)).any(axis=1)
    checked[-1] = True
    return limits, checked


def lanes_for(rows: int) -> int:
    return NARROW if rows <= NARROW else rows + -rows % WIDE


def _lanes(table: Floats) -> Shorts:
    levels, rows = table.shape
    padded = np.zeros((levels, lanes_for(rows)), np.int16)
    padded[:, :rows] = np.clip(table, -LARGEST, LARGEST)
    return padded


def widths(layout: Layout, states: float, style: Style) -> Floats:
    """Share out the states among the levels: most where most are plausible."""
    entropy, flips = layout.entropy, np.diff(layout.plan.firsts)
    peak = int(entropy.argmax())
    shortfall = np.minimum((entropy[peak] - entropy) / max(entropy[peak], 1.0), 1)
    steepness = np.where(np.arange(len(entropy)) < peak, RISE, style.fall)
    shares = max(states / 30, 2.0) ** -(steepness * shortfall)
    return np.maximum(shares * states / (shares @ np.append(flips[1:], 1)), 4)
