"""An instance in the LP and free MPS formats, in the forms that all common solvers read alike."""

from collections.abc import Iterator
from decimal import Decimal

from knaplab.formats.mip.formulation import labels_of, model_of
from knaplab.formats.mip.legend import OBJECTIVE, Legend
from knaplab.formats.mip.model import Exact, Model, Row, Terms, Variable, places_of, size
from knaplab.model.instance import Instance

TERMS_A_LINE = 6  # readers limit the length of a line
SAFE_PLACES = 5  # solvers overlook an excess of about 1e-6
SAFE_DIGITS = 8  # and drop or refuse coefficients much further than this from 1


def format_lp(instance: Instance) -> str:
    model, legend = _prepared(instance, minimize=instance.minimize)
    names = [variable.name for variable in model.variables]
    lines = [f"\\ {line}" for line in legend.lines()]
    lines.append("Minimize" if model.minimize else "Maximize")
    lines += [*_lp_terms(OBJECTIVE, _full_objective(model), names), "Subject To"]
    for row in model.rows:
        kind, limit = _limit(row)
        sign = {"L": "<=", "G": ">=", "E": "="}[kind]
        lines += [*_lp_terms(row.name, row.terms, names), f"  {sign} {limit}"]
    general = [v for v in model.variables if (v.least, v.most) != (0, 1)]
    if general:
        lines += ["Bounds", *map(_lp_bounds, general), "General", *(f" {v.name}" for v in general)]
    if binary := [f" {v.name}" for v in model.variables if (v.least, v.most) == (0, 1)]:
        lines += ["Binary", *binary]
    return "\n".join([*lines, "End", ""])


def format_mps(instance: Instance) -> str:
    # MPS itself only minimises: CBC ignores an OBJSENSE section, and GLPK refuses it.
    model, legend = _prepared(instance, minimize=True)
    entries: list[list[str]] = [[] for _ in model.variables]
    for row in (Row(OBJECTIVE, _full_objective(model)), *model.rows):
        for column, value in row.terms.items():
            entries[column].append(f"    {model.variables[column].name} {row.name} {_text(value)}")
    limits = [(row.name, *_limit(row)) for row in model.rows]
    lines = [f"* {line}" for line in legend.lines()]
    lines += ["NAME knapsack FREE", "ROWS", f" N  {OBJECTIVE}"]  # CBC needs the word FREE
    lines += [f" {kind}  {name}" for name, kind, _ in limits]
    lines += ["COLUMNS", "    MARKER 'MARKER' 'INTORG'"]
    lines += [entry for column in entries for entry in column]
    lines += ["    MARKER 'MARKER' 'INTEND'", "RHS"]
    lines += [f"    RHS {name} {limit}" for name, _, limit in limits]
    lines.append("BOUNDS")
    for name, least, most, _ in model.variables:
        lines += [f" LO BOUND {name} {least}"] * bool(least)  # first, or SCIP forgets an UP of 1
        lines.append(f" PL BOUND {name}" if most is None else f" UP BOUND {name} {most}")
    return "\n".join([*lines, "ENDATA", ""])


def _prepared(instance: Instance, minimize: bool) -> tuple[Model, Legend]:
    model = model_of(instance)
    factors = {row.name: _factor(row.terms, row.least, row.most) for row in model.rows}
    faint = max(map(size, model.objective.values()), default=1) < 0.001
    aim = _factor(model.objective) if faint else Decimal(1)
    factors = {OBJECTIVE: aim if minimize == model.minimize else -aim, **factors}
    labels = {"instance": instance.name, **labels_of(instance)}
    legend = Legend(labels, {name: factor for name, factor in factors.items() if factor != 1})
    return legend.applied(model), legend


def _factor(terms: Terms, *limits: Exact | None) -> Decimal:
    """The power of ten that lifts a row's finest step clear of a solver's tolerances."""
    numbers = [*terms.values(), *filter(None, limits)]
    if (places := places_of(numbers)) <= SAFE_PLACES:
        return Decimal(1)
    sizes = list(map(size, numbers))
    lowest, highest = Decimal(min(sizes)).adjusted(), Decimal(max(sizes)).adjusted()
    return Decimal(1).scaleb(max(min(places, SAFE_DIGITS - highest), -SAFE_DIGITS - lowest, 0))


def _full_objective(model: Model) -> Terms:
    """Listing every variable fixes their order."""
    return {column: model.objective.get(column, 0) for column in range(len(model.variables))}


def _text(number: Exact) -> str:
    return str(number) if isinstance(number, int) else format(number.normalize(), "f")


def _limit(row: Row) -> tuple[str, str]:
    if row.most is None:
        return "G", _text(row.least or 0)
    return "L" if row.least is None else "E", _text(row.most)


def _lp_terms(name: str, terms: Terms, names: list[str]) -> Iterator[str]:
    yield f" {name}:"
    parts = [f"{'-' if x < 0 else '+'} {_text(size(x))} {names[c]}" for c, x in terms.items()]
    for start in range(0, len(parts) or 1, TERMS_A_LINE):
        yield "  " + (" ".join(parts[start : start + TERMS_A_LINE]) or "0 x1")


def _lp_bounds(variable: Variable) -> str:
    name, least, most, _ = variable
    return f" {name} >= {least}" if most is None else f" {least} <= {name} <= {most}"
