"""What planning needs to know of solvers, found out without importing them.

A child process imports each solver and checks its parameters. Its answers are kept by
fingerprint, so that a run with nothing to do never loads Numba.
"""

import json
import multiprocessing
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from knaplab.fingerprints.cache_file import read_cache, write_cache
from knaplab.fingerprints.code import code_fingerprint, digest
from knaplab.fingerprints.solver_inputs import FOLDER, list_inputs, listing_state
from knaplab.model.errors import InputError
from knaplab.solving.own.watchdog import end_children_with_process
from knaplab.solving.registry import find_solver, is_ours, solver_file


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
    file = solver_file(name)
    return FOLDER / f"{name}-{digest(key, is_ours(file) or listing_state(file))}.json"


class SolverFacts(NamedTuple):
    params: dict[str, Any]  # defaults included
    summary: str
    iteration: str
    max_constraints: int | None
    needs: list[str]
    forms: list[str]


def ask(requests: Iterable[Request], patience: float) -> None:
    """Make sure that `facts_for` can answer each request, or say what is wrong with one."""
    pending = [request for request in requests if not read_cache(request.answer)]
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
        if not read_cache(request.answer):
            named = "" if cause.startswith("solver '") else f"solver '{request.solver}': "
            raise InputError(f"{request.where}: {named}{cause}")


def facts_for(request: Request) -> SolverFacts:
    return SolverFacts(**read_cache(request.answer))


def _answer(name: str, params: dict[str, Any], key: str) -> None:
    import traceback

    from knaplab.model.validation import validated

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
        if not is_ours(solver_file(name)):
            list_inputs(solver_file(name))
        write_cache(_answer_file(name, key), facts._asdict())
    except InputError as error:
        sys.exit(str(error))
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        sys.exit(f"{frame.filename}, line {frame.lineno}: {error!r}")


def _answer_apart(*question: Any) -> None:
    """In a fork, so that what a user's solver loads is its own alone."""
    import knaplab.kit  # noqa: F401  # once for all the forks

    end_children_with_process()  # the fork too, if it hangs and this process is killed
    fork = multiprocessing.get_context("fork").Process(target=_answer, args=question)
    fork.start()
    fork.join()
    if fork.exitcode:
        sys.exit(1)


def answer_all(questions: list[Any]) -> None:
    for question in questions:
        (_answer if is_ours(solver_file(question[0])) else _answer_apart)(*question)


if __name__ == "__main__":
    answer_all(json.load(sys.stdin))
