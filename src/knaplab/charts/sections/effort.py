"""How long does it take to reach the best value?"""

from dataclasses import replace

import polars as pl

from knaplab.analysis.comparison import Comparison
from knaplab.analysis.curves import Effort, convergence, run_lengths, time_profile, traced_runs
from knaplab.charts.blocks import Block, Column, Figure, Table, Text
from knaplab.charts.columns import EXPECTED_ITERATIONS, EXPECTED_TIME, HIT_RATE, SOLVER
from knaplab.charts.lines import Axis, curves, panel_note
from knaplab.charts.style import Palette
from knaplab.model.wording import listing

AXES = {"seconds": Axis("Time (s)", "log"), "iterations": Axis("Iterations", "log")}


def blocks(comparison: Comparison, effort: Effort = "seconds") -> list[Block]:
    reached = f"{effort}_to_reference"
    unstated = pl.when("hit").then(reached).otherwise(effort).is_null()
    runs = comparison.runs("setting", "hit", effort, reached)
    if not (silent := sorted(runs.filter(unstated)["setting"].unique())):
        return _blocks(comparison, effort)
    note = Text([f"Left out, since their {effort} are not stated: {listing(silent)}."], "caution")
    cells = comparison.cells.filter(~pl.col("setting").is_in(silent))
    return [note, *_blocks(replace(comparison, cells=cells), effort)] if cells.height else [note]


def _blocks(comparison: Comparison, effort: Effort) -> list[Block]:
    palette, settings = Palette(comparison.study.solver_of), comparison.settings
    reached = Axis(f"Runs at the {comparison.target} (%)", "share")
    lengths = run_lengths(comparison, effort)
    found: list[Block] = [
        Figure(
            "Run-length distribution",
            f"The share of runs that had reached the {comparison.target} by then. Failed runs "
            "count, so a curve ends at the hit rate." + panel_note(settings),
            curves(lengths, settings, palette, AXES[effort], reached),
        ),
        _expected(comparison, palette),
        _convergence(comparison, effort, palette),
    ]
    if effort == "seconds":
        return [*found, _profile(comparison, palette)]
    caution = "An iteration means something different in each solver: see the table below."
    return [Text([caution], "caution"), *found]


def _expected(comparison: Comparison, palette: Palette) -> Table:
    study = comparison.study
    notes = study.provenance.solvers
    meanings = {
        setting: notes[solver].iteration if solver in notes else ""
        for setting, solver in study.solver_of.items()
    }
    rows = comparison.scores.with_columns(meaning=pl.col("setting").replace_strict(meanings))
    columns = [
        SOLVER,
        HIT_RATE,
        EXPECTED_TIME,
        EXPECTED_ITERATIONS,
        Column("meaning", "One iteration is"),
    ]
    caption = (
        f"All the effort spent until the {comparison.target}, that of failed runs included, "
        "÷ the successes; ∞ with none. Read it with the hit rate: a fast solver that solves "
        "only the easy instances also scores well."
    )
    rows = rows.sort("hit_percent", "expected_seconds", descending=[True, False])
    return Table("Expected running time", caption, rows, columns, palette)


def _convergence(comparison: Comparison, effort: Effort, palette: Palette) -> Figure:
    runs, total = traced_runs(comparison), comparison.cells["runs"].sum()
    caption = (
        "The median run, and a band for the middle half. A run that has ended keeps its value."
    )
    if runs.height < total:
        caption += f" From a sample of {runs.height:,} of the {total:,} runs."
    gap = Axis(f"Gap to the {comparison.baseline} (%)", "gap")
    frame = convergence(comparison, runs, effort)
    if absent := [name for name in comparison.settings if name not in frame["setting"]]:
        caption += f" No curve for {listing(absent)}: too few runs recorded a selection."
    chart = curves(frame, comparison.settings, palette, AXES[effort], gap, median=False)
    return Figure("Convergence", caption + panel_note(comparison.settings, median=False), chart)


def _profile(comparison: Comparison, palette: Palette) -> Figure:
    ratio, solved = Axis("Expected time ÷ the fastest’s", "log"), Axis("Instances (%)", "share")
    return Figure(
        "Performance profile of time",
        f"On how many instances a solver reaches the {comparison.target} within a given multiple "
        "of the fastest one’s time." + panel_note(comparison.settings),
        curves(time_profile(comparison), comparison.settings, palette, ratio, solved),
    )
