"""Why nothing fits: a smallest set of rules that clash, and how far one limit must move."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations, islice
from typing import Any, NamedTuple

import numpy as np

from knaplab.model.check import audit
from knaplab.model.clauses import (
    ALL_ITEMS,
    TOTAL,
    Clause,
    clauses_of,
    holds,
    in_words,
    keeping,
    stated_limit,
    tally,
)
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.numbers import Decimals, to_text
from knaplab.model.problem import Ints
from knaplab.model.result import Result
from knaplab.model.wording import listed

Decide = Callable[[Instance, float], Result]  # solves within so many seconds
MOST_SUBSETS = 200_000  # looked at in search of a smaller clash
MOST_RULES_NAMED = 40
MOST_MOVES = 3
MOVING_SHARE = 0.3  # of the time, kept for the moves


class Move(NamedTuple):
    clause: Clause
    to: int
    least: bool  # proved that no smaller move does it
    enough: bool  # whether the whole instance then has a selection, or only this clash ends


class Explanation(NamedTuple):
    clash: list[Clause]
    irreducible: bool  # proved that none of its rules can be spared
    moves: list[Move]


def explain(instance: Instance, decide: Decide, seconds: float) -> str:
    """For an instance that is proved infeasible."""
    clash, irreducible, moves = find_clash(instance, decide, seconds)
    said = list(dict.fromkeys(in_words(instance, clause) for clause in clash))
    rules = listed(said, "; ", MOST_RULES_NAMED)
    opening = "this rule cannot hold" if len(said) == 1 else "these rules cannot hold together"
    sentences = [f"{opening}: {rules}."]
    if not irreducible:
        sentences.append("Fewer may clash too: the time did not suffice to find out.")
    required = np.zeros(instance.items, np.int64)
    required[[clause.of for clause in clash if clause.kind == "required"]] = 1
    if required.any() and {clause.kind for clause in clash} == {"required", "capacity"}:
        faults = audit(keeping(instance, clash), required).faults
        sentences += [f"With those items, {fault}." for fault in faults]
    return " ".join([*sentences, *(_advice(instance, move) for move in moves)])


def find_clash(instance: Instance, decide: Decide, seconds: float) -> Explanation:
    clauses = clauses_of(instance)
    trials = _Trials(instance, decide, (1 - MOVING_SHARE) * seconds)
    clash = _needed(trials, [], clauses, grown=False)
    irreducible = trials.all_decided
    if irreducible:
        clash = _smaller(trials, clauses, len(clash)) or clash
    trials.seconds = max(trials.seconds, 0) + MOVING_SHARE * seconds
    limits = [clause for clause in clash if clause.kind in _DIRECTIONS]
    moves = list(islice(_moves(trials, limits, clauses, enough=True), MOST_MOVES))
    moves = moves or list(islice(_moves(trials, limits, clash, enough=False), 1))
    return Explanation(clash, irreducible, moves)


class _Trials:
    """Solves parts of an instance until its time is used up."""

    def __init__(self, instance: Instance, decide: Decide, seconds: float) -> None:
        self.instance, self._decide, self.seconds = instance, decide, seconds
        self.all_decided = True
        self.selections: list[Ints] = []

    def solve(self, clauses: Sequence[Clause], **objective: Any) -> Result | None:
        result = None
        if self.seconds > 0:
            started = time.monotonic()
            question = keeping(self.instance, clauses, **objective)
            self.seconds -= time.monotonic() - started
            try:
                result = self._decide(question, max(self.seconds / 2, 0.01))
                self.seconds -= result.seconds  # which leaves compilation out
            except InputError:  # without some limit, copies may have no bound
                pass
        if result is None or result.status == "unknown":
            self.all_decided = False
        elif result.status != "infeasible":
            self.selections.append(result.counts)
        return result

    def clash(self, clauses: Sequence[Clause]) -> bool:
        """Whether they are proved to."""
        result = self.solve(clauses)
        return result is not None and result.status == "infeasible"


def _needed(
    trials: _Trials, kept: list[Clause], candidates: list[Clause], grown: bool
) -> list[Clause]:
    """Junker's QuickXplain: the candidates that `kept` needs in order to clash."""
    if grown and trials.clash(kept):
        return []
    if len(candidates) == 1 or trials.seconds <= 0:
        trials.all_decided &= len(candidates) == 1
        return candidates
    first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
    of_second = _needed(trials, kept + first, second, grown=True)
    return _needed(trials, kept + of_second, first, grown=bool(of_second)) + of_second


def _smaller(trials: _Trials, clauses: list[Clause], size: int) -> list[Clause] | None:
    """The smallest clash of under `size` rules. One that a known selection keeps is no clash."""
    if size == 1 or len(clauses) ** 2 > MOST_SUBSETS:
        return None
    instance = trials.instance

    def kept_by(counts: Ints) -> set[Clause]:
        loads = audit(instance, counts).loads
        return {clause for clause in clauses if holds(instance, clause, counts, loads)}

    known = list(map(kept_by, trials.selections))
    subsets = chain.from_iterable(combinations(clauses, count) for count in range(1, size))
    for subset in islice(subsets, MOST_SUBSETS):
        if not any(kept.issuperset(subset) for kept in known):
            if trials.clash(subset):
                return list(subset)
            if not trials.all_decided:
                break
            known.insert(0, kept_by(trials.selections[-1]))
    return None


_DIRECTIONS = {"capacity": 1, "most": 1, "minimum": -1, "least": -1}  # in which each gives way


def _moves(
    trials: _Trials, limits: list[Clause], among: list[Clause], enough: bool
) -> Iterator[Move]:
    for limit in limits:
        if trials.seconds <= 0:
            return
        others = [clause for clause in among if clause != limit]
        nearest = _nearest_load if limit.kind in ("capacity", "minimum") else _nearest_count
        if found := nearest(trials, limit, others):
            yield Move(limit, *found, enough)


def _nearest_load(trials: _Trials, limit: Clause, others: list[Clause]) -> tuple[int, bool] | None:
    row = Decimals(trials.instance.scaled.weights[limit.of])
    result = trials.solve(others, profits=row, minimize=limit.kind == "capacity")
    if result is None or result.scaled_value is None:
        return None
    return result.scaled_value, result.status == "optimal"


def _nearest_count(trials: _Trials, limit: Clause, others: list[Clause]) -> tuple[int, bool] | None:
    """A count of items is no sum of their copies, so it is found by halving."""
    result = trials.solve(others)
    if result is None or result.scaled_value is None:
        return None
    fails, works, proved = limit.limit, tally(trials.instance, limit.of, result.counts), True
    while abs(works - fails) > 1:
        middle = (works + fails) // 2
        result = trials.solve([*others, limit._replace(limit=middle)])
        if result is not None and result.scaled_value is not None:
            works = middle
        else:
            fails, proved = middle, proved and result is not None and result.status == "infeasible"
    return works, proved


def _advice(instance: Instance, move: Move) -> str:
    kind, of, limit = move.clause
    places = instance.scaled.row_places[of] if kind in ("capacity", "minimum") else 0
    distance = to_text(abs(move.to - limit), places)
    change = f"{'rises' if _DIRECTIONS[kind] > 0 else 'falls'} by {distance}"
    owner = "the count" if of in (TOTAL, ALL_ITEMS) else f"group '{of}'"
    what = f"the {kind} of " + (f"'{instance.resource_names[of]}'" if type(of) is int else owner)
    outcome = "A selection exists" if move.enough else "This clash, but not every other, ends"
    doubt = "" if move.least else " (less may do)"
    to = f", to {to_text(move.to, places)}"
    if part := stated_limit(instance, move.clause):
        what, to = f"the right side of '{part[0]}'", to * part[1].is_simple
    return f"{outcome} if {what} {change}{to}{doubt}."
