"""Lines above or below the table that state one thing each, in cells of their own."""

from dataclasses import replace

from knaplab.formats.cells.numerals import form_of
from knaplab.formats.table.roles.statements import Statements
from knaplab.formats.table.vocabulary import comparisons, limit_cells, words

NEGATIVES = "negative numbers: allowed"
EXACT = "numbers: exact"


def read_sentence(statements: Statements, row: int) -> bool:
    """`Budget: 100` in one cell, or `Cost | 7 | <= | 14` in several."""
    table, grid = statements.table, statements.table.grid
    cells = [(index, cell) for index, cell in enumerate(grid.row(row)) if cell]
    label, amount, at = cells[0][1], "", cells[0][0]
    if len(cells) == 1 and words.folded(label) == NEGATIVES:
        table.options = replace(table.options, allow_negative=True)
        return True
    if len(cells) == 1 and words.folded(label) == EXACT:
        table.exact = True
        return True
    if len(cells) == 1 and (parts := limit_cells.split_statement(label)):
        label, amount = parts
        said = comparisons.wording(label)
        limits = said and (said.opens or said.closes or said.is_plain(statements.title_words))
        signed = any(side for side, _ in limit_cells.amounts_of(amount))
        if not (limits or statements.counts.is_count(label) or (signed and "-" not in amount)):
            return False
    elif words.folded(label) in statements.titles and _read_listed(statements, row, cells):
        return True
    elif 3 <= len(cells) <= 4 and grid.numeric[cells[-1][0], row]:
        if not comparisons.sign_of(cells[-2][1]) or form_of(label).marks:
            return False
        at, amount = cells[-1][0], f"{cells[-2][1]} {cells[-1][1]}"
        if not (comparisons.has_symbol(amount) or "=" in amount):
            return False
    if not (entries := statements.in_row(row, at, amount, label)):
        return False
    statements.place(label, entries)
    return True


def _read_listed(statements: Statements, row: int, cells: list[tuple[int, str]]) -> bool:
    """`cost | 10` in a list under `Resource | Limit`, or under `Budgets` alone."""
    table, grid = statements.table, statements.table.grid
    (first, title), *amounts = cells
    top = grid.previous(row)
    while top is not None and words.folded(grid.texts.text((first, top))) in statements.titles:
        top = grid.previous(top)
    if top is None or top == table.header or not amounts or grid.numeric[:, top].any():
        return False
    captions = grid.row(top)
    labels = [captions[index] or captions[first] for index, _ in amounts]
    if not all(said and said.is_plain() for said in map(comparisons.wording, labels)):
        return False
    if not all(limit_cells.amounts_of(cell) for _, cell in amounts):
        return False
    for (index, cell), caption in zip(amounts, labels, strict=True):
        statements.place(title, statements.in_row(row, index, cell, caption))
    table.take_rows([top])
    return True
