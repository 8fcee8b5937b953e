"""One pass: the search of a core for selections worth more than a cutoff."""

import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from knaplab.kernels.clock import now
from knaplab.kernels.run import UNLIMITED
from knaplab.solvers.exact.presolve.cores import Core
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.exact.tree.stacks import Stack, Waiting
from knaplab.solvers.exact.tree.threads import Tree, first_nodes
from knaplab.solvers.steps import Steps

FIRST_ROUND, LONGEST_ROUND = 200_000, 10_000_000  # work between looks at the run
ROUND_SECONDS = 0.008


class TreePass:
    """Outside its open nodes, nothing is worth more than both the cutoff and the best so far."""

    def __init__(self, core: Core, cutoff: int, waiting: list[Waiting], work: int = 0) -> None:
        self.core, self.cutoff, self.work = core, cutoff, work
        self._waiting = waiting
        self._tree: Tree | None = None

    @classmethod
    def over(cls, core: Core, cutoff: int, view: RunView) -> "TreePass":
        reduced = core.reduced
        if len(reduced.members):
            return cls(core, cutoff, first_nodes(reduced.problem, core.guess))
        view.offer(reduced.expand(reduced.copies > 0))
        return cls(core, cutoff, [])

    @property
    def bound(self) -> int:
        """Nothing is worth more than both this and the best so far."""
        if self._tree:
            highest = self._tree.bound
        else:
            highest = max((node.bound for node in self._waiting), default=-1)
        return max(self.core.reduced.outer(highest), self.cutoff) if highest >= 0 else self.cutoff

    def inner_cutoff(self, view: RunView) -> int:
        """What a selection of the core must beat."""
        return max(self.core.reduced.inner(max(self.cutoff, view.best)), -1)

    def open_nodes(self) -> list[Waiting]:
        return self._tree.open_nodes() if self._tree else list(self._waiting)

    def copy(self) -> "TreePass":
        """As it stands, without the tableaus."""
        return TreePass(self.core, self.cutoff, self.open_nodes(), self.work)

    def offer(self, stack: Stack, view: RunView) -> None:
        """Pass on what a stack has found, if that is the best so far."""
        reduced = self.core.reduced
        if stack.found >= 0 and reduced.outer(stack.found) > view.best:
            view.offer(reduced.expand(stack.selected))

    def steps(self, view: RunView, pool: ThreadPoolExecutor, counters: Counter[str]) -> Steps[None]:
        """Offer the best selection of the open nodes, if that is above the cutoff."""
        reduced = self.core.reduced
        if not (waiting := self.open_nodes()):
            return
        if not self.work:
            self.work = 30 * reduced.problem.weights.size
            yield self.work
        tree = Tree(reduced.problem, self.core.counts, waiting, view.run.threads)
        self._tree, self._waiting = tree, []
        while not tree.finished:
            work, nodes = tree.work, tree.nodes
            tree.advance(self.inner_cutoff(view), *_round(view, work), pool)
            self.offer(tree.best_stack, view)
            counters["nodes"] += tree.nodes - nodes
            self.work += tree.work - work
            yield tree.work - work


def _round(view: RunView, done: int) -> tuple[int, float]:
    """The work for each thread, and the deadline. Rounds are short while the tree is young."""
    run = view.run
    work = min(FIRST_ROUND + done // 2, LONGEST_ROUND, view.work_left // run.threads + 1)
    if run.threads > 1 and run.iteration_limit == UNLIMITED and work == LONGEST_ROUND:
        return 2 * work, now() + ROUND_SECONDS  # all stop together, so that none waits
    return work, math.inf
