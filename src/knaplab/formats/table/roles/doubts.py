"""A last look at all that was left out: whatever looks like a rule stops the reading."""

import re

from knaplab.formats.table import comparisons, words
from knaplab.formats.table.cells.grid import Grid, quoted
from knaplab.formats.table.cells.numerals import is_number
from knaplab.formats.table.roles.columns import identifies, sample
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.table import Column, Table
from knaplab.model.errors import InputError
from knaplab.model.problem import Ints

# Words that make a rule of a sentence that names an item.
_RELATING = words.spaced(
    "requires require required needs need depends depend dependent dependency prerequisite only "
    "unless without together not never cannot exclusive excludes exclude excluded conflicts "
    "conflict incompatible clashes either instead alternative replaces after before must mandatory "
    "blocks blocked enables benotigt braucht erfordert abhangig voraus nur nicht entweder muss "
    "necessite depend requiert seulement pas exclut requiere necesita depende solo excluye"
)
# Words that make a rule of a title.
_RULE_TITLES = words.spaced(
    "depends depend dependent dependents dependency dependencies prerequisite prerequisites "
    "requires exclusive exclusivity mutually exclude excluded excludes exclusion exclusions "
    "conflict conflicts incompatible mandatory compulsory forbidden constraint constraints rule "
    "rules restriction restrictions bundle abhangigkeit abhangigkeiten ausschluss regel regeln "
    "contrainte contraintes restriccion restricciones"
)
_TICK_TITLES = words.spaced(
    "include included must required force forced lock locked fixed committed eligible allowed "
    "active enabled keep drop remove removed ignore out cancelled canceled essential"
)
_LINK_TITLES = _RULE_TITLES | words.spaced("parent after follows blocks with linked link")
_STATUS = re.compile(
    r"(?:mandatory|compulsory|excluded?|ruled out|do not (?:select|choose|pick|include|fund)|"
    r"must (?:not )?(?:be )?(?:do|done|have|includ|select|cho|pick|fund)\w*|"
    r"(?:always|never) (?:includ|select|cho|pick)\w*|required by law)\b.*|"
    r"required|must|forbidden|banned|pflicht|ausgeschlossen|obligatoire|exclu|obligatorio|excluido"
)
_STATUS_WORDS = words.spaced(
    "mandatory compulsory exclude excluded ruled not must always never required forbidden banned "
    "pflicht ausgeschlossen obligatoire exclu obligatorio excluido"
)
_COUNTING = re.compile(
    r"\b(?:at least|at most|exactly|no more than|not more than|no fewer than|only|max|min|maximum|"
    r"minimum|choose|select|pick|(?:not|cannot|t) exceed|mindestens|hochstens|genau|maximal|"
    r"au moins|au plus|al menos|como maximo) (?:of )?(?:(?!20[1-5]\d\b)\d+|one|two|three|four|five|"
    r"six|eine?s?|zwei|drei|une?|deux|trois|uno|dos|tres)\b|\bmutually exclusive\b"
)


def check_columns(table: Table, directory: Directory) -> None:
    ignored = {table.named(title, "ignore") for title in table.options.ignore}
    for column in table.unused:
        if column not in ignored and (cells := sample(column, table.rows)):
            _check_names(table, directory, column)
            if not column.mostly_numbers(table.rows):
                _check_texts(table, directory, column, cells)


def _check_names(table: Table, directory: Directory, column: Column) -> None:
    """A column whose cells name other items."""
    rows = table.rows
    dense = bool(column.filled[rows].all())
    hinted = not _LINK_TITLES.isdisjoint(words.words_of(column.keywords))
    if dense and identifies(column) and not hinted:
        return
    texts, first = column.texts(rows), {}
    for item, text in enumerate(texts):
        if text and len(first) < 1000:
            first.setdefault(text, item)
    first = {t: item for t, item in first.items() if words.folded(t) not in words.NOTHING}
    named = {}
    for text in first:
        names = directory.split(text, either=True) if len(text) < 200 else []
        if names and all(map(directory.items, names)):
            named[text] = {item for name in names for item in directory.items(name)}
    # Where the item Training is itself of the category Training, the column holds categories.
    own = any(texts[item] == text for text, items in named.items() for item in items)
    others = [text for text, items in named.items() if first[text] not in items]
    others = others or [t for t in named if not dense and texts.count(t) > len(named[t])]
    if not others or (own and dense and not hinted):
        return
    if (
        hinted
        or 2 * len(named) >= len(first)
        or any(len(text) > 2 and not is_number(text) for text in others)
    ):
        raise InputError(
            f"{column.place(rows[first[others[0]]])}: {quoted(others[0])} names another item; give "
            f"{column.flag('requires')} if an item needs those that it names, "
            f"{column.flag('conflicts')} if it cannot go with them, or {column.flag('ignore')}"
        )


def _check_texts(table: Table, directory: Directory, column: Column, cells: list[str]) -> None:
    rows, title = table.rows, set(words.words_of(column.keywords))
    answers = {words.answer(cell) for cell in set(cells)}
    ticks = None not in answers
    if ticks and answers == {False} and not title & _TICK_TITLES:
        return
    if ticks and title & (_TICK_TITLES | _RULE_TITLES):
        raise InputError(
            f"{column.where}: this looks like a rule; give {column.flag('required')} if it marks "
            f"items that must be chosen, {column.flag('excluded')} if it marks items that must "
            f"not, or {column.flag('ignore')}"
        )
    texts = column.texts(rows)
    distinct = list(dict.fromkeys(texts))
    for at in words.mentioning(distinct, _STATUS_WORDS | _RELATING | {"exactly", "most", "least"}):
        text = distinct[at]
        said = words.words_of(text)
        if _STATUS.fullmatch(" ".join(said)):
            raise InputError(
                f"{column.place(rows[texts.index(text)])}: {quoted(text)} looks like a rule; give "
                f"{column.flag('required')} to obey the cells that say 'mandatory' or 'excluded', "
                f"or {column.flag('ignore')}"
            )
        named = directory.mentioned(text) if _RELATING.intersection(said) else set()
        named = {item for item in named if texts[item] != text or texts.count(text) > 1}
        if named or re.search(
            r"mutually exclusive|(?:most|least|exactly|only) one\b", " ".join(said)
        ):
            raise InputError(
                f"{column.place(rows[texts.index(text)])}: {quoted(text)} looks like a rule; state "
                "it in a column such as 'Depends on' or 'Not with', and give "
                f"{column.flag('ignore')}"
            )
    if title & _RULE_TITLES:
        raise InputError(
            f"{column.where}: the title looks like a rule; give {column.flag('requires')}, "
            f"{column.flag('conflicts')} or {column.flag('group')} to say which, or "
            f"{column.flag('ignore')}"
        )


def check_rows(table: Table, directory: Directory, rows: Ints) -> None:
    grid = table.grid
    for row in rows.tolist():
        cells = [cell for cell in grid.row(row) if cell]
        sentence, said = " ".join(cells), words.words_of(" ".join(cells))
        if comparisons.minimizes(sentence) and not table.options.minimize:
            raise InputError(
                f"{grid.place(row)}: {quoted(sentence)} speaks of minimising; give --minimize, or "
                f"leave the {grid.unit} out with {grid.skip_flag(row)}"
            )
        relates = _RELATING.intersection(said) and directory.mentioned(sentence)
        heads = row > table.header and _STATUS.fullmatch(" ".join(said))
        if relates or heads or _states_a_limit(cells):
            raise InputError(
                f"{grid.place(row)}: {quoted(sentence)} looks like a rule; state it in the table's "
                "columns or with --capacity, --minimum or --count, and leave the "
                f"{grid.unit} out with {grid.skip_flag(row)}"
            )


def _states_a_limit(cells: list[str]) -> bool:
    sentence = " ".join(cells)
    signs = any(comparisons.sign_of(cell) and not cell[0].isalpha() for cell in cells)
    compared = re.search(r"(?:[<>]=|=[<>]|[≤≥]|\s[<>])\s*\W?\d", sentence)
    return bool(signs or compared or _COUNTING.search(" ".join(words.words_of(sentence))))


def check_sheet(name: str, grid: Grid, table: str) -> None:
    """A sheet without a table may hold the rules of the others."""
    rows = [
        [cell for cell in grid.row(row) if cell] for row in grid.filled.nonzero()[0][:200].tolist()
    ]
    titled = not _RULE_TITLES.isdisjoint(words.words_of(name)) and bool(rows)
    for cells in rows:
        said = comparisons.wording(cells[0])
        least = said and said.side == comparisons.LEAST and said.firm and any(map(is_number, cells))
        linked = len(cells) > 1 and any(words.rule_of(cell) in words.LINKS for cell in cells)
        titled |= bool(least or linked or _states_a_limit(cells))
    if titled:
        raise InputError(
            f"{grid.source}: this sheet has no table of items, but looks like rules; state them in "
            f'the table itself, and read that alone with --sheet "{table}"'
        )
