"""One pass over a part of the problem: plan, pilot, sweep."""

from collections.abc import Callable

import numpy as np

from knaplab.model.problem import Bools
from knaplab.solvers.beam.ending import new_endings
from knaplab.solvers.beam.layout import PassLayout, PassStyle, lay_out
from knaplab.solvers.beam.model import GibbsModel
from knaplab.solvers.beam.parts import Part
from knaplab.solvers.beam.pilot import SAMPLE, fly, new_pilot
from knaplab.solvers.beam.plan import lanes_for
from knaplab.solvers.beam.sweep import FOUND, LEVEL, STATES, finish, new_beam, rewind, sweep
from knaplab.solvers.choices.columns import NONE, SLICE, least_value
from knaplab.solvers.steps import Steps

MAX_ITEMS = 1024
MAX_ROWS = 255
MAX_AREA = 80_000  # items × lanes, which holds a beam's memory to 170 MB
PILOT_LEVELS = 64  # between two pauses
PILOT_WORK = 8  # what a pilot's state costs besides, in states of the sweep
OVERRUN = 2.5  # a sweep that is this much longer than planned is given up


def most_items(rows: int) -> int:
    return min(MAX_ITEMS, MAX_AREA // lanes_for(min(rows, MAX_ROWS) + 1))


class Sweeper:
    """Runs passes in memory that it keeps, and hands each better selection to `offer`."""

    def __init__(self, rng: np.random.Generator, offer: Callable[[Bools], Steps[bool]]) -> None:
        self._rng, self._offer = rng, offer
        self._beam = new_beam(MAX_ITEMS, MAX_ROWS + 1, MAX_AREA)  # untouched pages cost nothing
        self._endings = new_endings()

    @property
    def states(self) -> int:
        return int(self._beam.status[STATES])

    def search(
        self, part: Part, model: GibbsModel, need: int, states: float, style: PassStyle
    ) -> Steps[bool]:
        """Look for values from `need` up; returns whether more states could have found more."""
        need = max(need - part.fixed_value, least_value(part.columns))
        cost = max(lanes_for(len(part.rows) + 1) / 32, 0.75)
        layout = yield from lay_out(
            part.columns, model, need, states / cost, style, self._endings, self._rng
        )
        plan, beam, pilot = layout.plan, self._beam, new_pilot(layout.widths)
        levels = len(layout.widths)
        rewind(beam)
        for first in range(0, levels, PILOT_LEVELS):
            before = self.states
            fly(plan, beam, pilot, first, min(first + PILOT_LEVELS, levels))
            yield int((PILOT_WORK + 2 * cost) * (self.states - before))
        yield finish(plan, beam, layout.endings, levels)
        yield from self._report(part, layout)
        if pilot.reached.max() > SAMPLE:
            rewind(beam)
            left = OVERRUN * states
            while beam.status[LEVEL] >= 0 and left > 0:
                work = int(
                    cost
                    * sweep(
                        plan, beam, layout.endings, pilot.cuts, int(min(SLICE, left) / cost) + 1
                    )
                )
                yield from self._report(part, layout)
                yield work
                left -= work + 1
        return bool((pilot.reached >= pilot.widths).any())

    def _report(self, part: Part, layout: PassLayout) -> Steps[None]:
        count, self._beam.status[FOUND] = self._beam.status[FOUND], NONE
        if count != NONE:
            selected = part.fixed.copy()
            selected[part.items] = layout.selection(self._beam.best[:count])
            yield from self._offer(selected)
