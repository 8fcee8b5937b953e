"""Parquet files that carry a format version and are never seen half-written."""

import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import polars as pl

from knaplab.formats.seal import BLANK_SEAL, SEAL_KEY, sealed
from knaplab.model.errors import InputError
from knaplab.model.files import replacing

FORMAT_VERSION = 2  # 2 adds rules to instances, which a reader of version 1 would overlook
VERSION_KEY = "knaplab.format_version"


class NewerFormatError(InputError):
    """The file may be sound, but a later knaplab wrote it."""


def write_table(
    path: Path, table: pl.DataFrame | pl.LazyFrame, metadata: Mapping[str, str] | None = None
) -> None:
    content = io.BytesIO()
    marks = {VERSION_KEY: str(FORMAT_VERSION), SEAL_KEY: BLANK_SEAL}
    table.lazy().sink_parquet(content, metadata={**(metadata or {}), **marks})
    with replacing(path) as scratch:
        scratch.write_bytes(sealed(content.getvalue()))


@contextmanager
def table_writer(
    path: Path, schema: Mapping[str, Any], metadata: Mapping[str, str]
) -> Iterator[Callable[[pl.DataFrame], None]]:
    """Write a table part by part. A part's other columns are dropped, its missing ones null."""
    from pyarrow.parquet import ParquetWriter

    def conformed(part: pl.DataFrame) -> Any:
        absent = [pl.lit(None).alias(name) for name in schema if name not in part.columns]
        columns = [pl.col(name).cast(kind) for name, kind in schema.items()]
        return part.with_columns(absent).select(columns).to_arrow()

    layout = conformed(pl.DataFrame(schema=schema)).schema
    layout = layout.with_metadata({**metadata, VERSION_KEY: str(FORMAT_VERSION)})
    with replacing(path) as scratch, ParquetWriter(scratch, layout, compression="zstd") as writer:
        yield lambda part: writer.write_table(conformed(part)) if part.height else None


def read_metadata(path: Path) -> dict[str, str]:
    """A table's metadata, if it is whole and in a format that this code knows."""
    try:
        metadata = pl.read_parquet_metadata(path)
    except (OSError, pl.exceptions.PolarsError) as error:
        raise _unreadable(path, error) from None
    version = metadata.get(VERSION_KEY, "")
    if not version.isdecimal():
        raise InputError(f"{path}: not a knaplab table (it has no format version)")
    if int(version) > FORMAT_VERSION:
        raise NewerFormatError(
            f"{path}: format version {version} is newer than this knaplab, "
            f"which reads up to version {FORMAT_VERSION}; upgrade knaplab"
        )
    return metadata


def scan_table(path: Path) -> pl.LazyFrame:
    read_metadata(path)
    return pl.scan_parquet(path, glob=False)


def read_table(path: Path, rows: pl.Expr | None = None) -> pl.DataFrame:
    table = scan_table(path)
    try:
        return (table if rows is None else table.filter(rows)).collect()
    except (OSError, pl.exceptions.PolarsError) as error:
        raise _unreadable(path, error) from None


def _unreadable(path: Path, error: Exception) -> InputError:
    return InputError(f"{path}: " + (f"damaged ({error})" if path.exists() else "no such file"))
