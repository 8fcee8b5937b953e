"""How `auto` opens: a proof in NumPy alone, which a small problem has before Numba could load.

It gives up on what it cannot finish soon, and leaves its best selection in the run.
"""

from knaplab.kernels.record import BEST, BOUND, SPENT, Answer, Run, note, now
from knaplab.solvers.small.forecast import MOST_DOUBT, doubt, is_small
from knaplab.solvers.small.rows import as_rows
from knaplab.solvers.small.tree import Tree

WORK_PER_SECOND = 10**9
WORK_PER_ITERATION = 3000  # so that one lasts about as long as in the rest of `auto`
MOST_SECONDS, MOST_OF_BUDGET = 0.5, 0.25


def opening(run: Run) -> Answer | None:
    """The proved answer; with None, the run is to go on in compiled code."""
    if not is_small(run.problem):
        return None
    seconds = min(MOST_SECONDS, MOST_OF_BUDGET * run.time_limit)
    most = min(seconds * WORK_PER_SECOND, MOST_OF_BUDGET * run.iteration_limit * WORK_PER_ITERATION)
    rows = as_rows(run.problem)
    tree, judged = Tree(rows), False
    while not tree.finished:
        # Work decides, so that runs repeat; the clock only guards the limit on a slow machine.
        if tree.work_after_next() > most or now() - run.started[0] > run.time_limit:
            return None
        tree.advance()
        run.state[SPENT] = tree.work // WORK_PER_ITERATION
        if tree.best is not None:
            note(run, tree.best)
        if not judged and tree.nodes > 1:
            judged = True
            if doubt(rows, tree.root_prices) > MOST_DOUBT:
                return None
    run.state[BOUND] = run.state[BEST]
    return Answer(run.best, {"numpy_nodes": tree.nodes})
