"""An instance as a linear model, and the way back from a model that was made so.

Items are `x1`, `x2`, ... and resources `r1`, `r2`, ..., as the formats restrict names.
"""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from knaplab.formats.mip.model import Exact, Model, Row, Terms, Variable, whole
from knaplab.formats.mip.vectors import as_vector
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import UNLIMITED_COPIES, check_size
from knaplab.model.numbers import to_decimal
from knaplab.model.problem import Ints
from knaplab.model.reduction import NothingFits
from knaplab.model.reduction.narrowing import narrow
from knaplab.model.statement import keywords_of

LOOSEST_LINK = 1000  # with more copies, a solver's tolerance could let one through unchosen
LOWER_SIDE = "_min"  # a range is two rows, as not every reader knows ranges


def model_of(instance: Instance) -> Model:
    profits, weights, _, profit_places, row_places = instance.scaled
    stated = keywords_of(instance)
    # Bounds that cross are an error to some solvers, so that clash is a row.
    unavailable = instance.required & (instance.quantities == 0)
    spans = zip(
        (instance.required & ~unavailable).tolist(), instance.quantities.tolist(), strict=True
    )
    variables = [
        Variable(f"x{item + 1}", int(least), None if most == UNLIMITED_COPIES else most)
        for item, (least, most) in enumerate(spans)
    ]
    rows = [
        Row(f"r{i + 1}", _terms(weights[i], row_places[i]), *limits)
        for i, limits in enumerate(zip(stated["minimums"], stated["capacities"], strict=True))
    ]
    if instance.excluded.any():
        rows.append(Row("excluded", _terms(instance.excluded.astype(int), 0), most=0))
    if unavailable.any():
        rows.append(Row("required", _terms(unavailable.astype(int), 0), least=1))
    switches = list(range(instance.items))
    for item, most in _link_limits(instance).items():
        switches[item] = switch = len(variables)
        variables.append(Variable(f"y{item + 1}"))
        rows.append(Row(f"link{item + 1}", {item: 1, switch: -most}, most=0))
        rows.append(Row(f"used{item + 1}", {item: 1, switch: -1}, least=0))
    rows += _counting_rows(instance, switches)
    sides = [side for row in rows for side in _sides(row)] or [Row("nothing", {}, most=0)]
    return Model(variables, _terms(profits, profit_places), sides, instance.minimize)


def labels_of(instance: Instance) -> dict[str, str]:
    """What the model's names stand for."""
    kinds = {"x": instance.item_names, "r": instance.resource_names, "group": instance.per_group}
    pairs = ((f"{kind}{k}", label) for kind in kinds for k, label in enumerate(kinds[kind], 1))
    return {name: label for name, label in pairs if name != label}


def instance_behind(model: Model, labels: Mapping[str, str], name: str) -> Instance | None:
    """The instance of which this is the model; None if there is none, as after an edit."""
    try:
        instance = Instance(**_keywords(model, labels), name=name, allow_negative=True)
        again = model_of(instance)
    except (InputError, LookupError, ValueError):
        return None
    return instance if again == model else None


def _terms(units: Ints, places: int) -> Terms:
    items = np.flatnonzero(units)
    values = units[items].tolist()
    exact = [whole(to_decimal(unit, places)) for unit in values] if places else values
    return dict(zip(items.tolist(), exact, strict=True))


def _link_limits(instance: Instance) -> dict[int, int]:
    """Rules count items and not copies, so each such item gets a switch: its most copies."""
    counted = np.unique(instance.counted_groups.members)
    counted = counted[instance.quantities[counted] > 1]
    most = instance.quantities[counted]
    if (loose := most > LOOSEST_LINK).any():
        try:
            most[loose] = np.maximum(narrow(instance).most[counted[loose]], 1)
        except NothingFits:
            most[loose] = LOOSEST_LINK
    return dict(zip(counted.tolist(), most.tolist(), strict=True))


def _counting_rows(instance: Instance, switches: list[int]) -> Iterator[Row]:
    def counting(name: str, items: Any, least: int, most: int | None) -> Row:
        terms: Terms = {switches[item]: 1 for item in items}
        return Row(name, terms, least if least or not most else None, most)

    for number, (label, members) in enumerate(instance.group_members().items(), 1):
        yield counting(f"group{number}", members.tolist(), *instance.per_group[label])
    if instance.count:
        yield counting("count", range(instance.items), *instance.count)
    for number, (item, needed) in enumerate(instance.requires.tolist(), 1):
        yield Row(f"requires{number}", {switches[item]: 1, switches[needed]: -1}, most=0)
    for number, pair in enumerate(instance.conflicts.tolist(), 1):
        yield counting(f"conflict{number}", pair, 0, 1)


def _sides(row: Row) -> Iterator[Row]:
    if row.least is not None and row.most is not None and row.least != row.most:
        yield row._replace(least=None)
        yield row._replace(name=row.name + LOWER_SIDE, most=None)
    elif row.least is not None or row.most is not None:
        yield row


def _keywords(model: Model, labels: Mapping[str, str]) -> dict[str, Any]:
    """What the names suggest; `instance_behind` checks that it is what the model says."""
    items = [variable for variable in model.variables if variable.name.startswith("x")]
    item_of = [int(variable.name[1:]) - 1 for variable in model.variables]
    merged: dict[str, Row] = {}
    for row in model.rows:
        upper = merged.get(name := row.name.removesuffix(LOWER_SIDE))
        merged[name] = upper._replace(least=row.least) if upper else row

    def of_kind(kind: str) -> list[Row]:
        return [row for name, row in merged.items() if re.fullmatch(f"{kind}[0-9]*", name)]

    def marked(kind: str) -> Any:
        return np.isin(np.arange(len(items)), [c for row in of_kind(kind) for c in row.terms])

    def span(row: Row) -> tuple[Exact, Exact | None]:
        return row.least or 0, row.most

    def pairs(kind: str) -> list[list[int]]:
        ordered = (sorted(row.terms, key=lambda c: -row.terms[c]) for row in of_kind(kind))
        return [[item_of[column] for column in columns] for columns in ordered]

    groups: list[list[str]] = [[] for _ in items]
    per_group = {}
    for row in of_kind("group"):
        label = labels.get(row.name, row.name)
        label = label if label not in per_group else f"{label} ({row.name})"
        per_group[label] = span(row)
        for column in row.terms:
            groups[item_of[column]].append(label)
    resources = of_kind("r")
    check_size(len(items), len(resources))
    return {
        "profits": as_vector(model.objective, len(items), "the objective"),
        "weights": [as_vector(row.terms, len(items), row.name) for row in resources],
        "capacities": [row.most for row in resources],
        "minimums": [row.least for row in resources],
        "item_names": [labels.get(item.name, item.name) for item in items],
        "resource_names": [labels.get(row.name, row.name) for row in resources],
        "minimize": model.minimize,
        "required": marked("required") | [item.least == 1 for item in items],
        "excluded": marked("excluded"),
        "quantities": [math.inf if item.most is None else item.most for item in items],
        "groups": groups,
        "per_group": per_group,
        "count": next(map(span, of_kind("count")), None),
        "requires": pairs("requires"),
        "conflicts": pairs("conflict"),
    }
