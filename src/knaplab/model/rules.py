"""The rules that an instance may state about which items go together, checked as they come in."""

from collections.abc import Mapping, Sequence
from itertools import chain
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from knaplab.model.errors import InputError, unknown
from knaplab.model.limits import MAX_TOTAL
from knaplab.model.problem import Groups, Ints

Range = tuple[int, int | None]  # least and most; None if there is no most
Labels = str | tuple[str, ...] | None
AT_MOST_ONE: Range = (0, 1)


def labels_of(cell: Any) -> Labels:
    """One item's groups: none, a label, or a tuple of several."""
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        cells = sorted(cell, key=str) if isinstance(cell, set | frozenset) else cell
        labels = tuple(dict.fromkeys(filter(None, map(_label, cells))))
        return labels if len(labels) > 1 else next(iter(labels), None)
    return _label(cell)


def _label(cell: Any) -> str | None:
    # pandas puts NaN in an empty cell, which is unequal to itself, or NA, which will not say.
    return None if cell is None or str(cell) == "<NA>" or cell != cell else str(cell) or None


def members_by_label(groups: Sequence[Labels] | None) -> dict[str, list[int]]:
    members: dict[str, list[int]] = {}
    for item, cell in enumerate(groups or ()):
        for label in (cell,) if isinstance(cell, str) else cell or ():
            members.setdefault(label, []).append(item)
    return members


def count_range(given: Any, where: str) -> Range:
    """A number means exactly so many."""
    pair = isinstance(given, list | tuple | np.ndarray) and len(given) == 2
    least, most = given if pair else (given, given)
    least = _count(0 if least is None and pair else least, given, where)
    most = None if most is None else _count(most, given, where)
    if most is not None and least > most:
        raise InputError(f"{where}: the least, {least}, is above the most, {most}")
    return least, most


def _count(number: Any, given: Any, where: str) -> int:
    if not _is_whole(number) or not 0 <= number < MAX_TOTAL:
        raise InputError(
            f"{where}: expected a whole number, 0 or more, or a pair (least, most); not {given!r}"
        )
    return int(number)


def _is_whole(number: Any) -> bool:
    if isinstance(number, float):
        return number.is_integer()
    return isinstance(number, Integral) and not isinstance(number, bool)


def group_ranges(per_group: Any, labels: Sequence[str]) -> dict[str, Range]:
    if not isinstance(per_group, Mapping):
        common = AT_MOST_ONE if per_group is None else count_range(per_group, "per_group")
        if not labels and common != AT_MOST_ONE:
            raise InputError("per_group: no item has a group")
        return dict.fromkeys(labels, common)
    ranges = dict.fromkeys(labels, AT_MOST_ONE)
    for label, given in per_group.items():
        if str(label) not in ranges:
            raise InputError(f"per_group: {unknown('group', label, labels)}")
        ranges[str(label)] = count_range(given, f"per_group['{label}']")
    return ranges


def item_pairs(given: Any, items: int, where: str) -> Ints:
    """Pairs of positions, each once and in the order given."""
    if given is None:
        given = ()
    if isinstance(given, str | Mapping) or not hasattr(given, "__iter__"):
        raise InputError(f"{where}: expected a list of pairs of positions, not {given!r}")
    pairs: dict[tuple[int, int], tuple[int, int]] = {}
    for index, pair in enumerate(given.tolist() if isinstance(given, np.ndarray) else given):
        ends = tuple(pair) if hasattr(pair, "__len__") else ()
        if isinstance(pair, set | frozenset) and where == "requires":
            raise InputError(f"{where}[{index}]: a set does not say which item needs the other")
        if len(ends) != 2 or not all(_is_whole(end) and 0 <= end < items for end in ends):
            raise InputError(
                f"{where}[{index}]: expected two positions from 0 to {items - 1}, not {pair!r}"
            )
        first, second = int(ends[0]), int(ends[1])
        if where == "requires":
            if first != second:
                pairs[first, second] = (first, second)
        elif first == second:
            raise InputError(f"{where}[{index}]: item {first} cannot conflict with itself")
        else:
            pairs.setdefault((min(first, second), max(first, second)), (first, second))
    return np.array(list(pairs.values()), np.int64).reshape(-1, 2)


class Rules(NamedTuple):
    """All that counts chosen items, however many copies of each are taken."""

    members: dict[str, list[int]]
    per_group: dict[str, Range]
    total: Range | None
    requires: Ints
    conflicts: Ints

    def as_groups(self, items: int) -> Groups:
        """In this order: the labelled groups, the total count, requires and conflicts."""
        lists: list[Sequence[int]] = list(self.members.values())
        ranges = list(self.per_group.values())
        if self.total:
            lists, ranges = [*lists, range(items)], [*ranges, self.total]
        sizes = np.fromiter(map(len, lists), np.int64, len(lists))
        least = np.array([least for least, _ in ranges], np.int64)
        most = np.array([items if most is None else most for _, most in ranges], np.int64)
        needs, rivals = len(self.requires), len(self.conflicts)

        def joined(*parts: Any) -> Ints:
            return np.concatenate(parts, dtype=np.int64, casting="unsafe")

        return Groups(
            starts=np.cumsum(joined([0], sizes, np.full(needs + rivals, 2))),
            members=joined(
                np.fromiter(chain(*lists), np.int64), self.requires.ravel(), self.conflicts.ravel()
            ),
            signs=joined(np.ones(sizes.sum()), np.tile([1, -1], needs), np.ones(2 * rivals)),
            least=joined(least, np.full(needs, -1), np.zeros(rivals)),
            most=joined(most, np.zeros(needs), np.ones(rivals)),
        )

    def beyond_plain(self) -> tuple[Any, ...]:
        """What disjoint groups of at most one cannot say, whatever the names and the order."""
        ranges = sorted(
            (self.members[label], least, -1 if most is None else most)
            for label, (least, most) in self.per_group.items()
            if (least, most) != AT_MOST_ONE
        )
        requires, conflicts = self.requires.tolist(), np.sort(self.conflicts, axis=1).tolist()
        extras = (ranges, self.total, sorted(requires), sorted(conflicts))
        return extras if any(extras) else ()
