"""Laying out a pass: its defaults and flips, their order, and each level's width."""

from typing import NamedTuple

import numpy as np

from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.beam.ending import CROWD, choose_meeting, list_endings
from knaplab.solvers.beam.model import GibbsModel, merits_of
from knaplab.solvers.beam.order import order_levels, total_narrowing
from knaplab.solvers.beam.plan import Flips, describe_rows, new_plan
from knaplab.solvers.beam.sweep import LOOKUP_WORK, Endings, SweepPlan
from knaplab.solvers.choices.columns import NONE, Columns, dense, favourites, held_by, runs
from knaplab.solvers.steps import Steps

ORDER_NOISE = 0.01
RISE = 0.8  # how much narrower the beam is before its widest level
SLACK_HEAT = 0.75  # what the slack's heat gains for each nat of surplus beyond the first
HOTTEST_SLACK = 2.5
THRIFT = 3.0  # a flip is left out if its chance is below this × its share of the pass's work
LAST_LEVELS = 3  # few states reach these, so they keep all their flips


class PassStyle(NamedTuple):
    """The choices that vary from pass to pass."""

    order_weight: float = 1.0
    fall: float = 0.25  # how much narrower the beam is after its widest level


class PassLayout(NamedTuple):
    plan: SweepPlan
    endings: Endings
    outs: Ints  # the item that each flip takes out, or NONE
    intos: Ints
    defaults: Bools  # one an item
    widths: Floats  # how many states to keep after each level that the endings leave

    def selection(self, flips: Ints) -> Bools:
        """The defaults, with these flips made."""
        selected = np.append(self.defaults, False)
        selected[self.outs[flips]], selected[self.intos[flips]] = False, True
        return selected[:-1]


def lay_out(
    columns: Columns,
    model: GibbsModel,
    need: int,
    states: float,
    style: PassStyle,
    memory: Endings,
    rng: np.random.Generator,
) -> Steps[PassLayout]:
    """Plan a pass that accepts profits from `need` up and steers for what the model expects."""
    count, each_row = len(columns.profits), np.arange(len(columns.capacities))
    # The noise parts twins.
    merits = np.clip(merits_of(columns, model.logits), -30, 30) + rng.normal(0, 0.01, count)
    defaults = favourites(columns, merits)
    table = np.zeros((count + 1, len(each_row) + 1), np.int64)  # its last row is for NONE
    table[:-1, :-1], table[:-1, -1] = dense(columns, np.arange(count), each_row), -columns.profits
    flips = _flips_from(columns, defaults, merits, table)
    room = np.append(columns.capacities, -need) - defaults @ table[:-1]
    entropies = flips.total(flips.doubt * flips.costs) - np.log1p(-flips.total(flips.doubt))
    rows = describe_rows(columns, model, need, room, flips, 1)
    # A beam sees only the likeliest of many good selections, which can afford the more slack.
    narrowed = total_narrowing(flips.changes / rows.deviations, flips.doubt, flips.firsts)
    surplus = (entropies.sum() - narrowed) / len(room)  # the log of their number, for each row
    if surplus > 1:
        slack_heat = min(1 + SLACK_HEAT * (surplus - 1), HOTTEST_SLACK)
        rows = describe_rows(columns, model, need, room, flips, slack_heat)

    noisy = entropies + rng.normal(0, ORDER_NOISE, len(entropies)) * np.sqrt(entropies)
    ordering = flips.changes / rows.deviations, flips.doubt, flips.firsts
    choices, narrowing = yield from order_levels(*ordering, noisy, style.order_weight)
    flips, entropies = _in_order(flips, choices), entropies[choices]
    meeting = choose_meeting(rows, flips, entropies, narrowing, states)
    shares = _shares(np.cumsum(entropies - narrowing)[: meeting.level], states, style)
    flips = _thinned(flips, shares)
    last_cost = 1 if meeting.size == 1 else LOOKUP_WORK * (2 + CROWD)
    costs = np.append(np.diff(flips.firsts)[1 : meeting.level], last_cost)
    widths = np.maximum(shares * states / (shares @ costs), 4)
    if meeting.size == 1:
        widths[-1] = np.inf  # every state that is left is an improvement
    plan = yield from new_plan(rows, flips)
    endings = yield from list_endings(memory, plan, meeting, rows.scales, flips.costs, rng)
    return PassLayout(plan, endings, flips.outs, flips.intos, defaults, widths)


def _flips_from(columns: Columns, defaults: Bools, merits: Floats, table: Ints) -> Flips:
    items, merits = np.flatnonzero(columns.lone | ~defaults), np.append(merits, 0)
    choices = columns.choices[items]
    outs, intos = held_by(columns, defaults)[choices], np.where(defaults[items], NONE, items)
    return _flips(choices, outs, intos, table[intos] - table[outs], merits[outs] - merits[intos])


def _flips(levels: Ints, outs: Ints, intos: Ints, changes: Ints, costs: Floats) -> Flips:
    odds, firsts = np.exp(-costs), np.searchsorted(levels, np.arange(levels[-1] + 2))
    return Flips(
        firsts, outs, intos, changes, costs, odds / (1 + np.bincount(levels, odds)[levels])
    )


def _shares(entropy: Floats, states: float, style: PassStyle) -> Floats:
    """The levels' relative widths, from the log of how many states are plausible after each."""
    peak = int(entropy.argmax())
    shortfall = np.minimum((entropy[peak] - entropy) / max(entropy[peak], 1.0), 1)
    steepness = np.where(np.arange(len(entropy)) < peak, RISE, style.fall)
    return np.asarray(max(states / 30, 2.0) ** -(steepness * shortfall))


def _in_order(flips: Flips, choices: Ints) -> Flips:
    counts = np.diff(flips.firsts)[choices]
    moved = runs(flips.firsts[choices], counts)
    return _some_of(flips, moved, np.repeat(np.arange(len(counts)), counts))


def _some_of(flips: Flips, kept: Ints | Bools, levels: Ints) -> Flips:
    return _flips(
        levels, flips.outs[kept], flips.intos[kept], flips.changes[kept], flips.costs[kept]
    )


def _thinned(flips: Flips, shares: Floats) -> Flips:
    """Each flip costs a product for each of its level's states, which a rare one is not worth."""
    counts = np.diff(flips.firsts)
    if len(flips.doubt) == len(counts):
        return flips
    levels, parents = np.repeat(np.arange(len(counts)), counts), np.zeros(len(counts))
    parents[1 : len(shares)] = shares[:-1]
    parents[-LAST_LEVELS:] = 0
    likeliest = np.maximum.reduceat(flips.doubt, flips.firsts[:-1])
    kept = flips.doubt >= np.minimum(THRIFT * parents / (parents @ counts + 1), likeliest)[levels]
    return _some_of(flips, kept, levels[kept])
