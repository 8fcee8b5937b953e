"""Finding the items that a cell names."""

import re
from collections.abc import Iterator
from functools import cached_property

from knaplab.formats.table import words
from knaplab.formats.table.reserved import is_reserved_name
from knaplab.formats.table.roles.columns import identifies
from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.table import Column, Table

LONGEST_NAME = 6  # in parts of a list, or words of a sentence
# From the surest separator to the least sure.
_SEPARATORS = [
    re.compile(f"(?i)({separator})")
    for separator in (r"[;|\n]", ",", r"[&+]|\s(?:and|und|et|y|en|e)\s|^(?:and|und|et)\s", r"\s+")
]
_EITHER = re.compile(r"(?i)(/|\s(?:or|oder|ou|o)\s)")


def without_apostrophe(name: str) -> str:
    """Undo the apostrophe that marks a formula or a keyword as plain text."""
    return name[1:] if name[:1] == "'" and is_reserved_name(name.lstrip("'")) else name


def _key(text: str) -> str:
    """pandas writes the ID 7 as 7.0 in a column with gaps."""
    key = words.unaccented(without_apostrophe(text))
    return key[:-2] if key.endswith(".0") and key[:-2].isdigit() else key


class Directory:
    """Items go by their names, or else by their IDs, whatever the case."""

    def __init__(self, table: Table, roles: Roles) -> None:
        self._rows = table.rows
        others = [column for column in table.unused if identifies(column)]
        # The index that pandas saves, from 0 and with no title, is the last resort.
        others = [column for column in others if column.heading] or others
        self.columns: list[Column] = [*filter(None, [roles.names]), *others]

    @cached_property
    def _texts(self) -> list[list[str]]:
        return [column.texts(self._rows) for column in self.columns]

    @cached_property
    def _indexes(self) -> list[dict[str, list[int]]]:
        indexes: list[dict[str, list[int]]] = [{} for _ in self.columns]
        for index, texts in zip(indexes, self._texts, strict=True):
            for item, text in enumerate(texts):
                index.setdefault(_key(text), []).append(item)
            index.pop("", None)
        return indexes

    def choices(self) -> list[str]:
        return [text for texts in self._texts for text in texts if text]

    def items(self, name: str) -> list[int]:
        """Several if the name is ambiguous."""
        key = _key(name)
        found = [(at, index[key]) for at, index in enumerate(self._indexes) if key in index]
        single = [(at, items) for at, items in found if len(items) == 1]
        if single and single[0][0] == 0:
            return single[0][1]
        if single:
            return sorted({items[0] for _, items in single})
        for at, items in found[:1]:
            return [item for item in items if self._texts[at][item] == name] or items
        return []

    def split(self, cell: str, either: bool = False) -> list[str]:
        """The names in a cell, known or not. With `either`, `A or B` is a list too."""
        if self.items(cell):
            return [cell]
        if cell[:1] + cell[-1:] in ("[]", "()", "{}"):
            cell = cell[1:-1]
        separators = [*_SEPARATORS[:3], _EITHER] if either else _SEPARATORS[:3]
        names = []
        for name in self._parts(cell, separators):
            spaced = [name] if self.items(name) else list(self._parts(name, _SEPARATORS[3:]))
            names += spaced if all(map(self.items, spaced)) else [name]
        return [
            name for name in names if self.items(name) or words.folded(name) not in words.NOTHING
        ]

    def _parts(self, text: str, separators: list[re.Pattern[str]]) -> Iterator[str]:
        """A name may have a separator in it, so the longest known name comes first."""
        text = text.strip()
        if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" and self.items(text[1:-1]):
            text = text[1:-1]
        if not text or not separators or self.items(text):
            yield from [text] if text else []
            return
        pieces, start = separators[0].split(text), 0
        while start < len(pieces):
            ends = range(min(len(pieces), start + 2 * LONGEST_NAME - 1), start + 1, -2)
            end = next((e for e in ends if self.items("".join(pieces[start:e]).strip())), start + 1)
            yield from self._parts("".join(pieces[start:end]), separators[1:])
            start = end + 1

    def mentioned(self, sentence: str) -> set[int]:
        """The items named in running text. `a` is a word, and only `A` can be the item A."""
        tokens = [token.strip(".,;:!?()[]\"'") for token in re.split(r"[\s/]+", sentence[:2000])]
        found: set[int] = set()
        for start in range(len(tokens)):
            for end in range(start + 1, min(start + LONGEST_NAME, len(tokens)) + 1):
                name = " ".join(tokens[start:end])
                found.update(
                    item
                    for item in self.items(name)
                    if len(name) > 2 or any(texts[item] == name for texts in self._texts)
                )
        return found


def offers_choice(cell: str) -> bool:
    return bool(_EITHER.search(cell))
