"""What a reading did not use, and that may hold a rule."""

from typing import Any, NamedTuple

from knaplab.model.errors import InputError
from knaplab.model.messages import Message, Remedy, as_flag, as_keyword
from knaplab.model.wording import plural

MOST_OF_A_KIND = 50  # questions at a time


class Question(NamedTuple):
    """An open question. As a text, it speaks of the keywords of `knaplab.read`."""

    kind: str  # column, line, cell, sheet, struck out, hidden, comment, same name, sign or model
    place: str
    seen: str
    remedies: tuple[Remedy, ...]

    @property
    def message(self) -> Message:
        return Message(f"{self.place}: {self.seen}", *self.remedies)

    def __str__(self) -> str:
        return self.message.worded(as_keyword)

    def as_data(self) -> dict[str, Any]:
        remedies = [
            {**remedy._asdict(), "flag": as_flag(remedy) if remedy.option else None}
            for remedy in self.remedies
        ]
        return {**self._asdict(), "remedies": remedies}


class Unread(NamedTuple):
    """All that a table holds besides its instance."""

    questions: tuple[Question, ...] = ()
    columns: tuple[str, ...] = ()  # the titles of the unused ones that raise no question
    # For each name that several items share, case-folded, what to ask if two of them are chosen.
    namesakes: tuple[tuple[str, Question], ...] = ()

    @property
    def all_questions(self) -> list[Question]:
        return [*self.questions, *(asked for _, asked in self.namesakes[:MOST_OF_A_KIND])]

    def refuse(self) -> None:
        """A strict reading cannot wait to see whether two items of one name are chosen."""
        if questions := self.all_questions:
            *others, last = questions
            count = f"a strict reading stops at {plural(len(questions), 'open question')}:"
            lines = [count, *(asked.message for asked in others), last.message.cause]
            raise InputError("\n  ".join(lines), *last.remedies)
