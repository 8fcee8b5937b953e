"""Small problems that mix every rule, and their optima by brute force."""

import numpy as np

from knaplab.kernels.run import BEST, BOUND, OVERFILLED, new_run
from knaplab.kit import NO_FLOOR, NOTHING, Parameters, RuledProblem, best_value, improve
from knaplab.model.problem import Groups
from knaplab.solvers.exact.prover import Prover
from knaplab.solving.registry import find_solver

SIZES = {
    "ties": lambda rng, shape: rng.integers(0, 4, shape),
    "small": lambda rng, shape: rng.integers(0, 1000, shape),
    "divisible": lambda rng, shape: rng.integers(0, 9, shape) * 10**11,
    "twins": lambda rng, shape: rng.integers(1, 30, shape)[..., np.arange(shape[-1]) % 3],
    "millions": lambda rng, shape: 10**6 - rng.integers(1, rng.choice([9, 10**6]), shape),
    "large": lambda rng, shape: rng.integers(0, 10**12, shape),
    "near-ties": lambda rng, shape: 10**12 - rng.integers(0, 9, shape),
    "every-scale": lambda rng, shape: rng.integers(0, 10 ** rng.integers(1, 13, shape)),
    "huge": lambda rng, shape: rng.integers(0, 9, shape) + 2**57 * (rng.random(shape) < 0.5),
}


def groups_of(rules):
    """From (members, signs, least, most) for each group."""
    members, signs, least, most = zip(*rules, strict=True) if rules else [()] * 4
    parts = np.cumsum([0, *map(len, members)]), np.r_[(), *members], np.r_[(), *signs], least, most
    return Groups(*(np.array(part, np.int64) for part in parts))


def mixed_problem(rng, size, items):
    """Most rules hold, often only just, for one hidden selection."""
    hidden, rows = rng.random(items) < rng.uniform(0.2, 0.7), rng.integers(0, 5)

    def numbers(kind, count):
        negative = rng.random((count, items)) < rng.choice([0, 0, 0.3, 1], (count, 1))
        return SIZES[kind](rng, (count, items)) * np.where(negative, -1, 1)

    profits = numbers(rng.choice([size, "small"]), 1)[0] * (rng.random() < 0.9)
    weights = numbers(size, rows) * (rng.random((rows, items)) < rng.choice([0.5, 1]))
    loads, loose = weights @ hidden, np.abs(weights).max(axis=1) * (rng.random(rows) < 0.4)
    capacities = loads + loose + rng.choice([-1, 0, 0, 0, 1], rows)
    floors = np.where(rng.random(rows) < 0.3, loads - loose + (rng.random(rows) < 0.1), NO_FLOOR)
    rules = []
    for _ in range(rng.integers(0, 7)):
        members = rng.permutation(items)[: rng.choice([2, 2, 2, 3, 4, items])]
        signs = np.where(rng.random(len(members)) < rng.choice([0, 0.5]), -1, 1)
        tally = signs @ hidden[members] + rng.choice([-1, 0, 1], p=[0.05, 0.9, 0.05])
        rules.append((members, signs, tally - rng.integers(0, 2), tally + rng.integers(0, 2)))
    return RuledProblem(profits, weights, capacities, floors, groups_of(rules))


def mixed_problems(size, count, most_items=12):
    rng = np.random.default_rng([list(SIZES).index(size), count])
    return (mixed_problem(rng, size, rng.integers(1, most_items + 1)) for _ in range(count))


def ranked(problem):
    """Every allowed selection, best first, and their values."""
    profits, weights, capacities, floors, (starts, members, signs, least, most) = problem
    subsets = np.arange(2 ** len(profits))[:, None] >> np.arange(len(profits)) & 1 == 1
    loads = subsets @ weights.T
    subsets = subsets[((floors <= loads) & (loads <= capacities)).all(axis=1)]
    for group in range(len(least)):
        span = slice(starts[group], starts[group + 1])
        tallies = subsets[:, members[span]] @ signs[span]
        subsets = subsets[(least[group] <= tallies) & (tallies <= most[group])]
    order = np.argsort(-(subsets @ profits))
    return subsets[order], subsets[order] @ profits


def optimum(problem):
    return int(ranked(problem)[1].max(initial=NOTHING))


def check_proof(problem, best, start=None, threads=1):
    """Pause as often as possible: the bound must hold throughout, and end at the optimum."""
    run = new_run(problem, threads=threads)
    if start is not None:
        improve(run, start)
    proof = Prover(problem, run)
    while run.state[BOUND] > best_value(run):
        assert run.state[BOUND] >= best, problem
        assert not (proof.stalled or run.state[OVERFILLED]), problem
        proof.advance(iterations=1)
    proof.close()
    assert best_value(run) == run.state[BOUND] == best, problem
    return proof.counters


def outcome(name, problem, **budget):
    """A solver's value, bound and answer."""
    run = new_run(problem, **budget)
    answer = find_solver(name).search(problem, Parameters(), run)
    assert not run.state[OVERFILLED]
    return int(run.state[BEST]), int(run.state[BOUND]), answer
