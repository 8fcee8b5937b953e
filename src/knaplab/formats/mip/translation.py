"""From any 0-1 or integer model to an instance, in which rows that only count become rules."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from knaplab.formats.mip.domains import as_copies, whole_range
from knaplab.formats.mip.model import Model, Row, Variable
from knaplab.formats.mip.vectors import as_vector, within_grid
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import MAX_CELLS, MAX_CONSTRAINTS
from knaplab.model.rules import Range
from knaplab.model.wording import plural

FEW_ROWS = 50  # up to here, a row of equal weights other than 1 is more likely meant as a budget


@dataclass
class _Rules:
    variables: list[Variable]
    any_step: bool
    conflicts: list[tuple[int, int]]
    requires: list[tuple[int, int]] = field(default_factory=list)
    groups: dict[str, tuple[list[int], Range]] = field(default_factory=dict)
    count: Range | None = None

    def take(self, row: Row) -> bool:
        """State the row as rules, if some say exactly the same."""
        if len(row.terms) < 2:
            return False
        if len({value > 0 for value in row.terms.values()}) == 1:
            return self._counts(row)
        sides = [row._replace(least=None)] * (row.most is not None)
        sides += [row.times(-1)._replace(least=None)] * (row.least is not None)
        found = list(map(self._dependencies, sides))
        if None in found:
            return False
        self.requires += [pair for pairs in found for pair in pairs or ()]
        return True

    def keywords(self) -> dict[str, Any]:
        labels: list[list[str]] = [[] for _ in self.variables]
        for label, (members, _) in self.groups.items():
            for member in members:
                labels[member].append(label)
        per_group = {label: allowed for label, (_, allowed) in self.groups.items()}
        pairs = {"requires": self.requires, "conflicts": self.conflicts}
        return {"groups": labels, "per_group": per_group, "count": self.count, **pairs}

    def _is_binary(self, column: int) -> bool:
        return self.variables[column].most in (0, 1)

    def _counts(self, row: Row) -> bool:
        members, (step, *others) = list(row.terms), set(row.terms.values())
        if others or (abs(step) != 1 and not self.any_step):
            return False
        least, most = whole_range(row.least, row.most, step)
        least = max(least or 0, 0)
        if not all(map(self._is_binary, members)) or (most is not None and most < least):
            return False
        everything = len(members) == len(self.variables)
        if everything and not least:
            return False  # as a capacity, it leaves the instance plain
        if everything and self.count is None:
            self.count = (least, most)
        elif len(members) == 2 and (least, most) == (0, 1):
            self.conflicts.append((members[0], members[1]))
        else:
            label = row.name if row.name not in self.groups else f"{row.name} ({len(self.groups)})"
            self.groups[label] = (members, (least, most))
        return True

    def _dependencies(self, row: Row) -> list[tuple[int, int]] | None:
        """The pairs, if `terms <= most` says: any of these only with all of those."""
        assert row.most is not None
        users = {column: value for column, value in row.terms.items() if value > 0}
        enablers = {column: -value for column, value in row.terms.items() if value < 0}
        copies = [self.variables[column].most for column in users]
        if None in copies or min(len(users), len(enablers)) > 1 or row.most < 0:
            return None
        fullest = sum(
            value * (most or 0) for value, most in zip(users.values(), copies, strict=True)
        )
        room = row.most + sum(enablers.values())
        all_allow_all = fullest <= room
        one_less_allows_none = min(users.values()) > room - min(enablers.values())
        if all_allow_all and one_less_allows_none and all(map(self._is_binary, enablers)):
            return [(user, enabler) for user in users for enabler in enablers]
        return None


def instance_of(
    model: Model, labels: Mapping[str, str], name: str, resources: Collection[str] = ()
) -> tuple[Instance, list[str]]:
    """The instance, and notes on how it was made. Rows named in `resources` stay rows."""
    notes: list[str] = []
    if not model.variables:
        raise InputError("the model has no variables")
    variables = [v._replace(name=labels.get(v.name, v.name)) for v in model.variables]
    named = [row._replace(name=labels.get(row.name, row.name)) for row in model.rows]
    model, opposites = as_copies(model._replace(variables=variables, rows=named), notes)
    rules, items = _Rules(model.variables, len(named) > FEW_ROWS, opposites), len(model.variables)
    limiting = [row for row in model.rows if row.least is not None or row.most is not None]
    rows = [row for row in limiting if row.name in resources or not rules.take(row)]
    if taken := len(limiting) - len(rows):
        notes.append(f"Read as groups, counts, dependencies or conflicts: {plural(taken, 'row')}")
    if len(rows) > (most := min(MAX_CONSTRAINTS, MAX_CELLS // items)):
        raise InputError(
            f"{len(rows):,} rows are neither groups, dependencies nor conflicts (the last is "
            f"'{rows[-1].name}'); with {items:,} variables the limit is {most:,}"
        )
    tally = Row("copies", dict.fromkeys(range(items), 1))  # an instance needs a row
    rows = [within_grid(row, notes) for row in rows] or [tally]
    objective = within_grid(Row("the objective", model.objective), notes)
    instance = Instance(
        as_vector(objective.terms, items, "the objective"),
        [as_vector(row.terms, items, f"'{row.name}'") for row in rows],
        [row.most for row in rows],
        minimums=[row.least for row in rows],
        name=name,
        item_names=[variable.name for variable in model.variables],
        resource_names=[row.name for row in rows],
        allow_negative=True,
        minimize=model.minimize,
        required=[variable.least == 1 for variable in model.variables],
        quantities=[math.inf if v.most is None else v.most for v in model.variables],
        **rules.keywords(),
    )
    return instance, notes
