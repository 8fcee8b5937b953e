"""What can be chosen: each item, or after `assign` each item with each of its choices."""

import re
import unicodedata
from functools import reduce
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from lark import Token

from knaplab.language.exact import ZERO, Exact
from knaplab.language.items import Items
from knaplab.language.parsing import Node, Rule, content, kind_of
from knaplab.model.errors import unknown
from knaplab.model.problem import Bools, Ints
from knaplab.model.wording import listed

MAX_CANDIDATES = 1_000_000  # that `assign` may make
MAX_VALUES = 100_000  # in the column of a `per` or an `assign`
MAX_LISTED = 10_000_000  # values in all the cells of such a column
_QUOTES = str.maketrans("‘’“”", "''\"\"")
# As pandas writes whole numbers in a column with gaps, and as a workbook's dates come.
_PADDED = re.compile(r"(-?[0-9]+)\.0+|([0-9-]{10})[ t]00:00:00")
_NUMBER = re.compile(r"(-?)([0-9]+(?:\.[0-9]+)?%?)")


def key(text: str) -> str:
    """Without the differences that typing makes."""
    plain = " ".join(unicodedata.normalize("NFKC", text).translate(_QUOTES).casefold().split())
    return padded[1] or padded[2] if (padded := _PADDED.fullmatch(plain)) else plain


class Labels(NamedTuple):
    """A column's texts: the distinct ones, and which of them each candidate has."""

    values: list[str]
    codes: Ints

    def keys(self) -> Any:
        return np.array(list(map(key, self.values)), object)


class Listing(NamedTuple):
    """The values that cells list, as pairs of a candidate and a value, by candidate."""

    values: list[str]
    holders: Ints
    codes: Ints


class Candidates:
    def __init__(self, items: Items, count: int) -> None:
        self.items = items
        self.origin: Ints = np.arange(count)  # each one's item, in order
        self.assigned: dict[str, Labels] = {}
        self._labels: dict[str, Labels] = {}  # by item

    def __len__(self) -> int:
        return len(self.origin)

    def title(self, rule: Rule, token: Token) -> str:
        wanted = content(token)
        found = [title for title in self.assigned if key(title) == key(wanted)]
        if len(found := found or self.items.columns_called(wanted)) == 1:
            return found[0]
        if found:
            choices = listed([f"[{title}]" for title in found])
            raise rule.line.error(token, f"'{wanted}' may be any of {choices}; write it in full")
        cause = unknown("column", wanted, [*self.items.titles, *self.assigned])
        if self._is_text(wanted):
            cause = f'there is no column {wanted!r}; a text goes in quotes, as "{wanted}"'
        raise rule.line.error(token, cause)

    def _is_text(self, word: str) -> bool:
        columns = (self.labels(title).values for title in [*self.items.titles, *self.assigned])
        return any(key(word) in map(key, values[:1000]) for values in columns)

    def item(self, rule: Rule, token: Token) -> int:
        name = content(token)
        if not (found := self.items.items_called(name)):
            if not (names := self.items.names_and_ids()):
                cause = "no column names the items; give --names, or a condition with 'where'"
                raise rule.line.error(token, cause)
            alike = [each for each in names if key(each) == key(name)]
            found = sorted({item for each in alike for item in self.items.items_called(each)})
            if not found:
                raise rule.line.error(token, unknown("item", name, names))
        if len(found) == 1:
            return found[0]
        places = listed([self.items.place(None, item) for item in found[:9]], "; ")
        remedy = "use an ID, or a condition with 'where'"
        raise rule.line.error(token, f"'{name}' is the name of several items ({places}); {remedy}")

    def labels(self, title: str) -> Labels:
        if title in self.assigned:
            return self.assigned[title]
        if title not in self._labels:
            texts = self.items.texts(title)
            positions = {text: at for at, text in enumerate(dict.fromkeys(texts))}
            codes = np.fromiter(map(positions.__getitem__, texts), np.int64, len(texts))
            self._labels[title] = Labels(list(positions), codes)
        values, codes = self._labels[title]
        return Labels(values, codes[self.origin])

    def numbers(self, title: str) -> tuple[Exact, Bools]:
        """And which cells hold one."""
        if title not in self.assigned:
            numbers, readable = self.items.numbers(title)
            return numbers[self.origin], readable[self.origin]
        values, codes = self.assigned[title]
        found = list(map(_NUMBER.fullmatch, values))
        each = [(-Exact.of(f[2]) if f[1] else Exact.of(f[2])) if f else ZERO for f in found]
        places = max(number.places for number in each)
        units = np.concatenate([number.on(places) for number in each])
        return Exact(units, places)[codes], np.array(list(map(bool, found)))[codes]

    def broken(self, title: str) -> Bools:
        if title in self.assigned:
            return np.zeros(len(self), bool)
        return self.items.broken(title)[self.origin]

    def unreadable(self, title: str, candidate: int) -> str:
        """Why a cell is of no use, with its place."""
        values, codes = self.labels(title)
        cell, item = values[codes[candidate]], int(self.origin[candidate])
        if title in self.assigned:
            return f"the choice '{cell}' of '{title}' is not a number"
        place = self.items.place(title, item)
        if self.broken(title)[candidate]:
            return f"{place}: the cell holds an error, or a formula that was never calculated"
        if cell:
            return f"{place}: '{cell[:60]}' is not a number"
        return (
            f"{place}: the number is missing; fill it in, give --blank-as-zero, or add the rule: "
            f"never where [{title}] is empty"
        )

    def listing(self, rule: Rule, node: Node, needed: Bools) -> Listing:
        """Of `Column`, `Column split ","`, or texts that every candidate has."""
        if kind_of(node) == "texts":
            lists, codes = [list(map(content, node.children))], np.zeros(len(self), np.int64)
        else:
            column, split = node.children
            title, mark = self.title(rule, column), split and content(split)
            if mark == "":
                raise rule.line.error(split, "the text to split at is empty")
            for candidate in np.flatnonzero(self.broken(title) & needed)[:1]:
                raise rule.line.error(column, self.unreadable(title, candidate))
            cells, codes = self.labels(title)
            lists = [cell.split(mark) if mark else [cell] for cell in cells]
        spellings: dict[str, tuple[int, str]] = {}

        def code(text: str) -> int:
            return spellings.setdefault(key(text), (len(spellings), text.strip()))[0]

        coded = [dict.fromkeys(code(text) for text in texts if text.strip()) for texts in lists]
        sizes = np.array(list(map(len, coded)))
        for count, most, what in (
            (len(spellings), MAX_VALUES, "different values"),
            (int(sizes[codes].sum()), MAX_LISTED, "values in all"),
        ):
            if count > most:
                raise rule.line.error(node, f"{count:,} {what} are over the limit of {most:,}")
        holders = np.repeat(np.arange(len(self)), sizes[codes])
        shifts = np.cumsum(sizes)[codes] - np.cumsum(sizes[codes])
        found = np.fromiter(chain(*coded), np.int64)[np.arange(len(holders)) + shifts[holders]]
        return Listing([text for _, text in spellings.values()], holders, found)

    def assign(self, rule: Rule) -> None:
        """An item with no choice stays, with the empty one."""
        column, choices = rule.parts
        title = content(column)
        if any(key(title) == key(other) for other in [*self.items.titles, *self.assigned]):
            raise rule.line.error(column, f"there is a column '{title}' already; use a new name")
        values, holders, codes = self.listing(rule, choices, np.ones(len(self), bool))
        if len(holders) > MAX_CANDIDATES:
            pairs = f"{len(holders):,} pairs of an item and a choice"
            raise rule.line.error(column, f"{pairs} are over the limit of {MAX_CANDIDATES:,}")
        bare = np.flatnonzero(np.bincount(holders, minlength=len(self)) == 0)
        order = np.argsort(holders := np.append(holders, bare), kind="stable")
        kept, codes = holders[order], np.append(codes, np.full(len(bare), len(values)))[order]
        self.origin = self.origin[kept]
        self.assigned = {name: Labels(v, c[kept]) for name, (v, c) in self.assigned.items()}
        self.assigned[title] = Labels([*values, *[""] * bool(len(bare))], codes)

    def choices(self) -> dict[str, list[str]]:
        return {
            title: [values[code] for code in codes.tolist()]
            for title, (values, codes) in self.assigned.items()
        }

    def without_choice(self) -> Bools:
        empty = (labels.keys()[labels.codes] == "" for labels in self.assigned.values())
        return reduce(np.logical_or, empty, np.zeros(len(self), bool))
