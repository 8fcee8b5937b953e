"""The rows' labels, and the rows that are neither items nor limits nor sums."""

import re
from dataclasses import replace

import numpy as np

from knaplab.formats.cells.grid import among, quoted
from knaplab.formats.table.roles.roles import Labels, Roles
from knaplab.formats.table.table import Table, describe
from knaplab.formats.table.vocabulary import cell_words, column_words, sum_words, words
from knaplab.formats.table.vocabulary.reserved import ROW_WORDS
from knaplab.model.errors import InputError

_UNITS = re.compile(r"(?i)units?|[(\[].*[)\]]|[-:=]+")
_CELL = re.compile(r"(?i)cell [a-z]{1,3}[0-9]+")
_UNSPLIT = re.compile(r"[;,\t|] *[-\d][\d.,]* *[;,\t|] *[-\d]")


def leave_out_skipped(table: Table) -> None:
    """The rows that the user leaves out, and repeats of the header."""
    grid, options = table.grid, table.options
    lines = grid.original or grid
    for option, where in (("skip_rows", lines), ("keep_rows", grid)):
        numbers = getattr(options, option)
        for number in set(numbers).difference(where.numbers.tolist() if numbers else ()):
            raise InputError(f"{grid.source}: there is no {where.unit} {number}", option=option)
    skipped = np.flatnonzero(among(lines.numbers, options.skip_rows) & (lines.filled > 0))
    cells = [
        each
        for each in options.ignore
        if _CELL.fullmatch(str(each)) and each not in grid.row(table.header)
    ]
    table.ignored_cells.update(map(words.folded, cells))
    table.options = replace(options, ignore=[each for each in options.ignore if each not in cells])
    if grid.original:
        table.notes += [f"Left out {describe(lines, row)}: as asked" for row in skipped.tolist()]
        _leave_out_ignored(table)
    else:
        table.leave_out_rows(skipped, "as asked")
        table.skipped.update(skipped.tolist())
    lengths = grid.texts.ends - grid.texts.starts
    alike = table.rows
    for column in table.columns:
        same = (
            grid.numerals.kinds[column.index, alike]
            == grid.numerals.kinds[column.index, table.header]
        )
        alike = alike[same & (lengths[column.index, alike] == lengths[column.index, table.header])]
    titles = grid.row(table.header)
    table.leave_out_rows([row for row in alike if grid.row(row) == titles], "repeats the header")


def _leave_out_ignored(table: Table) -> None:
    """Where items run across, --ignore may name one of their columns."""
    grid, others = table.grid, []
    titles = {words.folded(column.title) for column in table.columns}
    for title in table.options.ignore:
        wanted = words.folded(str(title))
        found = [
            row
            for row in ([] if wanted in titles else [*table.above, *table.rows])
            if wanted in map(words.folded, (grid.label(row), next(filter(None, grid.row(row)))))
        ]
        table.leave_out_rows(found, "as asked")
        table.skipped.update(found)
        others += [] if found else [title]
    table.options = replace(table.options, ignore=others)


def check_widths(table: Table) -> None:
    """A line with more cells than the header has had a name or a number split in two."""
    grid, rows = table.grid, table.rows
    if grid.widths is None:
        return
    expected = grid.widths[table.header]
    if not (wide := grid.widths[rows] > expected).any():
        return
    suspect = grid.present[expected:, rows].any(axis=0)
    for column in table.columns:
        if column.index == expected - 1 and not column.mostly_numbers(rows[~wide]):
            # A cell of notes that is mostly empty takes in the overflow unnoticed.
            suspect |= wide & column.numeric[rows] & (2 * wide.sum() < len(wide))
    for row in rows[suspect & grid.numeric[:, rows].any(axis=0)][:1]:
        raise InputError(
            f"{grid.place(row)}: {grid.widths[row]} cells, but the header has {expected}; put "
            "quotation marks around a name or number that contains the separator"
        )


def row_labels(table: Table, roles: Roles) -> Labels:
    grid, names = table.grid, roles.names
    every = np.arange(len(grid.numbers))
    texts = names.texts(every) if names else [""] * len(every)
    wanted = ~names.filled | names.numeric if names else np.ones(len(every), bool)
    if names and not set(cell_words.NO_GROUP).isdisjoint(texts):
        wanted |= [text in cell_words.NO_GROUP for text in texts]
    for column in table.columns:
        if column is names or column in roles.rules:
            continue
        rows = table.rows[(column.filled & ~column.numeric)[table.rows]]
        taken = rows[wanted[rows]]
        if names and column.index < names.index:  # as in "Total | 8 projects"
            cells = column.texts(rows)
            sums = [
                at for at in words.mentioning(cells, sum_words.SUMS) if sum_words.is_sum(cells[at])
            ]
            taken = np.append(taken, rows[sums])
        elif not names and not column.heading and column.index > roles.profit.index:
            taken = taken[~roles.profit.numeric[taken]]  # beside an item, it is a margin's text
        for row, text in zip(taken.tolist(), column.texts(taken), strict=True):
            texts[row], wanted[row] = text, text in cell_words.NO_GROUP
    for row in table.above.tolist():
        found = np.flatnonzero(grid.present[:, row] & ~grid.numeric[:, row])
        texts[row] = grid.texts.text((found[0], row)) if len(found) else ""
    worded = np.zeros(len(every), bool)
    worded[words.mentioning(texts, ROW_WORDS)] = True
    literal = np.zeros(len(every), bool)
    if "'" in "".join(texts):
        literal |= [text[:1] == "'" and text[1:2] not in "<>=" for text in texts]
    return Labels(texts, worded, ~literal & ~table.kept(every))


def leave_out_remarks(table: Table, roles: Roles, labels: Labels) -> None:
    """Units, headings and footnotes: rows without a number that are not an item lacking them."""
    grid = table.grid
    has_number = np.logical_or.reduce([column.numeric[table.rows] for column in roles.amounts])
    rows = table.rows[~has_number]
    if not len(rows):
        return
    filled = sum(column.filled[rows].astype(int) for column in roles.amounts)
    above = np.cumsum(has_number)[~has_number]
    before, after = above == 0, above == has_number.sum()
    named = roles.names.filled[rows] if roles.names else np.zeros(len(rows), bool)
    units = before & (~named | [bool(_UNITS.fullmatch(labels.texts[row])) for row in rows])
    noted = [words.title_key(labels.texts[row]) in column_words.NOTES for row in rows]
    footnotes = after & ((filled < len(roles.amounts)) | ~named | noted)
    headings = (filled == 0) | (grid.filled[rows] == 1)
    remarks = (units | footnotes | headings) & ~table.kept(rows)
    if not table.has_profits:  # the rules may need none of this item's numbers
        bare = (grid.filled[rows] == 1) & ((len(table.columns) > 2) | before | after)
        remarks &= bare | units | noted | (~named & bool(roles.names))
    if not grid.reported:  # nobody would be told that an item had been dropped
        remarks &= named & units
    for column in roles.with_rule(column_words.REQUIRED, *column_words.LINKS):
        remarks &= ~(column.filled[rows] & named) | units
    if grid.widths is not None:
        # Spreadsheets pad a heading to the full width, so a short line among items is damage.
        comment = np.array([text.startswith("#") for text in grid.texts[0, rows].to_list()])
        remarks &= before | after | comment | (grid.widths[rows] >= grid.widths[table.header])
        for row in rows[remarks & ~comment & (grid.filled[rows] == 1)]:
            if _UNSPLIT.search(cell := next(filter(None, grid.row(row)))):
                raise InputError(
                    f"{grid.place(row)}: {quoted(cell)} is one cell",
                    "use the same separator on every line",
                    grid.skip(row),
                )
    table.leave_out_rows(rows[remarks], "no numbers")
    table.remarks.update(rows[remarks].tolist())
