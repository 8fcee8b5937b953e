"""A table's instance and rules in words, made into one instance.

Its variables are the candidates; then, where rules count items that have copies, each candidate's
further copies; then the excess over each soft limit, and a 1 that carries the aims' constants.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from knaplab.language.aims import LEAST_COST, Aims
from knaplab.language.amounts import Amounts
from knaplab.language.candidates import Candidates
from knaplab.language.conditions import OPEN, YES, Cells
from knaplab.language.draft import Clauses, Draft
from knaplab.language.exact import Exact
from knaplab.language.items import Items
from knaplab.language.limits import Limits
from knaplab.language.parsing import Node, Rule, amounts_in, kind_of
from knaplab.model.clauses import ALL_ITEMS, clauses_of, in_words
from knaplab.model.instance import Instance
from knaplab.model.limits import UNLIMITED_COPIES, check_size
from knaplab.model.numbers import Decimals
from knaplab.model.stated import Stated
from knaplab.model.statement import keywords_of, understood
from knaplab.model.wording import listed, plural


def compiled(rules: list[Rule], items: Items, table: Instance, own_aim: bool) -> Instance:
    """Unless `own_aim`, the table's profits are the first aim."""
    # A hard rule said twice is said once.
    rules = list({id(r) if r.is_soft or r.kind == "aim" else r.text: r for r in rules}.values())
    if rows := [r for r in rules if r.kind == "limit" and not amounts_in(r.tree, "count")]:
        with rows[-1].blamed():  # before any is worked out
            check_size(table.items, len(rows))
    compiler = _Compiler(rules, items, table)
    for rule in rules:
        with rule.blamed():
            compiler.add(rule)
    return compiler.instance(own_aim)


class _Compiler:
    def __init__(self, rules: list[Rule], items: Items, table: Instance) -> None:
        self._items, self._table = items, table
        self._candidates = candidates = Candidates(items, table.items)
        assigns = [rule for rule in rules if rule.kind == "assign"]
        for rule in assigns:
            candidates.assign(rule)
        self._starts = np.searchsorted(candidates.origin, np.arange(table.items + 1))
        self._lines: list[str] = []
        counts = any(r.kind == "needs_any" or amounts_in(r.tree, "count") for r in rules)
        self._lay_out(counts or bool(assigns))
        self._limits, self._aims = Limits(items, self._draft), Aims(items, self._draft)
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
        names = list(table.item_names)
        if choices := candidates.choices():
            pairs = zip(candidates.origin.tolist(), *choices.values(), strict=True)
            names = [f"{names[item]} ({', '.join(chosen)})" for item, *chosen in pairs]
        self._draft = draft = Draft(names + [f"more of {names[at]}" for at in several], quantities)
        ties = draft.mark("requires", list(enumerate(several.tolist(), len(candidates))))
        for item in np.flatnonzero(np.diff(self._starts) > 1).tolist():
            label = f"one {' and '.join(choices)} for {table.item_names[item]}"
            ties += draft.group(label, self._of(item), 0, 1)
        draft.ties += ties

    def _of(self, *items: int) -> Sequence[int]:
        """The candidates of these items."""
        return [each for item in items for each in range(*self._starts[item : item + 2])]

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
            self._draft.bundle(text, adding[clause.kind](text, *map(self._of, items)))

    def _exclude(self, nevers: list[Rule], assigns: list[Rule]) -> None:
        """What is ruled out needs none of its cells, whichever rule comes first."""
        candidates, table = self._candidates, self._table
        bare = candidates.without_choice()
        if bare.any():
            names = [f"'{table.item_names[item]}'" for item in candidates.origin[bare][:1000]]
            self._items.notes.append(f"Warning: with no choice, never chosen: {listed(names)}")
            excluded = self._draft.mark("excluded", np.flatnonzero(bare).tolist())
            self._draft.bundle("; ".join(rule.text for rule in assigns), excluded)
        self._allowed = ~bare & ~(table.excluded | (table.quantities == 0))[candidates.origin]
        self._truths = {}
        for rule in nevers:
            with rule.blamed():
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
            self._aims.add(rule, self._amounts(rule))
            return
        remark = ""
        if rule.kind == "limit":
            remark = self._limits.add(rule, self._amounts(rule, rule.parts[3]))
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
        self._draft.bundle(rule.text, clauses)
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
        self._draft.bundle(rule.text, [clause for clauses in added for clause in clauses])

    def _amounts(self, rule: Rule, per: Node = None) -> Amounts:
        return Amounts(self._candidates, self._stands_for, self._allowed, rule, per)

    def instance(self, own_aim: bool) -> Instance:
        table, excess, said = self._table, self._limits.excess, understood(self._table)
        own = said[0].partition(": ")[2].rpartition(", from")[0]
        profits = Exact(table.scaled.profits[self._origin], table.scaled.profit_places)
        default = (LEAST_COST, True) if own_aim else (own, table.minimize)
        first, *later = self._aims.priced(excess, *default, profits)
        costs = bool(excess) and first.text != LEAST_COST
        soft = f" {'plus' if first.minimize else 'less'} the cost of missing soft limits" * costs
        lines = [
            f"Objective: {first.text}{soft}, from {plural(table.items, 'item')}",
            *(f"Next objective: {goal.text[len('then') :].strip()}" for goal in later),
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
            limits=self._limits.stated,
            bundles=self._draft.bundles,
            excess=[(variable, row) for variable, row, _ in excess],
            later=later,
        )
        return self._draft.instance(table.name, first.profits, first.minimize, stated)


def _never(rule: Rule) -> bool:
    return bool(rule.parts[0].lower() == "never")
