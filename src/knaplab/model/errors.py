"""The errors that users are meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches

from knaplab.model.messages import Message, Remedy

MOST_CHOICES_LISTED = 25


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and what would put it right."""

    def __init__(self, cause: object = "", *remedies: Remedy | str, option: str | None = None):
        self.message = Message(str(cause), *remedies, option=option)
        super().__init__(str(self.message))

    def or_else(self, *remedies: Remedy) -> "InputError":
        said = self.message
        return InputError(said.cause, *said.remedies, *remedies, option=said.option)


class SolverError(RuntimeError):
    """A solver gave an answer that failed the exact check."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> str:
    """Say that `name` is no known `kind`, and which valid choice is nearest."""
    valid = sorted(set(choices))
    if not valid:
        return f"unknown {kind} '{name}': there are none"
    nearest = get_close_matches(str(name), valid, n=1, cutoff=0)[0]
    listed = f" (choices: {', '.join(valid)})" if 1 < len(valid) <= MOST_CHOICES_LISTED else ""
    return f"unknown {kind} '{name}'; did you mean '{nearest}'?{listed}"
