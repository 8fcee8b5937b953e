"""An instance in the making: variables, and what is asked of them in the model's own terms."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from knaplab.language.items import Bounds
from knaplab.model.instance import Instance, SparseRow
from knaplab.model.limits import UNLIMITED_COPIES, check_size
from knaplab.model.numbers import Decimals
from knaplab.model.problem import Ints
from knaplab.model.rules import Range
from knaplab.model.stated import Bundle, Stated

Clauses = list[tuple[str, Any, int]]  # as `model.clauses.Clause`


class Draft:
    """Each method that adds a rule returns its clauses, by which the rule can be left out again."""

    def __init__(self, names: list[str], quantities: Ints) -> None:
        self.names, self.quantities = names, quantities.tolist()
        self.copies = np.where(quantities == UNLIMITED_COPIES, np.inf, quantities)  # of the items
        self.ties: Clauses = []  # which make items of the variables
        self.bundles = [Bundle("", self.ties)]
        self.rows: list[tuple[str, SparseRow, Bounds]] = []
        self._groups: dict[str, tuple[Sequence[int], Range]] = {}
        self._marks: dict[str, list[Any]] = {
            kind: [] for kind in ("required", "excluded", "requires", "conflict")
        }

    def variable(self, name: str, quantity: int = UNLIMITED_COPIES) -> int:
        self.names.append(name)
        self.quantities.append(quantity)
        return len(self.names) - 1

    def constant(self) -> int:
        variable = self.variable("the constant of the aim", 1)
        self.ties += self.mark("required", [variable])
        return variable

    def bundle(self, text: str, clauses: Clauses) -> None:
        self.bundles += [Bundle(text, clauses)] * bool(clauses)

    def mark(self, kind: str, subjects: Sequence[Any]) -> Clauses:
        self._marks[kind] += subjects
        return [(kind, subject, 0) for subject in subjects]

    def row(self, name: str, variables: Ints, weights: Decimals, bounds: Bounds) -> Clauses:
        check_size(len(self.names), len(self.rows) + 1)
        self.rows.append((name, SparseRow(variables, weights), bounds))
        sides = zip(("minimum", "capacity"), bounds, strict=True)
        return [(kind, len(self.rows) - 1, 0) for kind, bound in sides if bound is not None]

    def group(self, label: str, members: Sequence[int], least: int, most: int | None) -> Clauses:
        while label in self._groups:  # names may repeat
            label += f" ({len(self._groups)})"
        self._groups[label] = (members, (least, most))
        return [
            *[("least", label, least)] * (least > 0),
            *[("most", label, most or 0)] * (most is not None),
        ]

    def one_of(self, name: str, variables: Sequence[int]) -> Clauses:
        if len(variables) == 1:
            return self.mark("required", list(variables))
        return self.group(name, variables, 1, None)

    def only_with(self, name: str, variables: Sequence[int], needed: Sequence[int]) -> Clauses:
        """Any of `variables`, which rule each other out, needs one of `needed`."""
        if set(variables) <= set(needed):
            return []
        if len(needed) == 1:
            return self.mark("requires", [(variable, needed[0]) for variable in variables])
        signs = Decimals(np.repeat([1, -1], [len(variables), len(needed)]))
        return self.row(name, np.array([*variables, *needed]), signs, (None, Decimal(0)))

    def not_with(self, name: str, variables: Sequence[int], others: Sequence[int]) -> Clauses:
        if len(variables) == len(others) == 1:
            first, second = sorted([*variables, *others])
            return self.mark("conflict", [(first, second)])
        return self.group(name, [*variables, *others], 0, 1)

    def instance(self, name: str, profits: Decimals, minimize: bool, stated: Stated) -> Instance:
        nothing = SparseRow(np.empty(0, np.int64), Decimals(np.empty(0, np.int64)))
        names, weights, bounds = zip(*self.rows or [("", nothing, (None, None))], strict=True)
        labels: list[Any] = [None] * len(self.names)
        for label, (members, _) in self._groups.items():
            for member in members:
                labels[member] = [*(labels[member] or ()), label]
        marked = np.zeros((2, len(self.names)), bool)
        marked[0, self._marks["required"]] = marked[1, self._marks["excluded"]] = True
        return Instance(
            profits,
            weights,
            [most for _, most in bounds],
            minimums=[least for least, _ in bounds],
            name=name,
            item_names=self.names,
            resource_names=names,
            allow_negative=True,
            minimize=minimize,
            quantities=np.array(self.quantities),
            required=marked[0],
            excluded=marked[1],
            groups=labels if self._groups else None,
            per_group={label: allowed for label, (_, allowed) in self._groups.items()},
            requires=self._marks["requires"],
            conflicts=self._marks["conflict"],
            stated=stated,
        )
