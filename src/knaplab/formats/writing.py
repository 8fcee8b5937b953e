"""Writing instances, in any format that knaplab reads and in two for MIP solvers."""

from collections.abc import Sequence
from pathlib import Path

from knaplab.formats.benchmark import LAYOUTS, format_benchmark
from knaplab.formats.mip import format_lp, format_mps
from knaplab.formats.sheets import to_delimited, to_workbook
from knaplab.formats.table.writing import table_columns
from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance, later_aims, table_items

_SEPARATORS = {"csv": ",", "tsv": "\t"}
_MODELS = {"lp": format_lp, "mps": format_mps}
_SUFFIXES = {kind: kind for kind in (*_SEPARATORS, "xlsx", *_MODELS)} | {"txt": "orlib"}
FORMATS = (*_SEPARATORS, "xlsx", *_MODELS, *LAYOUTS)


def format_of(path: Path) -> str:
    """The format that a file's suffix stands for."""
    if kind := _SUFFIXES.get(path.suffix.lower().lstrip(".")):
        return kind
    raise InputError(
        f"{path}: the suffix names no format; use one of .{', .'.join(_SUFFIXES)}, or give --to"
    )


def format_instances(instances: Sequence[Instance], kind: str) -> bytes:
    if kind not in FORMATS:
        raise InputError(unknown("format", kind, FORMATS))
    for each in () if kind in _MODELS else instances:
        if each.stated and (
            each.items != table_items(each) or each.stated.assigned or later_aims(each)
        ):
            raise InputError(
                f"the {kind} format cannot hold all the rules of '{each.name}', such as 'assign', "
                "'else' and 'then'; keep them beside the table, or write lp or mps"
            )
    if kind in LAYOUTS:
        return format_benchmark(instances, kind).encode()
    if kind == "xlsx":
        return to_workbook([(each.name, table_columns(each, None)) for each in instances])
    if len(instances) != 1:
        raise InputError(
            f"the {kind} format holds one instance, not {len(instances)}; write one at a time "
            f"(such as '{instances[0].name}'), or use xlsx or orlib"
        )
    if kind in _MODELS:
        return _MODELS[kind](instances[0]).encode()
    return to_delimited(table_columns(instances[0], _SEPARATORS[kind]), _SEPARATORS[kind])
