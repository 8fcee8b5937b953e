"""Finding the items that a cell names."""

import re
from collections.abc import Iterator
from copy import copy
from functools import cached_property

from knaplab.formats.table.roles.columns import identifies
from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import cell_words, words
from knaplab.formats.table.vocabulary.reserved import is_reserved_name
from knaplab.model.problem import Ints

LONGEST_NAME = 6  # in parts of a list
LONGEST_MENTION = 24  # in words and signs of a sentence
# From the surest separator to the least sure.
_SEPARATORS = [
    re.compile(f"(?i)({separator})")
    for separator in (r"[;|\n]", ",", r"[&+]|\s(?:and|und|et|y|en|e)\s|^(?:and|und|et)\s", r"\s+")
]
_AFTER_AN_ID = words.spaced("and or is are first requires needs depends must cannot only und oder")
# Thai, Korean, Japanese and Chinese set no spaces around a name, so each character is a word.
_UNSPACED = r"\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff"
_WORD = re.compile(rf"\d+(?:[-.,:]\d+)+|[^\W_{_UNSPACED}]+|[{_UNSPACED}]")
_WORD_OR_SIGN = re.compile(rf"{_WORD.pattern}|\S")
_EITHER = re.compile(r"(?i)(/|\s(?:or|oder|ou|o)\s)")


def without_apostrophe(name: str) -> str:
    """Undo the apostrophe that marks a formula or a keyword as plain text."""
    return name[1:] if name[:1] == "'" and is_reserved_name(name.lstrip("'")) else name


def _keys(texts: list[str]) -> list[str]:
    """pandas writes the ID 7 as 7.0 in a column with gaps."""
    joined = "\0".join(texts) + "\0"
    keys = words.all_unaccented(list(map(without_apostrophe, texts)) if "'" in joined else texts)
    if ".0\0" not in joined:
        return keys
    return [key[:-2] if key.endswith(".0") and key[:-2].isdigit() else key for key in keys]


def _bare_words(text: str) -> set[str]:
    return set(_WORD.findall(words.unaccented(" ".join(set(text.split())))))


class _Index:
    """One column of names or IDs."""

    def __init__(self, column: Column, rows: Ints) -> None:
        self.column, self._rows = column, rows
        self.numeric, self._worded = (
            bool(column.numeric[rows].all()),
            not column.numeric[rows].any(),
        )

    @cached_property
    def texts(self) -> list[str]:
        return self.column.labels(self._rows)

    @cached_property
    def keys(self) -> list[str]:
        return _keys(self.texts)

    @cached_property
    def last(self) -> dict[str, int]:
        return dict(zip(self.keys, range(len(self.keys)), strict=True))

    @cached_property
    def last_words(self) -> list[str]:
        ends = (key.rpartition(" ")[2] for key in self.keys)
        return [e if e.isascii() and e.isalnum() else ["", *_WORD.findall(e)][-1] for e in ends]

    @cached_property
    def _earlier(self) -> dict[str, list[int]]:
        earlier: dict[str, list[int]] = {}
        for item, key in enumerate(self.keys if len(self.last) < len(self.keys) else ()):
            if item != self.last[key]:
                earlier.setdefault(key, []).append(item)
        return earlier

    def items(self, key: str) -> list[int]:
        impossible = self.numeric if key[:1].isalpha() else self._worded and key.isdecimal()
        if not key or impossible or key not in self.last:
            return []
        return [*self._earlier.get(key, ()), self.last[key]]


class Directory:
    """Items go by their names, or else by their IDs, whatever the case."""

    def __init__(self, table: Table, roles: Roles) -> None:
        others = [column for column in table.unused if identifies(column)]
        # The index that pandas saves, from 0 and with no title, is the last resort.
        others = [column for column in others if column.heading] or others
        self._indexes = [
            _Index(column, table.rows) for column in filter(None, [roles.names, *others])
        ]
        self._known: dict[str, list[int]] = {}

    def without(self, column: Column) -> "Directory":
        """Lest a column of IDs be found to name the items, its own."""
        other = copy(self)
        other._indexes = [index for index in self._indexes if index.column is not column]
        other._known = {}
        return other

    def choices(self) -> list[str]:
        return [text for index in self._indexes for text in index.texts if text]

    def items(self, name: str) -> list[int]:
        """Several if the name is ambiguous."""
        if name not in self._known:
            self._known[name] = self._look_up(name)
        return self._known[name]

    def _look_up(self, name: str) -> list[int]:
        (key,) = _keys([name])
        found = [(index, items) for index in self._indexes if (items := index.items(key))]
        single = [(index, items[0]) for index, items in found if len(items) == 1]
        if single and single[0][0] is self._indexes[0]:
            return [single[0][1]]
        if single or not found:
            return sorted({item for _, item in single})
        index, items = found[0]
        return [item for item in items if index.texts[item] == name] or items

    def names_among(self, texts: list[str]) -> list[str]:
        """Those that are a name and nothing more, of however many."""
        keys = _keys(texts)
        known = {
            key for index in self._indexes if not index.numeric for key in index.last.keys() & keys
        }
        return (
            [text for text, key in zip(texts, keys, strict=True) if key in known] if known else []
        )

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
            name
            for name in names
            if self.items(name) or words.folded(name) not in cell_words.NOTHING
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

    def may_mention(self, texts: list[str]) -> list[str]:
        """Of a text for each item, those with the last word of another's name; quick for many."""
        sentences = [text for text in dict.fromkeys(texts) if " " in text or not text.isascii()]
        if not (used := _bare_words(" ".join(sentences))):
            return []
        indexes = [index for index in self._indexes if not used.isdisjoint(index.last_words)]
        known = used & {word for index in indexes for word in index.last_words}
        said = {text: known & _bare_words(text) for text in (sentences if known else ())}
        found = (
            text
            for item, text in enumerate(texts if known else ())
            if said.get(text, set()).difference(index.last_words[item] for index in indexes)
        )
        return list(dict.fromkeys(found))

    def mentioned(self, sentence: str) -> set[int]:
        """The items named in running text, where `a` is a word and `3` may be an amount."""
        text, spelt = words.unaccented(sentence[:2000]), _WORD.findall(sentence[:2000])
        tokens, found = list(_WORD_OR_SIGN.finditer(text)), set[int]()
        for at, opening in enumerate(tokens):
            following = "".join(token[0] for token in tokens[at + 1 : at + 2])
            if opening[0].isdigit() and following.isalpha() and following not in _AFTER_AN_ID:
                continue
            ends = tokens[at : at + LONGEST_MENTION]
            phrases = [text[opening.start() : last.end()] for last in ends]
            for index in (i for i in self._indexes if opening[0].isdigit() or not i.numeric):
                for key in index.last.keys() & phrases:
                    sure = len(key) > 2 or not key.isascii()
                    found.update(i for i in index.items(key) if sure or index.texts[i] in spelt)
        return found


def offers_choice(cell: str) -> bool:
    return bool(_EITHER.search(cell))
