"""Generated instances of each shape that our solvers meet, by family and name."""

from collections.abc import Callable
from functools import partial

import numpy as np

from knaplab import Instance
from knaplab.suites.generators.draws import Draws
from knaplab.suites.generators.registry import generate


def very_sparse(rows: int, items: int, density: float) -> Instance:
    """Only this share of the weights is not zero."""
    draws, shape = Draws(f"very-sparse-{rows}x{items}"), (rows, items)
    weights = draws.integers(1, 1000, shape) * (draws.uniform(shape) < density)
    profits = weights.sum(axis=0) // 3 + draws.integers(1, 500, items)
    return Instance(profits, weights, np.maximum(weights.sum(axis=1) // 2, 1))


def conflicts(items: int, density: float, tightness: float) -> Instance:
    """One budget, profits of weight + 10, and this share of all pairs in conflict."""
    draws = Draws(f"conflicts-{items}")
    weights = draws.integers(1, 100, items)
    pairs = np.argwhere(np.triu(draws.uniform((items, items)) < density, 1))
    return Instance(weights + 10, [weights], [int(tightness * weights.sum())], conflicts=pairs)


def dependencies(tasks: int, customers: int) -> Instance:
    """The next release problem: tasks cost, and each customer pays only if four are done."""
    draws = Draws(f"dependencies-{tasks}")
    costs = np.r_[draws.integers(1, 10, tasks), np.zeros(customers, np.int64)]
    profits = np.r_[np.zeros(tasks, np.int64), draws.integers(10, 50, customers)]
    wishers = tasks + np.arange(customers).repeat(4)
    wishes = np.c_[wishers, draws.integers(0, tasks - 1, len(wishers))]
    return Instance(profits, [costs], [int(costs.sum() * 0.3)], requires=wishes)


def assignment(agents: int, jobs: int) -> Instance:
    """Each job goes to one agent, at a cost that falls as its need of that agent's time rises."""
    draws = Draws(f"assignment-{agents}x{jobs}")
    needs = draws.integers(1, 100, (agents, jobs))
    costs = 111 - needs + draws.integers(-10, 10, (agents, jobs))
    weights = np.repeat(np.eye(agents, dtype=np.int64), jobs, axis=1) * needs.ravel()
    capacities, jobs_of = needs.sum(axis=1) * 4 // (5 * agents), list(range(jobs)) * agents
    return Instance(costs.ravel(), weights, capacities, minimize=True, groups=jobs_of, per_group=1)


def _irregular(kind: str, rows: int, items: int) -> Callable[[], Instance]:
    return partial(generate, "irregular", kind=kind, constraints=rows, items=items)


FAMILIES: dict[str, dict[str, Callable[[], Instance]]] = {
    "plain": {
        "30 x 250": partial(generate, "chu-beasley", items=250, constraints=30),
        "10 x 500": partial(generate, "chu-beasley", items=500, constraints=10),
        "heavy tails": _irregular("heavy-tails", 15, 3000),
        "very tight": _irregular("very-tight", 30, 1000),
    },
    "multidemand": {
        "30 x 250": partial(generate, "multidemand", items=250, constraints=30),
        "60 x 100": partial(generate, "multidemand", items=100, constraints=60, signed=True),
    },
    "grouped": {
        "100 groups of 10": partial(generate, "multiple-choice", items=1000, constraints=10),
        "20,000 of 5": partial(generate, "multiple-choice", items=100_000, options=5),
        "portfolio": partial(generate, "portfolio", items=1000, constraints=12, linked=0.6),
        "assignment": partial(assignment, 10, 200),
    },
    "linked": {
        "conflicts": partial(conflicts, 500, 0.05, 0.07),
        "dependencies": partial(dependencies, 2000, 1000),
        "set packing": _irregular("set-packing", 150, 1000),
    },
    "sparse": {
        "100 x 2000": _irregular("sparse", 100, 2000),
        "100 x 1000": partial(very_sparse, 100, 1000, 0.01),
        "300 x 3000": partial(very_sparse, 300, 3000, 0.004),
    },
}
# Each is proved within a second or so.
PROVABLE: dict[str, Callable[[], Instance]] = {
    "plain, 10 x 100": partial(generate, "chu-beasley", items=100, constraints=10),
    "plain, 5 x 250": partial(generate, "chu-beasley", items=250, constraints=5),
    "plain, 1 x 10,000": _irregular("one-constraint", 1, 10_000),
    "multidemand": partial(generate, "multidemand", items=70, constraints=10),
    "grouped": partial(generate, "multiple-choice", items=150, options=5, constraints=6),
    "portfolio": partial(generate, "portfolio", items=200, constraints=7, linked=0.4),
    "conflicts": partial(conflicts, 80, 0.1, 0.2),
    "sparse": partial(very_sparse, 20, 70, 0.08),
}
INSTANCES = {
    f"{family}: {name}": make
    for family, members in (FAMILIES | {"proof": PROVABLE}).items()
    for name, make in members.items()
}
