"""Handing a linear model to HiGHS."""

import highspy
import numpy as np

from knaplab.solvers.lp.model import LinearModel


def loaded(model: LinearModel) -> highspy.Highs:
    """A silent HiGHS that minimises the negated profits, with every item between 0 and 1."""
    items = len(model.profits)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(items, np.zeros(items), np.ones(items))
    highs.changeColsCost(items, np.arange(items, dtype=np.int32), -model.profits)
    highs.addRows(
        len(model.upper),
        model.lower,
        model.upper,
        len(model.items),
        model.starts[:-1].astype(np.int32),
        model.items.astype(np.int32),
        model.values,
    )
    return highs
