"""Amounts as linear forms over the variables, for every value of a `per` at once."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from knaplab.language.candidates import Candidates
from knaplab.language.conditions import Cells
from knaplab.language.exact import ONE, ZERO, Exact, evaluated
from knaplab.language.parsing import Node, Rule, amounts_in, content, kind_of, subtrees, tokens
from knaplab.model.problem import Bools, Ints


class Parts(NamedTuple):
    """The variables of each value of a `per`, as entries in the order of the values."""

    labels: list[str]  # only "" for a rule without `per`
    variables: Ints
    owners: Ints  # each entry's position in `labels`


@dataclass(frozen=True)
class Linear:
    terms: Exact | None  # for each entry; None if the choice makes no difference
    constants: Exact  # for each part
    owners: Ints

    def __add__(self, other: "Linear") -> "Linear":
        terms = self.terms + other.terms if self.terms and other.terms else None
        terms = terms or self.terms or other.terms
        return Linear(terms, self.constants + other.constants, self.owners)

    def __neg__(self) -> "Linear":
        return Linear(self.terms and -self.terms, -self.constants, self.owners)

    def __mul__(self, other: "Linear") -> "Linear":
        varying, number = (self, other) if self.terms else (other, self)
        terms = varying.terms and varying.terms * number.constants[self.owners]
        return Linear(terms, self.constants * other.constants, self.owners)

    def entries(self) -> Exact:
        return (self.terms or ZERO)[np.arange(len(self.owners))]


class Amounts:
    """`stands_for` has each variable's candidate: the candidates, then their further copies."""

    def __init__(
        self, candidates: Candidates, stands_for: Ints, allowed: Bools, rule: Rule, per: Node = None
    ) -> None:
        self._candidates, self._rule = candidates, rule
        variables = np.arange(len(stands_for))
        self.parts = Parts([""], variables, np.zeros(len(variables), np.int64))
        if per is not None:
            labels, holders, owners = candidates.listing(rule, per, allowed)
            further = np.full(len(candidates), -1)
            further[stands_for[len(candidates) :]] = variables[len(candidates) :]
            twice = further[holders] >= 0
            holders = np.append(holders, further[holders[twice]])
            owners = np.append(owners, owners[twice])
            order = np.argsort(owners.astype(np.min_scalar_type(len(labels))), kind="stable")
            self.parts = Parts(labels, holders[order], owners[order])
        self._entries = stands_for[self.parts.variables]
        self._present = np.bincount(self._entries, minlength=len(candidates)) > 0
        self._allowed = allowed & self._present

    def linear(self, expression: Node) -> Linear:
        for product in subtrees(expression, "multiplication"):
            varying = [f for f in product.children if amounts_in(f, "sum", "count", "average")]
            if len(varying) > 1:
                raise self._rule.line.error(
                    varying[1], "an amount can only be multiplied by a number"
                )
        return evaluated(expression, self._operand)

    def average(self, amount: Node) -> tuple[Linear, Bools]:
        """The sum, and the entries over which it is averaged."""
        terms, matching = self._terms(amount, self._allowed)
        return Linear(terms, ZERO, self.parts.owners), matching

    def _operand(self, node: Node) -> Linear:
        owners, error = self.parts.owners, self._rule.line.error
        if kind_of(node) == "NUMBER":
            return Linear(None, Exact.of(node), owners)
        if kind_of(node) == "TEXT":
            raise error(node, "a text is no amount; items are counted with count(where ...)")
        if kind_of(node) == "COLUMN":
            self._candidates.title(self._rule, node)
            raise error(node, f"a column is no amount; write sum({node}) for its chosen items")
        name = node.children[0].lower()
        if name == "average":
            raise error(node, "an average stands alone on the left of a limit, against a number")
        if name == "total":
            return Linear(None, self._total(node), owners)
        return Linear(self._terms(node, self._allowed)[0], ZERO, owners)

    def _terms(self, amount: Node, needed: Bools) -> tuple[Exact, Bools]:
        name, expression, condition = amount.children
        counts, cells = name.lower() == "count", Cells(self._candidates, self._rule)
        if counts and expression is not None:
            raise self._rule.line.error(expression, "write count() or count(where ...)")
        if not counts and expression is None:
            raise self._rule.line.error(name, f"the column is missing, as in {name}(Cost)")
        matching = cells.matching(condition, needed)
        numbers, counted = ONE, matching[self._entries]
        if counts:
            counted &= self.parts.variables < len(self._candidates)
        else:
            cells.check_bare_numbers(expression)
            numbers, gaps = cells.numbers(expression)
            cells.refuse(needed & matching & gaps)
        numbers = numbers[self._entries]
        return Exact(numbers.units * counted, numbers.places), counted

    def _total(self, amount: Node) -> Exact:
        """Each item once, whatever its choices and copies."""
        for column in tokens(amount.children[1], "COLUMN"):
            if self._candidates.title(self._rule, column) in self._candidates.assigned:
                cause = f"'{content(column)}' depends on the choice, so it has no total"
                raise self._rule.line.error(column, cause)
        terms, counted = self._terms(amount, self._present)
        owners, entries = self.parts.owners, np.flatnonzero(counted)
        pairs = owners * len(self._candidates) + self._candidates.origin[self._entries]
        entries = entries[np.unique(pairs[entries], return_index=True)[1]]
        return terms[entries].added_up(owners[entries], len(self.parts.labels))
