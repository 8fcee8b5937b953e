"""Telling a Python caller, who sees no account of the reading, what it must not miss."""

import warnings


def warn_of(notes: list[str], source: object) -> None:
    """Of rounded numbers, columns of text that were left out, and the reading's own warnings."""
    for note in notes:
        unasked = note.startswith("Left out") and note.endswith(": text")
        if unasked or note.startswith(("Rounded", "Warning")):
            warnings.warn(f"{source}: {note.removeprefix('Warning: ')}", stacklevel=3)
