"""Suites of public benchmark instances."""

from decimal import Decimal
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from knaplab.fingerprints.code import code_fingerprint, digest
from knaplab.formats.benchmark import Record, parse_benchmark
from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.suites.manifest import read_manifest, token_sha256
from knaplab.suites.references import Reference, all_references
from knaplab.suites.suite import Entry, Known, Member, Suite

EXCHANGED, EXCHANGED_DIGEST = "KP2-exchanged", "fd47328d1fea4224"
_PISINGER_CLASSES = {"knapPI_1": "uncorrelated", "knapPI_2": "weakly", "knapPI_3": "strongly"}
# A copy with the right checksum may break its lines anywhere, so its layout is never guessed.
_LAYOUTS = {
    "petersen": "orlib",
    "sac94": "mknap2",
    "chu-beasley": "orlib",
    "glover-kochenberger": "orlib-single",
    "single-constraint": "pisinger",
    "multidemand": "multidemand",
    "multiple-choice": "multiple-choice",
}
_RULED = ("multidemand", "multiple-choice")


class PublicSuite(Suite):
    public: Literal[*_LAYOUTS]  # type: ignore[valid-type]
    instances: list[str] = Field(["*"], min_length=1)  # names, or patterns with * ? [ ]
    exclude: list[str] = Field([])
    found_by: Literal["dedicated", "mip"] | None = None  # only values of this kind
    proved: bool | None = None  # only instances whose optimum is known, or only the open ones

    def members(self) -> list[Member]:
        return [_member(row) for row in self._rows]

    def downloads(self) -> list[str]:
        return list(dict.fromkeys(row.file for row in self._rows))

    def key(self) -> str:
        manifest = read_manifest()
        checksums = [manifest[path].token_sha256 for path in self.downloads()]
        return digest(self._rows, checksums, code_fingerprint(__file__))

    def digests(self) -> list[str]:
        return [row.digest for row in self._rows]

    def build(self, download_folder: Path) -> list[Entry]:
        records = {
            record.instance.name: record
            for path in self.downloads()
            for record in _read_checked(download_folder, path, _LAYOUTS[self.public])
        }
        return [_entry(row, records) for row in self._rows]

    @cached_property
    def _rows(self) -> list[Reference]:
        rows = {name: row for name, row in all_references().items() if row.suite == self.public}
        if "KP2" in rows and EXCHANGED in self.instances:
            rows[EXCHANGED] = _exchanged_row(rows["KP2"])
        chosen = self._matching(self.instances, rows)
        excluded = set(self._matching(self.exclude, rows))
        kept = [rows[name] for name in chosen if name not in excluded]
        kept = [row for row in kept if self.found_by in (None, row.kind)]
        return [row for row in kept if self.proved in (None, row.optimal)]

    def _matching(self, patterns: list[str], rows: dict[str, Reference]) -> list[str]:
        names = []
        for pattern in patterns:
            if not (matches := [name for name in rows if fnmatchcase(name, pattern)]):
                choices = [*rows, EXCHANGED] if "KP2" in rows else list(rows)
                raise ValueError(unknown(f"{self.public} instance", pattern, choices))
            names += matches
        return list(dict.fromkeys(names))

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if not self._rows:
            raise ValueError(
                "exclude leaves no instance" if self.exclude else "no instance is left"
            )
        return self


def _member(row: Reference) -> Member:
    label = _PISINGER_CLASSES.get(row.instance[: len("knapPI_1")], row.suite)
    if row.suite == "multidemand":
        label = "positive profits" if row.instance[-1] in "123" else "signed profits"
    form = "ruled" if row.suite in _RULED else "plain"
    return Member(row.instance, row.items, row.constraints, label, form)


def _exchanged_row(row: Reference) -> Reference:
    source = "Memariani et al., example 2, which is KP2 with profits and weights exchanged"
    return row._replace(
        instance=EXCHANGED, value=Decimal(1042), source=source, digest=EXCHANGED_DIGEST
    )


def _entry(row: Reference, records: dict[str, Record]) -> Entry:
    if row.instance == EXCHANGED:
        plain = records["KP2"].instance
        instance = Instance(plain.weights[0], [plain.profits], plain.capacities, name=EXCHANGED)
        stated = None
    else:
        instance, stated, _ = records[row.instance]
    if not instance.digest.startswith(row.digest):
        raise InputError(
            f"{row.file}: '{row.instance}' is read as other numbers than its published value is for"
        )
    in_file = row.optimal and stated == row.value
    known = Known(row.value, row.optimal, "file" if in_file else "literature", row.source)
    return Entry(_member(row), instance, known)


def _read_checked(folder: Path, path: str, layout: str) -> list[Record]:
    """Reference values hold only for the very numbers that the checksum stands for."""
    file = folder / path
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}; it has to be downloaded first") from None
    if token_sha256(content) != read_manifest()[path].token_sha256:
        raise InputError(
            f"{file}: the checksum is not that of the public file; delete it to download it again"
        )
    return parse_benchmark(content.decode("latin-1"), str(file), layout)
