"""From a study's entries to its settings: a solver with one choice of parameters and budget."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from knaplab.experiment.config import BudgetSpec, Entry, Study
from knaplab.experiment.planning.solver_facts import Request, SolverFacts, facts_for
from knaplab.model.errors import InputError
from knaplab.solving.registry import solver_files

EVERY_SOLVER = "all"
UNTIMED_RUN_SECONDS = 0.02


class Choice(NamedTuple):
    """One point of an entry's grid, before the solver has checked it."""

    entry: Entry
    request: Request


@dataclass(frozen=True)
class Setting:
    solver: str
    label: str
    facts: SolverFacts
    budget: BudgetSpec
    suites: list[str]
    seeds: int
    seconds_per_run: float
    full_protocol: bool = False
    where: str = ""


def choices(study: Study, source: str) -> Iterator[Choice]:
    named = {entry.solver for entry in study.solvers}
    for index, entry in enumerate(study.solvers):
        solvers = [entry.solver]
        if entry.solver == EVERY_SOLVER:
            solvers = [name for name in solver_files() if name not in named]
        for solver, *values in itertools.product(solvers, *entry.params.values()):
            params = dict(zip(entry.params, values, strict=True))
            yield Choice(entry, Request(solver, params, f"{source}: solvers[{index}]"))


def settings_of(study: Study, grid: list[Choice]) -> list[Setting]:
    facts = [facts_for(request) for _, request in grid]
    budgets = [entry.budget or study.budget for entry, _ in grid]
    traits = [known.params | _budget_traits(b) for known, b in zip(facts, budgets, strict=True)]
    settings = []
    for (entry, request), known, budget, own in zip(grid, facts, budgets, traits, strict=True):
        if not (entry.suites or study.suites):
            raise InputError(f"{request.where}: no 'suites' here or at the top of the study")
        # A label is told apart only from others of its name: labelled grids get their parameters.
        namesakes = [
            other
            for (rival, asked), other in zip(grid, traits, strict=True)
            if (rival.label, asked.solver) == (entry.label, request.solver)
        ]
        settings.append(
            Setting(
                solver=request.solver,
                label=_label(entry.label or request.solver, own, namesakes),
                facts=known,
                budget=budget,
                suites=entry.suites or study.suites,
                seeds=entry.seeds or study.seeds,
                seconds_per_run=entry.seconds_per_run or budget.seconds or UNTIMED_RUN_SECONDS,
                full_protocol=entry.protocol == "full",
                where=request.where,
            )
        )
    return settings


def _budget_traits(budget: BudgetSpec) -> dict[str, Any]:
    return {f"budget.{key}": limit for key, limit in budget.model_dump().items()}


def _label(name: str, own: dict[str, Any], namesakes: list[dict[str, Any]]) -> str:
    differences = [
        f"{key.removeprefix('budget.')}={str(value).removesuffix('.0')}"
        for key, value in own.items()
        if value is not None and any(other[key] != value for other in namesakes)
    ]
    return f"{name} ({', '.join(differences)})" if differences else name
