import numpy as np

from knaplab.kit import Field, Parameters, Problem, Run, Solver, exhausted, improve, spend


class Params(Parameters):
    noise: float = Field(0.2, ge=0, description="How far each pass strays from the greedy order")


def search(problem: Problem, params: Params, run: Run) -> np.ndarray:
    profits, weights, capacities = problem
    cost = (weights / capacities[:, None]).sum(axis=0) / profits
    rng = np.random.default_rng(run.seed)
    while not exhausted(run):
        selected, slack = np.zeros(len(profits), bool), capacities.copy()
        for item in np.argsort(cost * rng.lognormal(0, params.noise, len(profits))):
            if (weights[:, item] <= slack).all():
                selected[item] = True
                slack -= weights[:, item]
        spend(run, 1)
        improve(run, selected)  # kept if it is the best so far
    return run.best


SOLVER = Solver(search, "Greedy passes in a noisy order", Params, iteration="one pass")
