"""Where a solver proves nothing, the linear relaxation still limits how far off it is."""

from dataclasses import replace

from knaplab.model.instance import Instance
from knaplab.model.problem import NOTHING
from knaplab.model.reduction import reduce
from knaplab.model.result import Result
from knaplab.solvers import DEFAULT_SOLVER

BOUND_SECONDS = 1.0
PROOF = "the linear relaxation, checked in exact integers"
NOT_EVEN_SPLIT = (
    "the rules cannot hold together, even if items could be split. "
    f"The solver '{DEFAULT_SOLVER}' names those that clash."
)


def with_bounds(instance: Instance, results: list[Result]) -> list[Result]:
    """For the instance's best selections, or for its one result without any."""

    def lacks(result: Result) -> bool:
        return result.scaled_bound is None and result.status != "infeasible"

    if not any(map(lacks, results)):
        return results
    from knaplab.solvers.lp.relaxation import proved_bound

    reduction = reduce(instance, ("plain", "ruled"))
    profits = reduction.problem.profits
    inner = min(proved_bound(reduction.problem, BOUND_SECONDS), int(profits[profits > 0].sum()))
    if inner == NOTHING:
        return [replace(results[0], status="infeasible", reason=NOT_EVEN_SPLIT, proof=PROOF)]
    bound = reduction.worth(inner)

    def bounded(result: Result) -> Result:
        status = (
            "optimal" if result.scaled_value == bound and not result.later_values else result.status
        )
        return replace(result, status=status, scaled_bound=bound, proof=PROOF)

    return [bounded(result) if lacks(result) else result for result in results]
