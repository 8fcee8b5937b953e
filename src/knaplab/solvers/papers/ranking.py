"""Sorting inside a kernel, without the seconds that Numba takes to compile `argsort`."""

from knaplab.kit import kernel
from knaplab.model.problem import Floats, Ints


@kernel(allocates=False)
def rank(keys: Floats, order: Ints) -> None:
    """Sort the indices in `order` by falling key, equal keys by rising index (Shell's sort)."""
    gap = len(order)
    while gap > 1:
        gap = gap // 3 + 1
        for end in range(gap, len(order)):
            index, place = order[end], end
            while place >= gap:
                other = order[place - gap]
                if keys[other] > keys[index] or (keys[other] == keys[index] and other < index):
                    break
                order[place] = other
                place -= gap
            order[place] = index
