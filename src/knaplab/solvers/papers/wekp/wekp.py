"""Memariani, Madadi, Shojaee Ghandeshtani and Neshati's local search for one constraint.

Comments s1 to s9 are the steps of the paper's section IV.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from knaplab.kit import (
    Field,
    Parameters,
    Problem,
    Run,
    Solver,
    below,
    best_value,
    exhausted,
    improve,
    kernel,
    shuffle,
    spend,
    uniform,
)
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.solvers.papers.procedure import procedure
from knaplab.solvers.papers.ranking import rank

SCAN_STEP, SCAN_POINTS = 0.1, 21  # powers from 0 to 2


class WekpParameters(Parameters):
    radius: float = Field(
        0.5, ge=SCAN_STEP, le=100, description="The first radius of the search around the powers."
    )
    shrink: float = Field(0.9, gt=0, le=0.999, description="The radius's factor for each round.")
    boundary: float = Field(
        0.1, gt=0, le=1, description="The share of the items open to change, on each side."
    )
    boundary_of: Literal["all", "side"] = Field(
        "all", description="What that is a share of: all the items, or those on that side."
    )
    widen: bool = Field(True, description="Whether the boundary grows as the radius shrinks.")
    samples: int = Field(50, ge=1, le=10**6, description="Pairs of powers drawn in each round.")
    replacements: int = Field(20, ge=0, le=10**6, description="Replacements tried for each pair.")


class Schedule(NamedTuple):
    radii: Floats  # one for each round
    boundaries: Floats
    samples: int
    replacements: int


class Packing(NamedTuple):
    log_profits: Floats
    log_weights: Floats
    minimum_count: int
    boundary_of_all: bool
    log_index: Floats  # of the weight-value index: as a logarithm it cannot overflow
    order: Ints
    accepted: Ints  # by falling index
    rejected: Ints
    window: Ints  # the items around the boundary
    selected: Bools


class Totals(NamedTuple):
    items: int
    value: int
    slack: int


def new_schedule(params: WekpParameters) -> Schedule:
    """s7 to s9: rounds go on until the radius is below the step of the scan."""
    radii = [params.radius]
    while radii[-1] * params.shrink >= SCAN_STEP:
        radii.append(radii[-1] * params.shrink)
    growth = [params.radius / radius if params.widen else 1.0 for radius in radii]
    boundaries = np.minimum(params.boundary * np.array(growth), 1.0)
    return Schedule(np.array(radii), boundaries, params.samples, params.replacements)


def search(problem: Problem, params: WekpParameters, run: Run) -> Bools:
    profits, (weights,), (capacity,) = problem
    items = len(profits)
    packing = Packing(
        log_profits=np.log(profits),
        log_weights=np.log(np.maximum(weights, 1)),
        minimum_count=int(capacity // weights.max()),
        boundary_of_all=params.boundary_of == "all",
        log_index=np.zeros(items),
        order=np.arange(items),
        accepted=np.zeros(items, np.int64),
        rejected=np.zeros(items, np.int64),
        window=np.zeros(items, np.int64),
        selected=np.zeros(items, np.bool_),
    )
    search_powers(run, packing, new_schedule(params))
    return run.best


@procedure
def scan_powers(run: Run, packing: Packing) -> tuple[float, float]:
    """s1: the best pair of powers on the grid. It begins at (1, 1), in case time is short."""
    best, start = (1.0, 1.0), SCAN_POINTS**2 // 2
    for count in range(SCAN_POINTS**2):
        if count and exhausted(run):
            break
        point = (start + count) % SCAN_POINTS**2
        powers = (point // SCAN_POINTS * SCAN_STEP, point % SCAN_POINTS * SCAN_STEP)
        if compare(run, packing, sort_and_select(run.problem, packing, powers)):
            best = powers
    return best


@kernel(allocates=False)
def search_powers(run: Run, packing: Packing, schedule: Schedule) -> None:
    """s2 to s9, around the powers of the best selection; with budget left, all over again."""
    centre, drawn = scan_powers(run, packing), 0
    while not exhausted(run):
        stage = drawn // schedule.samples % len(schedule.radii)
        drawn += 1
        powers = (
            max(centre[0] + schedule.radii[stage] * (2 * uniform(run.rng) - 1), 0.0),
            max(centre[1] + schedule.radii[stage] * (2 * uniform(run.rng) - 1), 0.0),
        )
        before = best_value(run)
        totals = sort_and_select(run.problem, packing, powers)
        compare(run, packing, totals)
        size, kept = open_boundary(run.problem, packing, totals, schedule.boundaries[stage])
        for _ in range(schedule.replacements):
            if exhausted(run):
                return
            replace(run, packing, size, kept)
        if best_value(run) > before:
            centre = powers


@procedure
def sort_and_select(problem: Problem, packing: Packing, powers: tuple[float, float]) -> Totals:
    """s3: go down the items by `profit^p1 / weight^p2`, and accept each one that fits."""
    for item in range(len(packing.log_index)):
        packing.log_index[item] = (
            powers[0] * packing.log_profits[item] - powers[1] * packing.log_weights[item]
        )
    rank(packing.log_index, packing.order)
    totals = Totals(0, 0, problem.capacities[0])
    for place, item in enumerate(packing.order):
        packing.selected[item] = False
        if problem.weights[0, item] <= totals.slack:
            packing.accepted[totals.items] = item
            totals = flip(problem, packing, totals, item)
        else:
            packing.rejected[place - totals.items] = item
    return totals


@procedure
def fixing_level(packing: Packing) -> float:
    """The logarithm of the indices' mean plus their standard deviation."""
    top, total, squares = packing.log_index[packing.order[0]], 0.0, 0.0
    for index in packing.log_index:
        scaled = math.exp(index - top)
        total += scaled
        squares += scaled * scaled
    mean = total / len(packing.log_index)
    return top + math.log(
        mean + math.sqrt(max(squares / len(packing.log_index) - mean * mean, 0.0))
    )


@procedure
def open_boundary(
    problem: Problem, packing: Packing, totals: Totals, share: float
) -> tuple[int, Totals]:
    """s4: put the last accepted items, unless fixed, and the first rejected in the window.

    Returns the size of the window, and the totals of what stays selected.
    """
    accepted, level, size = totals.items, fixing_level(packing), 0
    for place in range(accepted - _reach(packing, share, accepted), accepted):
        item = packing.accepted[place]
        if packing.log_index[item] <= level:
            totals = flip(problem, packing, totals, item)
            packing.window[size] = item
            size += 1
    for place in range(_reach(packing, share, len(packing.order) - accepted)):
        packing.window[size] = packing.rejected[place]
        size += 1
    return size, totals


@procedure
def _reach(packing: Packing, share: float, side: int) -> int:
    return min(math.ceil(share * (len(packing.order) if packing.boundary_of_all else side)), side)


@procedure
def replace(run: Run, packing: Packing, size: int, totals: Totals) -> None:
    """s4 to s6: accept a random sequence from the window, compare, and take it out again."""
    window = packing.window[:size]
    shuffle(run.rng, window)
    length = 1 + below(run.rng, size)
    for place, item in enumerate(window):
        # s5: the sequence grows until the selection has its minimum count.
        if place >= length and totals.items >= packing.minimum_count:
            break
        if run.problem.weights[0, item] <= totals.slack:
            totals = flip(run.problem, packing, totals, item)
    compare(run, packing, totals)
    for item in window:
        packing.selected[item] = False


@procedure
def compare(run: Run, packing: Packing, totals: Totals) -> bool:
    """s6: count the selection, and keep it if it is the best so far."""
    spend(run, 1)
    return totals.value > best_value(run) and improve(run, packing.selected)


@procedure
def flip(problem: Problem, packing: Packing, totals: Totals, item: int) -> Totals:
    sign = -1 if packing.selected[item] else 1
    packing.selected[item] = sign > 0
    return Totals(
        totals.items + sign,
        totals.value + sign * problem.profits[item],
        totals.slack - sign * problem.weights[0, item],
    )


def paper_budget(problem: Problem, params: WekpParameters) -> int:
    """The scan, and one pass through the rounds."""
    rounds = len(new_schedule(params).radii)
    return SCAN_POINTS**2 + rounds * params.samples * (1 + params.replacements)


SOLVER = Solver(
    search,
    summary="Memariani et al.: search the powers of a weight-value index, and swap at its boundary",
    params=WekpParameters,
    iteration="one selection evaluated",
    default_iterations=paper_budget,
    max_constraints=1,
)
