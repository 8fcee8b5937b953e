"""The way in from a Polars or pandas frame."""

from decimal import Decimal
from typing import Any

import numpy as np
import polars as pl

from knaplab.formats.cautions import warn_of
from knaplab.formats.cells.grid import Grid
from knaplab.formats.cells.series import texts_of
from knaplab.formats.reading import options_of
from knaplab.formats.table.interpret import interpret
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance


def from_frame(
    frame: Any, capacities: Any = None, *, name: str = "instance", **options: Any
) -> Instance:
    """An instance from a frame with a row an item and a column a resource.

    `capacities` maps columns to amounts; without it, the frame needs a capacity row. The
    frame is understood as a file's table is, with the options of `knaplab.read`.
    """
    settings = options_of({**options, "capacities": capacities})
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, pl.DataFrame):
        series = frame.get_columns()
    elif hasattr(frame, "iloc") and hasattr(frame, "columns"):
        series = _from_pandas(frame)
    else:
        raise InputError(f"expected a Polars or pandas frame, not {type(frame).__name__}")
    if not series:
        raise InputError("the frame has no columns")
    columns = texts_of([pl.Series([values.name]).append(_texts(values)) for values in series])
    typed = np.array([np.full(len(frame) + 1, values.dtype.is_numeric()) for values in series])
    # The header is row -1, so that the others have their positions in the frame.
    grid = Grid(
        "frame", columns, np.arange(-1, len(frame)), typed=typed, decimal=".", reported=False
    )
    instance, notes = interpret(grid, name, settings)
    if settings.strict:
        instance.unread.refuse()
    warn_of([instance], notes, grid.source)
    return instance


def _from_pandas(frame: Any) -> list[pl.Series]:
    """Column by column, as one of mixed types would stop `pl.from_pandas`."""
    columns = [(str(title), values) for title, values in frame.items()]
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        columns.insert(0, (str(frame.index.name or "index"), frame.index.to_flat_index()))
    return [_series(title, values) for title, values in columns]


def _series(title: str, values: Any) -> pl.Series:
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in "biuf":
        return pl.Series(title, values.to_numpy(), nan_to_null=True)
    cells = zip(values, values.isna(), strict=True)
    return pl.Series(
        title, [None if missing else _text(cell) for cell, missing in cells], pl.String
    )


def _text(cell: Any) -> str:
    """Padded as 1.400, a decimal could pass for fourteen hundred."""
    return (
        f"{cell:e}" if isinstance(cell, Decimal) and cell.as_tuple().exponent == -3 else str(cell)
    )


def _texts(values: pl.Series) -> pl.Series:
    if values.dtype.is_float():
        return values.cast(pl.String).str.strip_suffix(".0")
    if values.dtype.is_nested() or values.dtype in (pl.Object, pl.Binary, pl.Duration):
        return pl.Series([None if cell is None else repr(cell) for cell in values], dtype=pl.String)
    return values.cast(pl.String)
