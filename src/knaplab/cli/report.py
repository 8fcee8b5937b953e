"""A problem and its results in words and tables, for the terminal."""

from collections.abc import Iterator, Sequence

import numpy as np

from knaplab.analysis.answer import disputed, selections
from knaplab.cli.terminal import show, show_table
from knaplab.formats.result_facts import amounts_chosen, describe, resource_uses
from knaplab.model.instance import Instance
from knaplab.model.numbers import to_text
from knaplab.model.questions import Question
from knaplab.model.result import Result
from knaplab.model.statement import understood
from knaplab.model.wording import listed

MOST_ITEMS_SHOWN = 2000
MOST_CHANGES_NAMED = 20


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
            f"'{use['name']}' {use['used']:f}" for use in resource_uses(instance, other.counts)
        ]
        show(f"  Uses: {listed(loads, most=MOST_CHANGES_NAMED)}")
        if other.proof != best.proof:
            show(f"  {_source(other)}")
        show(f"  {_worth(instance, other, rank)}")
        _show_questions([asked for asked in other.questions if asked not in best.questions], "  ")


def _show_questions(questions: Sequence[Question], indent: str = "") -> None:
    for asked in questions:
        show(f"{indent}Open question: {asked.message}")


def _show_unknown(instance: Instance, result: Result, solver: str) -> None:
    if result.scaled_bound is not None:
        bound = to_text(result.scaled_bound, result.profit_places)
        show(f"{_source(result)}; no selection {_beats(result)} {bound}")
    show(
        f"{instance.name} is unknown: in {result.seconds:.2f} s {solver} found no selection, and "
        "no proof that there is none. Allow more time with --time-limit."
    )


def _show_selection(instance: Instance, result: Result, solver: str) -> None:
    chosen = f"{int(result.selected.sum()):,} of {instance.items:,} items chosen"
    show(f"{instance.name}: {chosen} by {solver} in {result.seconds:.2f} s")
    if result.selected.any():
        show()
        _show_items(instance, result)
    show()
    uses = resource_uses(instance, result.counts)
    parts = ("used", "minimum", "surplus", "capacity", "slack")
    shown = [part for part in parts if any(use.get(part) is not None for use in uses)]
    rows = [
        [use["name"], *("" if use[part] is None else f"{use[part]:f}" for part in shown)]
        for use in uses
    ]
    show_table([["Resource", *map(str.capitalize, shown)], *rows])
    show()
    show(_source(result))
    show(_worth(instance, result, 1))


def _show_items(instance: Instance, result: Result) -> None:
    chosen = np.flatnonzero(result.counts)
    values = amounts_chosen(instance.scaled.profits, result.profit_places, result)
    columns = {
        "Item": [instance.item_names[item] for item in chosen],
        "Copies": list(map(str, result.counts[chosen])),
        "Cost" if instance.minimize else "Profit": values,
    }
    if (instance.quantities <= 1).all():
        del columns["Copies"]
    rows = list(zip(*columns.values(), strict=True))
    show_table([list(columns), *rows[:MOST_ITEMS_SHOWN]])
    if len(rows) > MOST_ITEMS_SHOWN:
        show(f"  and {len(rows) - MOST_ITEMS_SHOWN:,} more; --output and --json list them all")


def _changes(instance: Instance, best: Result, other: Result) -> Iterator[str]:
    more = other.counts - best.counts
    for verb, sign in (("Adds", 1), ("Drops", -1)):
        if names := [
            f"{abs(more[item]):,} of " * int(instance.quantities[item] > 1)
            + f"'{instance.item_names[item]}'"
            for item in disputed([best, other])
            if sign * more[item] > 0
        ]:
            yield f"{verb}: {listed(names, most=MOST_CHANGES_NAMED)}"


def _source(result: Result) -> str:
    return f"{'Proof' if result.status == 'optimal' else 'Bound'}: {result.proof}"


def _beats(result: Result) -> str:
    return "costs less than" if result.minimize else "exceeds"


def _worth(instance: Instance, result: Result, rank: int) -> str:
    value, bound, places = result.scaled_value, result.scaled_bound, result.profit_places
    assert value is not None and bound is not None
    opening = f"Value: {to_text(value, places)}"
    if result.status == "optimal":
        verdict = "optimal" if rank == 1 else "the next best"
        if result.questions:
            return f"{opening}, {verdict} for the rules above"
        return f"{opening}, proved {verdict}"
    percent = describe(instance, result)["gap_percent"]
    gap = to_text(abs(bound - value), places) + ("" if percent is None else f" ({percent:f} %)")
    side = "above" if result.minimize else "below"
    goal, rivals = ("the optimum", "") if rank == 1 else ("the next best", "further ")
    limit = f"no {rivals}selection {_beats(result)} {to_text(bound, places)}"
    return f"{opening}, at most {gap} {side} {goal}; {limit}"
