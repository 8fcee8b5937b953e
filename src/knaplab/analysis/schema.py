"""The columns of the result tables. docs/tables.md says what each one means."""

from typing import Any

import polars as pl

# Tables written together share this; a reader compares it to notice a rewrite in progress.
BUILD_KEY = "knaplab.build"
COUNTER_PREFIX = "counter_"  # runs has one further Int64 column for each counter of a solver

# Columns that older tables lack, with what they would have held there.
LATER_COLUMNS: dict[str, dict[str, Any]] = {
    "instances": {"minimize": False, "proof_seconds": None, "proved_by": None, "proof_note": None},
    "runs": {"proof": None, "late_value": None, "source": None},
    "summary": {"unknown_runs": 0},
    "claims": dict.fromkeys(("margin", "answer", "number", "main", "row", "column", "choice")),
}

SCHEMAS: dict[str, dict[str, Any]] = {
    "instances": {
        "instance": pl.String,
        "suite": pl.String,
        "items": pl.Int64,
        "constraints": pl.Int64,
        "correlation": pl.String,
        "measured_correlation": pl.Float64,
        "tightness": pl.Float64,
        "minimize": pl.Boolean,
        "lp_bound": pl.Float64,
        "upper_bound": pl.Float64,  # a lower bound where values are costs
        "reference": pl.Float64,
        "reference_status": pl.String,  # optimal, best-known or best-seen
        "reference_source": pl.String,  # file, literature, proved here or best seen here
        "reference_note": pl.String,
        "digest": pl.String,
        "proof_seconds": pl.Float64,  # the reference solver's; null unless it proved the optimum
        "proved_by": pl.String,  # published, ours or both; null unless the reference is optimal
        "proof_note": pl.String,
    },
    "runs": {
        "run": pl.Int64,
        "instance": pl.String,
        "solver": pl.String,
        "params": pl.String,  # JSON, defaults included
        "setting": pl.String,  # the solver, and what sets this configuration apart in the study
        "seed": pl.Int64,
        "status": pl.String,
        "value": pl.Float64,
        "exact_value": pl.String,
        "bound": pl.Float64,
        "proof": pl.String,  # whose the bound is, and what it rests on
        "selected": pl.List(pl.Boolean),
        "counts": pl.List(pl.Int64),  # null unless the instance has quantities
        "gap_percent": pl.Float64,
        "lp_gap_percent": pl.Float64,
        "hit": pl.Boolean,  # reached the instance's reference, whatever its status
        "above_best_known": pl.Boolean,
        "iterations": pl.Int64,
        "iterations_to_best": pl.Int64,
        "seconds": pl.Float64,
        "seconds_to_best": pl.Float64,
        "iterations_to_reference": pl.Int64,  # null unless hit
        "seconds_to_reference": pl.Float64,
        "time_limit": pl.Float64,
        "iteration_limit": pl.Int64,
        "threads": pl.Int64,
        "cpu": pl.String,
        "late_value": pl.Float64,  # a better one, found after the time limit and its grace
        "source": pl.String,  # the table that an imported run comes from
    },
    "traces": {
        "run": pl.Int64,
        "iteration": pl.Int64,
        "seconds": pl.Float64,
        "value": pl.Float64,
    },
    "paths": {
        "run": pl.Int64,
        "step": pl.Int64,
        "value": pl.Float64,
        "fill": pl.Float64,  # the fullest load ÷ its capacity; above 1 is infeasible
    },
    "summary": {
        "solver": pl.String,
        "params": pl.String,
        "setting": pl.String,
        "correlation": pl.String,
        "instances": pl.Int64,
        "proved_instances": pl.Int64,
        "runs": pl.Int64,
        "unknown_runs": pl.Int64,
        "hit_rate": pl.Float64,
        "mean_gap_percent": pl.Float64,
        "median_gap_percent": pl.Float64,
        "max_gap_percent": pl.Float64,
        "mean_lp_gap_percent": pl.Float64,
        "mean_seconds": pl.Float64,
        # These five count only the instances whose optimum is proved.
        "optimum_hit_rate": pl.Float64,
        "median_iterations_to_optimum": pl.Float64,
        "median_seconds_to_optimum": pl.Float64,
        "expected_iterations_to_optimum": pl.Float64,
        "expected_seconds_to_optimum": pl.Float64,
    },
    "claims": {
        "claim": pl.String,
        "source": pl.String,
        "kind": pl.String,  # figure, table, or ordering: `reproduced` is then a difference
        "published": pl.Float64,
        "reproduced": pl.Float64,
        "low": pl.Float64,
        "high": pl.Float64,
        "verdict": pl.String,  # one of claims.words.VERDICTS
        "note": pl.String,
        "margin": pl.Float64,
        "answer": pl.String,
        "number": pl.Int64,  # the claim's place in the study file, shared by a table's cells
        "main": pl.Boolean,
        "row": pl.String,  # null unless a table's cell
        "column": pl.String,
        "choice": pl.String,  # null unless judged again under another reading of the paper
    },
}
