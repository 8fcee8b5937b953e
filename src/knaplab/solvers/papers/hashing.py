"""Recognising a selection that was seen before, by the exclusive or of its items' keys."""

import numpy as np

from knaplab.model.problem import Ints
from knaplab.solvers.papers.procedure import procedure


def item_keys(items: int) -> Ints:
    return np.random.default_rng(0).integers(1, 2**63, items)


@procedure
def match(seen: Ints, key: int, remember: bool) -> bool:
    """Whether a key is in a table with open addressing, which must never fill up."""
    slot = key % len(seen)
    while seen[slot]:
        if seen[slot] == ~key:  # keys are not negative, so zero is left to mark a free slot
            return True
        slot = (slot + 1) % len(seen)
    if remember:
        seen[slot] = ~key
    return False
