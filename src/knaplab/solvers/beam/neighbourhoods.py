"""Which items a pass may change."""

import numpy as np

from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.beam.model import GibbsModel
from knaplab.solvers.choices.columns import Columns, is_sparse, runs

FEWEST = 24  # items in a core, however sure the model is


def core(columns: Columns, model: GibbsModel, reach: float, most: int) -> Ints:
    """The items with logits within `reach`; of too many, those that move the loads the most."""
    doubts = np.abs(model.logits)
    within = least(doubts, max(int((doubts < reach).sum()), FEWEST), 8 * most)
    return within[least(doubts[within] - 2 * np.log(columns.sizes[within]), most)]


def around(columns: Columns, model: GibbsModel, selected: Bools, rng: np.random.Generator) -> Ints:
    """A random few of the items in doubt, or on which the model and the selection disagree."""
    rows = len(model.prices)
    agreement = np.where(selected, model.logits, -model.logits)
    keys = np.abs(agreement) + rng.uniform(0.5, 2) * rng.logistic(size=len(agreement))
    # Favour small or large items in turn: with heavy tails each size has its own puzzle.
    keys -= rng.uniform(-1, 3) * np.log(columns.sizes)
    count = int(rng.uniform(25, 70) + rng.uniform(0.5, 2) * min(rows, 100))
    if is_sparse(columns) and rows > 30 and rng.random() < 0.8:
        keys = agreement + rng.uniform(0.3, 1.5) * rng.logistic(size=len(agreement))
        pool = least(keys, int(rows * rng.uniform(1, 3)))
        return _linked(columns, pool, int(rng.uniform(30, 150)), rng)
    return least(keys, count)


def _linked(columns: Columns, pool: Ints, count: int, rng: np.random.Generator) -> Ints:
    """Items of the pool that share rows, found breadth first from one near its head."""
    firsts = columns.starts[pool]
    lengths = columns.starts[pool + 1] - firsts
    owners = np.repeat(np.arange(len(pool)), lengths)
    rows = columns.rows[runs(firsts, lengths)]
    waves, touched = np.full(len(pool), np.inf), np.zeros(len(columns.capacities), np.bool_)
    reached = np.empty(0, np.int64)
    for wave in range(count):
        unseen = np.flatnonzero(waves == np.inf)
        if len(pool) - len(unseen) >= min(count, len(pool)):
            break
        if not len(reached):
            reached = unseen[[int(len(unseen) * rng.random() ** 3)]]
        waves[reached] = wave
        touched[rows[waves[owners] == wave]] = True
        reached = owners[touched[rows] & (waves[owners] == np.inf)]
    return pool[np.argsort(waves, kind="stable")[:count]]


def least(keys: Floats, *limits: int) -> Ints:
    """The places of the smallest keys, in rising order; no more than any of the limits."""
    count = min(limits)
    few = np.argpartition(keys, count)[:count] if count < len(keys) else np.arange(len(keys))
    return few[np.argsort(keys[few], kind="stable")]
