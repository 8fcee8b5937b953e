"""The cells of Polars columns, which is how workbooks and frames arrive."""

import numpy as np
import polars as pl

from knaplab.formats.cells.texts import Texts


def texts_of(columns: list[pl.Series]) -> Texts:
    """From columns of text, all of one length."""
    if not columns:
        return Texts.of([]).reshaped(0, 0)
    lengths = np.array([column.str.len_bytes().fill_null(0).to_numpy() for column in columns])
    data = b"".join(column.str.join("").cast(pl.Binary).item() for column in columns)
    return Texts.joined(data, lengths).trimmed()
