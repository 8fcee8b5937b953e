"""The instance is the unit: seeds are averaged into cells, and cells into scores."""

import polars as pl

# Averaging the same gaps in another order may move the last bit, which must not break a tie.
DIGITS_KEPT = 12


def cells_of(runs: pl.DataFrame) -> pl.DataFrame:
    """A row for each setting on each instance."""
    return (
        runs.lazy()
        .group_by("setting", "instance", maintain_order=True)
        .agg(
            pl.col("solver", "params", "time_limit", "iteration_limit", "threads").first(),
            pl.col("gap_percent", "lp_gap_percent").mean().round_sig_figs(DIGITS_KEPT),
            pl.col("seconds", "iterations").mean(),
            pl.col("hit").fill_null(False).mean(),
            pl.col("above_best_known").sum(),
            runs=pl.len(),
            spent_seconds=_spent("seconds"),
            spent_iterations=_spent("iterations"),
        )
        .collect()
    )


def scores(cells: pl.DataFrame, *by: str) -> pl.DataFrame:
    """Gaps, hit rate and effort for each group of cells; every instance weighs the same.

    Expected running time is all the effort spent ÷ the successes: infinite with none, and
    unknown where imported runs do not state their effort.
    """
    hits = pl.col("hit").sum()
    expected = {
        f"expected_{effort}": pl.when(pl.col(f"spent_{effort}").has_nulls())
        .then(None)
        .when(hits > 0)
        .then(pl.col(f"spent_{effort}").sum() / hits)
        .otherwise(float("inf"))
        for effort in ("seconds", "iterations")
    }
    return cells.group_by(*by, maintain_order=True).agg(
        pl.col("runs").sum(),
        pl.col("seconds", "iterations").mean(),
        instances=pl.len(),
        gap=pl.col("gap").mean().round_sig_figs(DIGITS_KEPT),
        gap_error=pl.col("gap").std() / pl.len().sqrt(),
        median_gap=pl.col("gap").median(),
        worst_gap=pl.col("gap").max(),
        hit_percent=100 * pl.col("hit").mean(),
        **expected,
    )


def _spent(effort: str) -> pl.Expr:
    """The mean of each run's effort up to the reference, or all of it if it never got there."""
    spent = pl.coalesce(f"{effort}_to_reference", effort)
    return pl.when(~spent.has_nulls()).then(spent.mean())
