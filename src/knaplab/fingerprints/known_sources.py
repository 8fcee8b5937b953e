"""Source hashes kept from one plan to the next, since parsing knaplab takes most of a plan's time.

Only knaplab's own code is kept. What a user's file imports can change with no edit to it.
"""

import hashlib
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from knaplab.fingerprints.sources import PACKAGE, closure
from knaplab.model.files import replacing

FILE = Path("work/sources.json")
Hashed = tuple[str, list[str]]  # a closure's digest and libraries
_known: dict[str, Hashed] | None = None


@contextmanager
def remembering() -> Iterator[None]:
    """Within this, `known_closure` uses and renews the file. Any edit to knaplab voids it."""
    global _known
    state = _state()
    _known = _read(state)
    count = len(_known)
    try:
        yield
        if len(_known) > count and state == _state.__wrapped__():
            _write(state, _known)
    finally:
        _known = None


def known_closure(*entries: Path, without: tuple[Path, ...] = ()) -> Hashed:
    ours = all(entry.is_relative_to(PACKAGE) for entry in entries)
    known = _known if ours and _known is not None else {}
    if (key := repr((entries, without)).replace(str(PACKAGE), "")) not in known:
        code = closure(*entries, without=without)
        known[key] = code.digest, sorted(code.libraries)
    return known[key]


@cache  # as is what `closure` has read
def _state() -> str:
    state = hashlib.sha256(sys.version.encode())
    for path in sorted(PACKAGE.rglob("*.py")):
        state.update(f"{path.relative_to(PACKAGE)}\0".encode() + path.read_bytes())
    return state.hexdigest()


def _read(state: str) -> dict[str, Hashed]:
    with suppress(OSError, ValueError):
        seal, _, text = FILE.read_text().partition("\n")
        if seal == _seal(state, text):
            return dict(json.loads(text))
    return {}


def _write(state: str, known: dict[str, Hashed]) -> None:
    text = json.dumps(known)
    with suppress(OSError), replacing(FILE) as scratch:
        scratch.write_text(f"{_seal(state, text)}\n{text}")


def _seal(state: str, text: str) -> str:
    return hashlib.sha256((state + text).encode()).hexdigest()
