"""Finding selections under rules, at any size: mend a rounded relaxation, then search near it."""

from collections import Counter
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np

from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.exact import chains
from knaplab.solvers.exact.chains import Walk, broken_rules, new_walk
from knaplab.solvers.exact.cores import RuledCores, TooLargeError
from knaplab.solvers.exact.ledger import Ledger, Steps
from knaplab.solvers.exact.passes import search_core

WORK_PER_CHAIN, CHAINS_AT_ONCE = 200, 50_000
FIRST_CHAINS, FEWEST_CHAINS = 24, 8  # that a neighbourhood frees
POOL = 4000  # the cheapest chains, from which neighbourhoods are drawn
MOST_CELLS = 2**17
FIRST_EFFORT, PATIENCE = 4_000_000, 20  # work for a neighbourhood; it doubles in so many failures
NOISE = 0.5  # the spread of the logarithm of a chain's rank


def round_and_mend(cores: RuledCores, ledger: Ledger) -> Steps:
    """One try at a selection near the relaxation's."""
    walk = _walk(cores, cores.fractions > 0.5)
    yield from _mend(walk, (yield from _cheapest_first(walk)), ledger, rounds=5)


class Scout:
    """Large-neighbourhood search. The tree decides anew on a few chains of little loss."""

    def __init__(self, cores: RuledCores, ledger: Ledger) -> None:
        self.cores, self._ledger = cores, ledger  # the prover replaces them as its prices improve
        self._rng = np.random.default_rng(ledger.run.seed)
        self._chains, self._effort = float(FIRST_CHAINS), float(FIRST_EFFORT)

    def steps(self) -> Steps:
        ledger = self._ledger
        with ThreadPoolExecutor(ledger.run.threads) as pool:
            while True:
                cores, best = self.cores, ledger.best
                walk = _walk(cores, ledger.run.best if ledger.found else cores.fractions > 0.5)
                order = yield from _cheapest_first(walk)
                while ledger.best == best and cores is self.cores:
                    if not ledger.found:
                        yield from _mend(walk, self._shuffled(order), ledger, rounds=20)
                    if ledger.best == best:
                        yield from self._search_near(walk, order[:POOL], pool)

    def _shuffled(self, order: Ints) -> Ints:
        keys = np.log(np.arange(len(order)) + self._chains) + NOISE * self._rng.normal(
            size=len(order)
        )
        return order[np.argsort(keys)]

    def _search_near(self, walk: Walk, order: Ints, pool: ThreadPoolExecutor) -> Steps:
        """The neighbourhood grows while the tree finishes within its effort."""
        ledger, free = self._ledger, np.zeros(len(walk.selected), np.bool_)
        best, left = ledger.best, max(self._effort, 2 * self.cores.work)
        chains.mark_chains(walk, self._shuffled(order)[: int(self._chains)], free)
        try:
            core = self.cores.around(walk.selected, free, best, MOST_CELLS)
        except TooLargeError:
            core, left = None, -1
        yield self.cores.work
        if core is not None:
            with closing(search_core(core, best, ledger, pool, Counter())) as search:
                for work in search:
                    yield work
                    if (left := left - work) < 0:
                        break
        self._chains *= 1.1 if left >= 0 else 0.9
        self._chains = min(max(self._chains, FEWEST_CHAINS), POOL)
        if ledger.best == best:
            self._effort *= 2 ** (1 / PATIENCE)


def _walk(cores: RuledCores, selected: Bools) -> Walk:
    return new_walk(cores.problem, cores.links, cores.root.gains, cores.root.tolls, selected)


def _cheapest_first(walk: Walk) -> Generator[int, None, Ints]:
    """The items, by the loss of their chains."""
    items = np.arange(len(walk.selected))
    losses: Floats = np.empty(len(items))
    for first in range(0, len(items), CHAINS_AT_ONCE):
        part = slice(first, first + CHAINS_AT_ONCE)
        chains.measure_losses(walk, items[part], losses[part])
        yield 100_000 + WORK_PER_CHAIN * len(items[part])
    return np.argsort(losses)


def _mend(walk: Walk, order: Ints, ledger: Ledger, rounds: int) -> Steps:
    """Lessen the excess, by the cheapest chains that will do; a rule that stays broken gets a
    higher penalty. Once none is, use up what room is left."""
    reach = 64
    while (broken := broken_rules(walk)).any():
        if reach >= 2 * len(order):
            if not (rounds := rounds - 1):
                return
            walk.urgencies[broken] += 1
        else:
            reach *= 2
        yield from _sweep(walk, order[:reach], for_profit=False)
    ledger.offer(walk.selected)
    yield from _sweep(walk, order[: 8 * reach + POOL], for_profit=True)
    ledger.offer(walk.selected)


def _sweep(walk: Walk, items: Ints, for_profit: bool) -> Steps:
    for first in range(0, len(items), CHAINS_AT_ONCE):
        part = items[first : first + CHAINS_AT_ONCE]
        chains.sweep(walk, part, for_profit)
        yield 30_000 + (WORK_PER_CHAIN + 10 * len(walk.loads)) * len(part)
