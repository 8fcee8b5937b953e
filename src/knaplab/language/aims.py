"""Aims in words, as profits."""

import numpy as np

from knaplab.language.amounts import Amounts, Linear
from knaplab.language.draft import Draft
from knaplab.language.exact import Exact
from knaplab.language.items import Items
from knaplab.language.parsing import Rule
from knaplab.model.limits import MAX_TOTAL
from knaplab.model.numbers import Decimals, exact_total, too_large
from knaplab.model.stated import Aim

LEAST_COST = "the least cost of missing the soft limits"
_Terms = list[tuple[int, Exact]]  # of variables that are no items


class Aims:
    def __init__(self, items: Items, draft: Draft) -> None:
        self._items, self._draft = items, draft
        self._aims: list[tuple[Rule, Linear]] = []

    def add(self, rule: Rule, amounts: Amounts) -> None:
        if self._aims and rule.is_first_aim:
            cause = f"there is an aim before ({self._aims[0][0].line.place}); begin with 'then'"
            raise rule.line.error(rule.tree, cause)
        if (aim := amounts.linear(rule.parts[2])).terms is None:
            raise rule.line.error(rule.parts[2], "an aim needs a sum(...) or a count()")
        self._aims.append((rule, aim))

    def priced(
        self, excess: list[tuple[int, int, Exact]], text: str, minimize: bool, profits: Exact
    ) -> list[Aim]:
        """The first pays for the `excess`. The arguments after that serve if no rule states it."""
        draft, costs = self._draft, [(variable, cost) for variable, _, cost in excess]
        one = [draft.constant()] if any(aim.constants.units.any() for _, aim in self._aims) else []
        stated = self._aims and self._aims[0][0].is_first_aim
        goals = [] if stated else [self._goal(text, minimize, profits, [], costs)]
        for rule, aim in self._aims:
            with rule.blamed():
                extras, paid = [(at, aim.constants) for at in one], costs * rule.is_first_aim
                goals.append(self._goal(rule.text, rule.minimizes, aim.entries(), extras, paid))
        return goals

    def _goal(self, text: str, minimize: bool, gains: Exact, extras: _Terms, costs: _Terms) -> Aim:
        extras += [(variable, cost if minimize else -cost) for variable, cost in costs]
        terms = self._items.as_aim(text, gains, None if extras else self._draft.copies)
        places = max([terms.places, *(extra.places for _, extra in extras)])
        units = np.zeros(len(self._draft.names), np.int64)
        units[: len(terms)] = terms.with_places(places, text)
        for variable, extra in extras:
            units[variable] = max(min(extra.on(places)[0], MAX_TOTAL), -MAX_TOTAL)
        if exact_total(units) >= MAX_TOTAL:
            raise too_large(text, places)
        return Aim(text, minimize, Decimals(units, places).shortest())
