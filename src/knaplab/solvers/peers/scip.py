"""The peer SCIP. Its tree search is sequential, so it uses one thread whatever it is given."""

from itertools import pairwise
from typing import Any

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import NO_FLOOR, Answer, Parameters, Run, Solver
from knaplab.model.problem import AnyProblem
from knaplab.solvers.lp.model import LinearModel
from knaplab.solvers.peers.peer_run import SEEDS, PeerRun, float_model

TRUSTED = ("optimal", "timelimit", "totalnodelimit", "userinterrupt")


def load() -> Any:
    import pyscipopt

    return pyscipopt


def search(problem: AnyProblem, params: Parameters, run: Run) -> Answer:
    peer = PeerRun(run, "SCIP")
    peer.supervise(_attempt)
    return peer.answer()


def _attempt(peer: PeerRun) -> bool:
    model, scale = float_model(peer.problem)
    scip = load().Model()
    scip.hideOutput()
    taken = _build(scip, model, peer)
    if peer.must_stop():
        return False

    def offer_best() -> None:
        peer.count(scip.getNTotalNodes())
        if scip.getNSols():
            best = scip.getBestSol()
            peer.offer([scip.getSolVal(best, item) for item in taken])

    def on_step(*_: Any) -> None:
        if peer.must_stop():
            scip.interruptSolve()

    events = load().SCIP_EVENTTYPE
    scip.attachEventHandlerCallback(lambda *_: offer_best(), [events.BESTSOLFOUND])
    scip.attachEventHandlerCallback(
        on_step, [events.PRESOLVEROUND, events.NODEFOCUSED, events.LPEVENT]
    )
    scip.setParams(_settings(peer))
    try:
        scip.optimizeNogil()
    except Exception as error:  # PySCIPOpt raises nothing narrower
        if "error in LP solver" not in str(error):
            raise
        return False
    else:
        offer_best()
        if scip.getStatus() in TRUSTED and not scip.isInfinity(abs(scip.getDualbound())):
            peer.accept_bound(scip.getDualbound(), scale)
        elif scip.getStatus() == "infeasible":
            peer.accept_infeasibility()
        return bool(scip.getStatus() == "optimal")
    finally:
        scip.freeProb()  # the handlers form a cycle, which would keep the tree in memory


def _build(scip: Any, model: LinearModel, peer: PeerRun) -> list[Any]:
    """Add the variables and the rows, unless the time runs out first."""
    taken = []
    for profit in model.profits.tolist():
        if peer.must_stop():
            return []
        taken.append(scip.addVar(vtype="B", obj=profit))
    scip.setMaximize()
    lower, upper = np.clip([model.lower, model.upper], -scip.infinity(), scip.infinity()).tolist()
    for (start, end), least, most in zip(pairwise(model.starts), lower, upper, strict=True):
        if peer.must_stop():
            return []
        constraint = scip.addCons(load().ExprCons(load().Expr(), least, most))
        entries = model.items[start:end].tolist(), model.values[start:end].tolist()
        for item, value in zip(*entries, strict=True):
            scip.addCoefLinear(constraint, taken[item], value)
    return taken


def _settings(peer: PeerRun) -> dict[str, Any]:
    run, (_, _, capacities, floors, _) = peer.run, peer.problem
    largest = int(np.abs(np.r_[capacities, floors[floors > NO_FLOOR]]).max(initial=1))
    return {
        "limits/gap": 0.0,
        "limits/absgap": 0.0,
        "limits/totalnodes": -1 if run.iteration_limit == UNLIMITED else peer.allowance,
        "limits/time": min(peer.seconds_left(), 1e20),
        "misc/catchctrlc": False,
        # The tolerance is relative to a capacity: keep it below a unit where SCIP can.
        "numerics/feastol": min(max(0.1 / largest, 1e-7), 1e-6),
        "randomization/randomseedshift": run.seed % SEEDS,
    }


SOLVER = Solver(
    search,
    summary="SCIP's branch and cut, to a gap of zero",
    iteration="one node",
    needs=("pyscipopt",),
    load=load,
    forms=("plain", "ruled"),
)
