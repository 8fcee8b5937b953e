"""How rules in words steer the reading of their table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from knaplab.formats.cells.grid import Grid
from knaplab.formats.cells.texts import Texts
from knaplab.formats.options import Options
from knaplab.formats.stated.table_items import TableItems, answers_to
from knaplab.formats.table.layout import SEARCHED_ROWS, find_layout
from knaplab.formats.table.roles.columns import identifies
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import column_words, comparisons, sum_words, words
from knaplab.formats.table.vocabulary.comparisons import LEAST
from knaplab.language.compiler import compiled
from knaplab.language.parsing import Rule, amounts_in, content, tokens
from knaplab.model.instance import Instance
from knaplab.model.messages import Message, Remedy
from knaplab.model.questions import Question
from knaplab.model.stated import Limit

ONES = "(one for each item)"  # the title of a column that is added where no other marks the items
OUTER_ROWS = 50  # at either end of a table, among which its limits stand
_BY_TITLE = {
    column_words.GROUP: "limits each of its groups",
    column_words.QUANTITY: "gives the copies of each item",
}


@dataclass(frozen=True)
class RuleSet:
    rules: list[Rule]
    questions: tuple[Question, ...] = ()  # about their sheet
    own_aim: bool = False

    @cached_property
    def _aim(self) -> Rule | None:
        return next((rule for rule in self.rules if rule.is_first_aim), None)

    @cached_property
    def _aimed(self) -> bool:
        return bool(self._aim) or any(rule.is_soft for rule in self.rules)

    @cached_property
    def _mentioned(self) -> list[str]:
        found = (token for rule in self.rules for token in tokens(rule.tree, "COLUMN"))
        return list(dict.fromkeys([*self._summed, *map(content, found)]))

    @cached_property
    def _summed(self) -> list[str]:
        """Those of the aim come first."""
        rules = sorted(self.rules, key=lambda rule: not rule.is_first_aim)
        amounts = (a for rule in rules for a in amounts_in(rule.tree, "sum", "total", "average"))
        found = (token for amount in amounts for token in tokens(amount.children[1], "COLUMN"))
        return list(dict.fromkeys(map(content, found)))

    def covers(self, column: Column) -> bool:
        return self._aimed or self.mentions(column)

    def mentions(self, column: Column) -> bool:
        return any(answers_to(column.title, title) for title in self._mentioned)

    def sums(self, column: Column) -> bool:
        return any(answers_to(column.title, title) for title in self._summed)

    def apply(self, table: Table, directory: Directory, instance: Instance) -> Instance:
        columns = [column for column in table.columns if column.title != ONES]
        for column in (c for c in columns if c not in table.unused and self.mentions(c)):
            kind = column_words.rule_of(column.keywords)
            if kind == column_words.GROUP or (kind == column_words.QUANTITY and self.sums(column)):
                cause = f"Warning: by its title, {column.name} also {_BY_TITLE[kind]}"
                table.notes.append(Message(cause, column.give("ignore", "if it is only data")))
        items = TableItems(table, directory, columns, list(filter(self.sums, columns)))
        instance = compiled(self.rules, items, instance, self.own_aim)
        assert instance.stated
        table.questions += [*self.questions, *self._about_signs(instance.stated.limits)]
        return instance

    def _about_signs(self, limits: list[Limit]) -> Iterator[Question]:
        """A limit that cannot bind, as when outlays are written as negative numbers."""
        for limit in limits:
            sign = {"<=": 1, ">=": -1, "=": 0}[limit.sign]
            amounts, bounds = sign * limit.left.units, sign * limit.right.constants
            if limit.is_simple and amounts.any() and amounts.max() <= 0 < bounds.min():
                place = next(rule.line.place for rule in self.rules if rule.text == limit.text)
                seen = f"{limit.text} cannot bind: the amounts have the other sign"
                ways = "put a minus before the amount to limit its size", "leave the rule out"
                yield Question("sign", place, seen, tuple(Remedy(None, (), way) for way in ways))

    def sheets(self, grids: dict[str, Grid]) -> dict[str, Grid]:
        def fit(grid: Grid) -> tuple[int, bool]:
            named, header = self._header(grid)
            return named, bool(grid.numeric[:, header + 1 :].any())

        fits = {name: fit(grid) for name, grid in grids.items() if self._aimed}
        best = max([(1, False), *fits.values()])
        return {name: grids[name] for name in fits if fits[name] == best}

    def prepared(self, grid: Grid, options: Options) -> tuple[Grid, Options]:
        """The reader finds the items by their profits, so it is given a column in their place."""
        if (aim := self._aim) and (options.profit is not None or options.minimize):
            raise aim.line.error(aim.tree, "--profit or --minimize states the aim too; give one")
        if not self._aimed or options.profit is not None:
            return grid, options
        options = replace(options, rules=replace(self, own_aim=True), minimize=False)
        layouts = (find_layout(grid, replace(options, profit=title)) for title in self._summed)
        layout = next(filter(None, layouts), None)
        table = Table(*(layout[:2] if layout else (grid, self._header(grid)[1])), options)
        if not len(table.rows):
            return grid, replace(options, profit=next(iter(self._mentioned), None))
        if column := self._marking(table):
            return grid, replace(options, profit=column.title)
        # Without a number, `Max` is somebody's name.
        named = [
            r for r in _labelled(table, comparisons.wording) if not table.grid.numeric[:, r].any()
        ]
        kept = [
            *options.keep_rows,
            *table.grid.numbers[[r for r in named if table.grid.filled[r] > 1]].tolist(),
        ]
        return _with_ones(table), replace(options, profit=ONES, items_in="rows", keep_rows=kept)

    def _header(self, grid: Grid) -> tuple[int, int]:
        """The row with the most of the columns that the rules name, and how many it has."""
        rows = np.flatnonzero(grid.filled)[:SEARCHED_ROWS].tolist()
        wanted = set(map(words.folded, self._mentioned))

        def merit(row: int) -> tuple[int, bool]:
            cells = list(filter(None, grid.row(row)))
            named = wanted & {*map(words.folded, cells), *map(words.title_key, cells)}
            return len(named), 2 * len(cells) > grid.filled.max()

        header = max(rows, key=merit, default=0)
        return merit(header)[0] if rows else 0, header

    def _marking(self, table: Table) -> Column | None:
        """A column of numbers that is empty where the table states limits."""
        roles = ("ignore", "names", "quantity", "required", "excluded", "group", "requires")
        taken = {column for role in (*roles, "conflicts") for column in table.all_named(role)}
        free = [
            column
            for column in table.columns
            if column.heading == column.title
            and 2 * column.numeric[table.rows].sum() >= len(table.rows)
            and not (column in taken or identifies(column) or column_words.rule_of(column.keywords))
        ]
        summed = [c for title in self._summed for c in free if answers_to(c.title, title)]
        limits = np.array(_labelled(table, _is_limit), int)
        for column in free[:1] * (len(free) > 1):
            if any(self._is_beside_its_label(table.grid, column, row) for row in limits):
                return column
        for column in summed + free * bool(len(limits)):
            if not column.nonzero(limits).any():
                return column
        has_sum = self._aim and amounts_in(self._aim.tree, "sum")
        return next(iter(summed), None) if has_sum or table.grid.original else None

    def _is_beside_its_label(self, grid: Grid, column: Column, row: int) -> bool:
        """`Budget | 300` is no limit on the gains that it happens to stand under."""
        label = next(filter(None, grid.row(row)))
        if grid.filled[row] > 2 or not column.nonzero(row) or comparisons.side_of(label) == LEAST:
            return False
        rising = self._aim and not self._aim.minimizes
        gained = rising and any(answers_to(column.title, title) for title in self._summed[:1])
        costs = [bool(column_words.COSTS & {*words.words_of(t)}) for t in (label, column.title)]
        return bool(column_words.profit_rank(column.title) or (gained and costs == [True, False]))


def _is_limit(label: str) -> bool:
    a_name = words.title_key(label) in ("max", "min")
    return comparisons.is_unmistakable(label, frozenset()) and not a_name


def _labelled(table: Table, test: Any) -> list[int]:
    outer = dict.fromkeys([*table.rows[:OUTER_ROWS].tolist(), *table.rows[-OUTER_ROWS:].tolist()])
    return [row for row in outer if test(next(filter(None, table.grid.row(row))))]


def _with_ones(table: Table) -> Grid:
    grid, texts = table.grid, table.grid.texts
    starts, ends = np.full((2, 1, len(grid.numbers)), len(texts.data), texts.starts.dtype)
    items = grid.filled[table.rows] >= min(2, len(table.columns))
    if not any(column.mostly_numbers(table.rows) for column in table.columns):
        items |= grid.filled[table.rows - 1] > 0  # where no item has numbers, a name is enough
    others = _labelled(table, lambda label: _is_limit(label) or sum_words.is_total(label))
    ends[0, np.setdiff1d(table.rows[items], np.array(others, int))] += 1
    starts[0, table.header] += 1
    ends[0, table.header] += 1 + len(ONES)
    data = texts.data + b"1" + ONES.encode()
    typed = None if grid.typed is None else np.vstack([grid.typed, np.zeros_like(grid.typed[0])])
    texts = Texts(data, np.vstack([texts.starts, starts]), np.vstack([texts.ends, ends]))
    return replace(grid, texts=texts, typed=typed, original=None)
