"""Small instances that mix all the rules, and brute force straight from their keywords."""

import itertools
import math

import numpy as np

MOST_COPIES = 7  # the generator's first row keeps unlimited items within this


def ruled_keywords(rng, most_items=7):
    items, rows = int(rng.integers(1, most_items + 1)), int(rng.integers(1, 4))
    unit = int(rng.choice([1, 1, 10**5, 10**11]))

    def often(chance):
        return rng.random() < chance

    def numbers(low, *shape):
        near_ties = rng.integers(0, 2 if often(0.5) else unit, shape) if unit > 1 else 0
        return rng.integers(low, 10, shape) * unit + near_ties

    def span(most):
        least = int(rng.integers(0, most + 1))
        return [least, (least, None), (0, least), (least, least + 1)][rng.integers(4)]

    def pairs():
        count = rng.integers(0, 3) if items > 1 and often(0.5) else 0
        return [tuple(rng.choice(items, 2, replace=False).tolist()) for _ in range(count)]

    weights = numbers(-5 if often(0.4) else 0, rows, items)
    loads = (weights @ (rng.random(items) < 0.5)).tolist()  # limits lie near these, or on them
    capacities, minimums = [], []
    for load in loads:
        above, below = (int(rng.choice([-1, 0, 0, 1, 3 * unit, 9 * unit])) for _ in range(2))
        capacities.append(load + above if often(0.75) else None)
        minimums.append(load - below if often(0.4) else None)
    quantities = [1] * items
    if often(0.3):
        for item in rng.integers(0, items, 2):
            quantities[item] = [0, 2, 3, 5, math.inf][rng.integers(5)]
    if math.inf in quantities:
        weights[0] = [
            2 * unit if q == math.inf else abs(w)
            for q, w in zip(quantities, weights[0], strict=True)
        ]
        capacities[0] = int(rng.integers(2 * unit, 2 * unit * MOST_COPIES))
    keywords = {
        "profits": numbers(-6 if often(0.5) else 1, items).tolist(),
        "weights": weights.tolist(),
        "capacities": capacities,
        "minimums": minimums,
        "allow_negative": True,
        "minimize": often(0.3),
        "quantities": quantities,
        "required": (rng.random(items) < 0.05).tolist(),
        "excluded": (rng.random(items) < 0.05).tolist(),
        "requires": pairs(),
        "conflicts": pairs(),
        "count": span(min(items, 3)) if often(0.25) else None,
    }
    if often(0.5):
        cells = [(), ("a",), ("b",), ("c",), ("a", "b")]
        groups = [cells[index] for index in rng.integers(0, len(cells), items)]
        labels = sorted(set(itertools.chain(*groups)))
        keywords |= {"groups": groups, "per_group": {g: span(1) for g in labels if often(0.6)}}
    return keywords


def allowed_selections(keywords):
    """Every selection that keeps the rules, a row each."""
    ranges = (range(int(min(q, MOST_COPIES)) + 1) for q in keywords["quantities"])
    counts = np.array(list(itertools.product(*ranges)))
    chosen = counts > 0
    kept = chosen[:, keywords["required"]].all(axis=1) & ~chosen[:, keywords["excluded"]].any(
        axis=1
    )

    def within(totals, allowed):
        least, most = allowed if isinstance(allowed, tuple) else (allowed, allowed)
        return (least is None or totals >= least) & (most is None or totals <= most)

    limits = zip(keywords["minimums"], keywords["capacities"], strict=True)
    for row, allowed in zip(keywords["weights"], limits, strict=True):
        kept &= within(counts @ row, allowed)
    for label in set(itertools.chain(*keywords.get("groups", ()))):
        members = [label in cell for cell in keywords["groups"]]
        kept &= within(chosen[:, members].sum(axis=1), keywords["per_group"].get(label, (0, 1)))
    kept &= within(chosen.sum(axis=1), keywords["count"])
    for first, second in keywords["requires"]:
        kept &= chosen[:, first] <= chosen[:, second]
    for first, second in keywords["conflicts"]:
        kept &= ~(chosen[:, first] & chosen[:, second])
    return counts[kept]


def best_values(keywords):
    """The value of every allowed selection, the best first."""
    values = (allowed_selections(keywords) @ keywords["profits"]).tolist()
    return sorted(values, reverse=not keywords["minimize"])
