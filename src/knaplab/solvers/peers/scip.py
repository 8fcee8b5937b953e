"""The peer SCIP. Its tree search is sequential, so it uses one thread whatever it is given."""

from typing import Any

import numpy as np

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Parameters, Problem, Run, Solver
from knaplab.model.problem import Bools
from knaplab.solvers.peers.referee import SEEDS, FloatModel, Referee, float_model, lowest_terms

TRUSTED = ("optimal", "timelimit", "totalnodelimit", "userinterrupt")


def load() -> Any:
    import pyscipopt

    return pyscipopt


def search(problem: Problem, params: Parameters, run: Run) -> Bools:
    referee, model = Referee(run), float_model(problem)
    scip = load().Model()
    scip.hideOutput()
    taken = _build(scip, model, referee)
    if referee.must_stop():
        return run.best

    def offer_best() -> None:
        referee.count(scip.getNTotalNodes())
        if scip.getNSols():
            best = scip.getBestSol()
            referee.offer([scip.getSolVal(best, item) for item in taken])

    def on_step(*_: Any) -> None:
        if referee.must_stop():
            scip.interruptSolve()

    events = load().SCIP_EVENTTYPE
    scip.attachEventHandlerCallback(lambda *_: offer_best(), [events.BESTSOLFOUND])
    scip.attachEventHandlerCallback(
        on_step, [events.PRESOLVEROUND, events.NODEFOCUSED, events.LPEVENT]
    )
    scip.setParams(_settings(problem, run, referee))
    try:
        scip.optimizeNogil()
    except Exception as error:  # PySCIPOpt raises nothing narrower
        if "error in LP solver" not in str(error):
            raise
    else:
        offer_best()
        if scip.getStatus() in TRUSTED:
            referee.accept_bound(scip.getDualbound(), model.profit_unit)
    finally:
        scip.freeProb()  # the handlers form a cycle, which would keep the tree in memory
    return run.best


def _build(scip: Any, model: FloatModel, referee: Referee) -> list[Any]:
    """Add the variables and the rows, unless the time runs out first."""
    taken = []
    for profit in model.profits.tolist():
        if referee.must_stop():
            return []
        taken.append(scip.addVar(vtype="B", obj=profit))
    scip.setMaximize()
    for row, capacity in zip(model.weights, model.capacities.tolist(), strict=True):
        if referee.must_stop():
            return []
        constraint = scip.addCons(load().Expr() <= capacity)
        for item in np.flatnonzero(row).tolist():
            scip.addCoefLinear(constraint, taken[item], row[item])
    return taken


def _settings(problem: Problem, run: Run, referee: Referee) -> dict[str, Any]:
    largest = max(int(lowest_terms(problem)[0].capacities.max()), 1)
    return {
        "limits/gap": 0.0,
        "limits/absgap": 0.0,
        "limits/totalnodes": -1 if run.iteration_limit == UNLIMITED else referee.allowance,
        "limits/time": min(referee.seconds_left(), 1e20),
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
)
