"""A planner's answer: the problem, the value, how sure it is, and what else could be had."""

from collections.abc import Sequence

import polars as pl

from knaplab.analysis.answer import disputed
from knaplab.charts.blocks import Block, Card, Cards, Column, Table, Text
from knaplab.formats.result_facts import describe, resource_uses
from knaplab.model.figures import amount, duration
from knaplab.model.instance import Instance, later_aims, table_items, user_counts
from knaplab.model.result import Result
from knaplab.model.statement import understood
from knaplab.model.wording import plural


def problem(instance: Instance, notes: Sequence[str]) -> list[Block]:
    """Of the reader's notes, those that tell how the problem differs from the file."""
    omissions = [note for note in notes if note.startswith(("Left out", "Rounded"))]
    warnings = [note for note in notes if note.startswith("Warning")]
    stated = Text([*understood(instance), *omissions], "finding")
    return [stated, Text(warnings, "caution")] if warnings else [stated]


def outcome(instance: Instance, result: Result) -> list[Block]:
    value, bound = amount(result.value), amount(result.bound)
    beats = "costs less than" if result.minimize else "is worth more than"
    settled = result.status in ("optimal", "infeasible")
    source = [f"{'Proof' if settled else 'Bound'}: {result.proof}."] if result.proof else []
    if result.status == "infeasible":
        reason = f"No selection is possible: {result.reason.removesuffix('.')}."
        return [Text([reason], "caution"), Text(source)]
    if result.status == "unknown":
        doubt = "No selection was found, and no proof that there is none. Raise the time limit."
        limit = [] if result.bound is None else [f"No selection {beats} {bound}."]
        return [Text([doubt, *limit], "caution"), Text(source)]
    if result.status == "optimal":
        sentence = f"No selection {beats} {value}."
    elif result.bound is None:
        sentence = "It fits, but this solver gives no bound on the optimum."
    else:
        low, high = (bound, value) if result.minimize else (value, bound)
        sentence = f"The optimum lies between {low} and {high}. More time may narrow that."
    verdict = "Optimal for the rules above" if result.questions else "Proved optimal"
    later = zip(later_aims(instance), result.later_values, strict=True)
    cards = [
        Card(_total(result.minimize), value),
        Card("How sure", _sureness(instance, result, verdict)),
        *(Card(aim.text, amount(reached)) for aim, reached in later),
        Card(
            "Items chosen",
            f"{(user_counts(instance, result.counts) > 0).sum():,} of {table_items(instance):,}",
        ),
        Card("Time", duration(result.seconds)),
    ]
    return [Cards(cards), Text([" ".join([sentence, *source])], "finding")]


def side_by_side(instance: Instance, results: Sequence[Result]) -> Table:
    """A column for each selection, the best first."""
    shown = [user_counts(instance, result.counts) for result in results]
    items, uses = disputed(shown), resource_uses(instance, results[0].counts)
    rows = [
        _total(instance.minimize),
        "How sure",
        *(f"{use['name']}, used" for use in uses),
        *(instance.item_names[item] for item in items),
    ]

    def cells(rank: int, result: Result) -> list[str]:
        return [
            amount(result.value),
            _sureness(instance, result, "Proved optimal" if rank == 1 else "Proved next best"),
            *(amount(use["used"]) for use in resource_uses(instance, result.counts)),
            *({0: "", 1: "✓"}.get(copies, f"{copies:,} ×") for copies in shown[rank - 1][items]),
        ]

    columns = {f"Selection {rank}": cells(rank, each) for rank, each in enumerate(results, 1)}
    shared = int((shown[0] > 0).sum() - (shown[0][items] > 0).sum())
    caption = f"The items on which they differ. They agree on choosing {plural(shared, 'other')}."
    titles = [Column("row", "Item or total"), *(Column(title, title, str) for title in columns)]
    return Table("Side by side", caption, pl.DataFrame({"row": rows, **columns}), titles)


def more_budget(table: pl.DataFrame, percent: int, minimize: bool = False) -> Table:
    """From `analysis.selection.value_of_more`."""
    sureness = pl.when("proved").then(pl.lit("proved")).otherwise(pl.lit("best found"))
    gain = "Saving" if minimize else "Gain"
    columns = [
        Column("resource", "Resource"),
        Column("side", "Limit"),
        Column("capacity", "New limit", amount),
        Column("value", _total(minimize), amount),
        Column("gain", gain, amount),
        Column("most", f"{gain} at most", amount),
        Column("sureness", "How sure"),
    ]
    caption = "Each row is solved anew, with that one capacity raised or minimum lowered."
    if not table["proved"].all():
        caption += f" A {gain.lower()} that is not proved may partly come from the further search."
    rows = table.with_columns(sureness=sureness)
    return Table(f"With one limit {percent} % looser", caption, rows, columns)


def _total(minimize: bool) -> str:
    return "Total cost" if minimize else "Total value"


def _sureness(instance: Instance, result: Result, if_proved: str) -> str:
    if result.status == "optimal":
        return if_proved
    gap = describe(instance, result)["gap_percent"]
    return "Not proved" if not gap else f"Within {amount(gap)} %"
