"""The value of an expression, and the truth of a condition, for every candidate at once.

A cell that cannot be read is an error only where the outcome depends on it. So a condition has a
third truth, OPEN, as in Kleene's logic.
"""

import operator
from difflib import get_close_matches
from functools import reduce
from typing import Any

import numpy as np
from lark import Token

from knaplab.language.candidates import Candidates, key
from knaplab.language.exact import Exact, evaluated
from knaplab.language.parsing import Node, Rule, content, kind_of, sign_of, tokens
from knaplab.model.problem import Bools, Ints

NO, OPEN, YES = 0, 1, 2
MOST_COMPARED = 20_000  # pairs of texts, in search of the nearest
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Cells:
    """Works out one part of a rule, and keeps track of the cells that could not be read."""

    def __init__(self, candidates: Candidates, rule: Rule) -> None:
        self._candidates, self._rule = candidates, rule
        self._gaps: list[tuple[Token, Bools]] = []

    def refuse(self, wanting: Bools) -> None:
        """For the first of these candidates, name a cell that is to blame."""
        for candidate in np.flatnonzero(wanting)[:1]:
            token = next(token for token, gaps in reversed(self._gaps) if gaps[candidate])
            cause = self._candidates.unreadable(self._title(token), candidate)
            raise self._rule.line.error(token, cause)

    def matching(self, condition: Node, needed: Bools) -> Bools:
        if condition is None:
            return np.ones(len(needed), bool)
        truth = self.truth(condition)
        self.refuse(needed & (truth == OPEN))
        return np.asarray(truth == YES)

    def numbers(self, expression: Node) -> tuple[Exact, Bools]:
        """And the candidates for which they are not known."""
        earlier = len(self._gaps)
        numbers = evaluated(expression, self._operand)
        gaps = (gaps for _, gaps in self._gaps[earlier:])
        return numbers, reduce(np.logical_or, gaps, np.zeros(len(self._candidates), bool))

    def check_bare_numbers(self, node: Node) -> None:
        """With no column beside it, `2027` is meant for the column of that title."""
        for number in () if any(tokens(node, "COLUMN")) else tokens(node, "NUMBER"):
            if number in self._candidates.items.titles:
                cause = f"write [{number}] for the column, or {number}.0 for the number"
                raise self._rule.line.error(number, cause)

    def _operand(self, node: Node) -> Exact:
        if kind_of(node) == "NUMBER":
            return Exact.of(node)
        if kind_of(node) == "amount":
            raise self._rule.line.error(node, "an amount cannot stand in another, or in 'where'")
        if kind_of(node) == "TEXT":
            cause = f"a text is no number; if it is a column, write [{content(node)}]"
            raise self._rule.line.error(node, cause)
        numbers, readable = self._candidates.numbers(self._title(node))
        self._gaps.append((node, ~readable))
        return numbers

    def truth(self, node: Node) -> Ints:
        kind, parts = kind_of(node), node.children
        if kind in ("either", "both"):
            return reduce(np.maximum if kind == "either" else np.minimum, map(self.truth, parts))
        if kind == "negated":
            return YES - self.truth(parts[1])
        self.check_bare_numbers(node)
        if kind == "comparison":
            left, sign, right = parts
            if order := _ORDERS.get(sign_of(sign)):
                return self._compared(left, order, right)
            truth, negated = self._among(left, [right]), sign_of(sign) == "!="
        elif kind == "membership":
            truth, negated = self._among(parts[0], parts[2:]), parts[1]
        else:
            truth, negated = _truth(self._keys(parts[0]) == "", self._broken(parts[0])), parts[1]
        return YES - truth if negated else truth

    def _compared(self, left: Node, order: Any, right: Node) -> Ints:
        for side in (left, right):
            if kind_of(side) == "TEXT":
                raise self._rule.line.error(side, "a text is compared with a column, by = or !=")
        (first, gaps), (second, others) = self.numbers(left), self.numbers(right)
        return _truth(order((first + -second).units, 0), gaps | others)

    def _among(self, subject: Node, others: list[Node]) -> Ints:
        if kind_of(subject) == "TEXT" and len(others) == 1:
            subject, others = others[0], [subject]
        texts, truths = [], []
        for other in others:
            if (kind_of(subject), kind_of(other)) == ("COLUMN", "TEXT"):
                texts.append(other)
            else:
                truths.append(self._equal(subject, other))
        return reduce(np.maximum, [*truths, self._holds(subject, texts)] if texts else truths)

    def _holds(self, column: Token, texts: list[Token]) -> Ints:
        title = self._title(column)
        labels, wanted = self._candidates.labels(title), {key(content(t)): t for t in texts}
        keys = labels.keys()
        absent = [wanted[each] for each in sorted(wanted.keys() - set(keys))]
        for text in absent:
            values = labels.values[: MOST_COMPARED // len(absent) + 1]
            nearest = get_close_matches(content(text), values, n=1, cutoff=0)[0]
            self._candidates.items.notes.append(
                f"Warning: {self._rule.line.place}: no cell of '{title}' holds '{content(text)}'"
                + f"; the nearest is '{nearest}'" * bool(nearest)
            )
        held = np.array([each in wanted for each in keys])
        return _truth(held[labels.codes], self._broken(column))

    def _equal(self, left: Node, right: Node) -> Ints:
        """An empty cell is unequal to any number. Two columns may hold texts, too."""
        truth = self._compared(left, operator.eq, right)
        columns = [side for side in (left, right) if kind_of(side) == "COLUMN"]
        if not columns or not (truth == OPEN).any():
            return truth
        broken = np.logical_or.reduce([self._broken(column) for column in columns])
        if len(columns) == 2:
            same = _truth(self._keys(left) == self._keys(right), broken)
            return np.where(truth == OPEN, same, truth)
        return np.where((truth == OPEN) & (self._keys(columns[0]) == "") & ~broken, NO, truth)

    def _keys(self, column: Token) -> Any:
        labels = self._candidates.labels(self._title(column))
        return labels.keys()[labels.codes]

    def _broken(self, column: Token) -> Bools:
        self._gaps.append((column, self._candidates.broken(self._title(column))))
        return self._gaps[-1][1]

    def _title(self, column: Token) -> str:
        return self._candidates.title(self._rule, column)


def _truth(holds: Any, gaps: Bools) -> Ints:
    return np.where(gaps, OPEN, YES * holds.astype(np.int64))
