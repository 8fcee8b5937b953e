"""The basic steps of DTL-TS (section 4.2, part 6)."""

from knaplab.kernels.random import Rng
from knaplab.kit import Run, below, best_value, exhausted, improve, kernel, spend
from knaplab.model.problem import Ints
from knaplab.solvers.papers.double_tabu.lists import Lists, is_tabu, update_lists
from knaplab.solvers.papers.double_tabu.neighbourhood import (
    KEY,
    NONE,
    VALUE,
    Neighbourhood,
    Solution,
    fits,
    flip,
    generate_neighbourhood,
    list_unloaded,
)
from knaplab.solvers.papers.procedure import procedure


@kernel(allocates=False)
def starting_solution(x: Solution, order: Ints) -> None:
    """Step 1."""
    for item in order:
        if fits(x, item):
            flip(x, item)
    list_unloaded(x)


@procedure
def next_candidate(hood: Neighbourhood) -> int:
    """Step 3, a member at a time: take out the best neighbour, with any copies of it."""
    best, most = NONE, NONE
    for index in range(len(hood.values)):
        if hood.values[index] > most:
            best, most = index, hood.values[index]
    for index in range(len(hood.values)):
        if best != NONE and hood.keys[index] == hood.keys[best]:
            hood.values[index] = NONE
    return best


@procedure
def local_optimum(hood: Neighbourhood, candidates: int, lists: Lists) -> int:
    """Step 4: the best candidate that is not tabu, or else the best."""
    best = NONE
    for rank in range(candidates):
        candidate = next_candidate(hood)
        if candidate == NONE:
            break
        if not is_tabu(lists, hood.keys[candidate]):
            return candidate
        if rank == 0:
            best = candidate
    return best


@procedure
def mutate(rng: Rng, x: Solution) -> None:
    """Flip one random bit, drawing again while that would overfill."""
    while True:
        item = below(rng, len(x.selected))
        if x.selected[item] or fits(x, item):
            flip(x, item)
            list_unloaded(x)
            return


@kernel(allocates=False)
def dtl_ts(
    run: Run, x: Solution, order: Ints, hood: Neighbourhood, candidates: int, lists: Lists
) -> tuple[int, int]:
    """Search until the budget ends; returns the numbers of repeats and of mutations."""
    starting_solution(x, order)
    improve(run, x.selected)
    repeats = mutations = 0
    while not exhausted(run):
        generate_neighbourhood(run, x, hood)
        chosen = local_optimum(hood, candidates, lists)
        spend(run, 1)
        if chosen != NONE:
            for place in range(hood.lengths[chosen]):
                flip(x, hood.flips[chosen, place])
            list_unloaded(x)
        if x.state[VALUE] > best_value(run):
            improve(run, x.selected)
        repeat = update_lists(lists, x.state[KEY])
        repeats += repeat > 0
        if repeat == lists.repeat_limit:
            mutate(run.rng, x)
            mutations += 1
            improve(run, x.selected)
    return repeats, mutations
