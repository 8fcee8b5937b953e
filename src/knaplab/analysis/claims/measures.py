"""The numbers that a claim is about: one for each instance and seed."""

import json
import math
from typing import NamedTuple

import numpy as np
import polars as pl

from knaplab.analysis.claims.estimates import Observed
from knaplab.analysis.claims.margins import kind_of
from knaplab.analysis.claims.spec import Claim, Where
from knaplab.analysis.schema import COUNTER_PREFIX, SCHEMAS
from knaplab.analysis.summary import gap_percent
from knaplab.model.errors import InputError, unknown
from knaplab.suites.references import best_known

COMPARISON = "chu_beasley_1998"
_VALUE = pl.col("value")
_SENSE = pl.when("minimize").then(-1).otherwise(1)
# Measures that follow from a run's value, and so can be taken at any point of its trace.
_FROM_VALUE = {
    "value": _VALUE,
    "hit": _SENSE * (_VALUE - pl.col("reference")) >= 0,
    "gap_percent": gap_percent(_SENSE * (pl.col("reference") - _VALUE), pl.col("reference")),
    "lp_gap_percent": gap_percent(_SENSE * (pl.col("lp_bound") - _VALUE), pl.col("lp_bound")),
    f"above_{COMPARISON}": _VALUE.gt(pl.col(COMPARISON)),
    f"equal_{COMPARISON}": _VALUE.eq(pl.col(COMPARISON)),
    f"below_{COMPARISON}": _VALUE.lt(pl.col(COMPARISON)),
}
_NEED_OPTIMUM = ("hit", "gap_percent", "iterations_to_reference", "seconds_to_reference")
_MEASURES = {*_FROM_VALUE, "mean_absolute_correlation"} | {
    name
    for table in ("runs", "instances")
    for name, kind in SCHEMAS[table].items()
    if kind in (pl.Int64, pl.Float64, pl.Boolean)
}


class Evidence(NamedTuple):
    instances: pl.DataFrame  # with `suites`, and any further columns that claims may measure
    runs: pl.LazyFrame
    traces: pl.LazyFrame


def with_comparison(instances: pl.DataFrame) -> pl.DataFrame:
    """Add Chu and Beasley's value to each instance whose `known_source` is the literature."""
    published = {name: row.chu_beasley_1998 for name, row in best_known().items()}
    value = pl.col("instance").replace_strict(published, default=None, return_dtype=pl.Float64)
    public = pl.col("known_source") == "literature"
    return instances.with_columns(pl.when(public).then(value).alias(COMPARISON))


class NotRun(Exception):
    """The runs that a claim needs are not in the study."""


def check_measure(name: str, where: Where) -> None:
    """Counters pass, since only their runs can tell which exist."""
    if (where.at_iterations or where.at_iterations_per_item) and name not in _FROM_VALUE:
        raise InputError(unknown("measure for 'at_iterations'", name, _FROM_VALUE))
    if name not in _MEASURES and not name.startswith(COUNTER_PREFIX):
        raise InputError(unknown("measure", name, _MEASURES))


class Side(NamedTuple):
    observed: list[Observed]  # by the instances' names
    settings: int  # the most that one number combines
    unproved: frozenset[str]  # instances on which the measure needs an optimum that is not proved


def taken(where: Where, settings: pl.DataFrame) -> pl.DataFrame:
    """Of the rows of `solver`, `setting` and `params`, those that `where` names."""
    wanted = [
        where.takes_setting(solver, label, json.loads(params))
        for solver, label, params in settings.iter_rows()
    ]
    return settings.filter(pl.Series(wanted, dtype=pl.Boolean))


def fitted(claim: Claim, evidence: Evidence) -> Claim:
    """With the defaults that only the instances can settle."""
    if claim.measure in evidence.instances.columns:
        return claim.model_copy(update={"random": False})
    costs = _instances(claim.sides[0], evidence)["minimize"].all()
    if claim.measure == "value" and claim.better is None and costs:
        return claim.model_copy(update={"better": "lower"})
    return claim


def measured(claim: Claim, where: Where, evidence: Evidence, settings: pl.DataFrame) -> Side:
    name = str(claim.measure)
    check_measure(name, where)
    instances = _instances(where, evidence)
    x = pl.col("x")
    if name in instances.columns:
        values = instances.select("instance", seed=0, x=pl.col(name).cast(pl.Float64), settings=1)
    else:
        runs = _runs(where, evidence, instances, taken(where, settings), name)
        best = x.max() if claim.direction == "higher" else x.min()
        values = runs.group_by("instance", "seed").agg(
            best if claim.over_settings == "best" else x.mean(), settings=pl.len()
        )
    values = values.drop_nulls("x").sort("instance", "seed")
    design = pl.format("{} {} {}", "correlation", "items", "constraints")
    if not claim.sampled:  # a generator may draw the tightness
        design += pl.col("tightness").round(2).cast(pl.String).fill_null("")
    least, most, ideal = (end.cast(pl.Float64) for end in _ends(name, claim.sampled))
    rows = (
        values.group_by("instance")
        .agg("x")
        .join(instances, on="instance")
        .sort("instance")
        .select(
            "instance",
            "x",
            least=pl.min_horizontal(least.fill_null(-math.inf), x.list.min()),
            most=pl.max_horizontal(most.fill_null(math.inf), x.list.max()),
            ideal=ideal.fill_null(0),
            design=design.fill_null(""),
        )
    )
    unproved = instances.filter(pl.col("reference_status").ne("optimal") & (name in _NEED_OPTIMUM))
    return Side(
        [Observed(instance, np.array(runs), *rest) for instance, runs, *rest in rows.iter_rows()],
        max(values["settings"], default=0),
        frozenset(unproved["instance"]),
    )


def _instances(where: Where, evidence: Evidence) -> pl.DataFrame:
    instances = evidence.instances
    for column, wanted in where.instance_filters().items():
        if column == "suite":
            instances = instances.filter(
                pl.col("suites").list.set_intersection(wanted).list.len() > 0
            )
        else:
            instances = instances.filter(pl.col(column).is_in(wanted))
    return instances


def _ends(name: str, sampled: bool) -> tuple[pl.Expr, pl.Expr, pl.Expr]:
    """On each instance, the least and the most that a run can give, and the ideal."""
    zero, unbounded, kind = pl.lit(0), pl.lit(math.inf), kind_of(name)
    reference, bound, relaxed = pl.col("reference"), pl.col("upper_bound"), pl.col("lp_bound")
    minimising = pl.col("minimize")
    if kind == "value":
        least = pl.when(minimising).then(bound).otherwise(0)
        most = pl.when(minimising).then(unbounded).otherwise(bound)
        return (zero, unbounded, reference) if sampled else (least, most, reference)
    if kind == "gap":
        most = pl.when(minimising).then(unbounded).otherwise(100)
        if name == "gap_percent":  # a run may beat a reference that is not proved
            return -gap_percent((bound - reference).abs(), reference), most, zero
        least, ideal = (gap_percent((relaxed - end).abs(), relaxed) for end in (bound, reference))
        return zero if sampled else least, most, ideal
    if kind == "amount":
        return zero, unbounded, zero
    return pl.lit(-1 if name == "measured_correlation" else 0), pl.lit(1), zero


def _runs(
    where: Where, evidence: Evidence, instances: pl.DataFrame, settings: pl.DataFrame, name: str
) -> pl.DataFrame:
    if settings.is_empty():
        raise NotRun
    runs = evidence.runs.join(settings.lazy(), on=settings.columns, how="semi")
    runs = runs.join(instances.lazy(), on="instance")
    # An infeasible instance is no solver's miss; finding nothing on a feasible one is.
    gave_up = (pl.col("status") == "unknown") & pl.col("reference").is_not_null()
    runs = runs.filter(_VALUE.is_not_null() | gave_up)
    if where.iteration_limit:
        runs = runs.filter(pl.col("iteration_limit").is_in(where.iteration_limit))
    stored = evidence.runs.collect_schema()
    if where.at_iterations or where.at_iterations_per_item:
        runs, measure = _as_they_stood(runs, where, evidence.traces), _FROM_VALUE[name]
    elif name in stored or name in _FROM_VALUE:
        measure = pl.col(name) if name in stored else _FROM_VALUE[name]
    else:
        raise InputError(unknown("measure", name, stored))
    if name == "hit":
        measure = measure.fill_null(False)
    found = runs.select("run", "instance", "seed", x=measure.cast(pl.Float64)).collect()
    if found.is_empty():
        raise NotRun
    return found.sort("run")


def _as_they_stood(runs: pl.LazyFrame, where: Where, traces: pl.LazyFrame) -> pl.LazyFrame:
    per_item = where.at_iterations_per_item
    moment = pl.col("items") * per_item if per_item else pl.lit(where.at_iterations)
    # A run that its budget cut short says nothing about a later moment.
    limit = pl.col("iteration_limit")
    timed_out = (pl.col("seconds") >= pl.col("time_limit")).fill_null(False)
    reached = (pl.col("iterations") >= moment) | (
        (limit.is_null() | (limit >= moment)) & ~timed_out
    )
    runs = runs.filter(reached).drop("value").with_columns(moment=moment)
    values = (
        traces.join(runs.select("run", "moment", "minimize"), on="run")
        .filter(pl.col("iteration") <= pl.col("moment"))
        .group_by("run")
        .agg((_SENSE * _VALUE).max().alias("gain"))
    )
    nothing_yet = pl.when(~pl.col("minimize")).then(0)
    value = (_SENSE * pl.col("gain")).fill_null(nothing_yet)
    return runs.join(values, on="run", how="left").with_columns(value=value)
