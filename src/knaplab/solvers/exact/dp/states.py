"""The list of undominated partial selections in dynamic programming."""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.run import out_of_time
from knaplab.kit import Run, kernel
from knaplab.model.problem import Ints

WEIGHT, PROFIT, TRAIL = range(3)
# A trail has a bit for each recent item, and above those its ancestor's place in the archive.
TRAIL_BITS = 32


class Pruning(NamedTuple):
    """A state stays if the items outside the core could still lift it above the cutoff."""

    capacity: int
    cutoff: int
    gain_rate: float  # the most profit that a unit of spare room can bring
    loss_rate: float  # the least that shedding a unit of excess weight can cost
    margin: float


KEEP_ALL = Pruning(0, 0, 0.0, 0.0, np.inf)


class States:
    """Both weights and profits rise along the list."""

    def __init__(self, weight: int, profit: int) -> None:
        self.table = np.array([[weight], [profit], [0]], np.int64)
        self.items: list[int] = []
        self.archived = 0
        self._archive: list[Ints] = []

    def __len__(self) -> int:
        return self.table.shape[1]

    def extend(self, item: int, weight: int, profit: int, pruning: Pruning, run: Run) -> None:
        """Let an item change sides, by `weight` and `profit`. Out of time, change nothing."""
        if len(self.items) == TRAIL_BITS * (len(self._archive) + 1):
            self._archive.append(self.table[TRAIL].copy())
            self.archived += len(self)
            self.table[TRAIL] = np.arange(len(self)) << TRAIL_BITS
        merged = np.empty((3, 2 * len(self)), np.int64)
        change = weight, profit, 1 << len(self.items) % TRAIL_BITS
        weights, profits, trails = self.table
        count = _merge(weights, profits, trails, change, pruning, merged, run)
        if count >= 0:
            self.table = merged[:, :count]
            self.items.append(item)

    def changed_items(self, state: int) -> list[int]:
        trail, changed = int(self.table[TRAIL, state]), []
        for block in range(len(self._archive), -1, -1):
            items = self.items[block * TRAIL_BITS : (block + 1) * TRAIL_BITS]
            changed += [item for bit, item in enumerate(items) if trail >> bit & 1]
            if block:
                trail = int(self._archive[block - 1][trail >> TRAIL_BITS])
        return changed


@kernel(allocates=False)
def _merge(
    weights: Ints,
    profits: Ints,
    trails: Ints,
    change: tuple[int, int, int],
    pruning: Pruning,
    merged: Ints,
    run: Run,
) -> int:
    """Merge the list with its changed copy; returns the new length, or -1 if out of time."""
    size = len(weights)
    plain = changed = count = 0
    record = -(2**63 - 1)
    for place in range(2 * size):
        if place & 0xFFFF == 0xFFFF and out_of_time(run):
            return -1
        use = plain == size or (changed < size and weights[changed] + change[0] < weights[plain])
        source = changed if use else plain
        changed, plain = changed + use, plain + 1 - use
        weight, profit = weights[source] + use * change[0], profits[source] + use * change[1]
        if profit <= record:
            continue
        record = profit
        room = pruning.capacity - weight
        hope = room * (pruning.gain_rate if room >= 0 else pruning.loss_rate)
        if (profit - pruning.cutoff - 1) + hope + pruning.margin >= 0:
            count -= count > 0 and merged[WEIGHT, count - 1] == weight
            merged[WEIGHT, count], merged[PROFIT, count] = weight, profit
            merged[TRAIL, count] = trails[source] + use * change[2]
            count += 1
    return count
