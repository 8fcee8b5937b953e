"""A workbook's instances: one for each visible sheet with a table."""

from collections.abc import Iterator
from dataclasses import replace

from knaplab.formats.cells.grid import Grid, quoted
from knaplab.formats.cells.workbook import names_rules, workbook_grids
from knaplab.formats.decoding import stem_of
from knaplab.formats.options import Options
from knaplab.formats.table.interpret import interpret
from knaplab.formats.table.layout import find_layout
from knaplab.formats.table.table import AS_RULE
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.messages import Remedy, give
from knaplab.model.questions import Question


def read_workbook(data: bytes, source: str, options: Options) -> tuple[list[Instance], list[str]]:
    grids, hidden, surveyed = workbook_grids(data, source, options.sheet)
    rules_notes: list[str] = []
    for name in [name for name in grids if names_rules(name) and name != options.sheet]:
        from knaplab.formats.stated.sources import with_sheet  # only these wait for the grammar

        if ruled := len(grids) > len({name, *hidden}) and with_sheet(grids[name], options.rules):
            options, rules_notes = replace(options, rules=ruled[0]), ruled[1]
        if ruled or options.sheet:
            del grids[name]
    visible = {name: grid for name, grid in grids.items() if name not in hidden}
    layouts = {
        name: found for name, grid in visible.items() if (found := find_layout(grid, options))
    }
    full = any(found.full for found in layouts.values())
    tables = {name: grids[name] for name, found in layouts.items() if found.full == full}
    tables = (options.rules and options.rules.sheets(visible)) or tables
    if not tables:  # the fullest sheet gives the most useful error
        tables = dict([max(visible.items(), key=lambda sheet: sheet[1].filled.sum())])
    others = {name: grid for name, grid in grids.items() if name not in tables}
    notes = [
        f"Left out sheet '{name}': {'hidden' if name in hidden else 'no table'}" for name in others
    ]
    instances = []
    for sheet, grid in tables.items():
        several = len(tables) > 1
        try:
            instance, understood = interpret(grid, sheet if several else stem_of(source), options)
        except InputError as error:
            raise error.or_else(
                *[give("sheet", "NAME", "to read one sheet only")] * several
            ) from None
        asked = [each for other in others.values() for each in _about(other, sheet)]
        if not surveyed:
            seen = "merged, hidden and struck-out cells cannot be seen in this kind of workbook"
            asked.append(Question("sheet", source, seen, (Remedy(None, (), "save it as XLSX"),)))
        instance.unread = instance.unread._replace(questions=(*instance.questions, *asked))
        instances.append(instance)
        notes += [f"Sheet: {sheet}", *understood]
    return instances, notes + rules_notes


def _about(grid: Grid, table: str) -> Iterator[Question]:
    rows = [" | ".join(filter(None, grid.row(row))) for row in grid.filled.nonzero()[0][:5]]
    held = [*rows, *grid.markup.comments.values()]
    if held or grid.markup.uncalculated:
        seen = f"not read, but holds {quoted('; '.join(held), 120) if held else 'formulas'}"
        ways = give("sheet", table, "to read that alone"), AS_RULE
        yield Question("sheet", grid.source, seen, ways)
