"""He, Qiu and Liu's tabu search with a double tabu list (2006): docs/papers/double-tabu.md."""

import math
from typing import Literal

import numpy as np

from knaplab.kit import Answer, Field, Parameters, Problem, Run, Solver
from knaplab.model.problem import Ints
from knaplab.solvers.papers.double_tabu.lists import new_lists
from knaplab.solvers.papers.double_tabu.neighbourhood import Rule, new_neighbourhood, new_solution
from knaplab.solvers.papers.double_tabu.steps import dtl_ts


class Settings(Parameters):
    short_list: float = Field(0.5, ge=0, le=100, description="Length of the short list, ÷ n.")
    long_list: float = Field(2.0, ge=0, le=100, description="Length of the long list, ÷ n.")
    neighbourhood: float = Field(4.0, gt=0, le=100, description="Neighbours drawn a step, ÷ n.")
    candidates: float = Field(0.5, gt=0, le=100, description="Size of the candidate set, ÷ n.")
    intensification: float = Field(
        0.25, ge=0, le=1, description="Share of neighbours that drop only recently loaded items."
    )
    tail: float = Field(
        0.2, gt=0, le=1, description="Share of the loaded items that count as recently loaded."
    )
    repeats: int = Field(3, ge=1, le=10**9, description="The repeat that brings on a mutation.")
    k: int = Field(4, ge=2, le=32, description="Most items in which a neighbour differs.")
    cost: Literal["weights", "shares"] = Field(
        "weights", description="What the greedy start sums: weights, or weights ÷ capacities."
    )
    redraw: Literal["items", "all"] = Field(
        "items", description="After an infeasible neighbour: other items, or other counts too."
    )
    attempts: int = Field(
        50, ge=1, le=10_000, description="Draws after which an infeasible neighbour is given up."
    )


def greedy_order(problem: Problem, cost: str) -> Ints:
    """By falling profit ÷ cost."""
    units = problem.capacities if cost == "shares" else np.ones(len(problem.capacities))
    return np.argsort((1 / units) @ problem.weights / problem.profits, kind="stable")


def search(problem: Problem, params: Settings, run: Run) -> Answer:
    def times_n(share: float) -> int:
        return math.floor(share * len(problem.profits))

    size = max(times_n(params.neighbourhood), 1)
    rule = Rule(
        int(size * params.intensification), params.tail, params.attempts, params.redraw == "all"
    )
    hood, order = new_neighbourhood(size, params.k, rule), greedy_order(problem, params.cost)
    lists = new_lists(times_n(params.short_list), times_n(params.long_list), params.repeats)
    candidates = max(times_n(params.candidates), 1)
    repeats, mutations = dtl_ts(run, new_solution(problem), order, hood, candidates, lists)
    return Answer(run.best, {"repeats": repeats, "mutations": mutations})


SOLVER = Solver(
    search,
    summary="He, Qiu and Liu's tabu search with a short and a long list of solutions",
    params=Settings,
    iteration="one move, chosen from a sampled neighbourhood",
    default_iterations=lambda problem, _: 4 * len(problem.profits),
)
