"""`oscillation` against its twin, which makes the same moves.

Both use the structural multiplier, since the twin has no solver for the surrogate dual.
"""

from functools import partial

from benchmarks.twins import compare
from knaplab import Instance, solve
from knaplab.kernels.run import new_run
from knaplab.model.reduction import reduce
from knaplab.solvers.papers.oscillation.multipliers import structural
from tests.support import random_instance
from tests.twins.oscillation import Oscillation

CASES = [("TS2", 10, 20), ("TS0", 25, 100), ("TS1", 25, 100), ("TS2", 25, 100), ("TS3", 15, 200)]
TENURE = 7


def compiled(instance: Instance, variant: str) -> int:
    params = {"variant": variant, "multiplier": "structural", "tenure": TENURE}
    return solve(instance, "oscillation", time_limit=None, **params).iterations


def twin(instance: Instance, variant: str, iterations: int = 50) -> int:
    problem = reduce(instance).problem
    u = structural(problem, new_run(problem))
    Oscillation(problem, u, variant, TENURE, patience=instance.items).run(iterations)
    return iterations


if __name__ == "__main__":
    cases = {f"{v}, {m} × {n}": (random_instance(0, n, m), v) for v, m, n in CASES}
    compare(
        ((name, partial(compiled, *case), partial(twin, *case)) for name, case in cases.items()),
        unit="oscillations",
    )
