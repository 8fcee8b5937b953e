"""Messages that keep their remedies as data, so that each front end can name its own controls."""

import shlex
from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

_FLAGS = {
    "capacities": "capacity",
    "minimums": "minimum",
    "skip_rows": "skip-row",
    "keep_rows": "keep-row",
    "rules": "rule",
}
MOST_VALUES_SHOWN = 12


class Remedy(NamedTuple):
    """A keyword of `knaplab.read` to give, or, with none, something to do by hand."""

    option: str | None
    values: Sequence[str | int] = ()  # as a flag takes them; `AMOUNT` and the like are to fill in
    purpose: str = ""  # such as "if it is an item"


def give(option: str, value: str | int | None = None, purpose: str = "") -> Remedy:
    return Remedy(option, () if value is None else (value,), purpose)


def as_flag(remedy: Remedy) -> str:
    """Ready to be pasted into a shell."""
    option = remedy.option or ""
    flag = f"--{_FLAGS.get(option, option.replace('_', '-'))}"
    given = [f"{flag} {_shell_word(str(value))}" for value in remedy.values[:MOST_VALUES_SHOWN]]
    return " ".join(given + ["and so on"] * (len(remedy.values) > len(given))) or flag


def _shell_word(text: str) -> str:
    if text.replace("=", "").replace(".", "").isalnum():
        return text
    return shlex.quote(text) if set(text) & set('"$`\\!') else f'"{text}"'


def as_keyword(remedy: Remedy) -> str:
    values = list(remedy.values[:MOST_VALUES_SHOWN])
    if remedy.option in ("capacities", "minimums"):
        resource, _, amount = str(values[0]).rpartition("=")
        return f"{remedy.option}={{{resource!r}: {amount}}}"
    more = " and so on" * (len(remedy.values) > len(values))
    return f"{remedy.option}={values[0] if len(values) == 1 else values or True!r}{more}"


class Message(str):
    """As a text, it speaks of the command line's flags."""

    cause: str
    remedies: tuple[Remedy, ...]  # any one of them will do
    option: str | None  # the one whose value is at fault

    def __new__(cls, cause: str, *remedies: Remedy | str, option: str | None = None) -> Self:
        ways = tuple(Remedy(None, (), way) if isinstance(way, str) else way for way in remedies)
        message = super().__new__(cls, _worded(cause, ways, option, as_flag, "give"))
        message.cause, message.remedies, message.option = cause, ways, option
        return message

    def worded(self, control: Callable[[Remedy], str], verb: str = "give") -> str:
        return _worded(self.cause, self.remedies, self.option, control, verb)


def _worded(
    cause: str,
    remedies: Sequence[Remedy],
    option: str | None,
    control: Callable[[Remedy], str],
    verb: str,
) -> str:
    ways = []
    for at, remedy in enumerate(remedies):
        opening = "" if at and remedies[at - 1].option else f"{verb} "
        setting = f"{opening}{control(remedy)} " if remedy.option else ""
        ways.append(f"{setting}{remedy.purpose}".strip())
    text = f"{control(Remedy(option))}: {cause}" if option else cause
    return f"{text}; {', or '.join(ways)}" if ways else text
