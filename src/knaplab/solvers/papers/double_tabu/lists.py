"""The short and the long tabu list (section 4.2, part 5).

A solution passes from the one to the other by age alone, so one ring holds both: the newest
`short` entries are the short list, and the `long` before them are the long list.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kit import kernel
from knaplab.model.problem import Ints
from knaplab.solvers.papers.procedure import procedure


class Lists(NamedTuple):
    short: int
    long: int
    repeat_limit: int
    keys: Ints
    repeats: Ints  # how often the entry's solution had come back by then
    entered: Ints  # one number: the entries made so far


def new_lists(short: int, long: int, repeat_limit: int) -> Lists:
    keys, repeats = np.zeros((2, short + long + 1), np.int64)
    return Lists(short, long, repeat_limit, keys, repeats, np.zeros(1, np.int64))


@procedure
def _find(lists: Lists, key: int, youngest: int, oldest: int) -> int:
    """The slot of the newest entry of `key` with an age in [youngest, oldest), or -1."""
    slot = (lists.entered[0] - 1 - youngest) % len(lists.keys)
    for _ in range(youngest, min(oldest, lists.entered[0])):
        if lists.keys[slot] == key:
            return slot
        slot = slot - 1 if slot else len(lists.keys) - 1
    return -1


@kernel(allocates=False)
def is_tabu(lists: Lists, key: int) -> bool:
    return _find(lists, key, 0, lists.short) >= 0


@kernel(allocates=False)
def update_lists(lists: Lists, key: int) -> int:
    """Steps 5 and 6. Returns which repeat of a solution in the long list this is, or 0."""
    slot = lists.entered[0] % len(lists.keys)
    lists.keys[slot] = key
    lists.entered[0] += 1
    earlier = _find(lists, key, max(lists.short, 1), lists.short + lists.long)
    repeat = lists.repeats[earlier] + 1 if earlier >= 0 else 0
    lists.repeats[slot] = repeat % lists.repeat_limit
    return repeat
