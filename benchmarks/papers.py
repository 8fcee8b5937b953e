"""Each paper's solver beside its NumPy twin, which makes the same moves.

python -m benchmarks.papers [SOLVER ...]
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from benchmarks.common import hardware, print_table
from knaplab.kernels.run import new_run, spent
from knaplab.model.problem import Problem
from knaplab.model.reduction import reduce
from knaplab.solvers.papers.oscillation.multipliers import structural
from knaplab.solving.registry import find_solver
from tests.support import random_instance
from tests.twins import neurogenetic
from tests.twins.double_tabu import double_tabu
from tests.twins.ko_tabu import KoTwin
from tests.twins.oscillation import Oscillation
from tests.twins.wekp import WekpTwin


class Case(NamedTuple):
    constraints: int
    items: int
    twin: Callable[[Problem, int], object]
    twin_iterations: int
    iterations: int
    params: dict[str, Any] | None = None


def oscillation(problem, iterations):
    """With the structural multiplier, since the twin has no solver for the surrogate dual."""
    Oscillation(problem, structural(problem, new_run(problem)), "TS2", tenure=7).run(iterations)


def single_pass(name, problem, iterations):
    neurogenetic.single_pass(problem, name)


genetic = partial(neurogenetic.genetic, seed=0)
CASES = {
    "ko-tabu": Case(30, 60, lambda *given: KoTwin(*given).run(), 4000, 4000),
    "double-tabu": Case(30, 60, partial(double_tabu, seed=0), 20, 240),
    "oscillation": Case(25, 100, oscillation, 50, 1000, {"multiplier": "structural", "tenure": 7}),
    "wekp": Case(1, 100, lambda *given: WekpTwin(*given).run(), 17_241, 17_241),
    **{
        name: Case(10, 250, partial(single_pass, name), 1, 1)
        for name in ("kmw", "kmw-m", "st", "st-m")
    },
    "neural": Case(10, 250, partial(neurogenetic.neural, seed=0), 100, 100),
    "cb-ga": Case(10, 250, partial(genetic, ga="cb-ga"), 1000, 10**6),
    "ad-ga": Case(10, 250, genetic, 1000, 10**6),
    "neurogenetic": Case(10, 250, partial(genetic, boosts=5), 1000, 10**6),
}


def rate(work: Callable[[], int]) -> float:
    """Iterations a second of CPU time, after one untimed call that compiles."""
    work()
    iterations, started = 0, time.process_time()
    while (used := time.process_time() - started) < 1:
        iterations += work()
    return iterations / used


def row(name: str, case: Case) -> tuple[object, ...]:
    """Whole searches with their set-up, and without the final check of the selection."""
    problem = reduce(random_instance(0, case.items, case.constraints)).problem
    solver = find_solver(name)
    params = solver.params(**case.params or {})

    def compiled() -> int:
        solver.search(problem, params, run := new_run(problem, iterations=case.iterations))
        return int(spent(run))

    def twin() -> int:
        case.twin(problem, case.twin_iterations)
        return case.twin_iterations

    fast, slow = rate(compiled), rate(twin)
    return name, f"{case.constraints} × {case.items}", solver.iteration, fast, round(fast / slow)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="*", help=", ".join(CASES))
    names = parser.parse_args().solvers or CASES
    if unknown := set(names) - set(CASES):
        parser.error(f"no such solver: {', '.join(unknown)}")
    print(hardware(), end="\n\n")
    header = ["solver", "size", "iteration", "a second", "÷ the twin"]
    print_table(header, (row(name, CASES[name]) for name in names))
