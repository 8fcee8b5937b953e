"""Results made elsewhere, checked and brought into the form of a study's own runs."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from decimal import Decimal
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from knaplab.experiment.config import Imported, Study
from knaplab.experiment.planning.settings import Setting
from knaplab.formats.imported_results import Row, copies, read_results
from knaplab.model.check import audit
from knaplab.model.errors import InputError, unknown
from knaplab.model.instance import Instance
from knaplab.model.numbers import to_decimal, to_text

UNCHECKED = "unchecked"
UNKNOWN_CPU = "a machine not stated"
FLOAT_ERROR = Decimal("1e-12")  # relative: a value that went through a sum of floats


class Group(NamedTuple):
    """One solver's rows of one table."""

    solver: str
    source: str
    rows: list[Row]

    @property
    def label(self) -> str:
        """The mark is part of the name, so that no table, chart or export can lose it."""
        if not any(map(_is_unchecked, self.rows)):
            return self.solver
        partly = any(row.selection for row in self.rows)
        return f"{self.solver} ({'partly ' * partly}{UNCHECKED})"


def planned_imports(
    study: Study, instances: set[str], settings: Sequence[Setting], source: str, notices: list[str]
) -> list[str]:
    """The tables' digests. They are read now, so that a mistake shows before any run is made."""
    taken = {name for setting in settings for name in (setting.solver, setting.label)}
    try:
        notices += read_groups(study.imported, instances, taken)[1]
    except InputError as error:
        raise InputError(f"{source}: imported: {error}") from None
    return [hashlib.sha256(Path(table.file).read_bytes()).hexdigest() for table in study.imported]


def read_groups(
    tables: Sequence[Imported], instances: Collection[str], taken: Collection[str] = ()
) -> tuple[list[Group], list[str]]:
    """The rows on these instances, and notices. `taken` names the study's solvers and settings."""
    groups: dict[str, Group] = {}
    notices: list[str] = []
    for table in tables:
        rows, unused = read_results(Path(table.file))
        if others := [row for row in rows if row.instance not in instances]:
            cause = unknown("instance", others[0].instance, instances)
            if len(others) == len(rows):
                raise InputError(f"{others[0].where}: {cause}; no row names one of the study's")
            notices.append(
                f"{table.file}: {len(others):,} of {len(rows):,} rows are left out, as their "
                f"instances are not in the study, such as '{others[0].instance}'"
            )
        if unused:
            listed = ", ".join(unused[:5]) + ", ..." * (len(unused) > 5)
            notices.append(f"{table.file}: these columns are not read: {listed}")
        for row in (row for row in rows if row.instance in instances):
            name = _solver_name(row, table)
            group = groups.setdefault(name, Group(name, table.file, []))
            if name in taken or group.source != table.file:
                raise InputError(
                    f"{row.where}: the study already has a solver called '{name}'; "
                    "give this table a 'label' of its own"
                )
            group.rows.append(row)
    for group in groups.values():
        _number_seeds(group.rows)
        if unchecked := sum(map(_is_unchecked, group.rows)):
            notices.append(
                f"{group.label}: {unchecked:,} of its {len(group.rows):,} rows in {group.source} "
                "have no selection, so their values could not be checked"
            )
    return list(groups.values()), notices


def shard_rows(group: Group, instance_of: Callable[[str], Instance]) -> Iterator[dict[str, Any]]:
    """Only a checked row has a `scaled_value`, and so can become a reference value."""
    for row in group.rows:
        fields = {"instance": row.instance, "seed": row.seed, "source": group.source, **row.efforts}
        fields["cpu"] = fields["cpu"] or UNKNOWN_CPU
        if row.selection is not None:
            fields |= _checked(row, instance_of(row.instance))
        elif row.value is not None:
            fields |= {"status": UNCHECKED, "value": float(row.value)}
            fields["exact_value"] = f"{row.value:f}"
        else:
            fields["status"] = "unknown"
        yield fields


def _checked(row: Row, instance: Instance) -> dict[str, Any]:
    counts = np.array(copies(row, instance.items), np.int64)
    units, _, faults = audit(instance, counts)
    if faults:
        raise InputError(f"{row.where}: the selection is infeasible on {row.instance}: {faults[0]}")
    places = instance.scaled.profit_places
    value, text = to_decimal(units, places), to_text(units, places)
    if row.value is not None:
        error, half_a_unit = abs(row.value - value), to_decimal(5, places + 1)
        if float(row.value) != float(value) and error > min(FLOAT_ERROR * abs(value), half_a_unit):
            raise InputError(
                f"{row.where}: the value is {row.value:f}, but the selection is worth {text}"
            )
    return {
        "status": "feasible",
        "value": float(value),
        "exact_value": text,
        "scaled_value": units,
        "selected": (counts > 0).tolist(),
        "counts": counts.tolist() if (instance.quantities > 1).any() else None,
    }


def _is_unchecked(row: Row) -> bool:
    return row.selection is None and row.value is not None


def _solver_name(row: Row, table: Imported) -> str:
    if row.solver and table.label and row.solver != table.label:
        return f"{table.label}: {row.solver}"
    return row.solver or table.label or Path(table.file).stem


def _number_seeds(rows: list[Row]) -> None:
    """Rows without one get the first that are free on their instance."""
    used: dict[str, dict[int, Row]] = defaultdict(dict)
    for row in rows:
        if row.seed is not None and used[row.instance].setdefault(row.seed, row) is not row:
            first = used[row.instance][row.seed].where.rpartition(", ")[2]
            raise InputError(f"{row.where}: the same solver, instance and seed as in {first}")
    counters: dict[str, Iterator[int]] = defaultdict(count)
    for place, row in enumerate(rows):
        if row.seed is None:
            free = next(seed for seed in counters[row.instance] if seed not in used[row.instance])
            rows[place] = row._replace(seed=free)
