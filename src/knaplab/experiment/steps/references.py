"""Measure a suite's instances, bound them by their LP, and note their published values."""

import math
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from knaplab.experiment.specs import SuiteSpec
from knaplab.experiment.steps.download import entries
from knaplab.formats.parquet import write_table
from knaplab.model.instance import Instance
from knaplab.model.problem import Problem
from knaplab.model.reduction import NothingFits, reduce
from knaplab.solvers.lp.relaxation import lp_bound
from knaplab.suites.catalog import Entry
from knaplab.suites.measures import mean_absolute_correlation, measured_correlation, tightness

SCHEMA: dict[str, Any] = {
    "instance": pl.String,
    "items": pl.Int64,
    "constraints": pl.Int64,
    "correlation": pl.String,
    "measured_correlation": pl.Float64,
    "mean_absolute_correlation": pl.Float64,
    "tightness": pl.Float64,
    "minimize": pl.Boolean,
    "digest": pl.String,
    "profit_places": pl.Int64,
    "lp_bound": pl.Float64,
    "scaled_lp_bound": pl.Int64,
    "scaled_known": pl.Int64,
    "known_optimal": pl.Boolean,
    "known_source": pl.String,
    "known_note": pl.String,
}


def run(spec: SuiteSpec, output: Path) -> None:
    write_table(output, pl.DataFrame(list(map(_describe, entries(spec))), SCHEMA))


def _describe(entry: Entry) -> dict[str, Any]:
    instance, known, places = entry.instance, entry.known, entry.instance.scaled.profit_places
    row = {
        "instance": entry.member.name,
        "items": instance.items,
        "constraints": instance.constraints,
        "correlation": entry.member.correlation,
        "measured_correlation": measured_correlation(instance),
        "mean_absolute_correlation": mean_absolute_correlation(instance),
        "tightness": tightness(instance),
        "minimize": instance.minimize,
        "digest": instance.digest,
        "profit_places": places,
    }
    if (bound := _lp_bound(instance)) is not None:
        whole = math.ceil(bound) if instance.minimize else math.floor(bound)
        row |= {"lp_bound": float(bound / 10**places), "scaled_lp_bound": whole}
    if known:
        row |= {
            "scaled_known": round(Fraction(known.value) * 10**places),
            "known_optimal": known.optimal,
            "known_source": known.source,
            "known_note": known.note,
        }
    return row


def _lp_bound(instance: Instance) -> Fraction | None:
    """The textbook relaxation, on the integer grid; None if it shows that nothing fits."""
    profits, weights, capacities = instance.scaled[:3]
    problem, fixed, sense = Problem(np.maximum(profits, 0), weights, capacities), 0, 1
    if instance.has_rules:
        try:
            reduction = reduce(instance, (instance.form,))
        except NothingFits:
            return None
        problem, fixed, sense = reduction.problem, reduction.fixed_value, reduction.sense
    if not len(problem.profits):
        return Fraction(fixed)
    if isinstance(problem, Problem) and (
        not problem.profits.any() or (problem.weights.sum(axis=1) <= problem.capacities).all()
    ):
        return Fraction(fixed + int(problem.profits.sum()))
    bound = lp_bound(problem)
    return None if bound is None else fixed + sense * bound
