"""`knaplab solvers`, and the table of parameters that generators share with it."""

import json
from typing import Any, Literal, get_args, get_origin

import click

from knaplab.cli.terminal import show, show_table
from knaplab.model.errors import InputError, SolverError
from knaplab.solvers import DEFAULT_SOLVER


@click.command()
@click.argument("names", nargs=-1, help="By default, all.")
def solvers(names: tuple[str, ...]) -> None:
    """List the solvers and their parameters."""
    from knaplab.solving.registry import solver_files

    for name in names or solver_files():
        try:
            _show_solver(name)
        except (InputError, SolverError) as error:
            if names:
                raise
            show(f"{name}: cannot be loaded: {error}")
        show()


def _show_solver(name: str) -> None:
    from knaplab.cli.running import naming_failures
    from knaplab.solving.registry import find_solver, missing_packages

    with naming_failures(name):
        solver = find_solver(name)
    show(f"{name}{' (the default)' if name == DEFAULT_SOLVER else ''}: {solver.summary}")
    if missing := missing_packages(solver.needs):
        show(f"  Not installed: pip install {' '.join(missing)}")
    if solver.max_constraints is not None:
        show(f"  Constraints: at most {solver.max_constraints}")
    show(f"  An iteration: {solver.iteration}")
    show_parameters(solver.params)


def show_parameters(model: Any) -> None:
    rows = []
    for name, field in model.model_fields.items():
        default = "..." if field.is_required() else field.get_default(call_default_factory=True)
        choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
        among = f" One of: {', '.join(map(_spelt, choices))}." if choices else ""
        rows.append((f"{name}={_spelt(default)}", f"{field.description or ''}{among}".strip()))
    show_table(rows, text_columns=2)


def _spelt(value: Any) -> str:
    """As it is given to --param."""
    return value if isinstance(value, str) else json.dumps(value, default=str)
