"""Hanafi and Fréville's tabu search by strategic oscillation (1998): docs/papers/oscillation.md."""

from typing import Literal

from knaplab.kit import Answer, Field, Parameters, Problem, Run, Solver
from knaplab.solvers.papers.oscillation.algorithm import Strategy, ts_oscillation
from knaplab.solvers.papers.oscillation.multipliers import MULTIPLIERS
from knaplab.solvers.papers.oscillation.state import (
    ASPIRATIONS,
    DIVERSIFICATIONS,
    INTENSIFICATIONS,
    STEPS,
    new_state,
)

PATH_LENGTH = 5000
MOST = 10**9


class Settings(Parameters):
    variant: Literal["TS0", "TS1", "TS2", "TS3"] = Field(
        "TS2",
        description="What limits the swing into infeasibility: TS0 makes none; TS1 keeps the "
        "surrogate constraint, TS2 each constraint in turn, TS3 the least saturated one.",
    )
    multiplier: Literal["surrogate", "structural", "lp"] = Field(
        "surrogate", description="The multiplier of COMPLEMENT and of TS1's surrogate constraint."
    )
    tenure: int | None = Field(
        None, ge=0, le=MOST, description="Length of the tabu list, in place of tenure_fifths."
    )
    tenure_fifths: int = Field(
        2, ge=0, le=MOST, description="Length of the tabu list, in multiples of ⌊n/5⌋."
    )
    tabu_update: Literal["last", "all"] = Field(
        "last", description="Which moves of a swing become tabu at its extremity."
    )
    start: Literal["profit", "ratio"] = Field(
        "ratio", description="The order of the greedy start: c, or c ÷ uA with the multiplier."
    )
    depth: int = Field(1, ge=1, le=MOST, description="Items that TS_DROP drops.")
    patience: int | None = Field(
        2, ge=1, le=MOST, description="Idle iterations before the frequency memory acts; n if null."
    )
    diversification: Literal["hold", "flip"] = Field(
        "hold", description="Whether the items moved least are fixed as they are, or flipped."
    )
    fixed_share: float = Field(
        0.1, gt=0, le=1, description="Share of the items that the frequency memory fixes."
    )
    record_path: bool = Field(
        False, description=f"Record value and fullest load at the first {PATH_LENGTH} moves."
    )


def new_strategy(items: int, params: Settings) -> Strategy:
    fifths = params.tenure_fifths * max(items // 5, 1)
    return Strategy(
        variant=int(params.variant[-1]),
        tenure=fifths if params.tenure is None else params.tenure,
        depth=params.depth,
        patience=params.patience or items,
        flips=params.diversification == "flip",
        fixed=max(int(params.fixed_share * items), 1),
    )


def search(problem: Problem, params: Settings, run: Run) -> Answer:
    multiplier = MULTIPLIERS[params.multiplier](problem, run)
    path_length = PATH_LENGTH if params.record_path else 0
    state = new_state(problem, multiplier, params.tabu_update == "all", path_length)
    order = state.by_profit if params.start == "profit" else state.by_ratio
    ts_oscillation(run, state, order, new_strategy(len(problem.profits), params))
    counters = {
        "moves": state.totals[STEPS],
        "aspirations": state.totals[ASPIRATIONS],
        "intensifications": state.totals[INTENSIFICATIONS],
        "diversifications": state.totals[DIVERSIFICATIONS],
    }
    path = state.path[: state.totals[STEPS]] if params.record_path else None
    return Answer(run.best, counters, path)


SOLVER = Solver(
    search,
    summary="Hanafi and Fréville's tabu search, which oscillates across the feasibility boundary",
    params=Settings,
    iteration="one oscillation",
    default_iterations=lambda problem, _: 10 * len(problem.profits),
)
