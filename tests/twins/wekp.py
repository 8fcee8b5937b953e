"""WEKP, slow and obvious: every selection is built from nothing, as a list of items."""

import itertools
import math

import numpy as np

from tests.support import TwinRng


class WekpTwin:
    def __init__(
        self,
        problem,
        iterations,
        seed=0,
        samples=50,
        replacements=20,
        widen=True,
        boundary_of="all",
    ):
        self.profits, (self.weights,), (self.capacity,) = problem
        self.iterations, self.rng = iterations, TwinRng(seed)
        self.samples, self.replacements, self.widen = samples, replacements, widen
        self.boundary_of = boundary_of
        self.spent, self.best, self.trace = 0, 0, []

    def run(self):
        for powers, items in itertools.islice(self.selections(), self.iterations):
            self.spent += 1
            if (value := int(self.profits[items].sum())) > self.best:
                self.best, self.centre, self.items = value, powers, sorted(items)
                self.trace.append((self.spent, value))
        return self

    def fill(self, taken, order):
        taken, load = list(taken), self.weights[taken].sum()
        for item in order:
            if load + self.weights[item] <= self.capacity:
                taken.append(item)
                load += self.weights[item]
        return taken

    def select(self, powers):
        logs = powers[0] * np.log(self.profits) - powers[1] * np.log(np.maximum(self.weights, 1))
        order = np.argsort(-logs, kind="stable")
        accepted = self.fill([], order.tolist())
        return np.exp(logs), accepted, order[~np.isin(order, accepted)].tolist()

    def selections(self):
        grid = [(a * 0.1, b * 0.1) for a in range(21) for b in range(21)]
        middle = grid.index((1.0, 1.0))
        for powers in grid[middle:] + grid[:middle]:
            yield powers, self.select(powers)[1]
        while True:
            radius = 0.5
            while radius >= 0.1:
                for _ in range(self.samples):
                    yield from self.sample(radius)
                radius *= 0.9

    def sample(self, radius):
        powers = [max(power + radius * (2 * self.rng.uniform() - 1), 0) for power in self.centre]
        index, accepted, rejected = self.select(powers)
        yield powers, accepted
        share = 0.1 * (0.5 / radius if self.widen else 1)
        sides = (index, index) if self.boundary_of == "all" else (accepted, rejected)
        inner, outer = (math.ceil(share * len(side)) for side in sides)
        last = accepted[-inner:]
        level = index.mean() + index.std()
        window = [item for item in last if index[item] <= level]
        kept = [item for item in accepted if item not in window]
        window += rejected[:outer]
        for _ in range(self.replacements):
            self.rng.shuffle(window)
            length = 1 + self.rng.below(len(window))
            while len(self.fill(kept, window[:length])) < self.capacity // self.weights.max():
                length += 1
            yield powers, self.fill(kept, window[:length])
