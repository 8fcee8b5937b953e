"""Making every variable of a model a number of copies: whole, and from 0 or 1 up."""

import math
from collections import Counter
from fractions import Fraction

from knaplab.formats.mip.model import Exact, Model, Row, Terms, Variable, whole
from knaplab.model.errors import InputError
from knaplab.model.messages import Message
from knaplab.model.wording import listed

CONSTANT = "(constant)"


def whole_range(
    least: Exact | None, most: Exact | None, step: Exact
) -> tuple[int | None, int | None]:
    """The whole numbers `k` with `least <= k * step <= most`."""
    low, high = (least, most) if step > 0 else (most, least)
    unit = 1 if step == 1 else Fraction(step)
    return (
        None if low is None else math.ceil(low if unit == 1 else Fraction(low) / unit),
        None if high is None else math.floor(high if unit == 1 else Fraction(high) / unit),
    )


def as_copies(model: Model, notes: list[str]) -> tuple[Model, list[tuple[int, int]]]:
    """The same model, and the pairs of its variables that may not both be above 0."""
    model = _without_continuous(model, notes)
    variables = [Variable(v.name, *whole_range(v.least, v.most, 1)) for v in model.variables]
    rows = [row for row in model.rows if not _taken_as_bound(row, variables)]
    model = model._replace(variables=variables, rows=rows)
    opposites = _split_signs(model, notes)
    for column, (name, least, most, _) in enumerate(variables):
        assert least is not None
        if least > 1 or (most is not None and most < least):
            rows.append(Row(f"bounds of {name}", {column: 1}, least, most))
            variables[column] = Variable(name, 0, None if most is None else max(most, 0))
    if model.constant:
        model.objective[len(variables)] = model.constant
        variables.append(Variable(CONSTANT, 1, 1))
        notes.append(f"The objective's constant is the required item '{CONSTANT}'")
    return model._replace(constant=0), opposites


def _without_continuous(model: Model, notes: list[str]) -> Model:
    """Fixed ones are constants, and a row's own slack widens its limits; others are refused."""
    loose = {c: v for c, v in enumerate(model.variables) if not v.integer}
    if not loose:
        return model
    for row in model.rows:  # PuLP fills empty rows with a variable that one row sets to 0
        if len(row.terms) == 1 and row.least == row.most == 0 and (c := min(row.terms)) in loose:
            allowed = (loose[c].least or 0) <= 0 <= (loose[c].most or 0)
            loose[c] = loose[c]._replace(least=0, most=0) if allowed else loose[c]
    fixed = {c: v.least for c, v in loose.items() if v.least is not None and v.least == v.most}
    uses = Counter(column for row in model.rows for column in row.terms if column in loose)
    refused = [
        f"'{v.name}'"
        for c, v in loose.items()
        if c not in fixed and (c in model.objective or uses[c] > 1 or _is_empty(v))
    ]
    if refused or len(loose) == len(model.variables):
        names = refused or [f"'{v.name}'" for v in loose.values()]
        raise InputError(
            f"{listed(names)} {'is' if len(names) == 1 else 'are'} continuous; knaplab takes only "
            "binary and integer variables, so declare them as such, or use a MIP solver"
        )
    names = [f"'{variable.name}'" for variable in loose.values()]
    notes.append(f"Continuous, but fixed or mere slack, so moved into the limits: {listed(names)}")
    equated = {column for row in model.rows if row.least == row.most for column in row.terms}
    if idle := [f"'{v.name}'" for c, v in loose.items() if c not in fixed and c not in equated]:
        seen = f"not declared integer, so perhaps misspelt: {listed(idle)}"
        notes.append(Message(seen, "correct, declare or delete them"))
    kept = [column for column in range(len(model.variables)) if column not in loose]
    position = {column: k for k, column in enumerate(kept)}

    def moved(terms: Terms) -> Terms:
        return {position[c]: value for c, value in terms.items() if c in position}

    rows = [_widened(row, loose)._replace(terms=moved(row.terms)) for row in model.rows]
    constant = model.constant + sum(model.objective.get(c, 0) * x for c, x in fixed.items())
    variables = [model.variables[column] for column in kept]
    return Model(variables, moved(model.objective), rows, model.minimize, whole(constant))


def _is_empty(variable: Variable) -> bool:
    return (
        variable.least is not None and variable.most is not None and variable.least > variable.most
    )


def _widened(row: Row, loose: dict[int, Variable]) -> Row:
    least, most = row.least, row.most
    for column in row.terms.keys() & loose.keys():
        share = Row("", {}, loose[column].least, loose[column].most).times(row.terms[column])
        least = None if least is None or share.most is None else least - share.most
        most = None if most is None or share.least is None else most - share.least
    return row._replace(least=least, most=most)


def _taken_as_bound(row: Row, variables: list[Variable]) -> bool:
    """A row that cannot hold stays a row, so that the explanation can name it."""
    if len(row.terms) != 1:
        return False
    ((column, step),) = row.terms.items()
    name, least, most, _ = variables[column]
    low, high = whole_range(row.least, row.most, step)
    narrowed = Variable(
        name,
        max((x for x in (least, low) if x is not None), default=None),
        min((x for x in (most, high) if x is not None), default=None),
    )
    if _is_empty(narrowed) or len(variables) == 1:
        return False
    variables[column] = narrowed
    return True


def _split_signs(model: Model, notes: list[str]) -> list[tuple[int, int]]:
    """A variable that may be negative becomes two items, of which at most one is chosen."""
    variables, mirrors = model.variables, {}
    for column, (name, least, most, _) in enumerate(list(variables)):
        if least is None or least < 0:
            mirrors[column] = len(variables)
            fewest = 0 if most is None else max(-most, 0)
            variables[column] = Variable(name, 0, None if most is None else max(most, 0))
            variables.append(Variable(f"-{name}", fewest, None if least is None else -least))
    if not mirrors:
        return []
    for terms in (model.objective, *(row.terms for row in model.rows)):
        terms.update({mirrors[c]: -terms[c] for c in terms.keys() & mirrors.keys()})
    names = [f"'{variables[column].name}'" for column in mirrors.values()]
    notes.append(f"Negative values are copies of the items {listed(names)}")
    return list(mirrors.items())
