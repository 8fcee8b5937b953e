"""The best distinct selections: each search rules out those before it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from knaplab.model.budget import Budget, check_whole
from knaplab.model.instance import Instance
from knaplab.model.result import Result
from knaplab.solvers import DEFAULT_SOLVER
from knaplab.solving.admission import prepare, require_rules
from knaplab.solving.aims import LastingStop, merits
from knaplab.solving.answers import without_selection
from knaplab.solving.runner import Watcher
from knaplab.solving.solve import run_solver

MOST_ALTERNATIVES = 1000


def alternatives(
    instance: Instance,
    count: int,
    solver: str = DEFAULT_SOLVER,
    time_limit: float | None = 10,
    iterations: int | None = None,
    seed: int = 0,
    threads: int = 1,
    **params: Any,
) -> list[Result]:
    """Up to `count` distinct selections, the best first; each search has the whole budget.

    One is `optimal` if it is proved that only those before it are better. A shorter list means
    that no others exist, unless its last result is `unknown`.
    """
    found = next_best(
        instance, count, solver, params, Budget(time_limit, iterations, threads), seed
    )
    return [result for result in found if result.status != "infeasible"]


def next_best(
    instance: Instance,
    count: int,
    name: str,
    params: Mapping[str, Any],
    budget: Budget,
    seed: int = 0,
    watch: Watcher | None = None,
) -> list[Result]:
    """As `alternatives`, but if nothing fits, the one result says why."""
    check_whole("the number of selections", count, 1, MOST_ALTERNATIVES)
    if count > 1 and name != DEFAULT_SOLVER:  # which takes rules, and may never need loading
        require_rules(name, prepare(name, params)[0], "alternatives need further rules")
    watching = LastingStop(watch)
    found: list[Result] = []
    while len(found) < count:
        if watching.stopped:
            return _ranked(instance, found, without_selection(instance, "unknown", 0.0))
        earlier = [result.counts for result in found]
        result = run_solver(instance, name, params, budget, seed, watching, earlier)
        if result.scaled_value is None:
            return _ranked(instance, found, result) if found else [result]
        found.append(result)
    return _ranked(instance, found, None)


def _ranked(instance: Instance, found: list[Result], fruitless: Result | None) -> list[Result]:
    """Each search's bound holds for all that none of them found, so the tightest serves all."""
    sense = -1 if found[0].minimize else 1
    searches = [*found, fruitless] if fruitless else found
    complete = bool(fruitless and fruitless.status == "infeasible")
    bounded = [search for search in searches if search.scaled_bound is not None]
    tightest = min(bounded, key=lambda search: sense * (search.scaled_bound or 0), default=None)

    unproved = [result for result in found if result.status != "optimal"]
    doubted = bool(unproved and instance.stated and instance.stated.assigned)
    if doubted:  # its items may have a better assignment, which no later search has seen
        tightest = unproved[0] if unproved[0].scaled_bound is not None else None
        sure = found.index(unproved[0])
        found[sure:] = [
            replace(each, status="feasible", scaled_bound=None) for each in found[sure:]
        ]

    def judged(result: Result) -> Result:
        value = result.scaled_value or 0
        if result.status == "optimal":
            return result
        if fruitless and complete and not doubted:
            return replace(result, status="optimal", scaled_bound=value, proof=fruitless.proof)
        if tightest is None:
            return result
        bound = sense * max(sense * value, sense * (tightest.scaled_bound or 0))
        settled = bound == value and not result.later_values  # a bound is on the first aim
        proved = replace(result, status="optimal") if settled else result
        return replace(proved, scaled_bound=bound, proof=tightest.proof)

    ranked = sorted(map(judged, found), key=lambda result: merits(instance, result), reverse=True)
    return [*ranked, fruitless] if fruitless and not complete else ranked
