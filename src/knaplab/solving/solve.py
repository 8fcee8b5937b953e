"""A run for someone who waits for it: a quick opening, a forecast, and why nothing fits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from knaplab.model.budget import Budget
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance, later_aims
from knaplab.model.problem import Ints
from knaplab.model.result import Result
from knaplab.solvers import DEFAULT_SOLVER, small
from knaplab.solving.admission import prepare, require_rules
from knaplab.solving.aims import by_every_aim
from knaplab.solving.explanation import explain
from knaplab.solving.runner import Opening, Progress, Watcher, search

PROVER = "exact"  # the solver that forecasts its time, and can be resumed
# Saying why nothing fits gets what is left of the time limit, within these seconds.
SHORTEST_EXPLANATION, LONGEST_EXPLANATION = 2.0, 30.0


def require_prover(name: str, params: Mapping[str, Any], feature: str) -> None:
    if name != PROVER:
        raise InputError(f"{feature} needs the solver '{PROVER}', but the solver is '{name}'")
    prepare(name, params)


def run_solver(
    instance: Instance,
    name: str,
    params: Mapping[str, Any],
    budget: Budget,
    seed: int = 0,
    watch: Watcher | None = None,
    other_than: Sequence[Ints] = (),
) -> Result:
    """`other_than` holds selections, as copies of each item, that the answer must differ from."""

    def run(question: Instance, share: Budget, apart: Sequence[Ints], seen: Watcher) -> Result:
        proof = None
        if name == PROVER:
            from knaplab.solvers.portfolio.proof import Proof

            proof = Proof()
        opening = _opening(name, params, share)
        return search(question, name, params, share, seed, seen, apart, proof, opening)

    if later_aims(instance) and name != DEFAULT_SOLVER:
        require_rules(name, prepare(name, params)[0], "a later aim needs further rules")
    result = by_every_aim(instance, budget, other_than, watch, run)
    return result if other_than else explained(instance, result, budget, seed, watch)


def explained(
    instance: Instance, result: Result, budget: Budget, seed: int, watch: Watcher | None
) -> Result:
    """With the reason, if nothing fits."""
    if result.status != "infeasible":
        return result

    def decide(question: Instance, seconds: float) -> Result:
        opening = _opening(DEFAULT_SOLVER, {}, short := Budget(seconds))
        return search(question, DEFAULT_SOLVER, {}, short, seed, stop_only, opening=opening)

    def stop_only(progress: Progress) -> bool | None:
        return watch and watch(progress._replace(value=None, bound=None))

    left = (budget.seconds or LONGEST_EXPLANATION) - result.seconds
    seconds = min(max(left, SHORTEST_EXPLANATION), LONGEST_EXPLANATION)
    return replace(result, reason=explain(instance, decide, seconds))


def _opening(name: str, params: Mapping[str, Any], budget: Budget) -> Opening | None:
    """The default takes any instance, and is loaded, with Numba, only if its opening gives up."""
    opens = name == DEFAULT_SOLVER and not params and small.saves_time(budget)
    return small.opening if opens else None
