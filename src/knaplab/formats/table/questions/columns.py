"""Questions about the columns that are not used."""

import re
from collections import Counter
from collections.abc import Iterator

from knaplab.formats.cells.grid import quoted
from knaplab.formats.table.questions.texts import numbers_in, reads_as_rule
from knaplab.formats.table.roles.columns import SAMPLE, identifies
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.table import Column, Table
from knaplab.formats.table.vocabulary import cell_words, column_words, title_limits, words
from knaplab.model.messages import Remedy, give
from knaplab.model.questions import Question
from knaplab.model.wording import listed

MOST_TRIED = 100  # different cells of a column
# No shape tells the labels under these titles from those of any category.
_RULE_NOUNS = re.compile(
    r"\b(?:(?:depend(?:ent)?|constraint|rule|restriction|contrainte|alternative|choice|variant)s?|bundle|"
    r"regeln?|restriccion(?:es)?|mutually|(?:one|1) (?:per|of|from)|all or no(?:ne|thing))\b"
)
_NUMBERED = re.compile(r"(?i)(?:#|\b(?:item|project|task|row|line|no|id)\W*)[0-9]")


def _is_mark(text: str) -> bool:
    return cell_words.answer(text) is not None or not any(map(str.isalnum, text))


class UnusedColumn:
    def __init__(self, table: Table, directory: Directory, column: Column, texts: list[str]):
        self._table, self._column, self._texts = table, column, texts
        self._directory, self._counts = directory.without(column), Counter(texts)
        for blank in ("", *cell_words.NO_GROUP, "N/A", "None"):
            del self._counts[blank]
        self._filled, self._dense = self._counts.total(), self._counts.total() == len(texts)
        self._sample = list(self._counts)[:: len(self._counts) // MOST_TRIED + 1]
        self._ticks = all(cell_words.answer(text) is not None for text in self._sample)

    def question(self) -> Question | None:
        for seen, ways in self._findings() if self._filled else ():
            ignore = self._column.give("ignore", "if it holds no rule")
            return Question("column", self._column.where, f"not used, but {seen}", (*ways, ignore))
        return None

    def _findings(self) -> Iterator[tuple[str, list[Remedy]]]:
        """What was seen, and the ways to obey it."""
        column, counts, filled, items = self._column, self._counts, self._filled, len(self._texts)
        if text := self._naming_others():
            needs = column.give("requires", "if an item needs those that it names")
            clashes = column.give("conflicts", "if it cannot go with them")
            yield f"{self._cell(text)} names another item", [needs, clashes]
        codes = all(re.fullmatch(r"\S*\d\S*", text) for text in self._sample)
        if identifies(column) and codes and len(counts) == items:
            return
        ways = self._marks() + [column.give("group", "if it holds groups")] * (len(counts) < filled)
        values = len(set(map(words.folded, counts)) if len(counts) < 10 else counts)
        shown = listed([quoted(text) for text in list(counts)[:8]]) + ", ..." * (len(counts) > 8)
        if 2 * filled <= items:
            yield f"it is filled for only {filled:,} of {items:,} items: {shown}", ways
        if self._ticks or (values == 1 and not self._dense) or values == 2 < filled:
            yield f"it holds only {shown}", ways
        marks = sum(counts[text] for text in self._sample if _is_mark(text))
        if len(counts) > 1 and 4 * max(marks, *counts.values()) >= 3 * filled:
            yield f"it holds mostly ticks, or one value: {shown}", ways
        if self._has_title_of_rule():
            yield "its title is like that of a rule", ways
        if not column.mostly_numbers(self._table.rows) and (text := self._remark()):
            yield f"{self._cell(text)} may state a rule", self._marks(text)

    def _cell(self, text: str) -> str:
        row = self._table.rows[self._texts.index(text)]
        return f"{quoted(text)} in {self._table.grid.label(row)}"

    def _marks(self, text: str = "") -> list[Remedy]:
        """Flags where they can read the cells, and otherwise rules about the rarest value."""
        column, counts, marks = (
            self._column,
            self._counts,
            (column_words.REQUIRED, column_words.EXCLUDED),
        )
        if any(words.unaccented(cell) in cell_words.UNLIMITED for cell in self._sample):
            return [column.give("quantity", "if it is a number of copies")]
        worded = any(
            column_words.rule_of(cell) in marks or cell_words.calls_off(cell)
            for cell in self._sample
        )
        if not text and len(counts) > 1:
            text = counts.most_common()[-1][0]
        cell = " ".join(text.split()).replace('"', '""')
        test = f"where [{column.title}] " + (f'= "{cell}"' if text else "is not empty")
        return [
            column.give(mark, why)
            if worded or self._ticks
            else give("rules", f"{verb} {test}", why)
            for mark, verb, why in zip(
                marks, ("choose", "never"), ("to require them", "to rule them out"), strict=True
            )
        ]

    def _naming_others(self) -> str | None:
        directory, texts, column, tried = self._directory, self._texts, self._column, self._sample
        if self._dense and identifies(column) and not column.heading:  # the index of a saved frame
            return None
        if len(tried) < len(self._counts) and not column.mostly_numbers(self._table.rows):
            tried = [*dict.fromkeys(tried + directory.names_among([*self._counts])[:MOST_TRIED])]
        lists = {text: directory.split(text, either=True) for text in tried if len(text) < 200}
        named = {
            text: {item for name in names for item in directory.items(name)}
            for text, names in lists.items()
            if names and all(map(directory.items, names))
        }
        own = {text: sum(texts[item] == text for item in items) for text, items in named.items()}
        others = [text for text in named if own[text] < self._counts[text]]
        if 2 * len(named) >= len(tried):
            return next(iter(others), None)
        # Where the item Training is itself of the category Training, the column holds categories.
        others = [text for text in others if not (own[text] and self._dense)]
        return next((text for text in others if len(text) > 2 and not text.isdigit()), None)

    def _has_title_of_rule(self) -> bool:
        title, said = self._column.keywords, words.words_of(self._column.keywords)
        # A `Product group` for every item is a category, and `Required by` may head dates.
        harmless = {None, column_words.QUANTITY, column_words.GROUP if self._dense else None}
        ruling = column_words.rule_of(title) or set(map(column_words.rule_of, said)) - harmless
        dated = all(re.search(r"\d\d", text) and not numbers_in(text) for text in self._sample)
        nouns = title_limits.title_counts(title) or _RULE_NOUNS.search(" ".join(said))
        return bool(ruling or nouns or numbers_in(title.partition("(")[2], True)) and not dated

    def _remark(self) -> str | None:
        """In a column that is mostly full, a cell that is unlike a name or a category."""
        distinct, texts = list(self._counts), self._texts
        worded = (
            words.mentioning(distinct, cell_words.STATUSES) if len(distinct) > MOST_TRIED else []
        )
        tried = self._sample + [distinct[at] for at in worded[:SAMPLE]]
        numbered = [text for text in tried if " " in text and _NUMBERED.search(text)]
        odd = numbered if 2 * len(numbered) < len(tried) or len(tried) == 1 else []
        if found := [*filter(reads_as_rule, tried), *odd]:
            return found[0]
        # Cells that differ only in their digits, such as `Phase 2`, are labels.
        if len(tried) > 1 == len({re.sub(r"\d", "", text) for text in tried}):
            return None
        for text in self._directory.may_mention(texts)[:SAMPLE]:
            named = self._directory.mentioned(text)
            own = sum(texts[item] == text for item in named)
            if named and own < max(len(named), self._counts[text]):
                return text
        return None
