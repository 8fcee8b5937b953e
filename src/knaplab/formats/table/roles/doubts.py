"""A last look at all that was left out: whatever looks like a rule stops the reading."""

import re

from knaplab.formats.table import comparisons, words
from knaplab.formats.table.cells.grid import Grid, quoted
from knaplab.formats.table.cells.numerals import is_number
from knaplab.formats.table.reserved import names_a_sum
from knaplab.formats.table.roles.columns import identifies, is_named
from knaplab.formats.table.roles.directory import Directory
from knaplab.formats.table.roles.roles import Roles
from knaplab.formats.table.table import Column, Table
from knaplab.model.errors import InputError
from knaplab.model.problem import Ints

MOST_TRIED = 100  # different cells of a column, as lists of names
# Words that make a rule of a sentence that names an item.
_RELATING = words.spaced(
    "requires require required needs need depends depend dependent dependency prerequisite only "
    "unless without together not never cannot exclusive excludes exclude excluded conflicts "
    "conflict incompatible clashes either instead alternative replaces after before must mandatory "
    "blocks blocked enables benotigt braucht erfordert abhangig voraus nur nicht entweder muss "
    "necessite depend requiert seulement pas exclut requiere necesita depende solo excluye "
    "alternatives xor skip omit drop implies"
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
    "active enabled keep drop remove removed ignore out cancelled canceled essential "
    "rejected disabled excl feasible infeasible optional pinned negotiable scope"
)
# These make a rule of ticks only if some items have one and some do not.
_SORTING_TITLE = re.compile(
    r"\b(?:injured|suspended|banned|withdrawn|declined|scrapped|abandoned|discontinued|"
    r"pre ?approved|contracted|obligated|(?:un)?available|(?:im)?possible|viable|doable|on hold|"
    r"sold out|in stock|can(?:not| t| not)? (?:do|be|use|go|play|pick|select|choose|fund)|"
    r"already (?:\w+ed|done|bought|chosen|sold)|verletzt|machbar)\b"
)
_NEGATION = re.compile(
    r"(?:not?|never|nicht|non|pas|inverse|inverted|reversed)(?: (?:required|excluded|allowed))?|"
    r"(?:1|x|yes|y|true) (?:if |means )?(?:not\b.*|optional)|0 (?:if |means )?yes\b.*"
)
_NUMBERED_LINK = re.compile(
    r"(?i)\b(?:requires?|needs?|depends on|after|before|only (?:if|with)|not with|excludes|"
    r"conflicts with|instead of|replaces)\W+(?:#|(?:item|project|task|row|line|no|id)\W*)[0-9]"
)
_LINK_TITLES = _RULE_TITLES | words.spaced("parent after follows blocks with linked link")
_STATUS = re.compile(
    r"(?:mandatory|compulsory|excluded?|ruled out|do not (?:select|choose|pick|include|fund)|"
    r"must (?:not )?(?:be )?(?:do|done|have|includ|select|cho|pick|fund)\w*|"
    r"(?:always|never) (?:includ|select|cho|pick)\w*|required by law)\b.*|"
    r"required|must|forbidden|banned|locked|omit|ineligible|unavailable|prohibited|"
    r"pflicht|ausgeschlossen|obligatoire|exclu|obligatorio|excluido"
)
_ENDLESS = words.spaced("unlimited unbounded infinite inf unbegrenzt illimite ilimitado")
_QUANTIFYING = _ENDLESS | words.spaced("exactly most least")
_ONE_OF = re.compile(r"mutually exclusive|(?:most|least|exactly|only) one\b")
_COUNTING_TITLE = re.compile(r"\b(?:(?:one|1) (?:per|of|from)|all or no(?:ne|thing))\b")
_ARROW = re.compile(r"->|<-|=>|[→←⇒↔]")
# In brackets after the title of a rule, these make it another rule.
_ALTERING = {
    words.REQUIRES: words.spaced("any one either or not"),
    words.GROUP: words.spaced("all together bundle"),
    words.QUANTITY: words.spaced("min minimum least exact exactly fixed required"),
}
_GROUPING = words.spaced("alternative alternatives either choice choices variant variants")
_COUNTING = re.compile(
    r"\b(?:at least|at most|exactly|no more than|not more than|no fewer than|only|max|min|maximum|"
    r"minimum|choose|select|pick|(?:not|cannot|t) exceed|mindestens|hochstens|genau|maximal|"
    r"au moins|au plus|al menos|como maximo) (?:of )?(?:(?!20[1-5]\d\b)\d+|one|two|three|four|five|"
    r"six|eine?s?|zwei|drei|une?|deux|trois|uno|dos|tres)\b|\bmutually exclusive\b|"
    r"\b\d+ (?:\w+ )?or (?:more|less|fewer)\b"
)


def check_titles(table: Table, roles: Roles) -> None:
    """`Depends on (any)` and `Quantity (min)` are not the rules that their first words name."""
    for column, kind in roles.rules.items():
        notes = " ".join(re.findall(r"[(\[](.*?)[)\]]", column.keywords))
        said = set(words.words_of(re.sub(r"(?i)if any|one or more|names? or ids?", "", notes)))
        negated = _NEGATION.fullmatch(" ".join(words.words_of(notes)))
        marks = kind in (words.REQUIRED, words.EXCLUDED, words.ALLOWED)
        if marks and negated and not is_named(table, column, kind):
            raise _marks_what(column)
        if said & _ALTERING.get(kind, frozenset()) and not is_named(table, column, kind):
            meaning = {
                words.REQUIRES: "an item needs all those that it names",
                words.GROUP: "it marks alternatives",
                words.QUANTITY: "it holds the most copies that may be chosen",
            }[kind]
            raise InputError(
                f"{column.where}: {quoted(notes)} may change the rule; give {column.flag(kind)} "
                f"if {meaning}, or {column.flag('ignore')}"
            )


def _marks_what(column: Column) -> InputError:
    return InputError(
        f"{column.where}: this looks like a rule; give {column.flag('required')} if it marks "
        f"items that must be chosen, {column.flag('excluded')} if it marks items that must "
        f"not, or {column.flag('ignore')}; if it marks those that may be chosen, call it 'Eligible'"
    )


def check_limit_rows(table: Table, roles: Roles, directory: Directory) -> None:
    """A row of limits is no item, so it can need or exclude none."""
    for column in roles.rules:
        for row in roles.limit_rows:
            cell = column.cell(row)
            if is_number(cell) or roles.rules[column] in (words.GROUP, words.QUANTITY):
                continue
            if cell and any(map(directory.items, directory.split(cell, either=True))):
                raise InputError(
                    f"{column.place(row)}: {quoted(cell)} names an item, but this "
                    f"{table.grid.unit} holds limits; move it to the item that it is meant for, "
                    f"empty the cell, or give {column.flag('ignore')}"
                )


def check_columns(table: Table, directory: Directory) -> None:
    ignored = {table.named(title, "ignore") for title in table.options.ignore}
    for column in table.unused:
        filled = column.filled[table.rows]
        hinted = not _LINK_TITLES.isdisjoint(words.words_of(column.keywords))
        if (
            column in ignored
            or table.is_data(column)
            or not filled.any()
            or (filled.all() and identifies(column) and not hinted)
        ):
            continue
        texts = column.texts(table.rows)
        distinct = [text for text in dict.fromkeys(texts) if text]
        _check_names(table, directory, column, texts, distinct, hinted)
        if not column.mostly_numbers(table.rows):
            _check_texts(table, directory, column, texts, distinct)


def _check_names(
    table: Table,
    directory: Directory,
    column: Column,
    texts: list[str],
    distinct: list[str],
    hinted: bool,
) -> None:
    """A column whose cells name other items."""
    dense = all(texts)
    tried = distinct[:: len(distinct) // MOST_TRIED + 1]
    if len(tried) < len(distinct):
        tried += directory.names_among(distinct)[:MOST_TRIED]
    tried = [text for text in dict.fromkeys(tried) if words.folded(text) not in words.NOTHING]
    named = {}
    for text in tried:
        names = directory.split(text, either=True) if len(text) < 200 else []
        if names and all(map(directory.items, names)):
            named[text] = {item for name in names for item in directory.items(name)}
    # Where the item Training is itself of the category Training, the column holds categories.
    own = any(texts[item] == text for text, items in named.items() for item in items)
    others = [text for text, items in named.items() if texts.index(text) not in items]
    others = others or [t for t in named if not dense and texts.count(t) > len(named[t])]
    categories = dense and (own or 2 * len(named) < len(tried) <= len(texts) * 2 / 3)
    if not others or (categories and not hinted):
        return
    if (
        hinted
        or 2 * len(named) >= len(tried)
        or any(len(text) > 2 and not is_number(text) for text in others)
    ):
        raise InputError(
            f"{column.place(table.rows[texts.index(others[0])])}: {quoted(others[0])} names "
            f"another item; give {column.flag('requires')} if an item needs those that it names, "
            f"{column.flag('conflicts')} if it cannot go with them, or {column.flag('ignore')}"
        )


def _check_texts(
    table: Table, directory: Directory, column: Column, texts: list[str], distinct: list[str]
) -> None:
    def stop(text: str, remedy: str) -> InputError:
        place = column.place(table.rows[texts.index(text)])
        return InputError(
            f"{place}: {quoted(text)} looks like a rule; {remedy} {column.flag('ignore')}"
        )

    title, few = set(words.words_of(column.keywords)), len(distinct) <= MOST_TRIED
    answers = {words.answer(cell) for cell in distinct[:MOST_TRIED]}
    if answers == {False} and not title & _TICK_TITLES:
        return
    heading = " ".join(words.words_of(column.keywords))
    sorts = (len(answers) > 1 or not all(texts)) and _SORTING_TITLE.search(heading)
    ruling = sorts or title & (_TICK_TITLES | _RULE_TITLES) or _STATUS.match(heading)
    if None not in answers and ruling:
        raise _marks_what(column)
    worded = words.mentioning(distinct, words.STATUSES | _RELATING | _QUANTIFYING)
    remarks = few and (not all(texts) or title & words.NOTES)
    for text in distinct if remarks else [distinct[at] for at in worded]:
        said = words.words_of(text)
        phrase, related = " ".join(said), bool(_RELATING.intersection(said))
        if _STATUS.fullmatch(phrase):
            raise stop(
                text,
                f"give {column.flag('required')} to obey the cells that say 'mandatory' or "
                "'excluded', or",
            )
        if words.calls_off(text):
            raise stop(text, f"give {column.flag('excluded')} to rule out such items, or")
        if phrase in _ENDLESS:
            raise stop(text, f"give {column.flag('quantity')} if it is a number of copies, or")
        named = directory.mentioned(text, loosely=related) if related or remarks else set()
        others = any(texts[item] != text for item in named) or (
            named and related and texts.count(text) > 1
        )
        if others or _ONE_OF.search(phrase) or _NUMBERED_LINK.search(text):
            raise stop(text, "state it in a column such as 'Depends on' or 'Not with', and give")
    shared = len(distinct) < sum(map(bool, texts))
    counts = comparisons.title_counts(column.keywords) or _COUNTING_TITLE.search(heading)
    groups = counts or title & _GROUPING or ("group" in title and not all(texts))
    if title & _RULE_TITLES or (groups and shared):
        raise InputError(
            f"{column.where}: the title looks like a rule; give {column.flag('requires')}, "
            f"{column.flag('conflicts')} or {column.flag('group')} to say which, or "
            f"{column.flag('ignore')}"
        )


def check_rows(table: Table, roles: Roles, directory: Directory, rows: Ints) -> None:
    grid = table.grid
    for row in rows.tolist():
        cells = [cell for cell in grid.row(row) if cell]
        sentence, said = " ".join(cells), words.words_of(" ".join(cells))
        if comparisons.minimizes(sentence) and not table.options.minimize:
            raise InputError(
                f"{grid.place(row)}: {quoted(sentence)} speaks of minimising; give --minimize, or "
                f"leave the {grid.unit} out with {grid.skip_flag(row)}"
            )
        relating = _RELATING.intersection(said) or _ARROW.search(sentence)
        relates = relating and directory.mentioned(_ARROW.sub(" ", sentence))
        heads = row > table.header and (
            _STATUS.fullmatch(" ".join(said)) or _lists_links(table, directory, cells)
        )
        if relates or heads or _states_a_limit(cells) or _bears_on_a_resource(roles, row, cells):
            raise InputError(
                f"{grid.place(row)}: {quoted(sentence)} looks like a rule; state it in the table's "
                "columns or with --capacity, --minimum or --count, and leave the "
                f"{grid.unit} out with {grid.skip_flag(row)}"
            )


def _lists_links(table: Table, directory: Directory, cells: list[str]) -> bool:
    """Under the items, a list of pairs of them, or its heading."""
    headings = {column.heading for column in table.columns}
    linking = (*words.LINKS, words.EXCLUSIVE)
    titled = any(words.rule_of(cell) in linking for cell in set(cells) - headings)
    return titled or sum(not is_number(c) and bool(directory.items(c)) for c in set(cells)) > 1


def _bears_on_a_resource(roles: Roles, row: int, cells: list[str]) -> bool:
    """It speaks of a resource's minimum, or has that resource's name and an amount of it."""
    said, demands = set(words.words_of(" ".join(cells))), False
    for cell in cells:
        wording = comparisons.wording(cell) if "min" not in words.words_of(cell)[-1:] else None
        demands |= bool(wording and wording.firm and wording.side != comparisons.MOST)
    for column in roles.resources if demands or len(cells) > 1 else ():
        title = set(words.title_key(column.title).split())
        named = bool(title) and title <= said and not is_number(column.title)
        if demands and (named or column.filled[row]):
            return True
        alone = sum(map(is_number, cells)) == 1 and not names_a_sum(cells[0], frozenset(title))
        if (
            named
            and alone
            and column.numeric[row]
            and not column.grid.present[column.index - 1, row]
        ):
            return True
    return False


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
