"""Several aims, one after another: each search keeps what those before it have reached."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from knaplab.model.budget import Budget
from knaplab.model.check import audit, later_values
from knaplab.model.instance import Instance, later_aims, questions_about, user_counts
from knaplab.model.numbers import Decimals, to_decimal, to_number
from knaplab.model.problem import Ints
from knaplab.model.result import Result
from knaplab.model.statement import changed, keywords_of
from knaplab.solving.runner import Progress, Watcher

Search = Callable[[Instance, Budget, Sequence[Ints], Watcher], Result]
SHARE = 0.8  # of the time that is left, for an aim that is not the last
SHORTEST = 0.01  # seconds


@dataclass
class LastingStop:
    """A watcher for several searches: once it has stopped one, it stops them all."""

    watch: Watcher | None
    stopped: bool = False

    def __call__(self, progress: Progress) -> bool:
        self.stopped |= bool(self.watch and self.watch(progress))
        return self.stopped


def merits(instance: Instance, result: Result) -> list[int]:
    """Of two selections, the better has the greater list."""
    values = [result.scaled_value or 0, *(v for v, _ in later_values(instance, result.counts))]
    senses = [instance.minimize, *(aim.minimize for aim in later_aims(instance))]
    return [-value if minimize else value for value, minimize in zip(values, senses, strict=True)]


def by_every_aim(
    instance: Instance,
    budget: Budget,
    other_than: Sequence[Ints],
    watch: Watcher | None,
    search: Search,
) -> Result:
    """The value, bound and trace are those of the first aim. Each aim has all the iterations."""
    stage, other_than = _apart(instance, other_than)
    searches: list[Result] = []
    watching = LastingStop(watch)

    def searched() -> Result:
        share = SHARE if len(searches) < len(later_aims(instance)) else 1
        spent = sum(result.seconds for result in searches)
        seconds = budget.seconds and max(
            share * (budget.seconds - spent), min(SHORTEST, budget.seconds)
        )
        searches.append(search(stage, replace(budget, seconds=seconds), other_than, watching))
        return searches[-1]

    best = first = searched()
    if first.scaled_value is None or not later_aims(instance):
        return first
    for _, minimize, profits in later_aims(instance):
        if watching.stopped:
            break
        reached = to_decimal(audit(stage, best.counts).value, stage.scaled.profit_places)
        bounds = (None, reached) if stage.minimize else (reached, None)
        row = Decimals(stage.scaled.profits, stage.scaled.profit_places)
        stage = _with_rows(stage, [(row, *bounds)], profits=profits, minimize=minimize)
        if (found := searched()).scaled_value is not None:
            found = replace(found, scaled_value=audit(instance, found.counts).value)
            best = max(best, found, key=lambda result: merits(instance, result))
    proved = [result.status for result in searches] == ["optimal"] * (1 + len(later_aims(instance)))
    return replace(
        first,
        status="optimal" if proved else "feasible",
        counts=best.counts,
        scaled_value=best.scaled_value,
        later_values=tuple(to_number(*value) for value in later_values(instance, best.counts)),
        seconds=sum(result.seconds for result in searches),
        iterations=sum(result.iterations for result in searches),
        proof="; then ".join(dict.fromkeys(result.proof for result in searches if result.proof)),
        questions=questions_about(instance, best.counts),
    )


def _apart(instance: Instance, other_than: Sequence[Ints]) -> tuple[Instance, Sequence[Ints]]:
    """The same items, differently assigned, are no other selection, unless they have copies."""
    stated = instance.stated
    if not (other_than and stated and stated.assigned and not stated.has_copies):
        return instance, other_than
    rows = []
    for counts in other_than:
        items = stated.origin[np.flatnonzero(user_counts(instance, counts))]
        signs = np.zeros(instance.items, np.int64)
        signs[: len(stated.origin)] = np.where(np.isin(stated.origin, items), 1, -1)
        rows.append((signs, None, len(items) - 1))
    return _with_rows(instance, rows), ()


def _with_rows(instance: Instance, rows: list[tuple[Any, Any, Any]], **changes: Any) -> Instance:
    """Each row is its weights, its minimum and its capacity."""
    said, added = keywords_of(instance), zip(*rows, strict=True)
    for key, more in zip(("weights", "minimums", "capacities"), added, strict=True):
        changes[key] = [*said[key], *more]
    names = [*instance.resource_names, *["an earlier aim or selection"] * len(rows)]
    return changed(instance, **changes, resource_names=names, allow_negative=True)
