"""What a rule charges each of its items for room: the messages of max-sum belief propagation.

A limit of a rule is a small knapsack, in which an item gains its profit less what its other rules
charge. The item's cost is what the best packing of the others loses by making way for it.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kit import kernel
from knaplab.model.problem import Floats, Ints
from knaplab.solvers.local.partition_crossover import SparseRules

CORE = 10  # the most items, nearest a knapsack's margin, whose combinations are all tried
WORK_PER_PACKING = 45
_BEHIND = CORE + 1  # the first of the fronts that take the core from its end


class Knapsacks(NamedTuple):
    """One for each limit that can bind. An item of negative weight is packed when it is out."""

    starts: Ints
    items: Ints
    signs: Floats
    weights: Floats  # positive
    rooms: Floats
    costs: Floats
    leanings: Floats  # what each item gains by being in, after all its costs
    highest: float  # the cost of an item that cannot fit


class Fronts(NamedTuple):
    """For each part of a core, the packings that no lighter one beats, by rising load."""

    loads: Floats
    gains: Floats
    sizes: Ints


def new_knapsacks(rules: SparseRules) -> Knapsacks:
    starts, items, values = rules.starts, rules.items, rules.values
    lengths = np.diff(starts)
    lows, highs = (
        np.diff(np.r_[0, np.cumsum(side(values, 0), dtype=np.int64)][starts])  # may wrap and return
        for side in (np.minimum, np.maximum)
    )
    binds = np.r_[rules.upper < highs, rules.lower > lows]
    rooms, lengths = np.r_[rules.upper - lows, highs - rules.lower][binds], np.tile(lengths, 2)
    kept = np.repeat(binds, lengths)
    weights = np.r_[values, -values][kept].astype(float)
    return Knapsacks(
        starts=np.r_[0, np.cumsum(lengths[binds])],
        items=np.tile(items, 2)[kept],
        signs=np.sign(weights),
        weights=np.abs(weights),
        rooms=rooms.astype(float),
        costs=np.zeros(len(weights)),
        leanings=rules.profits.astype(float),
        highest=10.0 * float(np.abs(rules.profits).max()) + 1,
    )


def new_fronts() -> Fronts:
    loads, gains = np.zeros((2, 2 * _BEHIND, 2**CORE))
    return Fronts(loads, gains, np.ones(2 * _BEHIND, np.int64))


@kernel
def renew_costs(sacks: Knapsacks, fronts: Fronts, order: Ints, core: int, damping: float) -> int:
    """Move these knapsacks' costs, in turn, towards what they should be; returns the work done."""
    packings = 0
    for sack in order:
        first, last = sacks.starts[sack], sacks.starts[sack + 1]
        keys = np.empty(last - first)
        for entry in range(first, last):
            keys[entry - first] = -_gain(sacks, entry) / sacks.weights[entry]
        entries = np.argsort(keys)
        for place in range(len(entries)):
            entries[place] += first
        packings += _charge(sacks, fronts, entries, sacks.rooms[sack], core, damping)
    return WORK_PER_PACKING * packings


@kernel(allocates=False, forceinline=True)
def _gain(sacks: Knapsacks, entry: int) -> float:
    return sacks.signs[entry] * sacks.leanings[sacks.items[entry]] + sacks.costs[entry]


@kernel(allocates=False)
def _charge(
    sacks: Knapsacks, fronts: Fronts, entries: Ints, room: float, core: int, damping: float
) -> int:
    """The entries come by falling gain for their weight; those before the core count as packed."""
    begin, count = _core(sacks, entries, room, core)
    rate, packings = sacks.highest, 5 * len(entries)
    for entry in entries[:begin]:
        room, rate = room - sacks.weights[entry], _gain(sacks, entry) / sacks.weights[entry]
    for place in range(count):
        ahead, behind = entries[begin + place], entries[begin + count - 1 - place]
        _extend(fronts, place, sacks.weights[ahead], _gain(sacks, ahead), np.inf if begin else room)
        _extend(fronts, _BEHIND + place, sacks.weights[behind], _gain(sacks, behind), room)
        packings += fronts.sizes[place + 1]
    for place, entry in enumerate(entries):
        before, after, spare, weight = count, _BEHIND, room, sacks.weights[entry]
        if place < begin:
            spare += weight
        elif place < begin + count:
            before, after = place - begin, _BEHIND + begin + count - 1 - place
        cost = _best(fronts, before, after, spare, rate)
        cost -= _best(fronts, before, after, spare - weight, rate)
        change = (1 - damping) * (min(cost, sacks.highest) - sacks.costs[entry])
        sacks.costs[entry] += change
        sacks.leanings[sacks.items[entry]] -= sacks.signs[entry] * change
    return packings


@kernel(allocates=False, forceinline=True)
def _core(sacks: Knapsacks, entries: Ints, room: float, most: int) -> tuple[int, int]:
    """Where it begins, and its length: items that gain, around the first that no longer fits."""
    gaining = fitting = 0
    while gaining < len(entries) and _gain(sacks, entries[gaining]) > 0:
        room -= sacks.weights[entries[gaining]]
        gaining, fitting = gaining + 1, fitting + (room >= 0)
    begin = max(min(fitting - most // 2, gaining - most), 0)
    return begin, min(most, gaining - begin)


@kernel(allocates=False, forceinline=True)
def _extend(fronts: Fronts, front: int, weight: float, gain: float, room: float) -> None:
    """Make the next front from this one's packings, with and without one more item."""
    loads, gains, size = fronts.loads[front], fronts.gains[front], fronts.sizes[front]
    without = added = made = 0
    best = -1.0
    while added < size:
        load, value = loads[added] + weight, gains[added] + gain
        if without < size and loads[without] <= load:
            load, value, without = loads[without], gains[without], without + 1
        else:
            added += 1
        if load > room:
            break
        fronts.loads[front + 1, made], fronts.gains[front + 1, made] = load, value
        made, best = made + (value > best), max(best, value)
    fronts.sizes[front + 1] = made


@kernel(allocates=False, forceinline=True)
def _best(fronts: Fronts, one: int, other: int, room: float, rate: float) -> float:
    """The most that a packing from each front gains in the room. A lack of room costs `rate`."""
    if room < 0:
        return room * rate
    best, place = 0.0, fronts.sizes[one] - 1
    for partner in range(fronts.sizes[other]):
        left = room - fronts.loads[other, partner]
        if left < 0:
            break
        while fronts.loads[one, place] > left:
            place -= 1
        best = max(best, fronts.gains[one, place] + fronts.gains[other, partner])
    return best
