"""Questions about rows that are read as items, and may be none."""

from collections.abc import Iterator

import numpy as np

from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.roles.totals import FEWEST_SUMMED, NOISE
from knaplab.formats.table.table import Table
from knaplab.model.problem import Floats, Ints
from knaplab.model.questions import MOST_OF_A_KIND, Question


def about_rows(table: Table, roles: Roles, values: Floats) -> Iterator[Question]:
    """`values` has a row for each column of amounts."""
    seen = "stands apart, under the table, but may be chosen"
    yield from table.about_items("line", _apart(table, roles), seen)
    seen = "equals the sum of the items before it, but may be chosen"
    yield from table.about_items("line", table.rows[_subtotals(values)], seen)


def _apart(table: Table, roles: Roles) -> Ints:
    """A few under the limits; or under an empty row, with fewer cells than any item above it."""
    rows, filled = table.rows, table.grid.filled
    empty = np.flatnonzero(filled[: rows[-1]] == 0)[-1:].tolist()
    for end in (*roles.limit_rows, *empty):
        above, below = rows[rows < end], rows[rows > end]
        few = 0 < len(below) < len(above)
        if few and (end in roles.limit_rows or filled[below].max() < filled[above].min()):
            return below
    return rows[:0]


def _subtotals(values: Floats) -> list[int]:
    """Whatever they are called. In one column, or once for two items, it may be chance."""
    found: list[int] = []
    while len(values) > 1 and len(found) < MOST_OF_A_KIND:
        start = found[-1] + 1 if found else 0
        block = values[:, start:]
        sums = block.cumsum(axis=1)
        equal = (np.abs(sums - 2 * block) <= NOISE * np.abs(sums)).all(axis=0) & (block[0] != 0)
        if not equal[2:].any():
            break
        found.append(start + 2 + int(equal[2:].argmax()))
    return found if found and found[-1] >= FEWEST_SUMMED else []
