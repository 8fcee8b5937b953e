"""Suites made of a folder of the user's own files."""

import hashlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from knaplab.fingerprints.code import code_fingerprint, digest
from knaplab.formats.benchmark import looks_like_benchmark, parse_benchmark
from knaplab.formats.decoding import decode, is_workbook, read_bytes
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.statement import changed
from knaplab.suites.suite import Entry, Known, Member, Suite

_PROSE = {".md", ".rst", ".pdf", ".html", ".rules"}
_HOW_TO_INCLUDE = "give the suite 'subfolders: true' to include them"


class FolderSuite(Suite):
    folder: Path
    label: str  # the class of all its instances
    subfolders: bool | None = None  # unless it is stated, passing them over gets a notice
    rules: str | list[str] | Path | None = None  # in words, or their file; for every table

    def members(self) -> list[Member]:
        return [entry.member for entry, _ in self.contents]

    def key(self) -> str:
        files = [
            (str(file.relative_to(self.folder)), hashlib.sha256(file.read_bytes()).hexdigest())
            for file in self._files()
        ]
        rules = read_bytes(self.rules).hex() if isinstance(self.rules, Path) else self.rules
        return digest(self.label, files, rules, code_fingerprint(__file__))

    def digests(self) -> list[str]:
        return [entry.instance.digest for entry, _ in self.contents]

    def build(self, download_folder: Path) -> list[Entry]:
        return [entry for entry, _ in self.contents]

    def notices(self) -> list[str]:
        skipped = [] if self.subfolders is not None else _subfolders(self.folder)
        if not (names := [folder.name for folder in skipped if any(_files_under(folder))]):
            return []
        listed = ", ".join(names[:5]) + ", ..." * (len(names) > 5)
        return [f"subfolders of {self.folder.name} are passed over ({listed}); {_HOW_TO_INCLUDE}"]

    @cached_property
    def contents(self) -> list[tuple[Entry, Path]]:
        """Each instance, with the file that it is in."""
        homes: dict[str, Path] = {}
        contents = []
        for file in self._files():
            for instance, known in _read(file, self.rules):
                if file.parent != self.folder:  # collections repeat their names in each subfolder
                    place = file.parent.relative_to(self.folder).as_posix()
                    instance = changed(instance, name=f"{place}/{instance.name}")
                if instance.name in homes:
                    raise InputError(
                        f"{homes[instance.name]} and {file} both hold an instance named "
                        f"'{instance.name}'; rename one"
                    )
                homes[instance.name] = file
                size = instance.items, instance.constraints
                member = Member(instance.name, *size, self.label, instance.form)
                contents.append((Entry(member, instance, known), file))
        return contents

    def _files(self) -> list[Path]:
        if not self.folder.is_dir():
            raise InputError(f"there is no folder {self.folder}")
        found = (_files_under if self.subfolders else _files_in)(self.folder)
        if not (files := [file for file in found if file != self.rules]):
            hint = "".join(f"; {notice}" for notice in self.notices())
            raise InputError(f"there is no problem file in {self.folder}{hint}")
        return files


def _files_in(folder: Path) -> list[Path]:
    return sorted(filter(_holds_problems, folder.iterdir()))


def _files_under(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    if (real := folder.resolve()) not in above:  # a link may lead back up
        yield from _files_in(folder)
        for subfolder in _subfolders(folder):
            yield from _files_under(subfolder, (*above, real))


def _subfolders(folder: Path) -> list[Path]:
    """But hidden ones, and such as `__MACOSX`."""
    return sorted(f for f in folder.iterdir() if f.is_dir() and not f.name.startswith((".", "__")))


def _read(file: Path, rules: Any) -> list[tuple[Instance, Known | None]]:
    # Imported here, so that only projects with such a suite wait for the table readers.
    from knaplab.formats.reading import read

    data = read_bytes(file)
    text = "" if is_workbook(data) else decode(data, str(file), None)[0]
    if rules or not looks_like_benchmark(text):
        return [(instance, None) for instance in read(file, rules=rules)]
    # Files in circulation put best-known values where the optimum belongs.
    note = f"Stated in {file.name}, without proof"
    return [
        (instance, None if stated is None else Known(stated, False, "file", note))
        for instance, stated, _ in parse_benchmark(text, str(file))
    ]


def _holds_problems(file: Path) -> bool:
    name = file.name.lower()
    aside = name.startswith((".", "~$", "readme", "licen", "thumbs.db", "desktop.ini"))
    return file.is_file() and not (aside or name.endswith("~") or file.suffix.lower() in _PROSE)
