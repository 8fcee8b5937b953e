"""A table's instance and rules in words, made into one instance.

Its variables are the candidates; then, where rules count items that have copies, each candidate's
further copies; then the excess over each soft limit, and a 1 that carries the aims' constants.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import groupby, pairwise
from operator import eq, ge, le
from typing import Any

import numpy as np

from knaplab.language.amounts import Amounts, Linear
from knaplab.language.candidates import Candidates
from knaplab.language.conditions import OPEN, YES, Cells
from knaplab.language.draft import Clauses, Draft
from knaplab.language.exact import ZERO, Exact
from knaplab.language.items import Bounds, Items
from knaplab.language.parsing import Node, Rule, amounts_in, kind_of, sign_of
from knaplab.model.clauses import ALL_ITEMS, clauses_of, in_words
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.limits import MAX_CELLS, MAX_TOTAL, UNLIMITED_COPIES, check_size
from knaplab.model.numbers import Decimals, exact_total, to_decimal, to_text, too_large
from knaplab.model.problem import Ints
from knaplab.model.stated import Aim, Amount, Bundle, Limit, Stated
from knaplab.model.statement import keywords_of, understood
from knaplab.model.wording import listed, plural

LEAST_COST = "the least cost of missing the soft limits"
_SIGNS = {"<=": le, ">=": ge, "=": eq}


def is_soft(rule: Rule) -> bool:
    return rule.kind == "limit" and rule.parts[-1] is not None


def is_first_aim(rule: Rule) -> bool:
    return rule.kind == "aim" and rule.parts[0] is None


def compiled(rules: list[Rule], items: Items, table: Instance, own_aim: bool) -> Instance:
    """Unless `own_aim`, the table's profits are the first aim."""
    # A hard rule said twice is said once.
    rules = list({id(r) if is_soft(r) or r.kind == "aim" else r.text: r for r in rules}.values())
    if rows := [r for r in rules if r.kind == "limit" and not amounts_in(r.tree, "count")]:
        with _blaming(rows[-1]):  # before any is worked out
            check_size(table.items, len(rows))
    compiler = _Compiler(rules, items, table)
    for rule in rules:
        with _blaming(rule):
            compiler.add(rule)
    return compiler.instance(own_aim)


@contextmanager
def _blaming(rule: Rule) -> Iterator[None]:
    """What the model refuses is a fault of the rule at hand."""
    try:
        yield
    except (InputError, ArithmeticError) as error:
        if str(error).startswith(rule.line.place):
            raise
        cause = error if isinstance(error, InputError) else "its numbers have too many digits"
        raise rule.line.error(rule.tree, str(cause)) from None


class _Compiler:
    def __init__(self, rules: list[Rule], items: Items, table: Instance) -> None:
        self._items, self._table = items, table
        self._candidates = candidates = Candidates(items, table.items)
        assigns = [rule for rule in rules if rule.kind == "assign"]
        for rule in assigns:
            candidates.assign(rule)
        self._starts = np.searchsorted(candidates.origin, np.arange(table.items + 1))
        self._lines: list[str] = []
        self._limits: list[Limit] = []
        self._bundles: list[Bundle] = []
        self._aims: list[tuple[Rule, Linear]] = []
        self._excess: list[tuple[int, int, Exact]] = []  # variable, row, and the cost of one
        counts = any(r.kind == "needs_any" or amounts_in(r.tree, "count") for r in rules)
        self._lay_out(counts or bool(assigns))
        self._add_table()
        self._exclude([rule for rule in rules if rule.kind == "mark" and _never(rule)], assigns)

    def _lay_out(self, splits: bool) -> None:
        """A variable for the first copy alone lets a row count items."""
        candidates, table = self._candidates, self._table
        quantities = np.maximum(table.quantities, 1)[candidates.origin]
        several = np.flatnonzero((quantities > 1) & splits)
        self._stands_for = np.append(np.arange(len(candidates)), several)
        self._origin = candidates.origin[self._stands_for]
        further = quantities[several] - (quantities[several] != UNLIMITED_COPIES)
        quantities[several] = 1
        quantities = np.append(quantities, further)
        self._copies = np.where(quantities == UNLIMITED_COPIES, np.inf, quantities)
        names = list(table.item_names)
        if choices := candidates.choices():
            pairs = zip(candidates.origin.tolist(), *choices.values(), strict=True)
            names = [f"{names[item]} ({', '.join(chosen)})" for item, *chosen in pairs]
        self._draft = draft = Draft(names + [f"more of {names[at]}" for at in several], quantities)
        ties = draft.mark("requires", list(enumerate(several.tolist(), len(candidates))))
        for item in np.flatnonzero(np.diff(self._starts) > 1).tolist():
            label = f"one {' and '.join(choices)} for {table.item_names[item]}"
            ties += draft.group(label, self._of(item), 0, 1)
        self._bundles.append(Bundle("", ties))

    def _of(self, *items: int) -> Sequence[int]:
        """The candidates of these items."""
        return [each for item in items for each in range(*self._starts[item : item + 2])]

    def _bundle(self, text: str, clauses: Clauses) -> None:
        self._bundles += [Bundle(text, clauses)] * bool(clauses)

    def _add_table(self) -> None:
        table, draft, said = self._table, self._draft, keywords_of(self._table)
        parts = (said[part] for part in ("resource_names", "weights", "minimums", "capacities"))
        for name, row, least, most in zip(*parts, strict=True):
            if name:  # or else the table has no resource
                weights = Decimals(row.units[self._origin], row.places)
                draft.row(name, np.arange(len(self._origin)), weights, (least, most))
        self._table_rows = len(draft.rows)
        for label, members in table.group_members().items():
            draft.group(label, self._of(*members), *table.per_group[label])
        if table.count:
            draft.group(ALL_ITEMS, range(len(self._candidates)), *table.count)
        adding: dict[str, Callable[..., Clauses]] = {
            "required": draft.one_of,
            "excluded": lambda _, variables: draft.mark("excluded", variables),
            "requires": draft.only_with,
            "conflict": draft.not_with,
        }
        for clause in (clause for clause in clauses_of(table) if clause.kind in adding):
            text, items = in_words(table, clause), np.atleast_1d(clause.of)
            self._bundle(text, adding[clause.kind](text, *map(self._of, items)))

    def _exclude(self, nevers: list[Rule], assigns: list[Rule]) -> None:
        """What is ruled out needs none of its cells, whichever rule comes first."""
        candidates, table = self._candidates, self._table
        bare = candidates.without_choice()
        if bare.any():
            names = [f"'{table.item_names[item]}'" for item in candidates.origin[bare][:1000]]
            self._items.notes.append(f"Warning: with no choice, never chosen: {listed(names)}")
            excluded = self._draft.mark("excluded", np.flatnonzero(bare).tolist())
            self._bundle("; ".join(rule.text for rule in assigns), excluded)
        self._allowed = ~bare & ~(table.excluded | (table.quantities == 0))[candidates.origin]
        self._truths = {}
        for rule in nevers:
            with _blaming(rule):
                self._truths[rule.text] = self._marked(rule)
            self._allowed &= self._truths[rule.text][1] != YES

    def _marked(self, rule: Rule) -> tuple[Cells, Any]:
        cells, subject = Cells(self._candidates, rule), rule.parts[1]
        if kind_of(subject) != "texts":
            return cells, cells.truth(subject).astype(np.int8)
        truth = np.zeros(len(self._candidates), np.int8)
        truth[self._of(*(self._candidates.item(rule, name) for name in subject.children))] = YES
        return cells, truth

    def add(self, rule: Rule) -> None:
        if rule.kind == "aim":
            self._aim(rule)
            return
        remark = ""
        if rule.kind == "limit":
            remark = self._limit(rule)
        elif rule.kind == "mark":
            remark = self._mark(rule)
        elif rule.kind != "assign":
            self._link(rule)
        self._lines.append(f"Rule: {rule.text}" + f"  ({remark})" * bool(remark))

    def _mark(self, rule: Rule) -> str:
        cells, truth = self._truths.get(rule.text) or self._marked(rule)
        cells.refuse(self._allowed & (truth == OPEN))
        marked, origin = np.flatnonzero(truth == YES).tolist(), self._candidates.origin
        clauses = self._draft.mark("excluded", marked) if _never(rule) else []
        for item, variables in () if _never(rule) else groupby(marked, origin.__getitem__):
            clauses += self._draft.one_of(
                f"{rule.text}: {self._table.item_names[item]}", [*variables]
            )
        self._bundle(rule.text, clauses)
        if kind_of(rule.parts[1]) == "texts":
            return ""
        return listed([f"'{self._draft.names[at]}'" for at in marked]) or "no item"

    def _link(self, rule: Rule) -> None:
        item, *others = (self._candidates.item(rule, name) for name in rule.parts)
        if rule.kind == "excludes" and item in others:
            raise rule.line.error(
                rule.parts[others.index(item) + 1], "an item cannot exclude itself"
            )
        others = list(dict.fromkeys(others))
        add = self._draft.not_with if rule.kind == "excludes" else self._draft.only_with
        sets = [others] if rule.kind == "needs_any" else [[other] for other in others]
        added = (add(rule.text, self._of(item), self._of(*each)) for each in sets)
        self._bundle(rule.text, [clause for clauses in added for clause in clauses])

    def _amounts(self, rule: Rule, per: Node = None) -> Amounts:
        return Amounts(self._candidates, self._stands_for, self._allowed, rule, per)

    def _aim(self, rule: Rule) -> None:
        if self._aims and is_first_aim(rule):
            earlier = self._aims[0][0].line.place
            raise rule.line.error(
                rule.tree, f"there is an aim before ({earlier}); begin with 'then'"
            )
        aim = self._amounts(rule).linear(rule.parts[2])
        if aim.terms is None:
            raise rule.line.error(rule.parts[2], "an aim needs a sum(...) or a count()")
        self._aims.append((rule, aim))

    def _limit(self, rule: Rule) -> str:
        left_side, comparison, right_side, per, price = rule.parts
        if (sign := sign_of(comparison)) not in _SIGNS:
            raise rule.line.error(comparison, "a limit has <=, >= or =")
        amounts = self._amounts(rule, per)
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
        if len(entries) + sum(len(each.variables) for each in self._limits) > MAX_CELLS:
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
        self._limits.append(limit)
        counts = bool(amounts_in(rule.tree, "count")) and not price
        self._lower(limit, excess.entries()[entries], (-excess.constants)[parts], counts, price)
        return "" if per is None else _for_values(labels)

    def _lower(self, limit: Limit, terms: Exact, bounds: Exact, counts: bool, price: Node) -> None:
        """Each part is a group if it only counts, and otherwise a row."""
        unit, step = 10**terms.places, 10**bounds.places
        counts = counts and {0, unit}.issuperset(terms.units.tolist())
        counts = counts and bool((self._copies[limit.variables[terms.units != 0]] == 1).all())
        if not counts:
            check_size(len(self._origin), len(self._draft.rows) + len(limit.labels))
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
                sides, copies = _sides(limit.sign, bound), self._copies[variables]
                row = self._items.as_row(name, terms[entries], sides, copies)
                clauses = self._draft.row(name, variables, *row)
                self._bundle(name, clauses * limit.averaged)  # it has no limit to move

    def _soften(self, name: str, sign: str, variables: Ints, numbers: Exact, price: Exact) -> None:
        """The last number is the bound. The excess counts in the largest step that it can take."""
        row = self._with_room(name, numbers)
        step, bound = int(np.gcd.reduce(row.units)) or 1, to_decimal(row.units[-1], row.places)
        for side in ("<=", ">=") if sign == "=" else (sign,):
            way, use = ("over", -step) if side == "<=" else ("under", step)
            excess = self._draft.variable(f"steps of {to_text(step, row.places)} {way}: {name}")
            cost = price * Exact(np.array([step]), row.places)
            self._excess.append((excess, len(self._draft.rows), cost))
            weights = Decimals(np.append(row.units[:-1], use), row.places)
            self._draft.row(name, np.append(variables, excess), weights, _sides(side, bound))

    def _with_room(self, name: str, numbers: Exact) -> Decimals:
        """Floats give up a few more digits, which costs and constants need in the same 64 bits."""
        return self._items.as_aim(name, numbers, np.full(len(numbers.units), np.inf))

    def instance(self, own_aim: bool) -> Instance:
        table, aims = self._table, self._aims
        constant = None
        if any(aim.constants.units.any() for _, aim in aims):
            constant = self._draft.variable("the constant of the aim", 1)
            self._bundles[0].clauses.extend(self._draft.mark("required", [constant]))
        goals = []
        for rule, aim in aims:
            with _blaming(rule):
                extras = [] if constant is None else [(constant, aim.constants)]
                terms = aim.entries()
                minimize = rule.parts[1].lower().startswith("min")
                goals.append(self._goal(rule.text, minimize, terms, extras, is_first_aim(rule)))
        said = understood(table)
        if not (aims and is_first_aim(aims[0][0])):
            profits = Exact(table.scaled.profits[self._origin], table.scaled.profit_places)
            text = said[0].partition(": ")[2].rpartition(", from")[0]
            minimize = own_aim or table.minimize
            goals.insert(
                0, self._goal(LEAST_COST if own_aim else text, minimize, profits, [], True)
            )
        first = goals[0]
        costs = bool(self._excess) and first.text != LEAST_COST
        soft = f" {'plus' if first.minimize else 'less'} the cost of missing soft limits" * costs
        lines = [
            f"Objective: {first.text}{soft}, from {plural(table.items, 'item')}",
            *(f"Next objective: {goal.text[len('then') :].strip()}" for goal in goals[1:]),
            *said[1 if self._table_rows else 2 :],
            *self._lines,
        ]
        stated = Stated(
            lines=lines,
            names=table.item_names,
            origin=self._origin,
            assigned=self._candidates.choices(),
            stands_for=self._stands_for,
            table_rows=self._table_rows,
            limits=self._limits,
            bundles=self._bundles,
            excess=[(variable, row) for variable, row, _ in self._excess],
            later=goals[1:],
        )
        return self._draft.instance(table.name, first.profits, first.minimize, stated)

    def _goal(
        self, text: str, minimize: bool, gains: Exact, extras: list[tuple[int, Exact]], first: bool
    ) -> Aim:
        """With the `extras` for its variables, and if it is the first, the soft limits' costs."""
        extras += [(at, cost if minimize else -cost) for at, _, cost in self._excess * first]
        if extras:
            terms = self._with_room(text, gains)
        else:
            terms = self._items.as_aim(text, gains, self._copies)
        places = max([terms.places, *(extra.places for _, extra in extras)])
        units = np.zeros(len(self._draft.names), np.int64)
        units[: len(terms)] = terms.with_places(places, text)
        for variable, extra in extras:
            units[variable] = max(min(extra.on(places)[0], MAX_TOTAL), -MAX_TOTAL)
        if exact_total(units) >= MAX_TOTAL:
            raise too_large(text, places)
        return Aim(text, minimize, Decimals(units, places).shortest())


def _never(rule: Rule) -> bool:
    return bool(rule.parts[0].lower() == "never")


def _amount(linear: Linear, entries: Ints, parts: Ints) -> Amount:
    terms, constants = linear.entries()[entries], linear.constants[parts]
    places = max(terms.places, constants.places)
    return Amount(terms.on(places), constants.on(places), places)


def _sides(sign: str, bound: Decimal) -> Bounds:
    return None if sign == "<=" else bound, None if sign == ">=" else bound


def _for_values(labels: list[str]) -> str:
    return f"for {listed(labels)}" if labels else "for no value: the column is empty"
