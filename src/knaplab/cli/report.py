"""A problem and its results in words and tables, for the terminal."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from knaplab.analysis.answer import selections
from knaplab.cli.terminal import show, show_table
from knaplab.formats.result_facts import amounts_chosen, describe, resource_uses
from knaplab.model.check import later_values
from knaplab.model.instance import Instance, Picks, table_items, user_counts
from knaplab.model.messages import as_flag
from knaplab.model.numbers import to_text
from knaplab.model.problem import Bools
from knaplab.model.questions import Question
from knaplab.model.result import Result
from knaplab.model.statement import understood
from knaplab.model.wording import listed

MOST_ITEMS_SHOWN = 2000
MOST_CHANGES_NAMED = 20
MOST_PARTS_SHOWN, TIGHTEST_SHOWN = 15, 5


def problem_lines(instance: Instance) -> list[str]:
    return ["", f"Problem: {instance.name}", *(f"  {line}" for line in understood(instance))]


def show_results(instance: Instance, results: Sequence[Result], solver: str) -> None:
    """The best in full, and how each of the others differs from it."""
    best, *others = selections(results) or results
    show()
    if best.status == "infeasible":
        show(f"Proof: {best.proof}")
        show(f"{instance.name} is infeasible: {best.reason}")
    elif best.status == "unknown":
        _show_unknown(instance, best, solver)
    else:
        _show_selection(instance, best, solver)
    _show_questions(best.questions)
    if unused := [f"'{title}'" for title in instance.unread.columns]:
        show(f"Columns not used: {listed(unused, most=MOST_CHANGES_NAMED)}")
    for rank, other in enumerate(others, 2):
        show()
        show(f"Selection {rank}, against the first:")
        for line in _changes(instance, best, other):
            show(f"  {line}")
        loads = [
            f"'{use['name']}' {use['used']:f}"
            for use in resource_uses(instance, other.counts)
            if use["used"] is not None
        ]
        if loads:
            show(f"  Uses: {listed(loads, most=MOST_CHANGES_NAMED)}")
        if other.proof != best.proof:
            show(f"  {_source(other)}")
        show(f"  {_worth(instance, other, rank)}")
        _show_questions([asked for asked in other.questions if asked not in best.questions], "  ")


def _show_questions(questions: Sequence[Question], indent: str = "") -> None:
    for asked in questions:
        show(f"{indent}Open question: {asked.message.cause}")
        for way in asked.remedies:
            show(f"{indent}  {f'{as_flag(way)} ' if way.option else ''}{way.purpose}")


def _show_unknown(instance: Instance, result: Result, solver: str) -> None:
    if result.scaled_bound is not None:
        bound = to_text(result.scaled_bound, result.profit_places)
        show(f"{_source(result)}; no selection {_beats(result)} {bound}")
    show(
        f"{instance.name} is unknown: in {result.seconds:.2f} s {solver} found no selection, and "
        "no proof that there is none. Allow more time with --time-limit."
    )


def _show_selection(instance: Instance, result: Result, solver: str) -> None:
    chosen = instance.picks(result.counts)
    tally = f"{len(chosen.names):,} of {table_items(instance):,} items chosen"
    show(f"{instance.name}: {tally} by {solver} in {result.seconds:.2f} s")
    if chosen.names:
        show()
        _show_items(instance, result, chosen)
    if uses := resource_uses(instance, result.counts):
        show()
        _show_uses("Rule" if instance.stated else "Resource", uses)
    show()
    show(_source(result))
    show(_worth(instance, result, 1))


def _show_uses(title: str, uses: list[dict[str, Any]]) -> None:
    parts = ("used", "minimum", "surplus", "capacity", "slack", "penalty")
    shown = [part for part in parts if any(use.get(part) is not None for use in uses)]
    rows = [
        [use["name"], *("" if use.get(part) is None else f"{use[part]:f}" for part in shown)]
        for use in _foremost(uses)
    ]
    show_table([[title, *map(str.capitalize, shown)], *rows])
    if len(rows) < len(uses):
        show(
            f"  and {len(uses) - len(rows):,} more, none tighter; --output and --json list them all"
        )


def _foremost(uses: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """Of a rule with very many values of its `per`, the tightest."""

    def room(use: dict[str, Any]) -> Any:
        sides = (use.get(side) for side in ("slack", "surplus"))
        return min((side for side in sides if side is not None), default=math.inf)

    for rule, found in groupby(uses, lambda use: use.get("rule")):
        parts = list(found)
        many = rule and len(parts) > MOST_PARTS_SHOWN
        yield from sorted(parts, key=room)[:TIGHTEST_SHOWN] if many else parts


def _show_items(instance: Instance, result: Result, chosen: Picks) -> None:
    values = amounts_chosen(instance, instance.scaled.profits, result.profit_places, result.counts)
    columns = [("Item", chosen.names), *chosen.assigned.items()]
    texts = len(columns)
    if _with_copies(instance).any():
        columns.append(("Copies", list(map(str, chosen.copies))))
    if (
        instance.scaled.profits[: len(user_counts(instance, result.counts))].any()
        or not instance.stated
    ):
        columns.append(("Cost" if instance.minimize else "Profit", values))
    titles, cells = zip(*columns, strict=True)
    rows = list(zip(*cells, strict=True))
    show_table([titles, *rows[:MOST_ITEMS_SHOWN]], texts)
    if len(rows) > MOST_ITEMS_SHOWN:
        show(f"  and {len(rows) - MOST_ITEMS_SHOWN:,} more; --output and --json list them all")


def _with_copies(instance: Instance) -> Bools:
    return user_counts(instance, np.minimum(instance.quantities, 2)) > 1


def _changes(instance: Instance, best: Result, other: Result) -> Iterator[str]:
    more, several = user_counts(instance, other.counts - best.counts), _with_copies(instance)
    for verb, sign in (("Adds", 1), ("Drops", -1)):
        if names := [
            f"{abs(more[item]):,} of " * int(several[item]) + f"'{instance.item_names[item]}'"
            for item in np.flatnonzero(sign * more > 0)
        ]:
            yield f"{verb}: {listed(names, most=MOST_CHANGES_NAMED)}"


def _source(result: Result) -> str:
    return f"{'Proof' if result.status == 'optimal' else 'Bound'}: {result.proof}"


def _beats(result: Result) -> str:
    return "costs less than" if result.minimize else "exceeds"


def _worth(instance: Instance, result: Result, rank: int) -> str:
    value, bound, places = result.scaled_value, result.scaled_bound, result.profit_places
    assert value is not None and bound is not None
    aims = [(value, places), *later_values(instance, result.counts)]
    opening = f"Value: {', then '.join(to_text(*aim) for aim in aims)}"
    if result.status == "optimal":
        verdict = "optimal" if rank == 1 else "the next best"
        if result.questions:
            return f"{opening}, {verdict} for the rules above"
        return f"{opening}, proved {verdict}"
    if bound == value:
        return f"{opening}; the first aim is proved, but not every later one"
    percent = describe(instance, result)["gap_percent"]
    gap = to_text(abs(bound - value), places) + ("" if percent is None else f" ({percent:f} %)")
    side = "above" if result.minimize else "below"
    goal, rivals = ("the optimum", "") if rank == 1 else ("the next best", "further ")
    limit = f"no {rivals}selection {_beats(result)} {to_text(bound, places)}"
    return f"{opening}, at most {gap} {side} {goal}; {limit}"
