"""From a rounded relaxation, which may break rules, to a selection that keeps them all."""

from collections.abc import Generator

import numpy as np

from knaplab.model.problem import Bools, Ints
from knaplab.solvers.exact.ledger import Ledger, Steps
from knaplab.solvers.exact.presolve.cores import RuledCores
from knaplab.solvers.local.ejection_chains import (
    Walk,
    broken_rules,
    measure_losses,
    new_walk,
    sweep,
)

WORK_PER_CHAIN, CHAINS_AT_ONCE = 200, 50_000
FILLERS = 5000  # the cheapest chains, at least, are tried in the room that is left


def round_and_mend(cores: RuledCores, ledger: Ledger) -> Steps:
    """One try at a selection near the relaxation's."""
    walk = start_walk(cores, cores.fractions > 0.5)
    yield from mend(walk, (yield from cheapest_first(walk)), ledger, rounds=5)


def start_walk(cores: RuledCores, selected: Bools) -> Walk:
    return new_walk(cores.problem, cores.links, cores.root.gains, cores.root.tolls, selected)


def cheapest_first(walk: Walk) -> Generator[int, None, Ints]:
    """The items, by the loss of their chains."""
    items, losses = np.arange(len(walk.selected)), np.empty(len(walk.selected))
    for first in range(0, len(items), CHAINS_AT_ONCE):
        part = slice(first, first + CHAINS_AT_ONCE)
        measure_losses(walk, items[part], losses[part])
        yield 100_000 + (WORK_PER_CHAIN + 4 * len(walk.loads)) * len(items[part])
    return np.argsort(losses, kind="stable")


def mend(walk: Walk, order: Ints, ledger: Ledger, rounds: int) -> Steps:
    """Lessen the excess by the earliest chains that will do, and then use up what room is left.

    After each round over all the chains, the rules that are still broken become more urgent.
    """
    reach = 64
    while (broken := broken_rules(walk)).any():
        if reach < 2 * len(order):
            reach *= 2
        elif rounds := rounds - 1:
            walk.urgencies[broken] += 1
        else:
            return
        yield from _sweep(walk, order[:reach], for_profit=False)
    ledger.offer(walk.selected)
    yield from _sweep(walk, order[: 8 * reach + FILLERS], for_profit=True)
    ledger.offer(walk.selected)


def _sweep(walk: Walk, items: Ints, for_profit: bool) -> Steps:
    for first in range(0, len(items), CHAINS_AT_ONCE):
        part = items[first : first + CHAINS_AT_ONCE]
        sweep(walk, part, for_profit)
        yield 30_000 + (WORK_PER_CHAIN + 10 * len(walk.loads)) * len(part)
