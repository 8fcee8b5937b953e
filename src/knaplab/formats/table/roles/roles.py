"""What the rows and columns have turned out to be."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from knaplab.formats.table.table import Column
from knaplab.model.messages import Remedy
from knaplab.model.problem import Bools


class Limit(NamedTuple):
    """A limit as the table has it."""

    text: str  # empty for `unlimited`
    typed: bool
    place: str


class Stated(NamedTuple):
    """A limit whose side may yet depend on a sign or a title."""

    limit: Limit
    side: str | None
    firm: bool
    source: str  # for the user to find it by
    skip: tuple[Remedy, ...]  # how to leave it out, if it can be


class Labels(NamedTuple):
    """For every row of the grid, its name or else its first text."""

    texts: list[str]
    worded: Bools  # whether it has one of `reserved.ROW_WORDS`
    free: Bools  # false of the rows that are items by --keep-row, or by an apostrophe


@dataclass
class Roles:
    profit: Column
    names: Column | None
    rules: dict[Column, str]
    # Both of these have, for a column, its `comparisons.MOST` or `LEAST` or both.
    given: dict[Column, dict[str, Any]]  # from the options
    limits: dict[Column, dict[str, Limit]] = field(default_factory=dict)
    limit_rows: list[int] = field(default_factory=list)
    sign_row: int | None = None
    sources: dict[str, list[str]] = field(default_factory=dict)  # where each side's limits stand
    resources: list[Column] = field(default_factory=list)
    data: list[Column] = field(default_factory=list)  # only the user's rules check their cells

    @property
    def amounts(self) -> list[Column]:
        return list(dict.fromkeys([self.profit, *self.resources, *self.data]))

    def with_rule(self, *kinds: str) -> list[Column]:
        return [column for column, kind in self.rules.items() if kind in kinds]
