"""What each searcher earns: python -m benchmarks.searchers {auto,beam,highs} [FAMILY ...].

Each is left out in turn, and the others get its time. A cell is the per cent by which the mean
value then falls, and is blank if the searcher never ran. The noise is the standard error of such
a difference, from the spread between seeds. Budgets are in iterations, so runs repeat.
"""

import argparse
import math
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.common import print_table
from benchmarks.instances import FAMILIES
from knaplab import Instance, solve
from knaplab.kit import spend
from knaplab.solvers.beam.schedule import BeamSearch
from knaplab.solvers.beam.searches import Searches
from knaplab.solvers.exact import root
from knaplab.solvers.portfolio import highs_turn, searchers
from knaplab.solvers.portfolio.neighbourhood_search import NeighbourhoodSearch
from knaplab.solvers.steps import ITERATIONS_PER_SECOND


def no_turn(beam: Any, seconds: float, iterations: int) -> None:
    spend(beam._run, 100)  # so that a run with no other searcher still ends


def no_job(*_: Any) -> Iterator[int]:
    yield from ()


# Each searcher's function, by its owner and name, and what stands in for it.
INSIDE_BEAM = {
    "local passes": (Searches, "local_passes", no_job),
    "annealing": (Searches, "annealing", no_job),
    "dives": (Searches, "dives", no_job),
}
BESIDE_THE_PROOF = {
    "beam": (BeamSearch, "advance", no_turn),
    "neighbourhood search": (NeighbourhoodSearch, "steps", no_job),
    "belief propagation": (searchers, "propagate_beliefs", no_job),
    "rounding": (root, "round_and_repair", no_job),
}
# The solver, its nominal seconds, the seeds, and the searchers. HiGHS needs a longer budget.
TABLES = {
    "auto": ("auto", 0.5, 3, BESIDE_THE_PROOF),
    "beam": ("beam", 0.5, 4, INSIDE_BEAM),
    "highs": ("auto", 4, 2, {"HiGHS": (highs_turn, "run_highs", lambda *_: [])}),
}


def row(instance: Instance, solver: str, seconds: float, seeds: int, parts: Any) -> list[Any]:
    def values() -> Any:
        budget, sign = int(seconds * ITERATIONS_PER_SECOND), -1 if instance.minimize else 1
        results = [solve(instance, solver, None, budget, seed) for seed in range(seeds)]
        return sign * np.array([r.value for r in results], float)

    with ExitStack() as stack:
        spies = [
            stack.enter_context(patch.object(*at, autospec=True, side_effect=getattr(*at)))
            for *at, _ in parts.values()
        ]
        whole = values()
    cells = []
    for spy, part in zip(spies, parts.values(), strict=True):
        if not spy.called:
            cells.append(None)
            continue
        with patch.object(*part):
            without = values()
        loss = 100 * (whole.mean() - without.mean()) / abs(whole.mean())
        cells.append("no selection" if math.isnan(loss) else f"{loss:.3f}")
    noise = 100 * math.sqrt(2 * whole.var(ddof=1) / seeds) / abs(whole.mean())
    return [*cells, f"{noise:.3f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("families", nargs="*", help=f"of {', '.join(FAMILIES)}; all if none")
    parser.add_argument("--seeds", type=int, help="more than usual, where the noise is large")
    options = parser.parse_args()
    solver, seconds, seeds, parts = TABLES[options.table]
    rows = (
        [f"{family}: {name}", *row(make(), solver, seconds, options.seeds or seeds, parts)]
        for family in options.families or FAMILIES
        for name, make in FAMILIES[family].items()
    )
    print_table(("instance", *parts, "noise"), rows)


if __name__ == "__main__":
    main()
