"""From an instance with its rules to the 0-1 problem that a solver sees, and back."""

from collections.abc import Collection

from knaplab.model.instance import Instance
from knaplab.model.problem import Problem
from knaplab.model.reduction.columns import NothingFits, Reduction
from knaplab.model.reduction.plain import reduce_plain
from knaplab.model.reduction.ruled import reduce_ruled

__all__ = ["NothingFits", "Reduction", "reduce", "reduce_ruled"]


def reduce(instance: Instance, forms: Collection[str] = ("plain",)) -> Reduction:
    """The problem in the one of `forms` that suits it; a ruled instance needs the ruled form.

    Raises NothingFits where that is plain to see.
    """
    if instance.form == "plain" and "plain" in forms and not (instance.groups and "ruled" in forms):
        return reduce_plain(instance)
    reduction = reduce_ruled(instance)
    profits, weights, capacities, *_ = problem = reduction.problem
    if "plain" in forms and "ruled" in forms and problem.is_plain():
        return reduction._replace(problem=Problem(profits, weights, capacities))
    return reduction
