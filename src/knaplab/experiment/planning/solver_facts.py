"""What planning needs to know of solvers, found out without importing them.

A child process imports each solver and checks its parameters. Its answers are kept by
fingerprint, so that a run with nothing to do never loads Numba.
"""

import json
import subprocess
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from knaplab.experiment.fingerprint import code_fingerprint, digest
from knaplab.experiment.solver_inputs import apart, list_inputs, listing_state
from knaplab.model.errors import InputError
from knaplab.model.files import replacing
from knaplab.solving.registry import solver_file

FOLDER = Path("work/solvers")


class Request(NamedTuple):
    solver: str
    params: dict[str, Any]
    where: str  # the place that asks, for errors

    @property
    def answer(self) -> Path:
        return _answer_file(self.solver, self.key)

    @property
    def key(self) -> str:
        try:
            code = code_fingerprint(solver_file(self.solver), "model/validation.py")
        except InputError as error:
            raise InputError(f"{self.where}: {error}") from None
        return digest(code, repr(sorted(self.params.items())))


def _answer_file(name: str, key: str) -> Path:
    """It moves when the child lists other inputs for the solver."""
    return FOLDER / f"{name}-{digest(key, listing_state(name))}.json"


class SolverFacts(NamedTuple):
    params: dict[str, Any]  # defaults included
    summary: str
    iteration: str
    max_constraints: int | None
    needs: list[str]
    forms: list[str]


def ask(requests: Iterable[Request], patience: float) -> None:
    """Make sure that `facts_for` can answer each request, or say what is wrong with one."""
    pending = [request for request in requests if _stored(request) is None]
    if not pending:
        return
    questions = json.dumps([(*request[:2], request.key) for request in pending], default=str)
    try:
        child = subprocess.run(
            [sys.executable, "-m", __name__],
            input=questions,
            capture_output=True,
            text=True,
            timeout=max(patience, 120),
        )
        cause = child.stderr.strip().rpartition("\n")[2] or "importing the solver ended Python"
    except subprocess.TimeoutExpired:
        cause = "importing the solver never ended"
    for request in pending:
        if _stored(request) is None:
            named = "" if cause.startswith("solver '") else f"solver '{request.solver}': "
            raise InputError(f"{request.where}: {named}{cause}")


def facts_for(request: Request) -> SolverFacts:
    return SolverFacts(**json.loads(request.answer.read_bytes()))


def _stored(request: Request) -> SolverFacts | None:
    try:
        return facts_for(request)
    except (OSError, ValueError, TypeError):
        return None


def _answer(name: str, params: dict[str, Any], key: str) -> None:
    import traceback

    from knaplab.model.validation import validated
    from knaplab.solving.registry import find_solver

    try:
        solver = find_solver(name)
        settings = validated(solver.params, params, f"solver '{name}'", "parameter")
        facts = SolverFacts(
            settings.model_dump(mode="json"),
            solver.summary,
            solver.iteration,
            solver.max_constraints,
            list(solver.needs),
            list(solver.forms),
        )
        list_inputs(name)
        with replacing(_answer_file(name, key)) as scratch:
            scratch.write_text(json.dumps(facts._asdict()))
    except InputError as error:
        sys.exit(str(error))
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        sys.exit(f"{frame.filename}, line {frame.lineno}: {error!r}")


if __name__ == "__main__":
    for question in json.load(sys.stdin):
        apart(question[0], partial(_answer, *question))
