"""A result for people and programs to use: as CSV, XLSX or JSON."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from knaplab.formats.exact_json import to_json
from knaplab.formats.result_facts import Solved, describe
from knaplab.model.errors import InputError, unknown

KINDS = ("csv", "xlsx", "json")


def kind_of_export(path: Path) -> str:
    if (kind := path.suffix.lower().lstrip(".")) not in KINDS:
        raise InputError(f"{path}: the suffix must be .csv, .xlsx or .json")
    return kind


def export_results(solved: Sequence[Solved], kind: str) -> bytes:
    """A file with these results; `kind` is one of `KINDS`.

    An instance that comes several times has several selections, ranked in the order given.
    """
    if kind not in KINDS:
        raise InputError(unknown("export format", kind, KINDS))
    facts = [describe(*pair, rank) for pair, rank in zip(solved, _ranks(solved), strict=True)]
    if kind == "json":
        return "".join(f"{to_json(each)}\n" for each in facts).encode()
    # Imported here, as it needs Polars, which takes longer to load than a small table to solve.
    from knaplab.formats.export_tables import result_file

    return result_file(solved, facts, kind)


def _ranks(solved: Sequence[Solved]) -> list[int | None]:
    seen: Counter[int] = Counter()
    ranks: list[int | None] = []
    for instance, _ in solved:
        seen[id(instance)] += 1
        ranks.append(seen[id(instance)])
    return ranks if len(seen) < len(solved) else [None] * len(solved)
