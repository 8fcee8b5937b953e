"""A command line with places, such as `{seed}`, that are filled for each run."""

import os
import re
import shlex
from collections.abc import Sequence
from pathlib import Path
from string import Formatter
from typing import Any

from knaplab.model.errors import InputError, unknown

_C_SUFFIXES = {".c", ".cc", ".cpp", ".cxx", ".c++", ".cu"}
_INCLUDE = re.compile(rb'^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)[">]', re.MULTILINE)


class Command:
    """Text is split as a shell would split it, but no shell runs it."""

    def __init__(self, given: str | Sequence[str], source: Path, allowed: Sequence[str]) -> None:
        self.folder = source.parent
        try:
            self.words = shlex.split(given) if isinstance(given, str) else list(map(str, given))
            parts = [part for word in self.words for part in Formatter().parse(word)]
        except ValueError as error:
            raise InputError(f"{source}: cannot read the command {given!r}: {error}") from None
        self.places = {name for _, name, _, _ in parts if name is not None}
        if strange := self.places - set(allowed):
            raise InputError(f"{source}: {unknown('place', min(strange), allowed)}")

    def files(self) -> list[Path]:
        """Those that it names, as a word or as in `--table=costs.txt`."""
        names = [word.rpartition("=")[2] for word in self.words]
        # Not `Path.is_file`, which raises on a word that is too long for a name.
        return [self.folder / name for name in names if os.path.isfile(self.folder / name)]  # noqa: PTH113

    def headers(self, files: Sequence[Path]) -> list[Path]:
        """What the C and C++ among `files` include, from their own folders or those of `-I`."""
        pairs = zip(self.words, [*self.words[1:], ""], strict=True)
        folders = [self.folder / (word[2:] or after) for word, after in pairs if word[:2] == "-I"]
        found: set[Path] = set()
        waiting = [file for file in files if file.suffix.lower() in _C_SUFFIXES and file.is_file()]
        while waiting:
            source = waiting.pop()
            for name in map(os.fsdecode, _INCLUDE.findall(source.read_bytes())):
                places = (folder / name for folder in (source.parent, *folders))
                new = {place.resolve() for place in places if place.is_file()} - found
                found |= new
                waiting += new
        return sorted(found)

    def fill(self, **values: Any) -> list[str]:
        plain = {key: int(v) if isinstance(v, bool) else v for key, v in values.items()}
        return [word.format(**plain) for word in self.words]
