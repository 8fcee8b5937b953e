"""What a user can say about a file, where its content does not make it plain."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any, Protocol

from knaplab.formats.table.vocabulary.words import folded
from knaplab.model.errors import InputError, unknown
from knaplab.model.messages import give

TABLE = "table"  # the format that is none of the benchmark layouts

Span = tuple[int, int | None]  # a least and a most count; None for no most
_SPAN = re.compile(r"([0-9]{1,18})|([0-9]{0,18})\s*\.\.\s*([0-9]{0,18})")


class RulesInWords(Protocol):
    """As far as the reading of a table depends on them."""

    @property
    def own_aim(self) -> bool:
        """Whether they say what is best, so that the table's profits count for nothing."""

    def covers(self, column: Any) -> bool:
        """Whether a column is mere data to them, and so is never guessed at."""

    def mentions(self, column: Any) -> bool:
        """Whether they name a column."""

    def sums(self, column: Any) -> bool:
        """Whether they add up a column."""

    def prepared(self, grid: Any, options: "Options") -> tuple[Any, "Options"]:
        """With a column in place of the profits, if they state the aim."""

    def sheets(self, grids: dict[str, Any]) -> dict[str, Any]:
        """Those that have the columns of their aim and limits; none if they state no aim."""

    def apply(self, table: Any, directory: Any, instance: Any) -> Any:
        """The table's instance, with these rules added."""


@dataclass(frozen=True)
class Options:
    """Each is a keyword of `knaplab.read` and a flag; docs/files.md describes them."""

    format: str | None = None
    encoding: str | None = None
    capacities: Mapping[str, Any] = field(default_factory=dict)
    minimums: Mapping[str, Any] = field(default_factory=dict)
    allow_negative: bool = False
    minimize: bool = False
    per_group: Mapping[str | None, Span] = field(default_factory=dict)  # None: the other groups
    count: Span | None = None
    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None
    profit: str | None = None
    names: str | None = None
    required: Sequence[str] = ()
    group: Sequence[str] = ()
    quantity: str | None = None
    requires: Sequence[str] = ()
    conflicts: Sequence[str] = ()
    excluded: Sequence[str] = ()
    items_in: str | None = None
    ignore: Sequence[str] = ()
    skip_rows: Sequence[int] = ()
    keep_rows: Sequence[int] = ()
    blank_as_zero: bool = False
    strict: bool = False
    rules: RulesInWords | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Options":
        """Check keywords; None stands for one that was not given."""
        known = [option.name for option in fields(cls)]
        for key in given.keys() - known:
            raise InputError(unknown("option", key, known))
        values = {key: value for key, value in given.items() if value is not None}
        for key in values.keys() & {*_OF_COLUMNS, *_OF_ROWS}:
            several = isinstance(values[key], Iterable) and not isinstance(values[key], str)
            values[key] = list(values[key]) if several else [values[key]]
            if key in _OF_ROWS and not all(isinstance(row, Integral) for row in values[key]):
                raise InputError(f"{key}: expected whole numbers, not {given[key]!r}")
        for key in values.keys() & {"profit", "names", "quantity"}:
            if isinstance(values[key], list | set):
                raise InputError(f"{key}: expected one column, not {given[key]!r}")
        for key in values.keys() & {"format", "encoding", "sheet", *_SPELLINGS}:
            if not isinstance(values[key], str):
                raise InputError(f"{key}: expected a name, not {given[key]!r}")
        for key, spellings in _SPELLINGS.items():
            if key in values:
                values[key] = _mark(key, values[key], spellings)
        for key in ("capacities", "minimums"):
            if not isinstance(values.get(key, {}), Mapping):
                raise InputError(f"{key}: expected a dict of each resource's name and amount")
        for key in values.keys() & {"minimize", "allow_negative", "blank_as_zero", "strict"}:
            if values[key] not in (True, False):
                raise InputError(f"{key}: expected True or False, not {given[key]!r}")
        if "count" in values:
            values["count"] = span(values["count"], option="count")
        if "per_group" in values:
            values["per_group"] = _per_group(values["per_group"])
        return cls(**values)

    def for_tables(self) -> list[str]:
        """The options in use that only a table can take."""
        return [key for key, value in vars(self).items() if value and key not in _FOR_ANY_FILE]


_OF_COLUMNS = ("required", "excluded", "group", "requires", "conflicts", "ignore")
_OF_ROWS = ("skip_rows", "keep_rows")
_FOR_ANY_FILE = (
    *("format", "encoding", "capacities", "minimums"),
    *("allow_negative", "minimize", "per_group", "count", "strict"),
)
_SPELLINGS = {
    "decimal": {"point": ".", "comma": ","},
    "separator": {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|"},
    "items_in": {"rows": "rows", "columns": "columns"},
}


def _mark(option: str, given: str, spellings: dict[str, str]) -> str:
    mark = spellings.get(given, given)
    if mark not in spellings.values():
        raise InputError(unknown("value", given, spellings), option=option)
    return mark


def span(given: Any, where: str = "", option: str | None = None) -> Span:
    """A count that is a number, a pair, or a text such as `3`, `2..4`, `..4` or `2..`."""
    where = where and f"{where}: "
    ends = (given, given) if isinstance(given, Integral) else given
    if isinstance(given, str) and (found := _SPAN.fullmatch(given.strip())) and any(found.groups()):
        ends = [int(end) if (end := found[1] or found[side]) else None for side in (2, 3)]
    pair = isinstance(ends, tuple | list) and len(ends) == 2
    if not pair or not all(
        end is None or (isinstance(end, Integral) and int(end) >= 0) for end in ends
    ):
        raise InputError(
            f"{where}expected a whole number N or a range A..B, not {given!r}", option=option
        )
    least, most = int(ends[0] or 0), None if ends[1] is None else int(ends[1])
    if most is not None and least > most:
        raise InputError(
            f"{where}the least count, {least}, is above the most, {most}", option=option
        )
    return least, most


def _per_group(given: Any) -> dict[str | None, Span]:
    """From a count, a dict of counts, or texts such as `1` and `site=0..2`."""
    texts = [given] if isinstance(given, str) else given
    entries: list[tuple[Any, Any]] = [(None, given)]
    if isinstance(given, Mapping):
        entries = list(given.items())
    elif isinstance(texts, list | tuple) and all(isinstance(text, str) for text in texts):
        parts = [text.rpartition("=") for text in texts]
        entries = [(label.strip() or None, count) for label, _, count in parts]
    spans: dict[str | None, Span] = {}
    for label, count in entries:
        if (key := None if label is None else str(label)) in spans:
            what = "the count for all groups" if key is None else f"'{key}'"
            raise InputError(f"{what} is given twice", option="per_group")
        spans[key] = span(count, option="per_group")
    return spans


def counts_of_groups(
    usual: Mapping[str, Span], given: Mapping[str | None, Span], source: str
) -> dict[str, Span]:
    """Each group's count: the one given for it, or else for all, or else its usual one."""
    if given and not usual:
        naming = give("group", "COLUMN", "for a table's column of groups")
        raise InputError(f"no item has a group in {source}", naming, option="per_group")
    counts = dict.fromkeys(usual, given[None]) if None in given else dict(usual)
    spellings = {folded(label): label for label in usual} if given.keys() - {None} else {}
    named: dict[str, str] = {}
    for label, count in given.items():
        if label is not None:
            if (found := label if label in usual else spellings.get(folded(label))) is None:
                raise InputError(unknown("group", label, usual), option="per_group")
            if named.setdefault(found, label) != label:
                raise InputError(f"'{found}' is given twice", option="per_group")
            counts[found] = count
    return counts
