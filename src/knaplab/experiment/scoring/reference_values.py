"""The value that runs are measured against, and how far it can be trusted.

Costs are negated on the way in and out, so that here more is always better.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import polars as pl

from knaplab.model.errors import SolverError
from knaplab.model.numbers import to_text
from knaplab.model.problem import NOTHING

EXTREME_COLUMNS = ("instance", "status", "scaled_value", "scaled_bound")


@dataclass(frozen=True)
class Extremes:
    """By instance, on its integer grid. A proof that nothing fits is the bound NOTHING."""

    values: dict[str, int] = field(default_factory=dict)  # the best
    bounds: dict[str, tuple[int, str]] = field(default_factory=dict)  # the lowest, and its author
    worst: dict[str, int] = field(default_factory=dict)


class Reference(NamedTuple):
    value: int | None
    status: str | None
    source: str | None
    note: str = ""


def extremes(parts: Iterable[tuple[str, pl.DataFrame]], minimized: Collection[str]) -> Extremes:
    """Each part is an author and runs of theirs, with `EXTREME_COLUMNS`."""
    found = Extremes()
    sense = pl.when(pl.col("instance").is_in(list(minimized))).then(-1).otherwise(1)
    refuted = pl.col("status") == "infeasible"
    for author, runs in parts:
        gains = runs.select(
            "instance",
            value=sense * pl.col("scaled_value"),
            bound=pl.when(refuted).then(NOTHING).otherwise(sense * pl.col("scaled_bound")),
        )
        each = gains.group_by("instance").agg(pl.max("value"), pl.min("bound"), low=pl.min("value"))
        for name, value, bound, low in each.iter_rows():
            if value is not None:
                found.values[name] = max(value, found.values.get(name, value))
                found.worst[name] = min(low, found.worst.get(name, low))
            if bound is not None:
                found.bounds[name] = min((bound, author), found.bounds.get(name, (bound, author)))
    return found


def resolve_references(instances: pl.DataFrame, proofs: Extremes, runs: Extremes) -> pl.DataFrame:
    """Add each instance's reference. Only the reference solver's bounds count as proof."""
    schema: dict[str, Any] = {
        "scaled_reference": pl.Int64,
        **dict.fromkeys(("reference_status", "reference_source", "reference_note"), pl.String),
        **dict.fromkeys(("reference", "upper_bound", "worst_value"), pl.Float64),
    }
    rows = [_resolve(facts, proofs, runs) for facts in instances.iter_rows(named=True)]
    return instances.hstack(pl.DataFrame(rows, schema, orient="row"))


def _resolve(facts: dict[str, Any], proofs: Extremes, runs: Extremes) -> tuple[Any, ...]:
    name, sense = facts["instance"], _sense(facts)
    known, relaxed = (_times(sense, facts[key]) for key in ("scaled_known", "scaled_lp_bound"))
    seen = max(
        (found.values[name] for found in (proofs, runs) if name in found.values), default=None
    )
    lp = (NOTHING if relaxed is None else relaxed, "the LP relaxation")
    trusted, _ = proved = min(lp, proofs.bounds.get(name, lp))
    lowest, author = min(proved, runs.bounds.get(name, lp))
    if seen is not None and lowest < seen:
        worth = "costs" if facts["minimize"] else "is worth"
        raise SolverError(
            f"{name}: {author} {_claim(lowest, facts)}, "
            f"but a checked selection {worth} {_text(seen, facts)}"
        )
    vouched = facts["known_optimal"] or facts["known_source"] == "literature"
    if vouched and known is not None and lowest < known <= trusted:
        raise SolverError(
            f"{name}: {author} {_claim(lowest, facts)}, "
            f"but the {facts['known_source']} gives the value {_text(known, facts)}"
        )
    value, status, source, note = _choose(facts, known, seen, trusted)
    if trusted == NOTHING:
        note = "no selection keeps all the rules" + f"; {note}" * bool(note)
        return None, None, None, note, None, None, None
    figures = (value, value if status == "optimal" else trusted, runs.worst.get(name))
    unit = 10 ** facts["profit_places"]
    in_user_units = (None if figure is None else sense * figure / unit for figure in figures)
    return _times(sense, value), status, source, note, *in_user_units


def _choose(facts: dict[str, Any], known: int | None, seen: int | None, bound: int) -> Reference:
    source, note = facts["known_source"], facts["known_note"]
    if known is not None and known > bound:
        note = f"the {source} gives {_text(known, facts)}, which is impossible"
    elif known is not None and seen is not None and seen > known and facts["known_optimal"]:
        note = f"the {source} calls {_text(known, facts)} optimal, wrongly"
    elif known is not None and seen == bound > known:
        note = f"the {source} gives {_text(known, facts)}, which is not optimal"
    elif known is not None:
        optimal = facts["known_optimal"] or known == seen == bound
        return Reference(known, "optimal" if optimal else "best-known", source, note)
    if seen is None:
        return Reference(None, None, None, note or "")
    if seen == bound:
        return Reference(seen, "optimal", "proved here", note or "")
    return Reference(seen, "best-seen", "best seen here", note or "")


def _sense(facts: dict[str, Any]) -> int:
    return -1 if facts["minimize"] else 1


def _times(sense: int, units: int | None) -> int | None:
    return None if units is None else sense * units


def _text(gain: int, facts: dict[str, Any]) -> str:
    return to_text(_sense(facts) * gain, facts["profit_places"])


def _claim(bound: int, facts: dict[str, Any]) -> str:
    if bound == NOTHING:
        return "called it infeasible"
    return f"gave the {'lower' if facts['minimize'] else 'upper'} bound {_text(bound, facts)}"
