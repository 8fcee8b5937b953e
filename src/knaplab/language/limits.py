"""Limits in words, as groups and rows."""

from decimal import Decimal
from itertools import pairwise
from operator import eq, ge, le

import numpy as np

from knaplab.language.amounts import Amounts, Linear
from knaplab.language.draft import Draft
from knaplab.language.exact import ZERO, Exact
from knaplab.language.items import Bounds, Items
from knaplab.language.parsing import Node, Rule, amounts_in, kind_of, sign_of
from knaplab.model.errors import InputError
from knaplab.model.limits import MAX_CELLS, MAX_TOTAL, check_size
from knaplab.model.numbers import Decimals, to_decimal, to_text
from knaplab.model.problem import Ints
from knaplab.model.stated import Amount, Limit
from knaplab.model.wording import listed

_SIGNS = {"<=": le, ">=": ge, "=": eq}


class Limits:
    def __init__(self, items: Items, draft: Draft) -> None:
        self._items, self._draft = items, draft
        self.stated: list[Limit] = []
        self.excess: list[tuple[int, int, Exact]] = []  # variable, row, and the cost of one

    def add(self, rule: Rule, amounts: Amounts) -> str:
        """Returns the values of its `per`, in words."""
        left_side, comparison, right_side, per, price = rule.parts
        if (sign := sign_of(comparison)) not in _SIGNS:
            raise rule.line.error(comparison, "a limit has <=, >= or =")
        labels, variables, owners = amounts.parts
        averaged = kind_of(left_side) == "amount" and left_side.children[0].lower() == "average"
        if averaged:
            (left, kept), right = amounts.average(left_side), amounts.linear(right_side)
            if right.terms or price:
                cause = "an average cannot be a soft limit" if price else "expected a number"
                raise rule.line.error(price or right_side, cause)
            excess = left + Linear(-right.constants[owners], ZERO, owners)
        else:
            left, right = amounts.linear(left_side), amounts.linear(right_side)
            excess = left + -right
            if excess.terms is None:
                raise rule.line.error(left_side, "a limit needs a sum(...) or a count()")
            kept = (left.entries().units != 0) | (right.entries().units != 0)
        entries, parts = np.flatnonzero(kept), np.arange(len(labels))
        if len(entries) + sum(len(each.variables) for each in self.stated) > MAX_CELLS:
            raise InputError(f"the limits add up over {MAX_CELLS:,} cells in all")
        limit = Limit(
            text=rule.text,
            sign=sign,
            labels=labels,
            starts=np.searchsorted(owners[entries], np.arange(len(labels) + 1)),
            variables=variables[entries],
            left=_amount(left, entries, parts),
            right=_amount(right, entries, parts),
            averaged=averaged,
            price=price and str(Exact.of(price).decimal(0)),
        )
        self.stated.append(limit)
        counts = bool(amounts_in(rule.tree, "count")) and not price
        self._lower(limit, excess.entries()[entries], (-excess.constants)[parts], counts, price)
        return "" if per is None else f"for {listed(labels) or 'no value: the column is empty'}"

    def _lower(self, limit: Limit, terms: Exact, bounds: Exact, counts: bool, price: Node) -> None:
        """Each part is a group if it only counts, and otherwise a row."""
        unit, step = 10**terms.places, 10**bounds.places
        counts = counts and {0, unit}.issuperset(terms.units.tolist())
        counts = counts and bool((self._draft.copies[limit.variables[terms.units != 0]] == 1).all())
        if not counts:
            check_size(len(self._draft.copies), len(self._draft.rows) + len(limit.labels))
        spans = pairwise(limit.starts.tolist())
        for part, (name, (start, end)) in enumerate(zip(limit.names(), spans, strict=True)):
            entries = start + np.flatnonzero(terms.units[start:end])
            variables, bound = limit.variables[entries], bounds.decimal(part)
            whole, fraction = divmod(int(bounds.units[part]), step)
            if price:
                numbers = terms[entries].followed_by(bounds[np.array([part])])
                self._soften(name, limit.sign, variables, numbers, Exact.of(price))
            elif counts and len(entries) and not fraction and 0 <= whole < MAX_TOTAL:
                least, most = whole * (limit.sign != "<="), None if limit.sign == ">=" else whole
                self._draft.group(name, variables.tolist(), least, most)
            elif len(entries) or not _SIGNS[limit.sign](0, bound):
                sides, copies = _sides(limit.sign, bound), self._draft.copies[variables]
                row = self._items.as_row(name, terms[entries], sides, copies)
                clauses = self._draft.row(name, variables, *row)
                self._draft.bundle(name, clauses * limit.averaged)  # it has no limit to move

    def _soften(self, name: str, sign: str, variables: Ints, numbers: Exact, price: Exact) -> None:
        """The last number is the bound. The excess counts in the largest step that it can take."""
        row = self._items.as_aim(name, numbers, None)
        step, bound = int(np.gcd.reduce(row.units)) or 1, to_decimal(row.units[-1], row.places)
        for side in ("<=", ">=") if sign == "=" else (sign,):
            way, use = ("over", -step) if side == "<=" else ("under", step)
            excess = self._draft.variable(f"steps of {to_text(step, row.places)} {way}: {name}")
            cost = price * Exact(np.array([step]), row.places)
            self.excess.append((excess, len(self._draft.rows), cost))
            weights = Decimals(np.append(row.units[:-1], use), row.places)
            self._draft.row(name, np.append(variables, excess), weights, _sides(side, bound))


def _amount(linear: Linear, entries: Ints, parts: Ints) -> Amount:
    terms, constants = linear.entries()[entries], linear.constants[parts]
    places = max(terms.places, constants.places)
    return Amount(terms.on(places), constants.on(places), places)


def _sides(sign: str, bound: Decimal) -> Bounds:
    return None if sign == "<=" else bound, None if sign == ">=" else bound
