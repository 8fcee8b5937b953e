"""Questions about the columns that are not used."""

import re
from collections import Counter
from collections.abc import Iterator

from knaplab.formats.table import comparisons, words
from knaplab.formats.table.cells.grid import quoted
from knaplab.formats.table.questions.texts import numbers_in, reads_as_rule
from knaplab.formats.table.roles.columns import SAMPLE, identifies
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.table import Column, Table
from knaplab.model.messages import Remedy, give
from knaplab.model.questions import Question
from knaplab.model.wording import listed

MOST_TRIED = 100  # different cells of a column, as lists of names
# Under these, labels that have the shape of any category are groups or rules.
_RULE_NOUNS = words.spaced(
    "dependent dependents constraint constraints rule rules restriction restrictions bundle regel "
    "regeln contrainte contraintes restriccion restricciones alternative alternatives choice "
    "choices variant variants"
)
_COUNTING_TITLE = re.compile(r"\b(?:(?:one|1) (?:per|of|from)|all or no(?:ne|thing))\b")
Finding = tuple[str, list[Remedy]]  # what was seen, and the ways to obey it


def about_column(table: Table, directory: Directory, column: Column) -> Question | None:
    texts = table.unused_texts(column)
    counts = Counter(texts)
    for blank in [
        text for text in counts if len(text) < 5 and text.lower() in ("", *words.NO_GROUP)
    ]:
        del counts[blank]
    if not counts:
        return None
    cells = _Cells(table, directory, column, texts, counts)
    if not (found := next(cells.findings(), None)):
        return None
    ways = *found[1], column.give("ignore", "if it holds no rule")
    return Question("column", column.where, f"not used, but {found[0]}", ways)


class _Cells:
    def __init__(
        self,
        table: Table,
        directory: Directory,
        column: Column,
        texts: list[str],
        counts: Counter[str],
    ) -> None:
        self._table, self._column, self._texts, self._counts = table, column, texts, counts
        self._directory = directory.without(column)
        self._filled = counts.total()
        self._sample = list(counts)[:: len(counts) // MOST_TRIED + 1]

    def findings(self) -> Iterator[Finding]:
        column, counts, filled, items = self._column, self._counts, self._filled, len(self._texts)
        if text := self._naming_others():
            needs = column.give("requires", "if an item needs those that it names")
            clashes = column.give("conflicts", "if it cannot go with them")
            yield f"{self._cell(text)} names another item", [needs, clashes]
        if identifies(column) and len(counts) == filled == items and self._are_codes():
            return
        marks, titled = list(self._marks()), self._has_title_of_rule()
        groups = [column.give("group", "if it holds groups of alternatives")] * (
            len(counts) < filled
        )
        values = set(map(words.folded, counts)) if len(counts) < 10 else counts
        shown = listed([quoted(text) for text in list(counts)[:9]])
        if any(words.unaccented(text) in words.UNLIMITED for text in self._sample):
            marks.append(column.give("quantity", "if it is a number of copies"))
        if 2 * filled <= items:
            yield (
                f"only {filled:,} of {items:,} items have something in it: {shown}",
                marks + groups,
            )
        ticks = all(words.answer(text) is not None for text in self._sample)
        if ticks or (len(values) == 1 and filled < items) or len(values) == 2 < filled:
            yield f"it holds only {shown}", marks + groups
        if titled:
            yield "its title is like that of a rule", groups or marks
        if not column.mostly_numbers(self._table.rows) and (text := self._remark()):
            yield f"{self._cell(text)} may state a rule", list(self._marks(text)) + marks[2:]

    def _are_codes(self) -> bool:
        return all(any(map(str.isdigit, text)) and " " not in text for text in self._sample)

    def _cell(self, text: str) -> str:
        return (
            f"{quoted(text)} in {self._table.grid.label(self._table.rows[self._texts.index(text)])}"
        )

    def _marks(self, text: str = "") -> Iterator[Remedy]:
        """Flags where they can read the cells, and otherwise rules about the rarer value."""
        column, counts = self._column, self._counts
        marks = (words.REQUIRED, words.EXCLUDED)
        worded = any(words.rule_of(cell) in marks or words.calls_off(cell) for cell in self._sample)
        flags = worded or all(words.answer(cell) is not None for cell in self._sample)
        if (
            not text
            and len(counts) > 1
            and (len(counts) == 2 or 2 * self._filled > len(self._texts))
        ):
            text = counts.most_common()[-1][0]
        test = (
            '= "{}"'.format(" ".join(text.split()).replace('"', '""')) if text else "is not empty"
        )
        for option, verb, must in zip(
            marks, ("choose", "never"), ("must", "must not"), strict=True
        ):
            purpose, rule = (
                f"if those items {must} be chosen",
                f"{verb} where [{column.title}] {test}",
            )
            yield column.give(option, purpose) if flags else give("rules", rule, purpose)

    def _naming_others(self) -> str | None:
        directory, texts, column = self._directory, self._texts, self._column
        dense, tried = self._filled == len(texts), self._sample
        if dense and identifies(column) and not column.heading:  # the index of a saved frame
            return None
        if len(tried) < len(self._counts) and not column.mostly_numbers(self._table.rows):
            tried = list(
                dict.fromkeys(tried + directory.names_among(list(self._counts))[:MOST_TRIED])
            )
        named = {}
        for text in tried:
            names = directory.split(text, either=True) if len(text) < 200 else []
            if names and all(map(directory.items, names)):
                named[text] = {item for name in names for item in directory.items(name)}
        # Where the item Training is itself of the category Training, the column holds categories.
        own = any(texts[item] == text for text, items in named.items() for item in items)
        others = [
            text
            for text, items in named.items()
            if self._counts[text] > sum(texts[i] == text for i in items)
        ]
        few = 2 * len(named) < len(tried)
        categories = few and (own or len(tried) <= len(texts) * 2 / 3)
        if dense and (categories or (own and len(named) == len(tried) > 2 and not others)):
            return None
        return next(
            (text for text in others if not few or (len(text) > 2 and not text.isdigit())), None
        )

    def _has_title_of_rule(self) -> bool:
        title = self._column.keywords
        said, gaps = words.words_of(title), self._filled < len(self._texts)
        kinds = set(map(words.rule_of, said)) - {
            None,
            words.QUANTITY,
            None if gaps else words.GROUP,
        }
        dated = not any(map(numbers_in, self._sample)) and all(
            re.search(r"\d\d", t) for t in self._sample
        )
        counts = comparisons.title_counts(title) or _COUNTING_TITLE.search(" ".join(said))
        return (
            bool(kinds or words.rule_of(title) or counts or _RULE_NOUNS.intersection(said))
            and not dated
        )

    def _remark(self) -> str | None:
        """In a column that is mostly full, a cell that is unlike a name or a category."""
        distinct, texts = list(self._counts), self._texts
        worded = words.mentioning(distinct, words.STATUSES) if len(distinct) > MOST_TRIED else []
        tried = self._sample + [distinct[at] for at in worded[:SAMPLE]]
        numbered = [text for text in tried if numbers_in(text)]
        odd = numbered if 2 * len(numbered) < len(tried) else []
        if found := next(filter(reads_as_rule, tried), None) or next(
            (t for t in odd if t.count(" ")), None
        ):
            return found
        # Cells that differ only in their digits, such as `Phase 2`, are labels.
        if len({re.sub(r"\d", "", text) for text in tried}) == 1 and len(numbered) == len(tried):
            return None
        for text in self._directory.may_mention(texts)[:SAMPLE]:
            named = self._directory.mentioned(text)
            own = sum(texts[item] == text for item in named)
            if named and (own < len(named) or own < self._counts[text]):
                return text
        return None
