"""A knapsack problem as its user states it."""

import hashlib
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from knaplab.model.errors import InputError
from knaplab.model.limits import MAX_TOTAL, NO_CAPACITY, UNLIMITED_COPIES, check_size
from knaplab.model.numbers import Decimals, exact_total, to_decimals, to_text, too_large
from knaplab.model.problem import NO_FLOOR, Bools, Floats, Groups, Ints
from knaplab.model.questions import MOST_OF_A_KIND, Question, Unread
from knaplab.model.rules import (
    Labels,
    Range,
    Rules,
    count_range,
    group_ranges,
    item_pairs,
    labels_of,
    members_by_label,
)
from knaplab.model.stated import Aim, Stated

_NEGATIVE = "is negative; if that is meant, pass allow_negative=True"


class Scaled(NamedTuple):
    """An instance's numbers as integers: each is its value times `10**places`."""

    profits: Ints
    weights: Ints
    capacities: Ints  # NO_CAPACITY where a row has no maximum
    profit_places: int
    row_places: tuple[int, ...]


class SparseRow(NamedTuple):
    """A row of weights that is 0 but for these items."""

    items: Ints
    weights: Decimals


class Picks(NamedTuple):
    """The chosen items of the user's table."""

    positions: list[int]
    names: list[str]
    copies: list[int]
    assigned: dict[str, list[str]]  # for each `assign`, the choice of each


class Instance:
    """Choose items for the most profit, or the least cost, within every limit and rule.

    `weights` has one row a resource. Numbers may be ints, floats or decimals, and are kept
    exactly. docs/python.md describes the rules.
    """

    unread = Unread()  # what else its table holds; no part of the problem

    def __init__(
        self,
        profits: Any,
        weights: Any,
        capacities: Any,
        *,
        name: str = "instance",
        item_names: Sequence[str] | None = None,
        resource_names: Sequence[str] | None = None,
        required: Any = None,
        groups: Sequence[Any] | None = None,
        quantities: Any = None,
        minimums: Any = None,
        allow_negative: bool = False,
        minimize: bool = False,
        per_group: Any = None,
        count: Any = None,
        requires: Any = None,
        conflicts: Any = None,
        excluded: Any = None,
        stated: Stated | None = None,
    ) -> None:
        self.name = name
        self.stated = stated  # if rules in words made it
        self.items = _length(profits, "profits")
        self.constraints = _length(weights, "weights")
        if not self.items or not self.constraints:
            raise InputError("an instance needs at least one item and one row of weights")
        check_size(self.items, self.constraints)
        self._item_names = _names(item_names, self.items, "item_names")
        self._resource_names = _names(resource_names, self.constraints, "resource_names")
        self.minimize = _switch(minimize, "minimize")
        self._allow_negative = _switch(allow_negative, "allow_negative")
        self.scaled, self.scaled_minimums = self._scale(profits, weights, capacities, minimums)
        self.required: Bools = self._whole_numbers(required, "required", 0, 1).astype(bool)
        self.excluded: Bools = self._whole_numbers(excluded, "excluded", 0, 1).astype(bool)
        self.quantities: Ints = self._quantities(quantities)
        self.groups = self._group_labels(groups)
        members = members_by_label(self.groups)
        self.per_group: dict[str, Range] = group_ranges(per_group, list(members))
        total = None if count is None else count_range(count, "count")
        self.count: Range | None = None if total == (0, None) else total
        self.requires: Ints = item_pairs(requires, self.items, "requires")
        self.conflicts: Ints = item_pairs(conflicts, self.items, "conflicts")
        self._rules = Rules(members, self.per_group, self.count, self.requires, self.conflicts)
        per_item = (self.required, self.excluded, self.quantities, self.requires, self.conflicts)
        for array in (*self.scaled[:3], self.scaled_minimums, *per_item):
            array.flags.writeable = False
        # Over the items: the labelled groups, then `count`, `requires` and `conflicts`.
        self.counted_groups: Groups = self._rules.as_groups(self.items)
        self.form = self._form()

    @cached_property
    def item_names(self) -> tuple[str, ...]:
        return self._item_names or tuple(f"x{j + 1}" for j in range(self.items))

    @cached_property
    def resource_names(self) -> tuple[str, ...]:
        return self._resource_names or tuple(f"r{i + 1}" for i in range(self.constraints))

    @property
    def questions(self) -> tuple[Question, ...]:
        """What the reading of its table did not use, and that may hold a rule."""
        return self.unread.questions

    @property
    def profits(self) -> Ints | Floats:
        """In the user's units, as are `weights` and `capacities`; `scaled` is exact."""
        return _unscale(self.scaled.profits, np.array(self.scaled.profit_places))

    @property
    def weights(self) -> Ints | Floats:
        return _unscale(self.scaled.weights, np.array(self.scaled.row_places)[:, None])

    @property
    def capacities(self) -> Ints | Floats:
        """Infinite where a row has no maximum."""
        return self._limits(self.scaled.capacities, NO_CAPACITY, math.inf)

    @property
    def minimums(self) -> Ints | Floats:
        """Minus infinity where a row has no minimum."""
        return self._limits(self.scaled_minimums, NO_FLOOR, -math.inf)

    @cached_property
    def has_rules(self) -> bool:
        """Whether there is more to it than profits, and weights within capacities."""
        marked = self.required.any() or self.excluded.any() or (self.quantities != 1).any()
        open_rows = (self.scaled.capacities == NO_CAPACITY).any()
        return bool(self.groups or marked or open_rows or self.form != "plain")

    def _form(self) -> Literal["plain", "ruled"]:
        """Every solver takes a plain instance; only those that say so take a ruled one."""
        signed = self.scaled.weights.min() < 0 or self.scaled.capacities.min() < 0
        overlapping = tuple in set(map(type, self.groups or ()))
        demands = (self.scaled_minimums != NO_FLOOR).any()
        ruled = self.minimize or signed or demands or overlapping or self._rules.beyond_plain()
        return "ruled" if ruled else "plain"

    @cached_property
    def digest(self) -> str:
        """A SHA-256 of the numbers and rules, whatever the names and the file's layout."""
        profits, weights, capacities, profit_places, row_places = self.scaled
        groups = sorted(self._rules.members.values())
        digest = hashlib.sha256(repr((self.items, profit_places, row_places, groups)).encode())
        for array in (profits, weights, capacities, self.required, self.quantities):
            digest.update(array.astype("<i8").tobytes())
        # Rules that are not stated add nothing, so that older certificates stay valid.
        minimums = self.scaled_minimums.tolist() if (self.scaled_minimums != NO_FLOOR).any() else []
        excluded = np.flatnonzero(self.excluded).tolist()
        if any(further := (self.minimize, minimums, excluded, self._rules.beyond_plain())):
            digest.update(repr(further).encode())
        for _, minimize, aim in later_aims(self):
            digest.update(repr((minimize, aim.places)).encode() + aim.units.astype("<i8").tobytes())
        return digest.hexdigest()

    def picks(self, counts: Ints) -> Picks:
        copies, stated = user_counts(self, counts), self.stated
        chosen = np.flatnonzero(copies).tolist()
        items = stated.origin[chosen].tolist() if stated else chosen
        names = stated.names if stated else self.item_names
        assigns = stated.assigned.items() if stated else ()
        assigned = {title: [choices[at] for at in chosen] for title, choices in assigns}
        return Picks(items, [names[item] for item in items], copies[chosen].tolist(), assigned)

    def group_members(self) -> dict[str, Ints]:
        return {label: np.array(items) for label, items in self._rules.members.items()}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.items} items, {self.constraints} constraints>"

    def _place(self, where: str, item: int) -> str:
        return f"{where}[{item}]" + (f" ('{self._item_names[item]}')" if self._item_names else "")

    def _per_item(self, values: Any, where: str) -> Decimals:
        _expect_length(values, self.items, where, "item")
        return to_decimals(values, where, lambda item: self._place(where, item))

    def _limits(self, units: Ints, absent: int, infinity: float) -> Ints | Floats:
        limits = _unscale(units, np.array(self.scaled.row_places))
        return np.where(units == absent, infinity, limits) if (units == absent).any() else limits

    def _scale(self, profits: Any, rows: Any, most: Any, least: Any) -> tuple[Scaled, Ints]:
        least = [None] * self.constraints if least is None else least
        for limits_given, keyword in ((most, "capacities"), (least, "minimums")):
            _expect_order(limits_given, keyword, "row of weights")
            _expect_length(limits_given, self.constraints, keyword, "row of weights")
        gains = self._per_item(profits, "profits")
        profit_units = _within_limit(gains, gains.places, "profits")
        weights = np.zeros((self.constraints, self.items), np.int64)
        capacities = np.full(self.constraints, NO_CAPACITY)
        minimums, row_places = np.full(self.constraints, NO_FLOOR), []
        for i, (row, capacity, minimum) in enumerate(zip(list(rows), most, least, strict=True)):
            label = f" ('{self._resource_names[i]}')" if self._resource_names else ""
            sparse = isinstance(row, SparseRow)
            uses = row.weights.shortest() if sparse else self._per_item(row, f"weights[{i}]")
            limits = [
                (target, where, self._limit(given, where))
                for target, where, given, endless in (
                    (capacities, f"capacities[{i}]{label}", capacity, math.inf),
                    (minimums, f"minimums[{i}]{label}", minimum, -math.inf),
                )
                if given is not None and not (isinstance(given, float) and given == endless)
            ]
            if not self._allow_negative and (uses.units < 0).any():
                j = int(np.argmax(uses.units < 0))
                weight = to_text(uses.units[j], uses.places)
                raise InputError(f"{self._place(f'weights[{i}]', j)}: {weight} {_NEGATIVE}")
            row_places.append(max([uses.places, *(limit.places for *_, limit in limits)]))
            units = _within_limit(uses, row_places[i], f"weights[{i}]{label}")
            weights[i, row.items if sparse else slice(None)] = units
            for target, where, limit in limits:
                target[i] = limit.with_places(row_places[i], where)[0]
        return Scaled(profit_units, weights, capacities, gains.places, tuple(row_places)), minimums

    def _limit(self, value: Any, where: str) -> Decimals:
        limit = to_decimals([value], where, lambda _: where)
        if limit.units[0] < 0 and not self._allow_negative:
            raise InputError(f"{where}: {value} {_NEGATIVE}")
        return limit

    def _quantities(self, values: Any) -> Ints:
        if values is None or isinstance(values, Decimals):
            return self._whole_numbers(values, "quantities", 1, MAX_TOTAL)
        _expect_order(values, "quantities", "item")
        _expect_length(values, self.items, "quantities", "item")
        cells = values if isinstance(values, np.ndarray) else np.fromiter(values, object)
        endless = (cells == math.inf) | (cells == UNLIMITED_COPIES)
        if endless.any():
            values = np.where(endless, 0, cells)
        return np.where(
            endless, UNLIMITED_COPIES, self._whole_numbers(values, "quantities", 1, MAX_TOTAL)
        )

    def _whole_numbers(self, values: Any, where: str, default: int, most: int) -> Ints:
        if values is None:
            return np.full(self.items, default, np.int64)
        numbers = self._per_item(values, where)
        step = min(10**numbers.places, MAX_TOTAL)
        wrong = (numbers.units % step != 0) | (numbers.units < 0) | (numbers.units // step > most)
        if wrong.any():
            item = int(np.argmax(wrong))
            found = to_text(numbers.units[item], numbers.places)
            wanted = "true or false" if most == 1 else "a whole number, 0 or more"
            raise InputError(f"{self._place(where, item)}: {found} is not {wanted}")
        return numbers.units.copy()

    def _group_labels(self, groups: Sequence[Any] | None) -> tuple[Labels, ...] | None:
        if groups is None:
            return None
        _expect_order(groups, "groups", "item")
        _expect_length(groups, self.items, "groups", "item")
        labels = tuple(map(labels_of, groups))
        return labels if any(labels) else None


def table_items(instance: Instance) -> int:
    """How many items the user has, which rules in words may make into more variables."""
    return len(instance.stated.names) if instance.stated else instance.items


def table_rows(instance: Instance) -> int:
    """How many of the rows, from the first, are the user's resources."""
    return instance.stated.table_rows if instance.stated else instance.constraints


def later_aims(instance: Instance) -> list[Aim]:
    return instance.stated.later if instance.stated else []


def user_counts(instance: Instance, counts: Ints) -> Ints:
    """A selection for its user: with all copies of an item as one, and no helper variable."""
    if not instance.stated:
        return counts
    stands_for = instance.stated.stands_for
    copies = np.zeros(stands_for.max() + 1, np.int64)
    np.add.at(copies, stands_for, counts[: len(stands_for)])
    return copies


def questions_about(instance: Instance, counts: Ints) -> tuple[Question, ...]:
    """Its open questions, with those that only a selection raises."""
    if not instance.unread.namesakes:
        return instance.questions
    chosen = Counter(map(str.casefold, instance.picks(counts).names))
    twice = [asked for name, asked in instance.unread.namesakes if chosen[name] > 1]
    return (*instance.questions, *twice[:MOST_OF_A_KIND])


def _length(values: Any, where: str) -> int:
    try:
        return len(values)
    except TypeError:
        hint = " (weights are a list of rows, one a resource)" if "weights" in where else ""
        raise InputError(f"{where}: expected a list, not {values}{hint}") from None


def _expect_order(values: Any, where: str, per: str) -> None:
    """Else a dict's keys would be taken for its values."""
    if isinstance(values, Mapping) or (isinstance(values, set | frozenset) and len(values) > 1):
        kind = type(values).__name__
        raise InputError(f"{where}: expected a list with a value for each {per}, not a {kind}")


def _expect_length(values: Any, expected: int, where: str, per: str) -> None:
    if (found := _length(values, where)) != expected:
        raise InputError(f"{where}: expected {expected} values, one for each {per}; found {found}")


def _names(names: Sequence[str] | None, count: int, where: str) -> tuple[str, ...] | None:
    if names is None:
        return None
    _expect_length(names, count, where, where.removesuffix("_names"))
    return tuple(names if set(map(type, names)) == {str} else map(str, names))


def _switch(value: Any, where: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{where}: expected True or False, not {value!r}")
    return bool(value)


def _within_limit(numbers: Decimals, places: int, where: str) -> Ints:
    units = numbers.with_places(places, where)
    if exact_total(units) >= MAX_TOTAL:
        raise too_large(where, places)
    return units


def _unscale(units: Ints, places: Ints) -> Ints | Floats:
    return units / 10.0**places if places.any() else units
