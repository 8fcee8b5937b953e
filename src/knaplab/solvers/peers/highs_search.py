"""Branch and cut by HiGHS, as a step that any solver can take."""

import math
from typing import Any

import highspy
import numpy as np

from knaplab.kit import Problem, Run
from knaplab.model.problem import Bools
from knaplab.solvers.peers.referee import SEEDS, FloatModel, Referee, float_model

MOST_NODES = 2**31 - 1
TRUSTED = (
    highspy.HighsModelStatus.kOptimal,
    highspy.HighsModelStatus.kTimeLimit,
    highspy.HighsModelStatus.kSolutionLimit,  # also the status at a node limit
    highspy.HighsModelStatus.kInterrupt,
)


def branch_and_cut(
    problem: Problem, run: Run, start: Bools | None = None, seconds: float = math.inf
) -> bool:
    """Search the run's problem from `start`, for at most `seconds` of the run's budget.

    Selections, nodes and the bound go into `run`. Returns whether HiGHS finished its search;
    with very large numbers that is no proof, and the bound stays above the best value.
    """
    referee = Referee(run, seconds)
    if start is not None:
        referee.offer(start)
    if referee.must_stop():
        return False
    model = float_model(problem)
    highs = _loaded(model)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start.astype(float))
    _listen(highs, referee)
    for option, value in _options(run, referee).items():
        highs.setOptionValue(option, value)
    # HiGHS refuses to run if an earlier call made its pool of threads with another size.
    highspy.Highs.resetGlobalScheduler(True)
    try:
        highs.run()
    finally:
        highspy.Highs.resetGlobalScheduler(True)

    info, solution, status = highs.getInfo(), highs.getSolution(), highs.getModelStatus()
    referee.count(info.mip_node_count)
    if solution.value_valid:
        referee.offer(solution.col_value)
    if status in TRUSTED and info.valid:
        referee.accept_bound(-info.mip_dual_bound, model.profit_unit)
    return status == highspy.HighsModelStatus.kOptimal


def _loaded(model: FloatModel) -> highspy.Highs:
    rows, items = model.weights.shape
    item_of, row_of = np.nonzero(model.weights.T)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    none = np.empty(0, np.int32)
    highs.addRows(rows, np.full(rows, -np.inf), model.capacities, 0, none, none, np.empty(0))
    highs.addCols(
        items,
        -model.profits,
        np.zeros(items),
        np.ones(items),
        len(row_of),
        np.searchsorted(item_of, np.arange(items)).astype(np.int32),
        row_of.astype(np.int32),
        model.weights[row_of, item_of],
    )
    whole = np.full(items, int(highspy.HighsVarType.kInteger), np.uint8)
    highs.changeColsIntegrality(items, np.arange(items, dtype=np.int32), whole)
    return highs


def _options(run: Run, referee: Referee) -> dict[str, Any]:
    return {
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "random_seed": run.seed % SEEDS,
        "threads": run.threads,
        "parallel": "on" if run.threads > 1 else "off",
        "mip_max_nodes": min(referee.allowance, MOST_NODES),
        "time_limit": referee.seconds_left(),
    }


def _listen(highs: highspy.Highs, referee: Referee) -> None:
    def on_solution(event: Any) -> None:
        referee.count(event.data_out.mip_node_count)
        referee.offer(event.data_out.mip_solution)

    def on_check(event: Any) -> None:
        if referee.must_stop():
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.cbMipInterrupt.subscribe(on_check)
