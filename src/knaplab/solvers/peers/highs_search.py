"""Branch and cut by HiGHS, as a step that any solver can take."""

from typing import Any

import highspy
import numpy as np

from knaplab.kit import NOTHING, best_value
from knaplab.solvers.lp.highs import loaded
from knaplab.solvers.peers.peer_run import SEEDS, PeerRun, float_model

MOST_NODES = 2**31 - 1
TRUSTED = (
    highspy.HighsModelStatus.kOptimal,
    highspy.HighsModelStatus.kTimeLimit,
    highspy.HighsModelStatus.kSolutionLimit,  # also the status at a node limit
    highspy.HighsModelStatus.kInterrupt,
)


def branch_and_cut(peer: PeerRun, warm: bool = False) -> bool:
    """One attempt at the peer's problem; if `warm`, from the run's best selection.

    Selections, nodes and the bound go into the run. Returns whether HiGHS finished its search;
    with very large numbers that is no proof, and the bound stays above the best value.
    """
    run, (model, scale) = peer.run, float_model(peer.problem)
    highs, items = loaded(model), np.arange(len(model.profits), dtype=np.int32)
    whole = np.full(len(items), int(highspy.HighsVarType.kInteger), np.uint8)
    highs.changeColsIntegrality(len(items), items, whole)
    if warm and best_value(run) > NOTHING:
        highs.setSolution(len(items), items, run.best.astype(float))
    _listen(highs, peer, scale)
    for option, value in _options(peer).items():
        highs.setOptionValue(option, value)
    # HiGHS refuses to run if an earlier call made its pool of threads with another size.
    highspy.Highs.resetGlobalScheduler(True)
    try:
        highs.run()
    finally:
        highspy.Highs.resetGlobalScheduler(True)

    info, solution, status = highs.getInfo(), highs.getSolution(), highs.getModelStatus()
    peer.count(info.mip_node_count)
    if solution.value_valid:
        peer.offer(solution.col_value)
    if status in TRUSTED and info.valid:
        peer.accept_bound(-info.mip_dual_bound, scale)
    elif status == highspy.HighsModelStatus.kInfeasible:
        peer.accept_infeasibility()
    return status == highspy.HighsModelStatus.kOptimal


def _options(peer: PeerRun) -> dict[str, Any]:
    run = peer.run
    return {
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "random_seed": run.seed % SEEDS,
        "threads": run.threads,
        "parallel": "on" if run.threads > 1 else "off",
        "mip_max_nodes": min(peer.allowance, MOST_NODES),
        "time_limit": peer.seconds_left(),
    }


def _listen(highs: highspy.Highs, peer: PeerRun, scale: int) -> None:
    def on_solution(event: Any) -> None:
        peer.count(event.data_out.mip_node_count)
        peer.offer(event.data_out.mip_solution)

    def on_check(event: Any) -> None:
        if peer.must_stop() or peer.lags(-event.data_out.mip_dual_bound * scale):
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.cbMipInterrupt.subscribe(on_check)
