"""The summary table: each setting on each correlation class."""

import polars as pl

from knaplab.analysis.schema import SCHEMAS

OVERRUN_FACTOR, OVERRUN_SECONDS = 1.1, 0.1
_KEYS = ("solver", "params", "setting", "correlation")


def gap_percent(shortfall: pl.Expr, target: pl.Expr) -> pl.Expr:
    share = 100 * shortfall.cast(pl.Float64) / target.abs()
    return pl.when(shortfall == 0).then(0.0).when(target != 0).then(share)


def hit_rate() -> pl.Expr:
    """To prove that there is no value to reach is no miss; to end with no selection is one."""
    return pl.col("hit").filter(pl.col("status") != "infeasible").mean()


def summarise(runs: pl.LazyFrame, instances: pl.DataFrame) -> pl.DataFrame:
    classes = instances.select(
        "instance", "correlation", proved=pl.col("reference_status") == "optimal"
    )
    proved, gap = pl.col("proved"), pl.col("gap_percent")
    successes = pl.col("hit").filter(proved).sum()
    efforts = {}
    for unit in ("iterations", "seconds"):
        to_optimum = pl.col(f"{unit}_to_reference")
        # A failed run counts with all that it spent.
        spent = to_optimum.fill_null(pl.col(unit)).filter(proved)
        known = (successes > 0) & ~spent.has_nulls()  # imported runs may not state their effort
        efforts[f"median_{unit}_to_optimum"] = to_optimum.filter(proved).median()
        efforts[f"expected_{unit}_to_optimum"] = pl.when(known).then(spent.sum() / successes)
    return (
        runs.join(classes.lazy(), on="instance", maintain_order="left")
        .group_by(_KEYS, maintain_order=True)
        .agg(
            instances=pl.col("instance").n_unique(),
            proved_instances=pl.col("instance").filter(proved).n_unique(),
            runs=pl.len(),
            unknown_runs=(pl.col("status") == "unknown").sum(),
            hit_rate=hit_rate(),
            mean_gap_percent=gap.mean(),
            median_gap_percent=gap.median(),
            max_gap_percent=gap.max(),
            mean_lp_gap_percent=pl.col("lp_gap_percent").mean(),
            mean_seconds=pl.col("seconds").mean(),
            optimum_hit_rate=pl.col("hit").filter(proved).mean(),
            **efforts,
        )
        .select(pl.col(name).cast(kind) for name, kind in SCHEMAS["summary"].items())
        .collect(engine="in-memory")  # sums in a fixed order, so that tables compare equal
    )


def run_notices(runs: pl.LazyFrame) -> list[str]:
    """What a reader must know before comparing these runs."""
    return [*_unknown_notices(runs), *_processor_notices(runs), *overrun_notices(runs)]


def _unknown_notices(runs: pl.LazyFrame) -> list[str]:
    unknown = (pl.col("status") == "unknown").sum()
    counts = runs.group_by("setting", maintain_order=True).agg(unknown, pl.len()).collect()
    return [
        f"{setting} found no selection in {count:,} of its {total:,} runs; "
        "each counts as a miss, with a gap of at least 100 %"
        for setting, count, total in counts.iter_rows()
        if count
    ]


def _processor_notices(runs: pl.LazyFrame) -> list[str]:
    limited = pl.col("time_limit").is_not_null().any()
    each = runs.group_by("cpu").agg(pl.len(), limited).sort("cpu").collect()
    if each.height < 2:
        return []
    listed = "; ".join(f"{count:,} on {cpu}" for cpu, count, _ in each.iter_rows())
    what = "times, and values under a time limit," if each["time_limit"].any() else "times"
    return [f"The runs come from different CPUs ({listed}), so their {what} do not compare"]


def overrun_notices(runs: pl.LazyFrame) -> list[str]:
    """A comparison at equal time is unfair where a solver took more."""
    late = runs.filter(pl.col("seconds") > pl.col("time_limit") * OVERRUN_FACTOR + OVERRUN_SECONDS)
    excess = (pl.col("seconds") - pl.col("time_limit")).max()
    worst = late.group_by("setting").agg(pl.len(), excess).sort("setting").collect()
    return [
        f"{setting} overran its time limit in {count} of its runs, by up to {seconds:.2f} s"
        for setting, count, seconds in worst.iter_rows()
    ]


def late_notices(runs: pl.LazyFrame) -> list[str]:
    late = runs.drop_nulls("late_value").group_by("setting").len().sort("setting").collect()
    return [
        f"{setting} found a better value too late in {count} of its runs; they are scored at the "
        "time limit plus 10 % and 0.1 s, and late_value holds what came after"
        for setting, count in late.iter_rows()
    ]
