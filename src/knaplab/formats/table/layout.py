"""Finding the table: its header, under whatever stands above it, and which way its items run."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from knaplab.formats.cells.grid import MAX_COLUMNS, Grid, among, quoted
from knaplab.formats.options import Options
from knaplab.formats.table.vocabulary import column_words, comparisons, sum_words, words
from knaplab.model.errors import InputError, unknown
from knaplab.model.messages import give
from knaplab.model.problem import Bools

SEARCHED_ROWS = 200


class Placement(NamedTuple):
    grid: Grid  # turned, if need be, so that a row is an item
    header: int
    full: bool  # with weights beside the profits, unlike a list of settings and their `Value`


class _Row(NamedTuple):
    index_in_grid: int
    cells: list[str]
    numeric: Bools

    def texts(self) -> list[str]:
        cells = zip(self.cells, self.numeric, strict=True)
        return [cell for cell, numeric in cells if cell and not numeric]


def find_layout(grid: Grid, options: Options) -> Placement | None:
    """A header names a profit column with numbers under it, or a profit row with them beside it."""
    upright = None if options.items_in == "columns" else _find(grid, options)
    if options.items_in == "rows" or (upright and not _is_doubtful(upright, options)):
        return upright
    if len(grid.numbers) > MAX_COLUMNS:
        return upright
    sideways = grid.turned(options.skip_rows)
    turned = _find(sideways, options)
    if not (turned or upright) and sideways.filled.any():
        turned = _find(sideways.with_last_row_first(), options)  # its labels are on the right
    if turned and options.items_in is None and not _is_sideways(turned, options):
        return upright
    return turned or upright


def _is_doubtful(upright: Placement, options: Options) -> bool:
    """Where items run across, `Total value` may head their sums, and `Values` all of them."""
    grid, header = upright.grid, upright.header
    titles = [cell for cell in grid.row(header) if _names_profit(cell, options)]
    numbers = grid.numeric[:, header + 1 : header + SEARCHED_ROWS].any(axis=1)
    untitled = 2 * (numbers & ~grid.present[:, header]).sum() > numbers.sum()
    sums = options.profit is None and all(map(sum_words.mentions_total, titles))
    return bool(not upright.full or untitled or sums)


def _is_sideways(turned: Placement, options: Options) -> bool:
    """Rather than a list of settings, or an upright table with an item called `Revenue`."""
    grid, titles = turned.grid, turned.grid.row(turned.header)
    profit = next(at for at, title in enumerate(titles) if _names_profit(title, options))
    items = np.flatnonzero(grid.numeric[profit])
    # An upright table's limits leave a gap under its profits.
    gaps = grid.numeric[:, items].any(axis=1) & ~grid.present[:, items].all(axis=1)
    limits = [at for at in np.flatnonzero(gaps).tolist() if comparisons.wording(titles[at])]
    return len(items) >= 2 and all(grid.numeric[at, items[0]] for at in limits)


def _find(grid: Grid, options: Options) -> Placement | None:
    for numbers in (2, 1):
        if (header := _header(grid, options, numbers)) is not None:
            return Placement(grid, header, numbers == 2)
    return None


def _header(grid: Grid, options: Options, numbers: int) -> int | None:
    """Of several, the fullest."""
    best, profit_columns, fullest = None, [], 0
    for row in _opening(grid, options):
        if best is not None and row.numeric[profit_columns].any():
            if row.numeric.sum() >= numbers:
                return best
            fullest = 0  # so far only settings, which any later header replaces
            continue
        texts = range(grid.width) if options.profit else np.flatnonzero(~row.numeric).tolist()
        named = [at for at in texts if _names_profit(row.cells[at], options)]
        if named and grid.filled[row.index_in_grid] > fullest:
            best, profit_columns = row.index_in_grid, named
            fullest = grid.filled[best]
    return None


def no_header(grid: Grid, options: Options) -> InputError:
    """Why `find_layout` found none."""
    if options.items_in == "columns":
        grid = grid.turned(options.skip_rows)
    above = None
    for row in _opening(grid, options):
        if above and row.numeric.sum() >= (1 if len(above.texts()) > 2 else 2):
            break
        if len(row.texts()) >= 2 and not (above and len(above.texts()) > len(row.texts())):
            above = row
    if above is None:
        return InputError(
            f"{grid.source}: found no header; a table needs a row of titles such as "
            "'item,profit,cost', then a row for each item",
            give("separator", "NAME", "if another mark parts the cells"),
        )
    titles, place = [cell for cell in above.cells if cell], grid.place(above.index_in_grid)
    if named := [title for title in titles if _names_profit(title, options)]:
        under = grid.row(above.index_in_grid).index(named[0])
        for at in sorted(at for index, at in grid.faults if index == under)[:1]:
            fault = grid.fault(under, at, named[0])
            return InputError(f"{grid.place(at)}: {fault.cause}", *fault.remedies)
        return InputError(f"{place}: no items, as there is no number under {quoted(named[0])}")
    if options.profit is not None:
        return InputError(f"{place}: {unknown('column', options.profit, titles)}", option="profit")
    costs = any(column_words.COSTS.intersection(words.words_of(title)) for title in titles)
    return InputError(
        f"{place}: no title says which column holds the profit "
        f"(columns: {', '.join(map(quoted, titles[:25]))})",
        give("profit", "COLUMN"),
        *[give("minimize", None, "with it if that holds costs")] * costs,
    )


def _opening(grid: Grid, options: Options) -> Iterator[_Row]:
    skipped = among(grid.numbers, () if grid.original else options.skip_rows)
    fewest = (
        1 if options.profit and grid.filled.max(initial=0) == 1 else 2
    )  # a bare list of amounts
    for index in np.flatnonzero((grid.filled >= fewest) & ~skipped)[:SEARCHED_ROWS].tolist():
        yield _Row(index, grid.row(index), grid.numeric[:, index])


def _names_profit(cell: str, options: Options) -> bool:
    if not cell:
        return False
    if options.profit is None:
        return column_words.profit_rank(cell) > 0
    wanted = str(options.profit).partition(" (column ")[0]
    return words.folded(wanted) in (words.folded(cell), words.title_key(cell))
