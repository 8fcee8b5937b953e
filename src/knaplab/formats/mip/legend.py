"""The comments that open our files: what names stand for, and by what rows were multiplied."""

import ast
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from knaplab.formats.mip.model import Model, Row

OBJECTIVE = "objective"
LONGEST_LABEL = 200  # readers limit the length of a line
_TITLE = "Written by knaplab"
_QUOTED = r"""('(?:[^'\\\n]|\\[\\'tnrxuU])*'|"(?:[^"\\\n]|\\[\\'tnrxuU])*")"""
_LABEL = re.compile(rf"^[\\*] (\w+): {_QUOTED} *$", re.MULTILINE)
_FACTOR = re.compile(r"^[\\*] (\w+) is multiplied by (-?10{0,40}) *$", re.MULTILINE)
_OURS = re.compile(rf"\s*[\\*] {_TITLE}\b")


class Legend(NamedTuple):
    """Neither part changes which selections fit, or which is best."""

    labels: Mapping[str, str]
    factors: Mapping[str, Decimal]

    def lines(self) -> list[str]:
        lines = [f"{name} is multiplied by {factor:f}" for name, factor in self.factors.items()]
        labels = (f"{name}: {_quoted(label)}" for name, label in self.labels.items())
        return [_TITLE, *lines, *labels]

    def applied(self, model: Model, power: int = 1) -> Model:
        """The model with its rows multiplied by their factors; with power -1, divided."""

        def scaled(row: Row) -> Row:
            return row.times(self.factors[row.name] ** power) if row.name in self.factors else row

        aim = scaled(Row(OBJECTIVE, model.objective, model.constant, model.constant))
        minimize = model.minimize != (self.factors.get(OBJECTIVE, 1) < 0)
        rows = list(map(scaled, model.rows))
        return Model(model.variables, aim.terms, rows, minimize, aim.most or 0)


def read_legend(text: str) -> Legend | None:
    if not _OURS.match(text):
        return None
    labels = {name: _unquoted(quoted) for name, quoted in _LABEL.findall(text)}
    return Legend(labels, {name: Decimal(x).normalize() for name, x in _FACTOR.findall(text)})


def _quoted(label: str) -> str:
    label = label[:LONGEST_LABEL]
    while len(quoted := ascii(label)) > LONGEST_LABEL:
        label = label[:-1]
    return quoted


def _unquoted(quoted: str) -> str:
    try:
        return ast.literal_eval(quoted)
    except (SyntaxError, ValueError):
        return quoted[1:-1]
