"""How far below the relaxation's bound each pass of the search reaches.

A pass that finds nothing above its cutoff makes that cutoff the bound. Work grows so fast with
depth, about as exp(rate × depth**POWER), that the early passes cost little, and they foretell
what the last one will cost.
"""

import math
from typing import NamedTuple

POWER = 0.8  # fitted on Chu-Beasley instances of 10 to 30 rows
GROWTH = 8.0  # the work of a pass, as a multiple of the one before
LEAP = 100.0  # go straight for a short proof once it should cost at most this multiple
SMALL_WORK = 300_000  # below this, a pass says nothing about the next
# A proof of more than LONG_PROOF work first closes this share of the gap, for a tenth of its cost.
MILESTONE, LONG_PROOF, MILESTONE_LEAP = 0.8, 5e8, 30.0


class Cutoffs(NamedTuple):
    """What the last pass that has ended says about the next one's cutoff."""

    depth: int = 0
    work: int = 0
    rate: float = 0.0

    def after(self, depth: int, work: int) -> "Cutoffs":
        depth, work = max(depth, 1), max(work, 1)
        height = depth**POWER
        rise = math.log(work / max(self.work, 1)) / max(height - self.depth**POWER, 1e-9)
        return Cutoffs(depth, work, min(max(rise, 4.5 / height), 40 / height))

    def next_depth(self, first: float, goal: int) -> int:
        """`goal` is the depth of the best selection, to which a pass must reach for a proof."""
        milestone, leap = math.ceil(MILESTONE * goal), LEAP
        if LONG_PROOF < self.forecast(goal) < math.inf and self.depth < milestone:
            goal, leap = milestone, MILESTONE_LEAP
        if self.forecast(goal) <= leap * self.work:
            return goal
        if self.work < SMALL_WORK:
            depth = max(1.6 * self.depth, first)
        else:
            depth = self.costing(GROWTH, self.depth)
        return min(max(int(depth), self.depth + 1), goal)

    def costing(self, multiple: float, depth: int) -> float:
        """The depth at which a pass takes that multiple of the work that it takes at `depth`."""
        return math.pow(max(depth**POWER + math.log(multiple) / self.rate, 0), 1 / POWER)

    def forecast(self, depth: int) -> float:
        """The work of a pass to `depth`; infinite while there is nothing to go by."""
        if self.work < SMALL_WORK:
            return math.inf
        further = max(depth, self.depth) ** POWER - self.depth**POWER
        return self.work * math.exp(min(self.rate * further, 100))
