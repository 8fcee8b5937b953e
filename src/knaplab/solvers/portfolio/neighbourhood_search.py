"""Large neighbourhood search under rules: the tree decides anew on a few items at a time."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from knaplab.model.problem import Floats, Ints, RuledProblem
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.presolve.cores import Centre, RuledCores, TooLargeError
from knaplab.solvers.exact.root import RuledRoot
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.portfolio.ejection_chains import Chains, chains_from, flip_all, follow_chains
from knaplab.solvers.steps import Steps

POOL = 5000  # the cheapest chains, from which neighbourhoods are drawn
FEWEST_CHAINS, MOST_CELLS = 8, 2**17
WORK_PER_CHAIN, CHAINS_AT_ONCE = 200, 50_000
SETUP_WORK = 1_500_000
NOISE = 0.5  # the spread of the logarithm of a chain's rank
PATIENCE = 30  # a neighbourhood's effort doubles in so many failures
MEMORY = 0.95  # what is left of a kind's record after each use


@dataclass
class Kind:
    """A way to draw neighbourhoods. They grow while the tree finishes within its effort."""

    local: bool  # whether its items share rules, or only lose little
    chains: float = 24
    effort: float = 2_000_000
    record: float = 1.0  # of recent successes

    def learn(self, finished: bool, improved: bool) -> None:
        self.chains = min(max(self.chains * (1.1 if finished else 0.9), FEWEST_CHAINS), POOL)
        self.effort *= 0.9 if improved and self.effort > Kind.effort else 2 ** (1 / PATIENCE)
        self.record = MEMORY * self.record + improved + 0.01


class NeighbourhoodSearch:
    """The run must have a selection, and the root prices."""

    def __init__(self, root: RuledRoot, view: RunView) -> None:
        self._root, self._view = root, view
        self._rng = np.random.default_rng(view.run.seed)
        self._kinds = Kind(local=False), Kind(local=True)

    def steps(self) -> Steps[None]:
        with ThreadPoolExecutor(self._view.run.threads) as pool:
            while cores := self._root.cores:
                yield from self._tour(cores, pool)

    def _tour(self, cores: RuledCores, pool: ThreadPoolExecutor) -> Steps[None]:
        """Rank the chains, and search until that ranking is out of date."""
        view, first = self._view, self._view.best
        chains = chains_from(cores, view.run.best)
        order = yield from _cheapest_first(chains)
        loads = np.einsum("ij,j->i", cores.problem.weights, chains.selected)
        ties = _ties(cores.problem, order)
        searches = 3 + 10 * cores.work // SETUP_WORK
        while cores is self._root.cores and (view.best == first or (searches := searches - 1)):
            if len(changed := np.flatnonzero(view.run.best != chains.selected)):
                loads += cores.problem.weights[:, changed] @ np.where(
                    chains.selected[changed], -1, 1
                )
                flip_all(chains, changed)
            records = [self._kinds[0].record, self._kinds[1].record * (len(ties[0]) > 0)]
            kind = self._kinds[int(self._rng.random() * sum(records) > records[0])]
            keys = self._ranks(len(order), kind.chains)
            if kind.local:
                keys -= self._nearness(*ties, len(keys))
            firsts, free = order[np.argsort(keys)[: int(kind.chains)]], np.zeros_like(view.run.best)
            follow_chains(chains, firsts, np.empty(len(firsts)), free)
            centre = Centre(chains.selected, loads, chains.tallies)
            yield from self._search(cores, centre, np.flatnonzero(free), kind, pool)

    def _ranks(self, count: int, head: float) -> Floats:
        return np.log(np.arange(count) + head) + NOISE * self._rng.normal(size=count)

    def _nearness(self, rules: Ints, items: Ints, count: int) -> Floats:
        """The logarithm of the heat that spreads from one rule, through the items, to others."""
        warmth = (rules == self._rng.choice(rules)).astype(float)
        sizes, degrees, heat = (
            np.bincount(rules),
            np.bincount(items, minlength=count),
            np.zeros(count),
        )
        for _ in range(6):
            heat += np.bincount(items, warmth, count) / np.maximum(degrees, 1)
            warmth = np.bincount(rules, heat[items])[rules] / sizes[rules]
        return np.log(heat + 1e-6)

    def _search(
        self, cores: RuledCores, centre: Centre, free: Ints, kind: Kind, pool: ThreadPoolExecutor
    ) -> Steps[None]:
        view, best, left = self._view, self._view.best, kind.effort
        try:
            core = cores.around(centre, free, best, MOST_CELLS)
        except TooLargeError:
            core, left = None, -1
        yield SETUP_WORK + 2 * len(centre.selected)
        if core is not None:
            with closing(TreePass.over(core, best, view).steps(view, pool, Counter())) as search:
                for work in search:
                    yield work
                    if (left := left - work) < 0:
                        break
        kind.learn(finished=left >= 0, improved=view.best > best)


def _cheapest_first(chains: Chains) -> Steps[Ints]:
    """The POOL of items whose chains lose least."""
    items, marks = np.arange(len(chains.selected)), np.zeros_like(chains.selected)
    losses = np.empty(len(items))
    for first in range(0, len(items), CHAINS_AT_ONCE):
        part = slice(first, first + CHAINS_AT_ONCE)
        follow_chains(chains, items[part], losses[part], marks)
        yield 100_000 + WORK_PER_CHAIN * len(items[part])
    return np.argsort(losses, kind="stable")[:POOL]


def _ties(problem: RuledProblem, items: Ints) -> tuple[Ints, Ints]:
    """The groups and the sparse rows, as pairs of a rule and a place in `items`."""
    groups, used = problem.groups, problem.weights.take(items, axis=1) != 0
    rows, places = np.nonzero(used & (used.mean(axis=1) < 0.2)[:, None])
    place_of = np.full(len(problem.profits), -1)
    place_of[items] = np.arange(len(items))
    listed = place_of[groups.members] >= 0
    rules = np.unique(np.r_[rows, len(used) + groups.owners[listed]], return_inverse=True)[1]
    return rules, np.r_[places, place_of[groups.members[listed]]]
