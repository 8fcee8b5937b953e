"""How `auto` opens: a proof in NumPy alone, which a small problem has before Numba could load.

It gives up on what it cannot finish soon, and leaves its best selection in the run.
"""

import math

import numpy as np
from threadpoolctl import threadpool_limits

from knaplab.kernels.record import BEST, BOUND, SPENT, Answer, Run, note, now
from knaplab.model.budget import Budget
from knaplab.solvers.small.forecast import MOST_DOUBT, MOST_ROWS, doubt, is_mostly_groups, is_small
from knaplab.solvers.small.rows import Rows, as_rows
from knaplab.solvers.small.tree import BatchTree

WORK_PER_SECOND = 10**9
WORK_PER_ITERATION = 3000  # so that one lasts about as long as in the rest of `auto`
MOST_SECONDS, MOST_OF_BUDGET = 0.5, 0.25
WORK_WORTH_LOADING = 5 * WORK_PER_SECOND  # in all of a process's openings

_work_so_far = 0.0


def saves_time(budget: Budget) -> bool:
    """Once loaded, compiled code is quicker. That depends on what the process did before, which
    must not touch a run that has no time limit or counts iterations: it is to repeat exactly.
    """
    timed = budget.seconds is not None and budget.iterations is None
    return timed and _work_so_far < WORK_WORTH_LOADING


def stop_opening() -> None:
    """For `auto` to say that its compiled code is loaded."""
    global _work_so_far
    _work_so_far = math.inf


def opening(run: Run) -> Answer | None:
    """The proved answer; with None, the run is to go on in compiled code."""
    if not (small := is_small(run.problem)) and not is_mostly_groups(run.problem):
        return None
    # On products this small, BLAS's threads only wait for each other: on a busy machine, for long.
    with threadpool_limits(1, "blas"):
        return _proof(run, small)


def _proof(run: Run, small: bool) -> Answer | None:
    global _work_so_far
    most = min(MOST_SECONDS, MOST_OF_BUDGET * run.time_limit) * WORK_PER_SECOND
    profits, weights, capacities = as_rows(run.problem)
    # In a larger problem, a count waits until a selection breaks it, and the tree starts again.
    kept = small | (capacities < 0) | (np.abs(weights).max(axis=1) > 1)
    kept[0] = True
    tree, judged = BatchTree(Rows(profits, weights[kept], capacities[kept])), False
    while not tree.finished:
        # Work decides; the clock only guards the limit on a slow machine.
        if tree.work_after_next() > most or now() - run.started[0] > run.time_limit:
            return None
        before, wanted, best = tree.work, tree.wanted, tree.best
        tree.advance()
        _work_so_far += tree.work - before
        run.state[SPENT] = tree.work // WORK_PER_ITERATION
        if (found := tree.best) is not None and found is not best:
            if (broken := weights[:, found].sum(axis=1) > capacities).any():
                if (kept := kept | broken).sum() > MOST_ROWS:
                    return None
                tree = tree.again(Rows(profits, weights[kept], capacities[kept]), wanted)
                continue
            note(run, found)
        if not judged and tree.nodes > 1:
            judged = True
            if doubt(tree.rows, tree.root_prices) > MOST_DOUBT:
                return None
    run.state[BOUND] = run.state[BEST]
    return Answer(run.best, {"numpy_nodes": tree.earlier_nodes + tree.nodes})
