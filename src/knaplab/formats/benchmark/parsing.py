"""From a benchmark file's text to its instances."""

from collections import Counter

from knaplab.formats.benchmark.layouts import Record, check_layout
from knaplab.formats.benchmark.matrices import read_gk, read_mknap2, read_orlib, read_single
from knaplab.formats.benchmark.multidemand import read_multidemand
from knaplab.formats.benchmark.multiple_choice import read_multiple_choice
from knaplab.formats.benchmark.naming import instance_names, multidemand_stem
from knaplab.formats.benchmark.pisinger import read_csv, read_jooken, read_plain
from knaplab.formats.benchmark.recognition import is_multiple_choice, numeric_layout, titled_layout
from knaplab.formats.benchmark.tokens import Tokens, tidy
from knaplab.model.errors import InputError

_TITLED = {"mknap2": read_mknap2, "pisinger-csv": read_csv}
_ITEM_A_LINE = {"pisinger": read_plain, "jooken": read_jooken}


def parse_benchmark(text: str, source: str, layout: str | None = None) -> list[Record]:
    """Read every instance exactly. `source` is the file's name; `layout` overrides the guess."""
    if layout is not None:
        check_layout(layout)
    text = tidy(text)
    guessed, layout = layout is None, layout or titled_layout(text)
    if layout in _TITLED:
        return _distinctly_named(_TITLED[layout](text, source), source)
    if layout == "gk":
        records = [read_gk(text, source, guessed=guessed)]
    elif layout == "multiple-choice" or (guessed and is_multiple_choice(text)):
        records = [read_multiple_choice(text, source)]
    else:
        records = _read_numbers(Tokens(text, source), layout)
    if records[0].layout == "multidemand":
        return records
    instances = [record.instance for record in records]
    for instance, name in zip(instances, instance_names(source, instances), strict=True):
        instance.name = name
    return records


def _read_numbers(tokens: Tokens, layout: str | None) -> list[Record]:
    if not len(tokens):
        raise InputError(f"{tokens.source}: there are no numbers in the file")
    tokens.check_numbers()
    layout = layout or numeric_layout(tokens)
    if layout == "orlib":
        return read_orlib(tokens)
    if layout == "multidemand":
        return list(read_multidemand(tokens, multidemand_stem(tokens.source)))
    if layout in _ITEM_A_LINE:
        return [_ITEM_A_LINE[layout](tokens)]
    return [read_single(tokens, layout)]


def _distinctly_named(records: list[Record], source: str) -> list[Record]:
    name, count = Counter(record.instance.name for record in records).most_common(1)[0]
    if count > 1:
        raise InputError(f"{source}: {count} instances have the name '{name}'")
    return records
