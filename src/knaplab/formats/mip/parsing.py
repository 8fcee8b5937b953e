"""From the text of an LP or MPS file to its model, through HiGHS."""

import re
import tempfile
from pathlib import Path
from typing import Any

import highspy

from knaplab.formats.mip.model import Exact, Model, Row, Terms, Variable
from knaplab.formats.mip.sections import prepared_lp, prepared_mps, range_words
from knaplab.formats.mip.spellings import DROPPED, INFINITE, Spellings
from knaplab.model.errors import InputError
from knaplab.model.wording import listed

_LOSS = re.compile(r"ignored|same name")  # in the warnings after which HiGHS reads on regardless
_SEMI = (highspy.HighsVarType.kSemiContinuous, highspy.HighsVarType.kSemiInteger)


def parse_model(text: str, kind: str, *, literal: bool) -> tuple[Model, list[str]]:
    """The model, and notes on its reading. `literal` is as for `Spellings`."""
    text, minimize, notes = (prepared_lp if kind == "lp" else prepared_mps)(text)
    spellings = Spellings(text, kind, literal=literal)
    if spellings.shortened:
        pairs = [f"{long} as {short}" for long, short in spellings.shortened.items()]
        notes.append(f"Read floats by their shortest spelling: {listed(pairs, most=2)}")
    lp = _read(spellings, kind)
    variables = _variables(lp, spellings)
    costs = enumerate(map(float, lp.col_cost_))
    objective = {c: spellings.number(cost, "the objective") for c, cost in costs if cost}
    if minimize is None:
        minimize = lp.sense_ == highspy.ObjSense.kMinimize
    rows = _rows(lp, spellings, range_words(spellings.text) if kind == "mps" else {})
    constant = spellings.number(lp.offset_, "the objective's constant")
    return Model(variables, objective, rows, minimize, constant), notes


def _read(spellings: Spellings, kind: str) -> Any:
    highs, messages = highspy.Highs(), []
    highs.setOptionValue("log_to_console", False)
    highs.setOptionValue("small_matrix_value", DROPPED)
    highs.setOptionValue("large_matrix_value", INFINITE)
    highs.cbLogging.subscribe(lambda event: messages.append(event.message))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{kind}"
        path.write_text(spellings.text + "\n", "utf-8")
        try:
            failed = highs.readModel(str(path)) == highspy.HighsStatus.kError
        except (RuntimeError, ValueError, IndexError):  # its message may split a character
            failed = True
    fixed = [line for line in messages if "with spaces" in line]
    errors = [line for line in messages if line.startswith("ERROR")]
    if failed or errors:
        raise InputError(_plain([*fixed[:1], *errors, "HiGHS cannot read it"][0], str(path)))
    for line in messages:
        if line.startswith("WARNING") and _LOSS.search(line):
            raise InputError(f"HiGHS would read another model: {_plain(line, str(path))}")
    if fixed and spellings.originals:
        raise InputError("names with spaces and very small numbers cannot be read together")
    if highs.getModel().hessian_.dim_:
        raise InputError("the objective is quadratic; knaplab solves linear models")
    return highs.getLp()


def _plain(message: str, path: str) -> str:
    """A message of HiGHS in one line, with its place and its advice."""
    first = re.sub(r"^(ERROR|WARNING): *", "", message.split("\n")[0]).replace(path, "the file")
    line = re.search(rf"{re.escape(path)}:([0-9]+):", message)
    advice = re.search(r"= help: (.*)", message)
    return (f"line {line[1]}: " if line else "") + first + (f"; {advice[1]}" if advice else "")


def _names(found: list[str], count: int, letter: str, spellings: Spellings) -> list[str]:
    names = found if len(found) == count else [""] * count
    given = ("" if name.startswith("HiGHS_R") else name.strip() for name in names)
    return [spellings.originals.get(n, n) or f"{letter}{k}" for k, n in enumerate(given, 1)]


def _variables(lp: Any, spellings: Spellings) -> list[Variable]:
    names = _names(lp.col_names_, lp.num_col_, "x", spellings)
    kinds = lp.integrality_ or [highspy.HighsVarType.kContinuous] * len(names)
    variables = []
    for name, least, most, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        if kind in _SEMI:
            raise InputError(f"'{name}' is semi-continuous; knaplab takes only integer variables")
        bounds = spellings.limit(least, f"'{name}'"), spellings.limit(most, f"'{name}'")
        variables.append(Variable(name, *bounds, kind == highspy.HighsVarType.kInteger))
    return variables


def _rows(lp: Any, spellings: Spellings, widths: dict[str, str]) -> list[Row]:
    names = _names(lp.row_names_, lp.num_row_, "r", spellings)
    places = [f"'{name}'" for name in names]
    terms: list[Terms] = [{} for _ in names]
    matrix = lp.a_matrix_
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    for column in range(lp.num_col_):
        for at in range(starts[column], starts[column + 1]):
            terms[indices[at]][column] = spellings.number(values[at], places[indices[at]])
    return [
        Row(name, row, *_limits(least, most, widths.get(name), spellings, f"'{name}'"))
        for name, row, least, most in zip(names, terms, lp.row_lower_, lp.row_upper_, strict=True)
    ]


def _limits(
    least: float, most: float, width: str | None, spellings: Spellings, where: str
) -> tuple[Exact | None, Exact | None]:
    """HiGHS works out the far end of a range in floats, so that is done again."""
    if least >= INFINITE or most <= -INFINITE:
        raise InputError(f"{where}: its limit is infinite, and can never be met")
    if width and re.fullmatch(r"[+-]?[0-9]*\.?[0-9]*([eE][+-]?[0-9]+)?", width):
        step = abs(float(width))
        low, high, exact = map(spellings.written, (least, most, step))
        if exact is not None and low is not None and least + step == most:
            return low, low + exact
        if exact is not None and high is not None and most - step == least:
            return high - exact, high
    return spellings.limit(least, where), spellings.limit(most, where)
