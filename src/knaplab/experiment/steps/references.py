"""Measure a suite's instances, bound them by their LP, and note their published values."""

import math
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from knaplab.experiment.steps.download import entries
from knaplab.formats.parquet import write_table
from knaplab.model.check import audit
from knaplab.model.instance import Instance
from knaplab.model.problem import Problem
from knaplab.model.reduction import reduce
from knaplab.solvers.relaxation import lagrangian_bound, relax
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
    "digest": pl.String,
    "profit_places": pl.Int64,
    "lp_bound": pl.Float64,
    "scaled_lp_bound": pl.Int64,
    "scaled_known": pl.Int64,
    "known_optimal": pl.Boolean,
    "known_source": pl.String,
    "known_note": pl.String,
}


def run(spec: dict[str, Any], output: Path) -> None:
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
        "digest": instance.digest,
        "profit_places": places,
    }
    if (bound := _lp_bound(instance)) is not None:
        row |= {"lp_bound": float(bound / 10**places), "scaled_lp_bound": math.floor(bound)}
    if known:
        row |= {
            "scaled_known": round(Fraction(known.value) * 10**places),
            "known_optimal": known.optimal,
            "known_source": known.source,
            "known_note": known.note,
        }
    return row


def _lp_bound(instance: Instance) -> Fraction | None:
    """The textbook relaxation, on the integer grid; None if the instance is infeasible."""
    profits, weights, capacities = instance.scaled[:3]
    problem, fixed = Problem(np.maximum(profits, 0), weights, capacities), 0
    if instance.has_rules:
        if audit(instance, instance.required.astype(np.int64)).faults:
            return None
        reduction = reduce(instance)
        problem, fixed = reduction.problem, reduction.fixed_value
    if not problem.profits.any() or (problem.weights.sum(axis=1) <= problem.capacities).all():
        return Fraction(fixed + int(problem.profits.sum()))
    return fixed + lagrangian_bound(problem, relax(problem).prices)
