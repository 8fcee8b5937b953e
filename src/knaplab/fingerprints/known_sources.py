"""Source hashes kept from one plan to the next, since parsing knaplab takes most of a plan's time.

Only knaplab's own code is kept. What a user's file imports can change with no edit to it.
"""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from knaplab.fingerprints.cache_file import read_cache, write_cache
from knaplab.fingerprints.sources import PACKAGE, closure

FILE = Path("work/sources.json")
Hashed = tuple[str, list[str]]  # a closure's digest and libraries
_known: dict[str, Hashed] | None = None


@contextmanager
def remembering() -> Iterator[None]:
    """Within this, `known_closure` uses and renews the file. Any edit to knaplab voids it."""
    global _known
    state = _state()
    _known = read_cache(FILE, state) or {}
    count = len(_known)
    try:
        yield
        if len(_known) > count and state == _state.__wrapped__():
            with suppress(OSError):
                write_cache(FILE, _known, state)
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
