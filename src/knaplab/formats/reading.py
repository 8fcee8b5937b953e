"""Reading any file that holds instances, told apart by content and never by its suffix."""

from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from knaplab.formats.benchmark import LAYOUTS, looks_like_benchmark, parse_benchmark
from knaplab.formats.cautions import warn_of
from knaplab.formats.cells.delimited import delimited_grid
from knaplab.formats.decoding import check_bytes, decode, is_workbook, read_bytes, stem_of, unpacked
from knaplab.formats.mip import MODEL_FORMATS, model_format
from knaplab.formats.options import TABLE, Options, counts_of_groups
from knaplab.formats.table.building.amounts import Style, read_limit
from knaplab.formats.table.interpret import interpret
from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.model.messages import Message, give
from knaplab.model.statement import changed, keywords_of


class Reading(NamedTuple):
    instances: list[Instance]
    notes: list[str]  # how the file was understood, in lines of plain text


def read(path: str | PathLike[str], **options: Any) -> list[Instance]:
    """The instances in a table (CSV, TSV, XLSX) or a benchmark file.

    The options are those of the command line, such as `profit="NPV"`, `ignore=["Rank"]`
    `capacities={"cost": 300}` and `count=(2, 4)`. `rules` has rules in words: a text, a `Path`, or
    a list of these. It warns of each open question, of other
    columns that it leaves out unasked, and if it rounds numbers.
    """
    instances, notes = read_file(path, **options)
    warn_of(instances, notes, path)
    return instances


def read_file(path: str | PathLike[str], data: bytes | None = None, **options: Any) -> Reading:
    """Like `read`, and say how the file was understood. With `data`, `path` only names it."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    settings = options_of(options)
    reading = _read(path, data, settings)
    for instance in reading.instances if settings.strict else ():
        instance.unread.refuse()
    return reading


def options_of(given: dict[str, Any]) -> Options:
    if given.get("rules") is not None:
        from knaplab.formats.stated.sources import rules_given  # only these wait for the grammar

        given = given | {"rules": rules_given(given["rules"])}
    return Options.of(given)


def _read(path: str | PathLike[str], data: bytes | None, settings: Options) -> Reading:
    if settings.format not in (None, TABLE, *LAYOUTS, *MODEL_FORMATS):
        raise InputError(unknown("format", settings.format, (TABLE, *LAYOUTS, *MODEL_FORMATS)))
    source = str(path)
    data = read_bytes(Path(path)) if data is None else unpacked(data, source)
    check_bytes(len(data), source)
    if is_workbook(data):
        return _read_workbook(data, source, settings)
    text, notes = decode(data, source, settings.encoding)
    if not text or text.isspace():
        raise InputError(f"{source}: the file is empty")
    if (kind := settings.format or model_format(text)) in MODEL_FORMATS:
        return _read_model(text, source, kind, settings)
    titled = text[:200].partition("\n")[0].strip(' "').lower() == str(settings.profit).lower()
    guessed = not settings.format and not titled and looks_like_benchmark(text)
    if settings.format in LAYOUTS or guessed:
        return _read_benchmark(text, source, settings)
    if settings.sheet is not None:
        raise InputError(f"{source} is a text file, and has no sheets", option="sheet")
    grid = delimited_grid(text, source, settings.separator)
    del data, text  # a large file need not be held three times
    instance, understood = interpret(grid, stem_of(source), settings)
    return Reading([instance], notes + understood)


def pick(instances: list[Instance], name: str, source: object) -> Instance:
    """The instance of that name."""
    for instance in instances:
        if instance.name == name:
            return instance
    names = [instance.name for instance in instances]
    raise InputError(f"{source}: {unknown('instance', name, names)}")


def _read_workbook(data: bytes, source: str, options: Options) -> Reading:
    """Each sheet with a table is an instance."""
    from knaplab.formats.table.workbooks import read_workbook  # only these wait for Polars

    if options.format not in (None, TABLE):
        raise InputError(f"{source}: this is a workbook, not a text in the {options.format} layout")
    return Reading(*read_workbook(data, source, options))


def _refuse_table_options(source: str, what: str, options: Options) -> None:
    if misplaced := options.for_tables():
        raise InputError(
            f"{source}: the option '{misplaced[0]}' is for tables, and this is {what}",
            give("format", TABLE, "if it is a table"),
        )


def _read_model(text: str, source: str, kind: str, options: Options) -> Reading:
    from knaplab.formats.mip.reading import read_model  # only such files wait for it

    _refuse_table_options(source, f"an {kind.upper()} file", options)
    instance, notes = read_model(text, source, kind, [*options.capacities, *options.minimums])
    return _with_flags([instance], notes, source, options)


def _read_benchmark(text: str, source: str, options: Options) -> Reading:
    _refuse_table_options(source, "a benchmark file", options)
    records = parse_benchmark(text, source, options.format)
    instances = [record.instance for record in records]
    count = "one instance" if len(records) == 1 else f"{len(records)} instances"
    notes: list[str] = [
        Message(f"Layout: {records[0].layout}, {count}", give("format", "NAME", "for another"))
    ]
    return _with_flags(instances, notes, source, options)


def _with_flags(
    instances: list[Instance], notes: list[str], source: str, options: Options
) -> Reading:
    """The limits and rules that the user adds to a file that is no table."""
    for what, given in (("Capacities", options.capacities), ("Minimums", options.minimums)):
        notes += [f"{what}: as given for {', '.join(given)}"] * bool(given)
    if any(
        (options.capacities, options.minimums, options.minimize, options.count, options.per_group)
    ):
        instances = [_with_rules(instance, source, options) for instance in instances]
    return Reading(instances, notes)


def _with_rules(instance: Instance, source: str, options: Options) -> Instance:
    keywords = keywords_of(instance)
    signed = keywords["allow_negative"] = bool(keywords["allow_negative"] or options.allow_negative)
    rows = {name: row for row, name in enumerate(instance.resource_names)}
    for key in ("capacities", "minimums"):
        for resource, amount in getattr(options, key).items():
            if resource not in rows:
                raise InputError(unknown("resource", resource, rows), option=key)
            limit = read_limit(key, resource, amount, Style(".", ""), signed)
            keywords[key][rows[resource]] = limit
    keywords["minimize"] = instance.minimize or bool(options.minimize)
    keywords["count"] = options.count or instance.count
    keywords["per_group"] = counts_of_groups(instance.per_group, options.per_group, source)
    return changed(instance, **keywords)
