"""Deane and Agarwal's methods in plain NumPy, with the draws of the compiled solvers.

Each search returns its improvements as (unique evaluations so far, value).
"""

import highspy
import numpy as np

from tests.support import TwinRng


def fits(problem, chosen):
    return (problem.weights @ chosen <= problem.capacities).all()


def with_item(chosen, item):
    return chosen | (np.arange(len(chosen)) == item)


def kmw(problem, worth):
    chosen = np.zeros(len(worth), bool)
    while True:
        slack = problem.capacities - problem.weights @ chosen
        cost = (problem.weights / np.maximum(slack, 1e-60)[:, None]).sum(axis=0)
        item = np.argmin(np.where(chosen, np.inf, cost / worth))
        if not fits(problem, with_item(chosen, item)):
            return chosen
        chosen[item] = True


def st(problem, worth):
    chosen = np.ones(len(worth), bool)
    shares = problem.weights / problem.capacities[:, None]
    while not fits(problem, chosen):
        cost = np.maximum(shares @ chosen - 1, 0) @ shares
        chosen[np.argmax(np.where(chosen, cost / worth, -np.inf))] = False
    return chosen


def fill(problem, chosen, order):
    for item in order:
        if not chosen[item] and fits(problem, with_item(chosen, item)):
            chosen[item] = True
    return chosen


def single_pass(problem, name, worth=None):
    worth = problem.profits if worth is None else worth
    chosen = (kmw if name.startswith("kmw") else st)(problem, worth)
    if name.endswith("-m"):
        fill(problem, chosen, np.argsort(-worth, kind="stable"))
    return chosen


def relaxation(problem):
    """The items' values, the prices and the bound."""
    highs = highspy.Highs()
    highs.silent()
    items = np.arange(len(problem.profits))
    highs.addVars(len(items), np.zeros(len(items)), np.ones(len(items)))
    highs.changeColsCost(len(items), items, -problem.profits)
    for row, capacity in zip(problem.weights, problem.capacities, strict=True):
        highs.addRow(-np.inf, capacity, len(items), items, row)
    highs.run()
    solution = highs.getSolution()
    fractions = np.array(solution.col_value)
    return fractions, -np.array(solution.row_dual), problem.profits @ fractions


class Search:
    def __init__(self, problem, evaluations, seed, learning_rate):
        self.rate = learning_rate
        self.problem, self.limit, self.rng = problem, evaluations, TwinRng(seed)
        self.fractions, self.prices, self.bound = relaxation(problem)
        self.items = len(problem.profits)
        self.spent, self.trace, self.seen = 0, [], set()
        self.members, self.values = [], []

    def value(self, chosen):
        return int(self.problem.profits @ chosen)

    def count(self, chosen):
        self.spent += 1
        if not self.trace or self.value(chosen) > self.trace[-1][1]:
            self.trace.append((self.spent, self.value(chosen)))

    def tosses(self):
        words = [self.rng.bits() for _ in range(0, self.items, 64)]
        octets = np.array(words, "<u8").view(np.uint8)
        return np.unpackbits(octets, bitorder="little")[: self.items] == 1

    def train(self, base, weights, passes):
        profits, found, repeats = self.problem.profits, [], 0
        while len(found) < passes and self.spent < self.limit:
            found.append(chosen := single_pass(self.problem, base, weights * profits))
            repeats = repeats + 1 if chosen.tobytes() in self.seen else 0
            if not repeats:
                self.seen.add(chosen.tobytes())
                self.count(chosen)
            error = (1 + repeats) * (1 - self.value(chosen) / self.bound)
            step = self.rate * profits / profits.max() * error
            weights = np.maximum(weights + np.where(self.tosses(), step, -step), 1e-6)
        return max(found, key=self.value)

    def found_population(self, ga, size, ties):
        burdens = self.prices @ self.problem.weights / self.problem.profits
        first = burdens if ga == "cb-ga" else -self.fractions
        second = -self.problem.profits * (ga == "ad-ga" and ties == "profit")
        keys = list(zip(first.round(9), second, strict=True))
        self.order, self.size = sorted(range(self.items), key=keys.__getitem__), size
        shuffled = list(self.order)
        while len(self.members) < size and self.spent < self.limit:
            chosen = self.random_founder(shuffled) if ga == "cb-ga" else self.lp_founder()
            if self.admit(chosen):
                self.count(chosen)

    def random_founder(self, shuffled):
        chosen = np.zeros(self.items, bool)
        self.rng.shuffle(shuffled)
        for item in shuffled:
            if not fits(self.problem, with_item(chosen, item)):
                break
            chosen[item] = True
        return chosen

    def lp_founder(self):
        lucky = [item for item in self.order if self.rng.bits() >= 2**63]
        return fill(self.problem, np.zeros(self.items, bool), lucky)

    def admit(self, chosen):
        if (np.array(self.members).reshape(-1, self.items) == chosen).all(axis=1).any():
            return False
        if len(self.members) < self.size:
            self.members.append(chosen)
            self.values.append(self.value(chosen))
        else:
            worst = np.argmin(self.values)
            self.members[worst], self.values[worst] = chosen, self.value(chosen)
        return True

    def tournament(self):
        pair = [self.rng.below(len(self.members)) for _ in range(2)]
        return self.members[max(pair, key=self.values.__getitem__)]

    def evolve(self, until):
        while self.spent < min(until, self.limit):
            mother, father = self.tournament(), self.tournament()
            from_father = np.empty(self.items, bool)
            from_father[self.order] = self.tosses()
            child = np.where(from_father, father, mother)
            for _ in range(2):
                child[self.order[self.rng.below(self.items)]] ^= True
            for item in self.order[::-1]:
                if fits(self.problem, child):
                    break
                child[item] = False
            if self.admit(fill(self.problem, child, self.order)):
                self.count(child)

    def imitate(self, base, target):
        profits, weights, capacities = self.problem
        margin = 1 + self.rate * (1 - self.value(target) / self.bound) + 1e-9
        result, chosen = np.ones(self.items), np.full(self.items, base == "st-m")
        while base == "kmw-m" and (target & ~chosen).any():
            burdens = 1 / np.maximum(capacities - weights @ chosen, 1e-60) @ weights / profits
            right = np.argmin(np.where(target & ~chosen, burdens, np.inf))
            result[~target] = np.clip(burdens / burdens[right] / margin, 1e-6, result)[~target]
            chosen[right] = True
        while base == "st-m" and not fits(self.problem, chosen):
            prices = np.maximum(weights @ chosen - capacities, 0) / capacities**2
            burdens = prices @ weights / profits
            right = np.argmax(np.where(chosen & ~target, burdens, -np.inf))
            result[target] = np.maximum(burdens / burdens[right] * margin, result)[target]
            chosen[right] = False
        return result

    def boost(self, base, encoding):
        elite = sorted(range(len(self.members)), key=lambda member: -self.values[member])[:10]
        self.rng.shuffle(elite)
        for start in [self.members[member] for member in elite[:2]]:
            if self.spent < self.limit:
                weights = 1 + 0.05 * start if encoding == "bonus" else self.imitate(base, start)
                best = self.train(base, weights, 15)
                if self.value(best) > self.value(start):
                    self.admit(best)


def neural(problem, evaluations, seed, base="kmw-m", learning_rate=0.1):
    search = Search(problem, evaluations, seed, learning_rate)
    search.train(base, np.ones(search.items), np.inf)
    return search.trace


def genetic(
    problem,
    evaluations,
    seed,
    ga="ad-ga",
    population=100,
    boosts=0,
    base="kmw-m",
    ties="profit",
    learning_rate=0.1,
    encoding="bonus",
):
    search = Search(problem, evaluations, seed, learning_rate)
    search.found_population(ga, population, ties)
    for stage in range(1, boosts + 1):
        search.evolve(evaluations * stage // (boosts + 1))
        search.boost(base, encoding)
    search.evolve(evaluations)
    return search.trace
