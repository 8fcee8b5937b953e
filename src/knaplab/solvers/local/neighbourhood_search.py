"""Finding selections under rules, at any size: a search of neighbourhoods by the tree."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from knaplab.model.problem import Floats, Ints, RuledProblem
from knaplab.solvers.exact.ledger import Ledger, Steps
from knaplab.solvers.exact.one_pass import Pass
from knaplab.solvers.exact.presolve.cores import RuledCores, TooLargeError
from knaplab.solvers.local.ejection_chains import Walk, broken_rules, mark_chains, move_to
from knaplab.solvers.local.repair import cheapest_first, mend, start_walk

POOL = 5000  # the cheapest chains, from which neighbourhoods are drawn
FEWEST_CHAINS, MOST_CELLS = 8, 2**17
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


class Scout:
    def __init__(self, cores: RuledCores, ledger: Ledger) -> None:
        self.cores, self.ledger = cores, ledger  # the prover replaces them as its prices improve
        self._rng = np.random.default_rng(ledger.run.seed)
        self._kinds = Kind(local=False), Kind(local=True)

    def steps(self) -> Steps:
        with ThreadPoolExecutor(self.ledger.run.threads) as pool:
            while True:
                yield from self._tour(pool)

    def _tour(self, pool: ThreadPoolExecutor) -> Steps:
        """Rank the chains, and search until that ranking is out of date."""
        ledger, cores, first = self.ledger, self.cores, self.ledger.best
        walk = start_walk(cores, ledger.run.best if ledger.found else cores.fractions > 0.5)
        order = yield from cheapest_first(walk)
        ties = _ties(cores.problem, order[:POOL])
        searches = 3 + 10 * cores.work // SETUP_WORK
        while cores is self.cores and (ledger.best == first or (searches := searches - 1)):
            if not ledger.found:
                yield from mend(walk, order[np.argsort(self._ranks(len(order), 24))], ledger, 20)
            if ledger.found:
                move_to(walk, ledger.run.best)
            records = [self._kinds[0].record, self._kinds[1].record * (len(ties[0]) > 0)]
            kind = self._kinds[int(self._rng.random() * sum(records) > records[0])]
            keys = self._ranks(min(len(order), POOL), kind.chains)
            if kind.local:
                keys -= self._nearness(*ties, len(keys))
            yield from self._search(walk, order[np.argsort(keys)[: int(kind.chains)]], kind, pool)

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

    def _search(self, walk: Walk, firsts: Ints, kind: Kind, pool: ThreadPoolExecutor) -> Steps:
        ledger, groups, free = self.ledger, walk.problem.groups, np.zeros_like(walk.selected)
        best, left = ledger.best, kind.effort
        mark_chains(walk, firsts, free)
        if not ledger.found:
            broken = broken_rules(walk)[len(walk.loads) :]
            free[groups.members[np.repeat(broken, np.diff(groups.starts))]] = True
        try:
            core = self.cores.around(walk, np.flatnonzero(free), best, MOST_CELLS)
        except TooLargeError:
            core, left = None, -1
        yield SETUP_WORK + 2 * len(free)
        if core is not None:
            with closing(Pass.over(core, best, ledger).steps(ledger, pool, Counter())) as search:
                for work in search:
                    yield work
                    if (left := left - work) < 0:
                        break
        kind.learn(finished=left >= 0, improved=ledger.best > best)


def _ties(problem: RuledProblem, items: Ints) -> tuple[Ints, Ints]:
    """The groups and the sparse rows, as pairs of a rule and a place in `items`."""
    groups, used = problem.groups, problem.weights.take(items, axis=1) != 0
    rows, places = np.nonzero(used & (used.mean(axis=1) < 0.2)[:, None])
    place_of = np.full(len(problem.profits), -1)
    place_of[items] = np.arange(len(items))
    listed = place_of[groups.members] >= 0
    rules = np.unique(np.r_[rows, len(used) + groups.owners[listed]], return_inverse=True)[1]
    return rules, np.r_[places, place_of[groups.members[listed]]]
