"""Small instances that mix all the rules, and their optima by trying every selection."""

import itertools
import math
import random
from decimal import Decimal

import numpy as np

from knaplab import Instance
from knaplab.model.check import audit

MOST_COPIES = 6  # the first row allows no more of an unlimited item


def ruled_instance(seed):
    rng = random.Random(seed)
    items, places = rng.randint(2, 5), rng.choice([0, 0, 2, 13])

    def sometimes(value, otherwise=None, chance=0.35):
        return value if rng.random() < chance else otherwise

    def numbers(low, high, count=items):
        return [Decimal(rng.randint(low, high)).scaleb(-places) for _ in range(count)]

    def pairs():
        return sometimes([rng.sample(range(items), 2) for _ in range(rng.randint(1, 2))])

    def span():
        return rng.choice([1, (0, 1), (0, 2), (1, 2), (1, None), (0, None)])

    groups = [rng.choice([None, "a", "b c", ("a", "b c")]) for _ in range(items)]
    labels = {"a", "b c"} & {x for cell in groups for x in np.atleast_1d(cell)}
    least, most = sorted(numbers(-6, 14, 2))
    least, most = rng.choice(
        [(least, most), (least, None), (None, most), (None, most), (most, most)]
    )
    return Instance(
        numbers(-4, 20),
        [[rng.randint(2, 5) for _ in range(items)], numbers(-3, 9)],
        [rng.randint(8, 2 * MOST_COPIES), most],
        minimums=[None, least],
        allow_negative=True,
        name=f"ruled-{seed}",
        item_names=[f"it's {item}\né" for item in range(items)],
        resource_names=["cost", "End"],
        minimize=sometimes(True, False),
        required=[sometimes(True, False, 0.08) for _ in range(items)],
        excluded=[sometimes(True, False, 0.08) for _ in range(items)],
        quantities=[sometimes(rng.choice([0, 2, 3, 10**9, math.inf]), 1) for _ in range(items)],
        groups=groups,
        per_group={label: span() for label in sorted(labels)},
        count=sometimes(span()),
        requires=pairs(),
        conflicts=pairs(),
    )


def optimum(instance):
    """On the instance's integer grid; None if nothing fits."""
    copies = (range(min(most, MOST_COPIES) + 1) for most in instance.quantities.tolist())
    counts = np.array(list(itertools.product(*copies)))
    light = counts[counts @ instance.scaled.weights[0] <= instance.scaled.capacities[0]]
    values = [checked.value for x in light if not (checked := audit(instance, x)).faults]
    return (min if instance.minimize else max)(values, default=None)
