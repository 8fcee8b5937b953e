"""Counts that a table states, such as `Max projects: 3` and `per group: exactly 1`."""

import re
from dataclasses import replace

from knaplab.formats.cells.grid import quoted
from knaplab.formats.options import Span, span
from knaplab.formats.table.roles.roles import Roles, Stated
from knaplab.formats.table.table import Table
from knaplab.formats.table.vocabulary import column_words, comparisons, words
from knaplab.formats.table.vocabulary.comparisons import EXACTLY, LEAST, MOST
from knaplab.model.errors import InputError
from knaplab.model.messages import give

COUNT, PER_GROUP = "items to choose", "per group"
_OF_GROUPS = re.compile(
    rf"(?is)(?:(?:max|min|exactly|at \w+)\S* )?(?:items )?{PER_GROUP}(?: (.+))?"
)
_COUNTED = words.spaced(
    "items item projects project players tasks products picks count number anzahl projekte "
    "projets proyectos"
)


class Counts:
    def __init__(self, table: Table, roles: Roles) -> None:
        self._table = table
        names = words.words_of(roles.names.heading) if roles.names else []
        self._nouns = _COUNTED.union(names, (f"{name}s" for name in names))
        self._total: Span | None = None
        self._per_group: dict[str | None, Span] = {}

    def is_explicit(self, label: str) -> bool:
        return label.lower() == COUNT or bool(_OF_GROUPS.fullmatch(label))

    def is_count(self, label: str) -> bool:
        if self.is_explicit(label):
            return True
        said = set(words.words_of(label))
        counts = said & self._nouns or "group" in said
        limits = comparisons.wording(label) or said & column_words.CHOOSE
        return bool(counts and limits and not said & (column_words.COSTS | comparisons.SUPPLIES))

    def read(self, label: str, entries: list[Stated]) -> None:
        options, first, said = self._table.options, entries[0], set(words.words_of(label))
        group = _OF_GROUPS.fullmatch(label)
        key, each = group[1] if group else None, bool(said & {"group", "per", "each"})
        option = "per_group" if each else "count"
        if (options.per_group.keys() & {key, None}) if each else options.count:
            self._table.notes.append(
                f"Left out {first.source}: the count that is given replaces it"
            )
            return
        wording = comparisons.wording(label)
        plain = not wording or wording.is_plain(self._nouns | column_words.CHOOSE)
        least, most = (self._per_group.get(key) if group else self._total) or (0, None)
        for entry in entries:
            number = entry.limit.text.removesuffix(".0")
            clear = (
                entry.firm
                and entry.side in (MOST, LEAST, EXACTLY)
                and (group or (plain and not each))
            )
            if not (clear and re.fullmatch("[0-9]{0,18}", number)):
                raise InputError(
                    f"{entry.limit.place}: {quoted(label)} looks like a count of items",
                    give(option, "N", "for exactly so many"),
                    give(option, "A..B", "for a range"),
                    *entry.skip,
                )
            least = least if entry.side == MOST else int(number or 0)
            most = most if entry.side == LEAST else int(number) if number else None
        if group:
            self._per_group[key] = span((least, most), first.limit.place)
        else:
            self._total = span((least, most), first.limit.place)
        if key is None:
            self._table.notes.append(f"Count{' for each group' * each}: {first.source}")

    def apply(self) -> None:
        options = self._table.options
        per_group = {**self._per_group, **options.per_group}
        self._table.options = replace(
            options, count=options.count or self._total, per_group=per_group
        )
