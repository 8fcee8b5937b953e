"""Branch and bound in passes, each with a lower cutoff, until one reaches the best selection."""

import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

from knaplab.kernels.clock import now
from knaplab.kernels.run import UNLIMITED
from knaplab.solvers.exact.cores import Core, Cores, TooLargeError
from knaplab.solvers.exact.ladder import Ladder
from knaplab.solvers.exact.ledger import Ledger, Steps
from knaplab.solvers.exact.tree import Tree

FIRST_ROUND, LONGEST_ROUND = 200_000, 10_000_000  # work between looks at the run
ROUND_SECONDS = 0.008
OVERDUE, LEAST_OVERDUE = 4, 20_000_000  # times the forecast, and work
MOST_CELLS = 2**22  # a larger tableau is of no use within any limit


class Passes:
    def __init__(self, cores: Cores, ledger: Ledger, counters: Counter[str]) -> None:
        self._cores, self._root, self._ledger, self._counters = cores, cores.root, ledger, counters
        self._ladder = Ladder(cores.first_depth)
        self._pool = ThreadPoolExecutor(ledger.run.threads)  # it starts threads only on demand
        self._work = 0  # of the pass under way
        self._overhead = cores.work

    def forecast(self) -> float:
        """Roughly how much more work the proof needs."""
        work = self._ladder.forecast(self._root.bound - self._ledger.best)
        return max(work - self._work, self._work / 2)

    def steps(self) -> Steps:
        """Ends with a proof, unless the tableau would be too large."""
        ledger, top = self._ledger, self._root.bound
        with self._pool, suppress(TooLargeError):
            while True:
                cutoff = min(top - self._ladder.next_depth(top - ledger.best), ledger.bound - 1)
                expected = self._ladder.forecast(top - cutoff)
                overdue = max(OVERDUE * expected if expected < math.inf else 0, LEAST_OVERDUE)
                for work in self._search_above(cutoff):
                    self._work += work
                    yield work
                    if self._work > overdue:
                        overdue = 2 * self._work
                        yield from self._bisect(cutoff, self._work // 10)
                self._ladder.record(top - cutoff, self._work)
                self._work = 0
                yield self._overhead

    def _bisect(self, cutoff: int, allowance: int) -> Steps:
        """A pass has proved far harder than foretold: meanwhile, lower the bound by easier ones."""
        ledger = self._ledger
        while allowance > 0 and (cutoff := max(cutoff, ledger.best)) < ledger.bound - 1:
            middle = (cutoff + ledger.bound) // 2
            limit, allowance = allowance // 2, allowance - self._overhead
            with closing(self._search_above(middle)) as search:
                for work in search:
                    allowance -= work
                    yield work
                    if allowance < limit:
                        cutoff = middle
                        break
            yield self._overhead

    def _search_above(self, cutoff: int) -> Steps:
        """One pass: find the optimum if it is above `cutoff`, or else make that the bound."""
        ledger = self._ledger
        if core := self._cores.above(cutoff, MOST_CELLS if ledger.limited else math.inf):
            yield from search_core(core, cutoff, ledger, self._pool, self._counters)
        ledger.rule_out_above(cutoff)
        self._counters["passes"] += 1


def search_core(
    core: Core, cutoff: int, ledger: Ledger, pool: ThreadPoolExecutor, counters: Counter[str]
) -> Steps:
    """Offer the core's best selection, if that is above `cutoff`."""
    reduced = core.reduced
    if not len(reduced.members):
        ledger.offer(reduced.expand(reduced.copies > 0))
        return
    yield 30 * reduced.problem.weights.size
    tree = Tree(reduced.problem, core.counts, core.guess, ledger.run.threads)
    while not tree.finished:
        work, nodes = tree.work, tree.nodes
        inner = max(reduced.inner(max(cutoff, ledger.best)), -1)
        tree.advance(inner, *_round(ledger, work), pool)
        value, selected = tree.best()
        if value >= 0 and reduced.outer(value) > ledger.best:
            ledger.offer(reduced.expand(selected))
        counters["nodes"] += tree.nodes - nodes
        yield tree.work - work


def _round(ledger: Ledger, done: int) -> tuple[int, float]:
    """The work for each thread, and the deadline. Rounds are short while the tree is young."""
    run = ledger.run
    work = min(FIRST_ROUND + done // 2, LONGEST_ROUND, ledger.work_left // run.threads + 1)
    if run.threads > 1 and run.iteration_limit == UNLIMITED and work == LONGEST_ROUND:
        return 2 * work, now() + ROUND_SECONDS  # all stop together, so that none waits
    return work, math.inf
