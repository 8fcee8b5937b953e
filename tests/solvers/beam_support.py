"""Problems with rules, built directly in the form that solvers see."""

import numpy as np

from knaplab.kernels.run import new_run
from knaplab.model.problem import NO_FLOOR, NOTHING, Groups, RuledProblem
from knaplab.solvers.beam.schedule import BeamSearch


def finished(steps):
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            return stop.value


def searched(problem, iterations, seed=0, threads=1):
    run = new_run(problem, iterations=iterations, seed=seed, threads=threads)
    BeamSearch(problem, run).advance()
    return run


def counted(rules):
    """Groups from (members, signs, least, most); one sign stands for all."""
    starts = np.cumsum([0, *(len(rule[0]) for rule in rules)])
    members = [item for rule in rules for item in rule[0]]
    signs = [sign for rule in rules for sign in np.broadcast_to(rule[1], len(rule[0]))]
    numbers = starts, members, signs, [rule[2] for rule in rules], [rule[3] for rule in rules]
    return Groups(*(np.array(some, np.int64) for some in numbers))


def mixed_problem(seed, largest):
    """A few items under every kind of rule; most rules hold for one hidden selection."""
    rng = np.random.default_rng([seed, largest])
    items, rows = int(rng.integers(1, 14)), int(rng.integers(0, 5))
    hidden = rng.random(items) < 0.4
    profits = rng.integers(-largest * rng.integers(2), largest * (rng.random() < 0.8) + 1, items)
    weights = rng.integers(-largest * rng.integers(2, size=(rows, 1)), largest, (rows, items))
    weights *= rng.choice([-1, 1], (rows, 1)) * (rng.random((rows, items)) < rng.uniform(0.3, 1.5))
    loads = weights @ hidden + rng.integers(-largest, largest, rows) * (rng.random(rows) < 0.15)
    above, below = rng.integers(0, largest, (2, rows)) * (rng.random(rows) < 0.75)
    floors = np.where(rng.random(rows) < 0.5, loads - below, NO_FLOOR)
    rules = []
    for _ in range(rng.integers(0, 8)):
        members = rng.permutation(items)[: rng.choice([2, 2, 3, 5, items])]
        signs = np.array([1, -1]) if len(members) == 2 and rng.random() < 0.6 else 1
        tally = int((signs * hidden[members]).sum()) if rng.random() < 0.93 else 1
        rules.append((members, signs, tally - rng.integers(2), tally + rng.integers(2)))
    return RuledProblem(profits, weights, loads + above, floors, counted(rules))


def allowed(problem):
    """Every selection that keeps to the rules, one a row."""
    items, groups = len(problem.profits), problem.groups
    every = (np.arange(2**items)[:, None] >> np.arange(items) & 1).astype(bool)
    counts = np.zeros((len(groups.least), items), np.int64)
    counts[groups.owners, groups.members] = groups.signs
    loads = every @ np.vstack([problem.weights, counts]).T
    least, most = (
        np.append(problem.floors, groups.least),
        np.append(problem.capacities, groups.most),
    )
    return every[((least <= loads) & (loads <= most)).all(axis=1)]


def optimum(problem):
    return int((allowed(problem) @ problem.profits).max(initial=NOTHING))


def multiple_choice(seed, groups, options, rows):
    rng, items = np.random.default_rng(seed), groups * options
    weights = rng.integers(1, 10, (rows, items))
    profits = rng.integers(1, 10, rows) @ weights + rng.integers(0, 30, items)
    ones = np.ones(groups, np.int64)
    rules = Groups(
        np.arange(groups + 1) * options, np.arange(items), ones.repeat(options), ones, ones
    )
    return RuledProblem(profits, weights, np.full(rows, 5 * groups), np.full(rows, NO_FLOOR), rules)
