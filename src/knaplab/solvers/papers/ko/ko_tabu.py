"""I. Ko (1997), An AI Approach with Tabu Search to Solve Multi-level Knapsack Problems."""

import numpy as np

from knaplab.kit import Answer, Field, Parameters, Problem, Run, Solver, spent
from knaplab.solvers.greedy import priority
from knaplab.solvers.papers.ko.diversification import diversify, new_starts
from knaplab.solvers.papers.ko.state import COUNTERS, new_memory, new_state

PAPER_ITEMS, PAPER_ITERATIONS = (20, 40, 60), (1000, 2000, 4000)
MOST_ITERATIONS = 1_000_000


class KoParameters(Parameters):
    tenure: int = Field(3, ge=1, le=10**9, description="The length of each tabu list.")
    cycle_length: int = Field(
        5, ge=1, le=10**9, description="How many moves in a row must recur to count as a cycle."
    )
    path_steps: int = Field(
        0, ge=0, le=10**7, description="How many of the first moves to keep in the result's path."
    )


def search(problem: Problem, params: KoParameters, run: Run) -> Answer:
    state = new_state(problem, params.tenure, params.cycle_length, params.path_steps)
    memory = new_memory(len(problem.profits))
    diversify(run, state, memory, new_starts(priority(problem)))
    counters = dict(zip(COUNTERS, memory.counters.tolist(), strict=True))
    return Answer(run.best, counters, state.path[: spent(run)] if params.path_steps else None)


def paper_budget(problem: Problem, params: KoParameters) -> int:
    """Section 7's limits, interpolated; beyond them its rule, growth with the square of n."""
    items = len(problem.profits)
    growth = max(items / PAPER_ITEMS[-1], 1) ** 2
    return min(round(np.interp(items, PAPER_ITEMS, PAPER_ITERATIONS) * growth), MOST_ITERATIONS)


SOLVER = Solver(
    search,
    summary="Ko's tabu search: oscillation, cycle detection and restarts from frequency memories",
    params=KoParameters,
    iteration="one item added or deleted",
    default_iterations=paper_budget,
)
