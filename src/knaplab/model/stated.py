"""What an instance keeps of the rules in words that made it, so that answers can speak of them.

Its `items` are then variables. The first of them stand for the table's items: an item with a choice
of an `assign`, or its further copies. The others only serve the soft limits and the aims.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from knaplab.model.numbers import Decimals
from knaplab.model.problem import Ints


class Amount(NamedTuple):
    """One side of a limit, in steps of `10**-places`."""

    units: Any  # for each of the limit's `variables`
    constants: Any  # for each of its parts
    places: int

    def values(self, owners: Ints, counts: Ints) -> list[Fraction]:
        totals, used = self.constants.astype(object), np.flatnonzero(counts)
        np.add.at(
            totals, owners[used], self.units[used].astype(object) * counts[used].astype(object)
        )
        return [Fraction(total, 10**self.places) for total in totals]


class Limit(NamedTuple):
    """A rule that compares amounts. It has a part for each value of its `per`, or else one."""

    text: str
    sign: str
    labels: list[str]
    starts: Ints  # of each part in `variables`
    variables: Ints
    left: Amount
    right: Amount
    averaged: bool  # whether `left` is to be divided by the copies chosen of `variables`
    price: str | None  # of each unit beyond a soft limit

    def names(self) -> list[str]:
        return [f"{self.text}: {label}" if label else self.text for label in self.labels]

    def sides(self, counts: Ints) -> Iterator[tuple[Fraction | None, Fraction]]:
        """What both come to in each part. The average of nothing is None."""
        owners = np.repeat(np.arange(len(self.labels)), np.diff(self.starts))
        chosen = counts[self.variables]
        lefts, rights = self.left.values(owners, chosen), self.right.values(owners, chosen)
        for part, (left, right) in enumerate(zip(lefts, rights, strict=True)):
            copies = 1
            if self.averaged:
                copies = sum(chosen[self.starts[part] : self.starts[part + 1]].tolist())
            yield left / copies if copies else None, right

    @property
    def is_simple(self) -> bool:
        """Whether its right side is a number, and the very limit of its row or group."""
        return not (self.right.units.any() or self.left.constants.any())


class Bundle(NamedTuple):
    """A rule without a limit to move, and the `clauses.Clause`s that stand or fall with it."""

    text: str  # empty for those that tie the variables together
    clauses: list[Any]


class Aim(NamedTuple):
    text: str
    minimize: bool
    profits: Decimals


@dataclass(frozen=True, eq=False)
class Stated:
    lines: list[str]  # the problem said back
    names: Sequence[str]  # of the table's items
    origin: Ints  # the item of each variable that has one
    assigned: dict[str, list[str]]  # for each `assign`, the choice of each candidate
    stands_for: Ints  # each such variable's candidate, which is also the variable of its first copy
    table_rows: int  # how many of the instance's rows are the table's own resources
    limits: list[Limit]
    bundles: list[Bundle]  # the first has no text
    excess: list[tuple[int, int]]  # for each side of a soft limit, its variable and its row
    later: list[Aim]

    @cached_property
    def limit_of(self) -> dict[str, Limit]:
        """By the name of a row or a group."""
        return {name: limit for limit in self.limits for name in limit.names()}

    @property
    def has_copies(self) -> bool:
        """Whether further copies are variables of their own."""
        return bool(self.stands_for[-1] != len(self.stands_for) - 1)

    def as_data(self) -> Any:
        return _plain(self)

    @classmethod
    def from_data(cls, data: list[Any]) -> "Stated":
        def limit(text: str, sign: str, labels: list[str], *rest: Any) -> Limit:
            starts, variables = (np.array(each, np.int64) for each in rest[:2])
            left, right = (
                Amount(np.array(u, object), np.array(c, object), p) for u, c, p in rest[2:4]
            )
            return Limit(text, sign, labels, starts, variables, left, right, *rest[4:])

        def clause(kind: str, of: Any, limit: int) -> tuple[str, Any, int]:
            return kind, tuple(of) if isinstance(of, list) else of, limit

        lines, names, origin, assigned, stands_for, rows, limits, bundles, excess, later = data
        return cls(
            *(lines, names, np.array(origin), assigned, np.array(stands_for), rows),
            [limit(*each) for each in limits],
            [Bundle(text, [clause(*each) for each in clauses]) for text, clauses in bundles],
            list(map(tuple, excess)),
            [Aim(text, least, Decimals(np.array(u), p)) for text, least, (u, p) in later],
        )


def _plain(value: Any) -> Any:
    """As lists that JSON can hold."""
    if is_dataclass(value):
        value = [getattr(value, field.name) for field in fields(value)]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value
