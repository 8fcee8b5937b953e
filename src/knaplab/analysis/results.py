"""Reading a study's folder: every table from one build, or a plain reason why not."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from knaplab.analysis.cells import cells_of
from knaplab.analysis.provenance import STUDY_FILE, Provenance, read_provenance
from knaplab.analysis.schema import BUILD_KEY, LATER_COLUMNS, SCHEMAS
from knaplab.formats.parquet import read_metadata, read_table
from knaplab.formats.store import read_instances
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance

COEFFICIENTS = "coefficients.parquet"
TABLES = (*(f"{table}.parquet" for table in SCHEMAS), COEFFICIENTS)
FILES = (*TABLES, STUDY_FILE)
MAIN_STUDIES = ("correlation", "tour")
RETRY_SECONDS = 0.05

Stamp = tuple[tuple[int, int, int] | None, ...]


class StudyRewritten(InputError):
    """The study's files belong to different builds."""

    def __init__(self, folder: Path) -> None:
        super().__init__(
            f"The study '{folder.name}' is being rewritten. Try again in a moment; "
            "if no workflow is running, run it again to finish the study."
        )


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """The tables of one build."""

    folder: Path
    provenance: Provenance
    instances: pl.DataFrame
    runs: pl.DataFrame
    traces: pl.DataFrame
    paths: pl.DataFrame
    summary: pl.DataFrame
    claims: pl.DataFrame
    stamp: Stamp = field(default=())

    def __repr__(self) -> str:
        return f"<Study {self.name!r}: {self.runs.height:,} runs>"

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def title(self) -> str:
        return self.provenance.title or self.name

    @property
    def build(self) -> str:
        return self.provenance.build

    @cached_property
    def about(self) -> dict[str, Any]:
        """The content of study.json."""
        return self.provenance.model_dump(exclude_unset=True)

    @cached_property
    def cells(self) -> pl.DataFrame:
        """A row for each setting on each instance, with its seeds averaged."""
        return cells_of(self.runs)

    @cached_property
    def solver_of(self) -> dict[str, str]:
        """Each setting's solver, in the study's order."""
        return dict(self.cells.select("setting", "solver").unique(maintain_order=True).rows())

    def instance(self, name: str) -> Instance:
        """An instance's coefficients, which are read only when asked for."""
        found = read_instances(self.folder / COEFFICIENTS, [name])
        if read_metadata(self.folder / COEFFICIENTS).get(BUILD_KEY) != self.build:
            raise StudyRewritten(self.folder)
        if not found:
            raise InputError(f"The study '{self.name}' has no instance '{name}'.")
        return found[0]


def list_studies(results: Path) -> list[str]:
    """The folders that hold any of a study's files, the main view first."""
    folders = results.iterdir() if results.is_dir() else ()
    names = sorted(folder.name for folder in folders if any(stamp_of(folder)))
    main = [name for name in MAIN_STUDIES if name in names]
    return main + [name for name in names if name not in main]


def claims_by_study(results: Path) -> dict[str, pl.DataFrame]:
    """The claims of each study that has a readable table of some."""
    found = {}
    for name in list_studies(results):
        with suppress(InputError):
            found[name] = study_table(results / name, "claims")
    return {name: claims for name, claims in found.items() if claims.height}


def stamp_of(folder: Path) -> Stamp:
    """Changes whenever one of the study's files is replaced."""
    return tuple(_file_stamp(folder / name) for name in FILES)


def load_study(folder: Path | str, patience: float = 2.0) -> Study:
    """Read a study, waiting up to `patience` seconds for a rewrite to end.

    The tables are always of one build. Anything else raises `InputError`.
    """
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"There is no study at {folder}. Run the workflow first: make run")
    deadline = time.monotonic() + patience
    while True:
        before = stamp_of(folder)
        try:
            study = _read(folder, before)
            if stamp_of(folder) == before:
                return study
            problem: InputError = StudyRewritten(folder)
        except InputError as error:
            settled = stamp_of(folder) == before
            if settled and all(before) and not isinstance(error, StudyRewritten):
                raise  # damaged for good: waiting will not help
            problem = error if settled else StudyRewritten(folder)
        if time.monotonic() >= deadline:
            raise problem
        time.sleep(RETRY_SECONDS)


def _file_stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


def _read(folder: Path, stamp: Stamp) -> Study:
    if missing := [name for name, found in zip(FILES, stamp, strict=True) if not found]:
        raise InputError(
            f"The study '{folder.name}' is incomplete or being rewritten: it lacks "
            f"{', '.join(missing)}. If no workflow is running, run it again."
        )
    provenance = read_provenance(folder)
    try:
        builds = {read_metadata(folder / name).get(BUILD_KEY) for name in TABLES}
        if builds != {provenance.build}:
            raise StudyRewritten(folder)
        tables = {name: study_table(folder, name) for name in SCHEMAS}
    except pl.exceptions.PanicException as error:  # a file swapped between two of Polars' reads
        raise InputError(f"{folder}: a table is damaged ({error})") from None
    return Study(folder, provenance, stamp=stamp, **tables)


def study_table(folder: Path, name: str) -> pl.DataFrame:
    """With the columns that earlier releases did not write."""
    path = folder / f"{name}.parquet"
    table = read_table(path)
    table = table.with_columns(
        pl.lit(value, SCHEMAS[name][column]).alias(column)
        for column, value in LATER_COLUMNS.get(name, {}).items()
        if column not in table.columns
    )
    if missing := [column for column in SCHEMAS[name] if column not in table.columns]:
        raise InputError(f"{path}: lacks the columns {', '.join(missing)}; run the workflow again")
    return table
