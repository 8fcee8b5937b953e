"""Selections as Python code hands them over: lists, tuples, series, arrays or an `Answer`."""

from typing import Any

import numpy as np
from numba import typeof
from numba.extending import typeof_impl

from knaplab.kernels import run as runs
from knaplab.model.problem import Bools


def as_selection(given: Any, items: int) -> Bools:
    try:
        array = np.asarray(getattr(given, "selected", given))
    except ValueError:  # ragged
        array = np.empty(0)
    if array.shape != (items,) or not ((array == 0) | (array == 1)).all():
        raise ValueError(f"a selection must be {items} values, true or false for each item")
    return array.astype(np.bool_)


class _Improve:
    """Record a feasible selection if it is the best so far; an infeasible one fails the run.

    This costs a pass over all the weights, so compare with `best_value` first.
    """

    def __call__(self, run: runs.Run, selected: Any) -> bool:
        if isinstance(selected, np.ndarray) and selected.ndim == 1 and selected.dtype != object:
            selected = np.asarray(selected, np.bool_)
        else:
            selected = as_selection(selected, len(run.best))
        return runs.improve(run, selected)


@typeof_impl.register(_Improve)
def _in_a_kernel(*_: Any) -> Any:
    return typeof(runs.improve)


improve = _Improve()
