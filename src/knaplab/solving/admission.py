"""Whether a solver may run: its parameters, its packages, and the instances that it takes."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from knaplab.model.statement import rules_beyond_plain
from knaplab.solvers import DEFAULT_SOLVER
from knaplab.solving.registry import find_solver, missing_packages

if TYPE_CHECKING:
    from knaplab.kit import Parameters, Solver


def prepare(name: str, params: Mapping[str, Any]) -> tuple["Solver", "Parameters"]:
    """Find a solver, check its parameters and load what it needs."""
    from knaplab.model.validation import validated

    solver = find_solver(name)
    settings = validated(solver.params, dict(params), f"solver '{name}'", "parameter")
    if missing := missing_packages(solver.needs):
        raise InputError(f"solver '{name}' needs an extra: pip install {' '.join(missing)}")
    if solver.load:
        solver.load()
    return solver, settings


def admit(name: str, solver: "Solver", instance: Instance) -> None:
    if instance.form == "ruled":
        require_rules(name, solver, f"this instance has {rules_beyond_plain(instance)}")
    check_constraints(name, solver, instance.constraints)


def require_rules(name: str, solver: "Solver", because: str) -> None:
    if "ruled" not in solver.forms:
        raise InputError(
            f"solver '{name}' takes only the plain problem, but {because}; try '{DEFAULT_SOLVER}'"
        )


def check_constraints(name: str, solver: "Solver", constraints: int) -> None:
    if solver.max_constraints is not None and constraints > solver.max_constraints:
        most = "one constraint" if solver.max_constraints == 1 else solver.max_constraints
        raise InputError(
            f"solver '{name}' handles at most {most}, but this instance has {constraints} "
            f"constraints; try '{DEFAULT_SOLVER}'"
        )
