"""DTL-TS written plainly: lists of whole solutions, and every load summed afresh."""

import math

from tests.support import TwinRng


def double_tabu(
    problem,
    iterations,
    seed,
    k=4,
    attempts=50,
    repeats=3,
    candidates=0.5,
    cost="weights",
    redraw="items",
):
    """The improvements as (iteration, value), the best items, and the counters."""
    profits, weights, capacities = problem
    n, rng = len(profits), TwinRng(seed)

    def feasible(items):
        return (weights[:, items].sum(axis=1) <= capacities).all()

    def draw(pool, count):
        drawn = []
        while len(drawn) < count:
            if (item := pool[rng.below(len(pool))]) not in drawn:
                drawn.append(item)
        return drawn

    def neighbour(region, unloaded):
        for attempt in range(attempts):
            if attempt == 0 or redraw == "all":
                drops = min(1 + rng.below(k - 1), len(region))
                adds = min(1 + rng.below(k - drops), len(unloaded))
            dropped = draw(region, drops)
            items = [j for j in loaded if j not in dropped] + draw(unloaded, adds)
            if feasible(items):
                return items
        return None

    def record(iteration):
        if not trace or profits[loaded].sum() > trace[-1][1]:
            trace.append((iteration, int(profits[loaded].sum())))
            best[:] = sorted(loaded)

    loaded, trace, best, short, long = [], [], [], [], []
    counters = {"repeats": 0, "mutations": 0}
    costs = (weights / capacities[:, None] if cost == "shares" else weights).sum(axis=0)
    for item in sorted(range(n), key=lambda j: costs[j] / profits[j]):
        if feasible([*loaded, item]):
            loaded.append(item)
    record(0)
    for iteration in range(1, iterations + 1):
        tail = loaded[len(loaded) - math.ceil(0.2 * len(loaded)) :]
        unloaded = [j for j in range(n) if j not in loaded]
        distinct = {}
        for index in range(4 * n):
            if items := neighbour(tail if index < n else loaded, unloaded):
                distinct.setdefault(frozenset(items), items)
        ranked = sorted(distinct.values(), key=lambda items: -profits[items].sum())
        ranked = ranked[: max(int(candidates * n), 1)]
        allowed = [items for items in ranked if set(items) not in [s for s, _ in short]]
        loaded = (allowed or ranked or [loaded])[0]
        record(iteration)

        if len(short) == n // 2:
            long = [*long, short.pop(0)][-2 * n :]
        earlier = [count for solution, count in long if solution == set(loaded)]
        repeat = earlier[-1] + 1 if earlier else 0
        short.append((set(loaded), repeat % repeats))
        counters["repeats"] += repeat > 0
        if repeat == repeats:
            counters["mutations"] += 1
            while (item := rng.below(n)) not in loaded and not feasible([*loaded, item]):
                pass
            loaded = [j for j in loaded if j != item] if item in loaded else [*loaded, item]
            record(iteration)
    return trace, best, counters
