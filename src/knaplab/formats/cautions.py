"""Telling a Python caller, who sees no account of the reading, what it must not miss."""

import warnings

from knaplab.model.instance import Instance
from knaplab.model.messages import Message, as_keyword


def warn_of(instances: list[Instance], notes: list[str], source: object) -> None:
    """Of open questions, other columns that are left out, rounding, and the reading's warnings."""
    cautions = [f"Open question: {asked}" for each in instances for asked in each.questions]
    for title in (title for each in instances for title in each.unread.columns):
        cautions.append(f"{source}: Left out column '{title}': text")
    for note in (note for note in notes if note.startswith(("Rounded", "Warning"))):
        text = note.worded(as_keyword) if isinstance(note, Message) else note
        cautions.append(f"{source}: {text.removeprefix('Warning: ')}")
    for caution in cautions:
        warnings.warn(caution, stacklevel=3)
