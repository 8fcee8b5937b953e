"""Suites made of a folder of the user's own files."""

import hashlib
import json
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import Field

from knaplab.fingerprints.code import code_fingerprint, digest
from knaplab.fingerprints.instance import instance_fingerprint
from knaplab.formats.benchmark import looks_like_benchmark, parse_benchmark
from knaplab.formats.decoding import decode, is_workbook, read_bytes
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.messages import Remedy
from knaplab.model.statement import changed
from knaplab.suites.suite import Entry, Known, Member, Suite

_PROSE = {".md", ".rst", ".pdf", ".html", ".rules"}
_HOW_TO_INCLUDE = "give the suite 'subfolders: true' to include them"


class FolderSuite(Suite):
    folder: Path
    label: str  # the class of all its instances
    subfolders: bool | None = None  # unless it is stated, passing them over gets a notice
    rules: str | list[str] | Path | None = None  # in words, or their file; for every table
    options: dict[str, Any] = Field(default_factory=dict)  # of `knaplab.read`, for every table

    def members(self) -> list[Member]:
        return [entry.member for entry, _ in self.contents]

    def key(self) -> str:
        files = [
            (str(file.relative_to(self.folder)), hashlib.sha256(file.read_bytes()).hexdigest())
            for file in self._files()
        ]
        rules = read_bytes(self.rules).hex() if isinstance(self.rules, Path) else self.rules
        code = code_fingerprint(__file__)
        return digest(self.label, files, rules, self.options, self.digests(), code)

    def digests(self) -> list[str]:
        return [instance_fingerprint(entry.instance) for entry, _ in self.contents]

    def build(self, download_folder: Path) -> list[Entry]:
        return [entry for entry, _ in self.contents]

    def notices(self) -> list[str]:
        unread = (entry.instance.unread for entry, _ in self.contents)
        questions = (asked for each in unread for asked in each.all_questions)
        worded = [f"open question: {asked.message.worded(_as_key)}" for asked in questions]
        return self._passed_over() + worded

    def _passed_over(self) -> list[str]:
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
            for instance, known in _read(file, {"rules": self.rules, **self.options}):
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
            hint = "".join(f"; {notice}" for notice in self._passed_over())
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


def _as_key(remedy: Remedy) -> str:
    values = json.dumps(remedy.values, ensure_ascii=False)
    if remedy.option in ("capacities", "minimums"):
        values = '{{"{}": {}}}'.format(*str(remedy.values[0]).rsplit("=", 1))
    elif remedy.option in ("sheet", "quantity"):
        values = values[1:-1]
    key = f"{remedy.option}: {values}"
    return f"`{key}`" if remedy.option == "rules" else f"`options: {{{key}}}`"


def _read(file: Path, options: dict[str, Any]) -> list[tuple[Instance, Known | None]]:
    # Imported here, so that only projects with such a suite wait for the table readers.
    from knaplab.formats.reading import read_file

    data = read_bytes(file)
    text = "" if is_workbook(data) else decode(data, str(file), None)[0]
    if any(options.values()) or not looks_like_benchmark(text):
        return [(instance, None) for instance in read_file(file, data, **options).instances]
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
