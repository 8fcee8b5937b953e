"""All that a pass needs at each level, worked out beforehand and rounded to 16 bits.

A state is a set of flips: choices decided against the model's default. Its loads are what those
flips add to each row; the last row is minus the profit, so that "beats the incumbent" is one
more constraint. Its score, `Σ |z| over the flips + ½ dᵀ Σ⁻¹ d`, is minus the log of the chance
that it leads to a selection sought: `d` is what the undecided choices must make up for, and `Σ`
their covariance. A level changes it by a quadratic in one dot product for each of its flips.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.vectors import NARROW, WIDE
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.beam.model import GibbsModel, mean_slack
from knaplab.solvers.beam.order import LookAhead, look_ahead
from knaplab.solvers.beam.sweep import Shorts, Singles, SweepPlan
from knaplab.solvers.choices.columns import CALL_WORK, Columns
from knaplab.solvers.steps import Steps

LARGEST = 2**15 - 1
EXCESS, EXCESS_VARIANCE = 2.0, 20.0  # of the profit over the need, in temperatures
FINER = 128  # a spare lane holds what rounding took from a row, this much finer
DEVIATIONS = 5.0  # how far from their mean the loads may stray before they wrap round


class Flips(NamedTuple):
    firsts: Ints  # choice c's are firsts[c] to firsts[c + 1]
    outs: Ints  # the item that each takes out, or NONE
    intos: Ints
    changes: Ints  # what each adds to the loads
    costs: Floats  # the log of the default's odds against each
    doubt: Floats  # the chance of each

    def total(self, numbers: Floats) -> Floats:
        """For each choice, the sum over its flips."""
        return _by_choice(np.add, numbers, self.firsts)


class RowFacts(NamedTuple):
    """What is known of each row, the profit's last."""

    room: Ints
    slack: Floats  # its mean in the selections sought
    deviations: Floats  # of the slack, rounding included
    scales: Floats  # the factors into 16 bits
    refined: Ints  # the rows that get a second lane


def new_plan(rows: RowFacts, flips: Flips) -> Steps[SweepPlan]:
    ahead = yield from look_ahead(flips.changes / rows.deviations, flips.doubt, flips.firsts)
    lookahead, terms, forms = _scoring(rows, flips, ahead)
    scaled = flips.changes * rows.scales
    steps = np.rint(scaled)
    limits, checked = _limits(rows, steps, flips)
    steps = np.column_stack([steps, np.rint((scaled - steps)[:, rows.refined] * FINER)])
    limits = np.column_stack([limits, np.full((len(limits), len(rows.refined)), LARGEST)])
    tables = _lanes(steps), _lanes(lookahead), terms, forms, _lanes(limits)
    yield 10 * CALL_WORK + 20 * flips.changes.size
    shelves = np.append(0, flips.firsts + 1)
    return SweepPlan(flips.firsts, shelves, *tables, checked, flips.changes, rows.room)


def _by_choice(combine: np.ufunc, numbers: Floats, firsts: Ints) -> Floats:
    return numbers if len(numbers) < len(firsts) else combine.reduceat(numbers, firsts[:-1])


def describe_rows(
    columns: Columns, model: GibbsModel, need: int, room: Ints, flips: Flips, slack_heat: float
) -> RowFacts:
    tau, scales = model.temperature, _scales(flips.changes.astype(float), flips.doubt, room)
    slack = np.minimum(mean_slack(model.prices, slack_heat * tau), columns.widths)
    variances = np.append(slack * (1 + slack), EXCESS_VARIANCE * tau**2)
    slack = np.append(slack, max(EXCESS * tau, model.value - need))
    rounding = np.where(scales < 1, 2 / scales**2, 0)  # the variance that it adds to a load
    spare_lanes = max(lanes_for(len(room)), WIDE) - len(room)
    refined = np.flatnonzero(rounding > variances / 4)[:spare_lanes]
    rounding[refined] /= (FINER / 3) ** 2
    return RowFacts(room, slack, np.sqrt(variances + rounding + 1 / 12), scales, refined)


def _scoring(rows: RowFacts, flips: Flips, ahead: LookAhead) -> tuple[Floats, Singles, Singles]:
    """The look-ahead in whole numbers, and how a score changes with its dot products."""
    per_lane = ahead.vectors / (rows.deviations * rows.scales)
    per_lane = np.column_stack([per_lane, per_lane[:, rows.refined] / FINER])
    units = np.maximum(np.abs(per_lane).sum(axis=1), 1e-300) / LARGEST
    lookahead = np.rint(per_lane / units[:, None])
    # With the rounded vector on both sides, its error counts only for what is left to make up.
    rounded = lookahead[:, : len(rows.room)] * units[:, None] * rows.scales
    counts, doubt = np.diff(flips.firsts), flips.doubt
    levels = np.repeat(np.arange(len(counts)), counts)
    offsets = _from_the_end(flips.total(flips.changes * doubt[:, None])) + rows.slack - rows.room
    shifts, (own, with_mean) = (offsets[levels] * rounded).sum(axis=1), ahead.overlaps.T
    keeping = flips.total(doubt * with_mean)[levels] / 2
    forms = np.column_stack([units, shifts, -doubt, ahead.forms]).astype(np.float32)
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


def _limits(rows: RowFacts, steps: Floats, flips: Flips) -> tuple[Floats, Bools]:
    room, slack, scales = rows.room * rows.scales, rows.slack * rows.scales, rows.scales
    relief = np.minimum(_by_choice(np.minimum, steps, flips.firsts), 0)
    later_relief = _from_the_end(relief) - relief
    limits = room - later_relief + np.where(scales < 1, 3, 0)  # a margin for rounding
    weighted = steps * flips.doubt[:, None]
    means, squares = flips.total(weighted), flips.total(weighted * steps)
    headroom = _from_the_end(means) - means - later_relief
    deviations = np.sqrt(np.maximum(_from_the_end(squares) - squares, 0))
    checked = np.asarray(((headroom <= deviations + slack / 2) & (squares > 0)).any(axis=1))
    checked[-1] = True
    return limits, checked


def lanes_for(rows: int) -> int:
    return NARROW if rows <= NARROW else rows + -rows % WIDE


def _lanes(table: Floats) -> Shorts:
    levels, rows = table.shape
    padded = np.zeros((levels, lanes_for(rows)), np.int16)
    padded[:, :rows] = np.clip(table, -LARGEST, LARGEST)
    return padded
